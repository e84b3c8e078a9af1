// Who takes part, and how each is started.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ndfuse');
const cachedPython = join(cache, 'python/bin/python');
const python = process.env.NDFUSE_PYTHON || (existsSync(cachedPython) ? cachedPython : 'python3');

const inNode = (name) => (folder) => [process.execPath, '--expose-gc', fromRoot('bench/peers/serve.js'), folder, name];
const inPython = (name) => (folder) => [python, '-B', fromRoot('bench/peers/serve.py'), folder, name];
const compiled = (name) => (folder) => [join(cache, 'bench', name), folder];

export const libraries = {
  ndfuse: { label: 'ndfuse', command: inNode('ndfuse') },
  loop: { label: 'hand-written loop', command: inNode('loop') },
  jax: { label: 'jax-js', command: inNode('jax') },
  'numpy-ts': { label: 'numpy-ts', command: inNode('numpy-ts') },
  tfjs: { label: 'TensorFlow.js', command: inNode('tfjs') },
  cwise: { label: 'ndarray with cwise', command: inNode('cwise') },
  numpy: { label: 'NumPy', command: inPython('numpy') },
  numexpr: { label: 'numexpr', command: inPython('numexpr') },
  scipy: { label: 'SciPy', command: inPython('scipy') },
  blitz: { label: 'Blitz++', command: compiled('blitz') },
  'blitz-fast': { label: 'Blitz++ with -ffast-math', command: compiled('blitz-fast') },
  vigra: { label: 'VIGRA', command: compiled('vigra') },
};

export const isJavascript = (name) => libraries[name].command('')[0] === process.execPath;

export const peerNames = Object.keys(libraries).filter((name) => name !== 'ndfuse');

/** One thread, and OpenBLAS left to find the processor by itself. */
export const peerEnvironment = {
  ...process.env,
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
  OPENBLAS_NUM_THREADS: '1',
  OMP_NUM_THREADS: '1',
  MKL_NUM_THREADS: '1',
  NUMEXPR_NUM_THREADS: '1',
};

const formLabels = {
  eval: 'with `eval()`',
  workspace: 'in a `Workspace`',
  kernel: 'through `kernel`',
  threads: 'on two threads',
  fixed: 'on fixed arrays',
  plain: '`square(a - b).sum()`',
  dot: 'by `dot`',
  mask: 'by `dot` with the mask',
};

/** An entrant is a library and a form, written `numpy:dot`, or `numpy` for the usual form. */
export function entrantOf(key) {
  const [library, form = 'usual'] = key.split(':');
  return { key, library, form, label: [libraries[library].label, formLabels[form]].filter(Boolean).join(' ') };
}
