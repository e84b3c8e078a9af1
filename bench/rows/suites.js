// Benchmarks that print their own tables, each in a process of its own.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { fromRoot, peerEnvironment } from '../lib/libraries.js';

function output(words, env = peerEnvironment) {
  const options = { cwd: fromRoot(''), env, encoding: 'utf8' };
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, words, options);
  return { text: stdout.trimEnd(), faults: status === 0 ? [] : [stderr.trim() || `exit ${signal ?? status}`] };
}

function suite(name, title, env) {
  const path = fromRoot(`bench/${name}.js`);
  // The suites read process.argv[1] to see whether they were run directly.
  const script = (tiny) => `await (await import(${JSON.stringify(pathToFileURL(path))})).default({ tiny: ${tiny} })`;
  const run = ({ tiny }) => output(['--expose-gc', '--input-type=module', '--eval', script(tiny), 'suite'], env);
  return { id: `suite/${name}`, title, path, run };
}

const typeCheck = fromRoot('scripts/check-types.js');

export const suiteRows = [
  suite('filters', 'More filters'),
  suite('splines', 'Splines'),
  suite('segmentation', 'Segmentation'),
  suite('measure', 'Measuring objects'),
  suite('io', 'Files'),
  suite('blocks', 'Volumes in blocks', { ...peerEnvironment, NDFUSE_THREADS: undefined }),
  { id: 'suite/types', title: 'Type checking', path: typeCheck, fullSizeOnly: true, run: () => output([typeCheck]) },
].filter(({ path }) => existsSync(path));
