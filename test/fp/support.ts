import fc from 'fast-check';
import { isExpr, matrixOf, tinyMatrix, tinyVector, vectorOf, zeros } from '../../src/index.js';

export const integers = ['i8', 'u8', 'i16', 'u16', 'i32', 'u32', 'i64', 'u64'];
export const floats = ['f32', 'f64'];
export const complexes = ['c64', 'c128'];
export const dtypes = ['bool', ...integers, ...floats, ...complexes];

export const holds = (property, numRuns = 25) => fc.assert(property, { seed: 7, numRuns });

const awkward = fc.constantFrom(NaN, 0, -0, Infinity, -Infinity, 1, -1);

/** Favours the values that break laws: NaN, both zeros, infinities and the ends of a range. */
export function scalars(dtype) {
  if (dtype === 'bool') return fc.boolean();
  if (floats.includes(dtype)) return fc.oneof(awkward, dtype === 'f32' ? fc.float() : fc.double());
  if (complexes.includes(dtype)) {
    const part = scalars(dtype === 'c64' ? 'f32' : 'f64');
    return fc.tuple(part, part).map(([re, im]) => ({ re, im }));
  }
  const count = 2n ** BigInt(dtype.slice(1));
  const min = dtype[0] === 'u' ? 0n : -count / 2n;
  const max = min + count - 1n;
  return fc.oneof(fc.constantFrom(min, max, 0n, 1n), fc.bigInt({ min, max }));
}

const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });

export function values(element) {
  if (typeof element === 'string') return scalars(element);
  const { dtype } = element;
  if (element.kind === 'vector') return exactly(scalars(dtype), element.length).map((v) => tinyVector(v, dtype));
  return exactly(exactly(scalars(dtype), element.columns), element.rows).map((rows) => tinyMatrix(rows, dtype));
}

export function arrays(element, shape) {
  const size = shape.reduce((a, b) => a * b, 1);
  return fc.tuple(exactly(values(element), size), fc.constantFrom('rowMajor', 'columnMajor')).map(([list, order]) => {
    const x = zeros(shape, element, { order });
    [...x.entries()].forEach(([index], i) => x.set(index, list[i]));
    return x;
  });
}

export const shapes = fc.array(fc.integer({ min: 0, max: 3 }), { maxLength: 3 });
export const elements = fc
  .constantFrom(...dtypes)
  .chain((dtype) => fc.constantFrom(dtype, dtype, vectorOf(dtype, 3), matrixOf(dtype, 2, 3)));
export const anyArrays = fc.tuple(elements, shapes).chain(([element, shape]) => arrays(element, shape));

/** All that can be seen of a value, for `toStrictEqual`, which tells -0 from 0. It does not use the `Eq` under test. */
export function seen(x) {
  if (isExpr(x)) return { dtype: seen(x.dtype), shape: x.shape, values: [...x.values()].map(seen) };
  return x?.kind ? { dtype: x.dtype, size: [x.length, x.rows, x.columns], values: x.toArray() } : x;
}
