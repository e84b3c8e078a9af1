// Runs the `ndfuse` commands in the shell blocks of a page, in order and in one folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { failureAt, root } from './extract.js';
import { patienceSeconds } from './node.js';

const program = /^(?:npx ndfuse|ndfuse|npm start(?: --)?)(?= |$)/;

/** The commands of a block, with continued lines joined. `words` are the arguments of those that call ndfuse. */
export function commandsOf(block) {
  return [...block.code.matchAll(/^[^#\s](?:.*\\\n)*.*/gm)].map(({ 0: text, index }) => ({
    block,
    offset: block.code.slice(0, index).split('\n').length,
    text,
    words: program.test(text) ? text.replace(program, '') : undefined,
  }));
}

/** Points absolute paths into the folder, and makes the samples that the command names. */
async function prepare(words, folder) {
  const { sampleWriter } = await import('./samples.js');
  const inside = words.replace(/(?<=[ ='"])\/\w[\w/.-]*/g, (path) => {
    mkdirSync(join(folder, path.includes('.') ? dirname(path) : path), { recursive: true });
    return `.${path}`;
  });
  for (const [path] of inside.matchAll(/(?<!-o )(?<=[ ='"])[\w/.-]+\.\w+/g)) {
    const write = sampleWriter(basename(path));
    if (write && !existsSync(join(folder, path))) await write(join(folder, path));
  }
  return inside;
}

function start(words, folder) {
  const script = `exec "$0" "$1" ${words.replace(/ &( +#.*)?$/, '')}`;
  const child = spawn('bash', ['-c', script, process.execPath, join(root, 'dist/cli/main.js')], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe'],
    timeout: patienceSeconds * 1000,
  });
  let errors = '';
  child.stderr.on('data', (data) => (errors += data));
  const fault = once(child, 'close').then(([code]) => code !== 0 && `ends with code ${code}: ${errors.trim()}`);
  return { child, fault };
}

/** The failures of one page. A worker stays up until the end of the page, and must not end sooner. */
export async function runCommands(commands, folder, redirect = (text) => text) {
  mkdirSync(folder);
  const failures = [];
  const workers = [];
  const fail = ({ block, offset }, message) => failures.push(failureAt(block, offset, message));
  for (const command of commands) {
    if (/\bhttps?:\/\//.test(command.words)) {
      fail(command, 'a command in an example must not reach the network');
      continue;
    }
    const { child, fault } = start(await prepare(redirect(command.words), folder), folder);
    if (command.words.startsWith(' worker ')) workers.push({ command, child, fault });
    else if (await fault) fail(command, await fault);
  }
  for (const { command, child, fault } of workers) {
    if (child.exitCode !== null) fail(command, (await fault) || 'ends too soon');
    child.kill();
    await fault;
  }
  return failures;
}
