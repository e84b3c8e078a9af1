// The works that several rows run, and the goals that they share.
import { race } from '../lib/race.js';

/** What a work needs said wherever it is run. */
export const works = {
  mulAdd: { work: 'mulAdd', name: 'mul-add', title: '`a*b + c*d`' },
  expSin: { work: 'expSin', name: 'exp-sin', title: '`exp(-a*a) * sin(b)`' },
  distance: { work: 'distance', name: 'distance', title: 'sum of `(a-b)^2`' },
  select: { work: 'select', name: 'select', title: 'select, double, sum' },
  wave: { work: 'wave', name: 'wave', title: '7-point wave step' },
  gaussian: { work: 'gaussian', name: 'gaussian', title: '`gaussian` sigma 2' },
  localSum: { work: 'localSum', name: 'local-sum', title: '`localSum` window 9', scales: { scipy: 9 ** 3 } },
  // The loop that judges it starts its recursions a finite way out.
  deriche: { work: 'deriche', name: 'deriche', title: '`deriche` sigma 8', unlike: ['scipy'], tolerance: 2e-5 },
  laplacian: { work: 'laplacian', name: 'laplacian', title: '`laplacian`' },
  blobs: { work: 'blobs', name: 'dog', title: 'difference of Gaussians, thresholded', out: 'bool' },
};

export const dtypes = ['f32', 'f64'];

/** A size has a `name` for the row's id, a `title` and a `shape`. */
export const line = (power) => ({ name: `${power}`, title: `2^${power}`, shape: [2 ** power] });
export const square = (side) => ({ name: `${side}`, title: `${side}^2`, shape: [side, side] });
export const cube = { name: '256', title: '256^3', shape: [256, 256, 256] };
export const odd = { name: 'odd', title: '[90, 301, 333]', shape: [90, 301, 333] };

export const bestInJavascript = {
  against: ['loop', 'loop:fixed', 'jax-js', 'numpy-ts', 'tfjs', 'cwise'],
  group: 'the best JavaScript peer',
};

/** `gain` is 1.5 for work that is not bound by memory. */
export const twoThreads = (gain = 1) => ({ ours: 'ndfuse-2', against: 'ndfuse', atLeast: gain });
export const aheadOfJax = { ours: 'ndfuse-2', against: 'jax-2', atLeast: 1 };

export const sized = (group, work, size, dtype, row) =>
  race({
    ...work,
    id: `${group}/${work.name}-${size.name}-${dtype}`,
    title: `${work.title}, ${size.title}, ${dtype}`,
    shape: size.shape,
    dtype,
    beside: ['wasm'],
    ...row,
  });
