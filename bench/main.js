// npm run bench: ndfuse beside its peers. docs/performance.md describes the method.
import { fromRoot } from './lib/libraries.js';
import { meansOf } from './lib/means.js';
import { parseOptions, usage } from './lib/options.js';
import { Pool } from './lib/pool.js';
import { publish } from './lib/publish.js';
import { describeRun } from './lib/record.js';
import { printResult, printSummary } from './lib/report.js';
import { rows, selectRows } from './rows/index.js';

const hasFailed = ({ faults }) => faults?.length > 0;

async function runRow({ id, title, run }, context) {
  try {
    return { id, title, ...(await run(context)) };
  } catch (error) {
    // The next row starts new processes, so that one failure does not cost the whole run.
    await context.pool.stop();
    return { id, title, faults: [error.message] };
  }
}

async function runRows(selected, options, run) {
  const pool = new Pool(options.baseline);
  // A build that does not load is reported once, not by every row.
  await pool.get('ndfuse');
  if (options.baseline) await pool.get('baseline');
  const [ids, results] = [rows.map(({ id }) => id), []];
  for (const row of selected) {
    const start = performance.now();
    results.push(await runRow(row, { ...options, pool }));
    printResult(results.at(-1), (performance.now() - start) / 1000, options.tiny);
    // After each row, so that a run that is cut short keeps what it has. A row that failed keeps its old figures.
    if (options.write) {
      const sound = results.filter((result) => !hasFailed(result));
      publish(fromRoot(''), { ...run, versions: pool.versions }, sound, ids);
    }
  }
  await pool.stop();
  const means = options.tiny ? [] : meansOf(results);
  for (const result of means) printResult(result);
  printSummary(results, pool.versions, options.tiny);
  const failed = results.filter(hasFailed);
  if (failed.length > 0) throw new Error(`failed: ${failed.map(({ id }) => id).join(', ')}`);
}

async function main(args) {
  const options = parseOptions(args);
  if (options.help) return console.log(usage);
  const selected = selectRows(options);
  if (selected.length === 0) throw new Error('no row matches: --list prints their names');
  if (options.list) return console.log(selected.map(({ id }) => id).join('\n'));
  await runRows(selected, options, describeRun(args));
}

// Exiting, unlike dying of the signal, removes the input files.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));
await main(process.argv.slice(2)).catch((error) => {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
});
