import { expect, it } from 'vitest';
import { array, formula, FormulaError, pad } from '../../src/index.js';

const a = array([720575940621039145n, 720575940621039104n], 'u64');
const names = { a, signed: a.cast('i64').neg(), x: array([2]), pad };

it.each([
  ['a == 720575940621039145', [true, false]],
  ['720575940621039145 > a', [false, true]],
  ['a == 720575940621039104', [false, true]],
  ['signed == -720575940621039145', [true, false]],
  ['a ^ 720575940621039145', [0n, 41n]],
  ["a - cast(720575940621039103, 'u64')", [42n, 1n]],
  ['x * 602214076000000000000000', [2 * 6.02214076e23]],
])('reads the long literal in %s', (text, expected) => {
  expect(formula(text, names).toArray()).toEqual(expected);
});

it.each([
  'a - 720575940621039145',
  'where(a > 0, a, 720575940621039145)',
  'pad(a, 1, value=720575940621039145)',
  '720575940621039145',
])('refuses to round the literal in %s', (text) => {
  expect(() => formula(text, names)).toThrow(FormulaError);
  expect(() => formula(text, names)).toThrow(/write 720575940621039145n/);
});
