import { expect } from 'vitest';

/** Nested numbers agree within `tolerance` of the largest expected magnitude. NaN matches NaN. */
export function expectClose(got, want, tolerance = 1e-12) {
  const [a, b] = [[got].flat(Infinity).map(Number), [want].flat(Infinity).map(Number)];
  expect(a.length).toBe(b.length);
  const scale = b.filter(Number.isFinite).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const wrong = a.findIndex((value, i) => !Object.is(value, b[i]) && !(Math.abs(value - b[i]) <= tolerance * scale));
  expect(wrong, `entry ${wrong} is ${a[wrong]}, not ${b[wrong]}`).toBe(-1);
}

export const dtypes = ['bool', 'i8', 'u8', 'i16', 'u16', 'i32', 'u32', 'i64', 'u64', 'f32', 'f64', 'c64', 'c128'];
