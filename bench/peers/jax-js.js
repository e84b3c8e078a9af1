// jax-js on its WebAssembly back end, under `jit`. It has no way to write into an existing array.
import { defaultDevice, init, jit, numpy as np } from '@jax-js/jax';
import { versionIn } from './version.js';

export const version = versionIn('node_modules/@jax-js/jax');
await init('wasm');
defaultDevice('wasm');

/** Every call consumes its arguments, unless they are given as `.ref`. */
const works = {
  mulAdd: (a, b, c, d) => a.mul(b).add(c.mul(d)),
  expSin: (a, b) => np.exp(a.ref.neg().mul(a)).mul(np.sin(b)),
  distance: (a, b) => np.square(a.sub(b)).sum(),
  select: (a) => np.where(a.ref.greater(0.5), a.mul(2), 0).sum(),
  add: (a, b) => a.add(b),
  matmul: (a, b) => np.matmul(a, b),
};

export function prepare(job) {
  const work = works[job.work];
  const compiled = jit(work);
  const inputs = Array.from({ length: work.length }, (_, k) => np.array(job.input(k), { shape: job.shape }));
  let result;
  return {
    // Results are lazy, and waiting for one is the only way to compute it without copying it out.
    isAsync: true,
    run() {
      result?.dispose();
      result = compiled(...inputs.map((x) => x.ref));
      return result.blockUntilReady();
    },
    answer: () => result.ref.dataSync(),
    dispose: () => [...inputs, result, compiled].forEach((x) => x?.dispose()),
  };
}
