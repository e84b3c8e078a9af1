/* One scalar in JSON, which has no NaN, infinity, -0, 64-bit integer or complex number. */
import type { ComplexValue, DType, Int } from '../../array/index.js';
import { isComplexType } from '../../core/dtype.js';
import { extremes } from '../../core/scalar.js';

/** A float: a number, or a word for what JSON has no number for. @category Codecs */
export type FloatJson = number | 'NaN' | 'Infinity' | '-Infinity' | '-0';
/** One scalar. A 64-bit integer is a string of decimal digits. @category Codecs */
export type ScalarJson = boolean | number | string | { readonly re: FloatJson; readonly im: FloatJson };

const words = new Map<unknown, number>([
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['-0', -0],
]);

function writeFloat(value: number): FloatJson {
  if (Number.isFinite(value)) return Object.is(value, -0) ? '-0' : value;
  return value > 0 ? 'Infinity' : value < 0 ? '-Infinity' : 'NaN';
}

export function writeScalars(scalars: ArrayLike<number | bigint>, dtype: DType): ScalarJson[] {
  if (isComplexType(dtype)) {
    const part = (index: number): FloatJson => writeFloat(Number(scalars[index]));
    return Array.from({ length: scalars.length / 2 }, (_, i) => ({ re: part(2 * i), im: part(2 * i + 1) }));
  }
  return Array.from(scalars, (value) =>
    typeof value === 'bigint' ? String(value) : dtype === 'bool' ? value !== 0 : writeFloat(value),
  );
}

export type Scalar = boolean | number | bigint | ComplexValue;

export interface ScalarReader {
  /** What it accepts, for messages. */
  readonly expected: string;
  readonly read: (json: unknown) => Scalar | undefined;
}

/** A number rounds to the nearest `f32`, but never to infinity. */
function readFloat(json: unknown, single: boolean): number | undefined {
  if (typeof json !== 'number') return words.get(json);
  return single && Number.isFinite(json) && !Number.isFinite(Math.fround(json)) ? undefined : json;
}

function readComplex(json: unknown, single: boolean): ComplexValue | undefined {
  if (typeof json !== 'object' || json === null || !('re' in json && 'im' in json)) return undefined;
  const [re, im] = [readFloat(json.re, single), readFloat(json.im, single)];
  return re === undefined || im === undefined ? undefined : { re, im };
}

/** A number beyond 2^53 has already lost digits. */
function readBigInt(json: unknown): bigint | undefined {
  if (typeof json === 'number') return Number.isSafeInteger(json) ? BigInt(json) : undefined;
  if (typeof json === 'string') return /^-?\d{1,20}$/.test(json) ? BigInt(json) : undefined;
  return typeof json === 'bigint' ? json : undefined;
}

function integerReader(dtype: Int): ScalarReader {
  const [least, greatest] = extremes(dtype);
  const expected = `a whole number from ${least} to ${greatest}`;
  if (dtype.endsWith('64')) {
    const read = (json: unknown): bigint | undefined => {
      const value = readBigInt(json);
      return value !== undefined && value >= least && value <= greatest ? value : undefined;
    };
    return { expected: `${expected}, as a string beyond 2^53`, read };
  }
  const [low, high] = [Number(least), Number(greatest)];
  return {
    expected,
    read: (json) =>
      typeof json === 'number' && Number.isInteger(json) && json >= low && json <= high ? json : undefined,
  };
}

export function readerFor(dtype: DType): ScalarReader {
  switch (dtype) {
    case 'bool':
      return { expected: 'true or false', read: (json) => (typeof json === 'boolean' ? json : undefined) };
    case 'f32':
    case 'f64':
      return {
        expected: `a number that fits ${dtype}, 'NaN', 'Infinity', '-Infinity' or '-0'`,
        read: (json) => readFloat(json, dtype === 'f32'),
      };
    case 'c64':
    case 'c128':
      return { expected: `{ re, im } that fits ${dtype}`, read: (json) => readComplex(json, dtype === 'c64') };
    default:
      return integerReader(dtype);
  }
}
