// Compiles and runs the examples in the comments and pages, against dist/. CONTRIBUTING.md says how to write one.
// Usage: node scripts/docs/examples.js [--verbose] [path prefix ...]
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compileAll } from './examples/compile.js';
import { blocksOf, documentedFiles, failureAt, root } from './examples/extract.js';
import { instrument } from './examples/instrument.js';
import { runInNode } from './examples/node.js';
import { chromium, queueServer, startQueue, usesQueue } from './examples/programs.js';

const { values: flags, positionals: prefixes } = parseArgs({
  options: { verbose: { type: 'boolean' } },
  allowPositionals: true,
});
const failures = [];

const languages = ['ts', 'ts browser', 'sh', 'json', 'text', 'python', 'cpp', 'diff', 'html'];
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
  return blocks;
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

if (!existsSync(join(root, 'dist/.built'))) throw new Error('the package is not built: run `npm run build`');
const blocks = findBlocks();
const examples = blocks.filter((block) => block.language === 'ts');
const runnable = examples.filter(canRun);

// The scripts lie inside the package, so that they can import it by name.
mkdirSync(join(root, '.cache'), { recursive: true });
const scripts = mkdtempSync(join(root, '.cache/examples-'));
const scratch = mkdtempSync(join(tmpdir(), 'ndfuse-examples-'));
let queue;
try {
  if (runnable.some(usesQueue)) queue = await startQueue(scratch);
  const jobs = runnable.map((block, id) => jobOf(block, id, scripts, queue));
  const nodeJobs = jobs.filter(({ block }) => !inBrowser(block));
  const browserJobs = jobs.filter(({ block }) => inBrowser(block));
  // The child works while this process compiles.
  const running = record(nodeJobs, (jobs) => runInNode(jobs, scratch));
  failures.push(...compileAll(examples));
  await record(browserJobs, async (jobs) => (await import('./examples/browser.js')).runInBrowser(jobs));
  await running;

  failures.sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
  for (const { file, line, message } of failures) console.error(`${file}:${line}: ${message}`);
  const claims = jobs.reduce((count, job) => count + job.claims.length, 0);
  console.log(
    `${examples.length} examples compiled, ${jobs.length} run, ${claims} claims, ${failures.length} failures`,
  );
  process.exitCode = failures.length > 0 ? 1 : 0;
} finally {
  queue?.stop();
  for (const folder of [scripts, scratch]) rmSync(folder, { recursive: true, force: true });
}
