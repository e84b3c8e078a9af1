import { expect, it } from 'vitest';
import { ArgumentError, array, histogram } from '../../src/index.js';

it('counts the f32 values at the ends of a range', () => {
  expect(histogram(array([0.7, 0.8], 'f32'), { bins: 1, range: [0.7, 0.8] }).counts.toArray()).toEqual([2]);
  expect(histogram(array([0.6, 0.7, 0.8], 'f32'), { bins: 2, range: [0.6, 0.8] }).counts.toArray()).toEqual([1, 2]);
});

it.each([
  [[1e17, 1e17], 'f64'],
  [[1, 1 + 2 ** -52], 'f64'],
  [[0, 5e-324], 'f64'],
  [[1, 1 + 2 ** -23], 'f32'],
  [[3e38, -3e38], 'f32'],
  [[1e30, 1e30], 'f32'],
])('has rising edges around %j in %s', (values, dtype) => {
  const { counts, edges } = histogram(array(values, dtype));
  expect(edges.slice('1:').gt(edges.slice(':-1')).all()).toBe(true);
  expect(counts.sum()).toBe(2);
});

it('refuses a range with no room for its bins', () => {
  expect(() => histogram(array([1]), { range: [1, 1 + 2 ** -52] })).toThrow(ArgumentError);
});
