// numpy-ts, with its arrays in WebAssembly memory and each temporary disposed at once. It has no `out`.
import * as np from 'numpy-ts';
import { versionIn } from './version.js';

export const version = versionIn('node_modules/numpy-ts');
// Arrays that do not fit fall back to slower JavaScript memory.
np.configureWasm({ maxMemory: 2 ** 30 });

/** `t` marks a temporary. */
const works = {
  mulAdd: (t, a, b, c, d) => np.add(t(np.multiply(a, b)), t(np.multiply(c, d))),
  expSin: (t, a, b) => np.multiply(t(np.exp(t(np.negative(t(np.square(a)))))), t(np.sin(b))),
  distance(t, a, b) {
    const difference = t(np.subtract(a, b));
    return np.dot(difference, difference);
  },
  select: (t, a) => 2 * np.dot(t(t(np.greater(a, 0.5)).astype('float32')), a),
  add: (t, a, b) => np.add(a, b),
  matmul: (t, a, b) => np.matmul(a, b),
};

function load(job, k) {
  const x = np.zeros(job.shape, 'float32');
  x.data.set(job.input(k));
  return x;
}

export function prepare(job) {
  const work = works[job.work];
  const inputs = Array.from({ length: work.length - 1 }, (_, k) => load(job, k));
  const temporaries = [];
  const temporary = (x) => temporaries[temporaries.push(x) - 1];
  let result;
  return {
    run() {
      result?.dispose?.();
      result = work(temporary, ...inputs);
      for (const x of temporaries.splice(0)) x.dispose();
    },
    answer: () => result.data ?? result,
    dispose: () => [...inputs, result].forEach((x) => x?.dispose?.()),
  };
}
