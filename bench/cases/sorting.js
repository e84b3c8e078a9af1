// Sorting and selection, each into a new array.
import { nd } from '../peers/build.js';

export const sort = (x) => () => nd.sort(x);

/** The noise has ties, which NumPy may order otherwise. */
export function argsort(noise) {
  const x = noise.add(nd.arange(noise.size).mul(2 ** -45)).eval();
  return () => nd.argsort(x);
}

export const median = (x) => () => nd.median(x);
export const unique = (x) => () => nd.unique(x);
