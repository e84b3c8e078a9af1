// The figures behind the docs: the latest result of each row, and the run that it came from.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, machine, totalmem, type } from 'node:os';
import { rounded } from './figures.js';

const format = 1;

const quoted = (word) => (/^[\w,./=-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

/** The baseline's folder means nothing on another machine. */
const withoutFolder = (args) =>
  args.map((word, k) =>
    args[k - 1] === '--baseline' ? 'FOLDER' : word.replace(/^--baseline=.*/s, '--baseline=FOLDER'),
  );

/** Call it before the run, so that the load is that of other programs. */
export const describeRun = (args) => ({
  date: `${new Date().toISOString().slice(0, 16).replace('T', ' ')} UTC`,
  command: ['npm run bench', ...(args.length > 0 ? ['--'] : []), ...withoutFolder(args).map(quoted)].join(' '),
  machine: [
    cpus()[0]?.model.trim(),
    `${availableParallelism()} cores`,
    `${Math.round(totalmem() / 2 ** 30)} GiB`,
    `${type()} ${machine()}`,
    `Node ${process.versions.node}`,
  ].join(', '),
  load: rounded(loadavg()[0]),
});

export function readRecord(path) {
  if (!existsSync(path)) return { format, runs: [], results: [] };
  const lines = readFileSync(path, 'utf8').trim().split('\n');
  const [head, ...results] = lines.map((line) => JSON.parse(line));
  if (head.format !== format) throw new Error(`${path} has format ${head.format}, not ${format}: delete it`);
  return { ...head, results };
}

/** As JSON Lines: the runs, and then a line for each result. */
export function writeRecord(path, { results, ...head }) {
  writeFileSync(path, [head, ...results].map((entry) => `${JSON.stringify(entry)}\n`).join(''));
}

/** New results replace old ones, in the order of `ids`. Rows that are gone, and runs with no row left, drop out. */
export function merged(record, run, results, ids) {
  const old = record.results.map((result) => ({ ...result, run: record.runs[result.run] }));
  const latest = new Map([...old, ...results.map((result) => ({ ...result, run }))].map((each) => [each.id, each]));
  const kept = ids.filter((id) => latest.has(id)).map((id) => latest.get(id));
  const runs = [...record.runs, run].filter((each) => kept.some((result) => result.run === each));
  return { format, runs, results: kept.map((result) => ({ ...result, run: runs.indexOf(result.run) })) };
}
