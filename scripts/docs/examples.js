// Compiles and runs the examples in the comments and pages, against dist/. CONTRIBUTING.md says how to write one.
// Usage: node scripts/docs/examples.js [--verbose] [path prefix ...]
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compileAll } from './examples/compile.js';
import { blocksOf, documentedFiles, failureAt, root, textOf } from './examples/extract.js';
import { instrument } from './examples/instrument.js';
import { runInNode } from './examples/node.js';
import { chromium, queueServer, startQueue, usesQueue } from './examples/programs.js';
import { commandsOf, runCommands } from './examples/shell.js';
import { withTables } from './examples/tables.js';

const { values: flags, positionals: prefixes } = parseArgs({
  options: { verbose: { type: 'boolean' } },
  allowPositionals: true,
});
const failures = [];

const languages = ['ts', 'ts browser', 'ts tables', 'sh', 'json', 'text', 'python', 'cpp', 'diff', 'html'];
const kindOf = (block) => [block.language, ...block.tags].join(' ');
const inBrowser = (block) => block.tags.includes('browser');

function findBlocks() {
  const files = documentedFiles();
  const unknown = prefixes.find((prefix) => !files.some((file) => file.startsWith(prefix)));
  if (unknown) throw new Error(`no documented file starts with ${unknown}`);
  const blocks = files
    .filter((file) => prefixes.length === 0 || prefixes.some((prefix) => file.startsWith(prefix)))
    .flatMap((file) => blocksOf(file));
  // Or a block marked `js` or `typescript` would escape unnoticed.
  for (const block of blocks.filter((block) => !languages.includes(kindOf(block))))
    failures.push(failureAt(block, 0, `mark this block as one of: ${languages.join(', ')}`));
  return blocks.map((block) => (block.tags.includes('tables') ? withTables(block, textOf(block.file)) : block));
}

/** A missing program is a note on a developer's machine, and a failure in CI. */
function canRun(block) {
  const missing = (inBrowser(block) && !chromium && 'Chromium') || (usesQueue(block) && !queueServer && 'Valkey');
  if (!missing) return true;
  if (process.env.CI === 'true') failures.push(failureAt(block, 0, `CI=true requires ${missing}`));
  else console.log(`${block.file}:${block.line}: not run (needs ${missing})`);
  return false;
}

function jobOf(block, id, folder, queue) {
  const {
    script,
    claims,
    failures: unclear,
  } = instrument({ ...block, code: queue?.redirect(block.code) ?? block.code });
  failures.push(...unclear);
  const path = join(folder, `${id}.js`);
  writeFileSync(path, script);
  return { id, block, path, claims };
}

async function record(jobs, run) {
  if (jobs.length === 0) return;
  (await run(jobs)).forEach((result, index) => {
    const { block } = jobs[index];
    failures.push(...result.failures.map(({ offset, message }) => failureAt(block, offset, message)));
    if (flags.verbose) console.log(`${block.file}:${block.line}: ${Math.round(result.milliseconds)} ms`);
  });
}

async function runPages(commands, scratch, queue) {
  for (const [index, file] of [...new Set(commands.map(({ block }) => block.file))].entries()) {
    const own = commands.filter(({ block }) => block.file === file);
    const start = performance.now();
    failures.push(...(await runCommands(own, join(scratch, `page-${index}`), queue?.redirect)));
    if (flags.verbose) console.log(`${file}: ${own.length} commands in ${Math.round(performance.now() - start)} ms`);
  }
}

const blocks = findBlocks();
const examples = blocks.filter((block) => block.language === 'ts');
const runnable = examples.filter(canRun);
const shellLines = blocks.filter((block) => block.language === 'sh' && canRun(block)).flatMap(commandsOf);
const commands = shellLines.filter(({ words }) => words !== undefined);
const foreign = shellLines.filter(({ words }) => words === undefined);
if (flags.verbose)
  for (const { block, offset, text } of foreign) console.log(`${block.file}:${block.line + offset}: not run: ${text}`);

// The scripts lie inside the package, so that they can import it by name.
mkdirSync(join(root, '.cache'), { recursive: true });
const scripts = mkdtempSync(join(root, '.cache/examples-'));
const scratch = mkdtempSync(join(tmpdir(), 'ndfuse-examples-'));
let queue;
try {
  if ([...runnable, ...commands.map(({ block }) => block)].some(usesQueue)) queue = await startQueue(scratch);
  const jobs = runnable.map((block, id) => jobOf(block, id, scripts, queue));
  const nodeJobs = jobs.filter(({ block }) => !inBrowser(block));
  const browserJobs = jobs.filter(({ block }) => inBrowser(block));
  // The child works while this process compiles.
  const running = record(nodeJobs, (jobs) => runInNode(jobs, scratch));
  failures.push(...compileAll(examples));
  await record(browserJobs, async (jobs) => (await import('./examples/browser.js')).runInBrowser(jobs));
  await runPages(commands, scratch, queue);
  await running;

  failures.sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
  for (const { file, line, message } of failures) console.error(`${file}:${line}: ${message}`);
  const claims = jobs.reduce((count, job) => count + job.claims.length, 0);
  console.log(`${examples.length} examples compiled, ${jobs.length} run, with ${claims} claims`);
  console.log(`${commands.length} ndfuse commands run; ${foreign.length} commands of other programs not run`);
  console.log(`${failures.length} failures`);
  process.exitCode = failures.length > 0 ? 1 : 0;
} finally {
  queue?.stop();
  for (const folder of [scripts, scratch]) rmSync(folder, { recursive: true, force: true });
}
