import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { wrap } from '../../src/index.js';

export const golden = (name) =>
  JSON.parse(readFileSync(new URL(`../golden/${name}.json`, import.meta.url), 'utf8')).cases;

export const arrayOf = ({ data, shape }) => wrap(Float64Array.from(data, Number), shape);

const flat = (value) => (typeof value === 'number' ? [value] : Array.from(value, flat).flat());

export function expectClose(actual, wanted, { abs = 1e-12, rel = 0 } = {}) {
  const [got, want] = [flat(actual), flat(wanted)];
  expect(got.length).toBe(want.length);
  const misses = want.flatMap((value, i) =>
    Math.abs(got[i] - value) <= abs + rel * Math.abs(value) ? [] : [{ i, got: got[i], want: value }],
  );
  expect(misses.slice(0, 5)).toEqual([]);
}

/** Numbers from 0 to 1 that are the same on every run. */
export function randomNumbers(count, seed = 1) {
  return Array.from({ length: count }, () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32);
}
