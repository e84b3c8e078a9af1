// Runs examples in one child process, and starts another only after an example has crashed or hung.
import { fork } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Guards against a hang only: it has to hold on a busy machine. */
export const patienceSeconds = 120;

/** The results of as many jobs as one child gets through. */
function runChild(jobs, scratch) {
  const list = join(scratch, 'jobs.json');
  writeFileSync(list, JSON.stringify(jobs));
  const child = fork(new URL('node-child.js', import.meta.url), [list, scratch], {
    execArgv: ['--enable-source-maps'],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  const results = [];
  let errors = '';
  let heard = Date.now();
  // The parent is deaf while it compiles, so the verdict waits until the pending messages are in.
  const giveUp = () => Date.now() - heard > patienceSeconds * 1000 && child.kill('SIGKILL');
  const watch = setInterval(() => setImmediate(giveUp), 1000);
  child.stderr.on('data', (data) => (errors += data));
  child.on('message', (result) => {
    results.push(result);
    heard = Date.now();
  });
  return new Promise((resolve) =>
    child.on('close', () => {
      clearInterval(watch);
      const message = child.killed ? `runs for over ${patienceSeconds} s` : `ends its process: ${errors.slice(-1000)}`;
      if (results.length < jobs.length) results.push({ failures: [{ offset: 0, message }], milliseconds: 0 });
      resolve(results);
    }),
  );
}

/** One `{ failures, milliseconds }` for each `{ id, path, claims }`. */
export async function runInNode(jobs, scratch) {
  const results = [];
  while (results.length < jobs.length) results.push(...(await runChild(jobs.slice(results.length), scratch)));
  return results;
}
