// Work with nothing to fuse, where the target is to keep up with NumPy, and the speed of copying, which limits everyone.
import { rounded } from '../lib/figures.js';
import { arrayClasses } from '../lib/noise.js';
import { aheadOfJax, bestInJavascript, dtypes, line, odd, sized, square, twoThreads } from './works.js';

const level = [{ against: 'numpy', atLeast: 0.9 }, twoThreads(), aheadOfJax];

const single = (work, sizes, row = { goals: level }) =>
  dtypes.flatMap((dtype) => sizes.map((size) => sized('single', work, size, dtype, row)));

function bandwidth(entrants, { dtype }) {
  const fastest = Math.min(...['ndfuse', 'numpy'].map((key) => entrants[key]?.nsPerElement ?? Infinity));
  const measured = `${rounded((2 * arrayClasses[dtype].BYTES_PER_ELEMENT) / fastest)} GB/s`;
  return [{ what: 'the limit: bytes read and written by the faster copy', measured, target: '', verdict: '' }];
}

const sizes = [line(20), odd];
const untargeted = { goals: [{ against: 'numpy' }] };

export const singleRows = [
  ...single({ work: 'copy', name: 'copy', title: 'copy' }, sizes, { goals: level, more: bandwidth }),
  ...single({ work: 'add', name: 'add', title: '`a + b`' }, sizes),
  ...single({ work: 'add', name: 'eval', title: '`a + b` by `eval()`' }, [...sizes, line(24)], {
    form: 'eval',
    goals: [
      { ours: 'ndfuse:eval', against: 'numpy:eval', atLeast: 0.9 },
      { ours: 'ndfuse-2:eval', against: 'ndfuse:eval', atLeast: 1 },
    ],
    beside: ['wasm:eval'],
  }),
  ...single({ work: 'total', name: 'sum', title: '`a.sum()`' }, sizes),
  ...single({ work: 'columnSums', name: 'column-sums', title: '`a.sum(0)`' }, [square(1024), odd]),
  ...single({ work: 'largest', name: 'max', title: '`a.max()`', tolerance: 0 }, sizes),
  ...single({ work: 'argmax', name: 'argmax', title: '`a.argmax()`', tolerance: 0 }, sizes),
  sized('single', { work: 'add', name: 'add-in-javascript', title: '`a + b`' }, line(20), 'f32', {
    goals: [bestInJavascript],
  }),
  sized('single', { work: 'matmul', name: 'matmul-in-javascript', title: '`matmul`' }, square(512), 'f32', {
    goals: [{ ...bestInJavascript, against: ['loop', 'jax-js', 'numpy-ts', 'tfjs'] }],
  }),
  sized('single', { work: 'exp', name: 'exp', title: '`exp(a)`' }, line(20), 'f32', untargeted),
  sized('single', { work: 'copy', name: 'transpose', title: 'copy of a transposed view' }, square(1024), 'f32', {
    ...untargeted,
    view: 'transposed',
  }),
];
