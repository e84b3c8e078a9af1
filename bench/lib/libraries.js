// Who takes part, and how each is started.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ndfuse');
const installed = (name) => [join(cache, name, 'bin/python')].find(existsSync);
/** The benchmark's own environment has every peer, and that of the tests has NumPy, SciPy and numexpr. */
export const python = installed('bench-python') || process.env.NDFUSE_PYTHON || installed('python') || 'python3';

const inNode = (name) => ({
  command: (folder) => [process.execPath, '--expose-gc', fromRoot('bench/peers/serve.js'), folder, name],
  warmsUp: true,
});
const inPython = (name) => ({ command: (folder) => [python, '-B', fromRoot('bench/peers/serve.py'), folder, name] });
const compiled = (name) => ({ command: (folder) => [join(cache, 'bench', name), folder] });

/** Each runs on one thread unless it has `threads`. One that `warmsUp` is given time for V8 to optimise it. */
export const libraries = {
  ndfuse: { label: 'ndfuse', ...inNode('ndfuse'), isOurs: true },
  'ndfuse-2': { label: 'ndfuse on two threads', ...inNode('ndfuse'), isOurs: true, threads: 2, warmsUp: false },
  wasm: { label: 'ndfuse in WebAssembly', ...inNode('ndfuse'), isOurs: true, env: { NDFUSE_NATIVE: '0' } },
  baseline: { label: 'the baseline build', ...inNode('ndfuse'), isOurs: true },
  loop: { label: 'hand-written loop', ...inNode('loop') },
  'jax-js': { label: 'jax-js', ...inNode('jax-js') },
  'numpy-ts': { label: 'numpy-ts', ...inNode('numpy-ts') },
  tfjs: { label: 'TensorFlow.js', ...inNode('tfjs') },
  cwise: { label: 'ndarray with cwise', ...inNode('cwise') },
  numpy: { label: 'NumPy', ...inPython('numpy') },
  'numpy-2': { label: 'NumPy on two threads', ...inPython('numpy'), threads: 2 },
  numexpr: { label: 'numexpr', ...inPython('numexpr') },
  scipy: { label: 'SciPy', ...inPython('scipy') },
  numba: { label: 'Numba', ...inPython('numba') },
  'jax-2': { label: 'JAX on two threads', ...inPython('jax'), threads: 2 },
  opencv: { label: 'OpenCV', ...inPython('cv2') },
  // Its one row runs it as a command.
  'dask-2': { label: 'Dask on two threads' },
  blitz: { label: 'Blitz++', ...compiled('blitz') },
  'blitz-fast': { label: 'Blitz++ with -ffast-math', ...compiled('blitz-fast') },
  vigra: { label: 'VIGRA', ...compiled('vigra') },
};

/** What `--peers` chooses from. The baseline comes with `--baseline`. */
export const peerNames = Object.keys(libraries).filter((name) => !['ndfuse', 'baseline'].includes(name));

/** Holds every library to so many threads, and leaves OpenBLAS to find the processor by itself. */
export function environmentFor(threads) {
  const counts = ['OPENBLAS', 'OMP', 'MKL', 'NUMEXPR', 'NUMBA'].map((name) => [`${name}_NUM_THREADS`, `${threads}`]);
  return {
    ...process.env,
    ...Object.fromEntries(counts),
    NDFUSE_THREADS: `${threads}`,
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
    // Idle threads spin for 2^22 cycles. With the default of 2^26 they would take a core from the next entrant.
    OPENBLAS_THREAD_TIMEOUT: '22',
    NUMBA_CACHE_DIR: join(cache, 'bench', 'numba'),
  };
}

export const peerEnvironment = environmentFor(1);

const formLabels = {
  eval: 'into a new array',
  workspace: 'in a `Workspace`',
  kernel: 'through `kernel`',
  float32: 'accumulating in float32',
  cropped: 'cropped by hand',
  square: 'on a square',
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
