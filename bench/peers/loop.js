// Hand-written loops over typed arrays. They need nothing installed, so they also judge the rows that no peer can.
import { sizeOf } from '../lib/noise.js';
import { filterWorks } from './loop-filters.js';

export const version = `Node ${process.versions.node}`;

function argmax(a) {
  let best = 0;
  for (let i = 1; i < a.length; i++) if (a[i] > a[best]) best = i;
  return best;
}

/** Each takes the job, the output and its inputs, and fills the output or gives the answer. */
const works = {
  ...filterWorks,
  mulAdd(_, r, a, b, c, d) {
    for (let i = 0; i < r.length; i++) r[i] = a[i] * b[i] + c[i] * d[i];
  },
  expSin(_, r, a, b) {
    for (let i = 0; i < r.length; i++) r[i] = Math.exp(-a[i] * a[i]) * Math.sin(b[i]);
  },
  distance(_, r, a, b) {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
  },
  select({ fullScale }, r, a) {
    const half = fullScale / 2;
    let sum = 0;
    // Multiplying by the test avoids a branch that noise makes unpredictable.
    for (let i = 0; i < a.length; i++) sum += 2 * a[i] * +(a[i] > half);
    return sum;
  },
  copy(_, r, a) {
    r.set(a);
  },
  add(_, r, a, b) {
    for (let i = 0; i < r.length; i++) r[i] = a[i] + b[i];
  },
  exp(_, r, a) {
    for (let i = 0; i < r.length; i++) r[i] = Math.exp(a[i]);
  },
  total(_, r, a) {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += a[i];
    return sum;
  },
  largest(_, r, a) {
    return a[argmax(a)];
  },
  argmax(_, r, a) {
    return argmax(a);
  },
  columnSums({ shape }, r, a) {
    const width = sizeOf(shape.slice(1));
    const sums = r.subarray(0, width).fill(0);
    for (let row = 0; row < a.length; row += width) for (let x = 0; x < width; x++) sums[x] += a[row + x];
    return sums;
  },
  matmul({ shape: [n] }, r, a, b) {
    r.fill(0);
    for (let i = 0; i < n; i++) {
      for (let k = 0; k < n; k++) {
        const factor = a[i * n + k];
        for (let j = 0; j < n; j++) r[i * n + j] += factor * b[k * n + j];
      }
    }
  },
};

/** The loops know no strides, so a view is copied out for them before the timing. */
function contiguous(stored, { shape, view }) {
  if (view === 'plain') return stored;
  const width = shape.at(-1);
  const positions = {
    reversed: (i) => i + width - 1 - 2 * (i % width),
    stepped: (i) => 2 * i,
    transposed(i) {
      let position = 0;
      for (let axis = shape.length - 1; axis >= 0; i = Math.floor(i / shape[axis--]))
        position = position * shape[axis] + (i % shape[axis]);
      return position;
    },
  };
  return stored.subarray(0, sizeOf(shape)).map((_, i) => stored[positions[view](i)]);
}

let fixedTasks = 0;

async function prepareFixed(job) {
  const loop = (await import(`./loop-fixed.js?${fixedTasks++}`))[job.work](job);
  let result;
  return { run: () => (result = loop()), answer: () => result };
}

export function prepare(job) {
  if (job.form === 'fixed') return prepareFixed(job);
  const work = works[job.work];
  const inputs = Array.from({ length: work.length - 2 }, (_, k) => contiguous(job.input(k), job));
  const output = job.output();
  let result;
  return { run: () => (result = work(job, output, ...inputs)), answer: () => result ?? output };
}
