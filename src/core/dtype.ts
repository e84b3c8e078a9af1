import type { DType, Elem, Int } from '../../types/index.js';
import { describe, DTypeError } from './errors.js';
import { scalarInfo, scalarTypes, type ScalarType } from './scalar.js';
import { showShape } from './view.js';

export const dtypes: readonly DType[] = [...scalarTypes, 'c64', 'c128'];

export const isDType = (value: unknown): value is DType => (dtypes as readonly unknown[]).includes(value);
export const isComplexType = (dtype: DType): dtype is 'c64' | 'c128' => dtype === 'c64' || dtype === 'c128';

export function checkDType(dtype: unknown): DType {
  if (isDType(dtype)) return dtype;
  if (dtype === undefined) throw new DTypeError(`the dtype is missing: use one of ${dtypes.join(', ')}`);
  throw new DTypeError(`unknown dtype ${describe(dtype)}: use one of ${dtypes.join(', ')}`);
}

/** Whether a dtype holds whole numbers only. */
export const isWholeType = (dtype: DType): dtype is Int | 'bool' =>
  dtype !== 'f32' && dtype !== 'f64' && !isComplexType(dtype);

/** The dtype of an element's components. */
export const dtypeOf = (element: Elem): DType => (typeof element === 'string' ? element : element.dtype);

/** The dtype of the components of an array's elements. */
export const componentTypeOf = ({ dtype }: { readonly dtype: Elem }): DType => dtypeOf(dtype);

/** `[]` for a scalar, `[length]` for a vector and `[rows, columns]` for a matrix. */
export const frameOf = (element: Elem): number[] =>
  typeof element === 'string' ? [] : element.kind === 'vector' ? [element.length] : [element.rows, element.columns];

/** An element type as messages name it: `f32`, `f32[3]` or `f32[2, 2]`. */
export const showElement = (element: Elem): string =>
  typeof element === 'string' ? element : element.dtype + showShape(frameOf(element));

/** The type of each part of a complex number; any other dtype itself. */
export const scalarOf = (dtype: DType): ScalarType => (dtype === 'c64' ? 'f32' : dtype === 'c128' ? 'f64' : dtype);

export type Kind = 'bool' | 'int' | 'float' | 'complex';

export function kindOf(dtype: DType): Kind {
  if (isComplexType(dtype)) return 'complex';
  const { kind } = scalarInfo[dtype];
  return kind === 'signed' || kind === 'unsigned' ? 'int' : kind;
}

/** What an integer becomes when it must be a float: `f32` up to 16 bits, `f64` above. */
export function floatOf(dtype: DType): DType {
  if (isComplexType(dtype) || dtype === 'f32') return dtype;
  return scalarInfo[dtype].bytes <= 2 ? 'f32' : 'f64';
}

export const complexOf = (dtype: DType): DType => (scalarOf(floatOf(dtype)) === 'f32' ? 'c64' : 'c128');

const signedOfBytes: Readonly<Record<number, DType>> = { 2: 'i16', 4: 'i32', 8: 'i64', 16: 'f64' };

/** The type that two arrays are computed in, as in NumPy. */
export function promote(a: DType, b: DType): DType {
  if (a === b || b === 'bool') return a;
  if (a === 'bool') return b;
  if (isComplexType(a) || isComplexType(b)) return complexOf(a) === 'c64' && complexOf(b) === 'c64' ? 'c64' : 'c128';
  const [first, second] = [scalarInfo[a], scalarInfo[b]];
  if (first.kind === 'float' || second.kind === 'float')
    return floatOf(a) === 'f32' && floatOf(b) === 'f32' ? 'f32' : 'f64';
  if (first.kind === second.kind) return first.bytes > second.bytes ? a : b;
  const [signed, unsigned] = first.kind === 'signed' ? [first, second] : [second, first];
  return signedOfBytes[Math.max(signed.bytes, 2 * unsigned.bytes)];
}

/** The type of a sum or product along an axis, as in NumPy. */
export function sumOf(dtype: DType): DType {
  if (dtype === 'bool') return 'i64';
  return kindOf(dtype) !== 'int' ? dtype : dtype.startsWith('u') ? 'u64' : 'i64';
}

const kindOrder: readonly Kind[] = ['bool', 'int', 'float', 'complex'];

/** Whether values can be stored without a `cast`: never from a higher kind into a lower one. */
export const canStore = (from: DType, into: DType): boolean =>
  kindOrder.indexOf(kindOf(from)) <= kindOrder.indexOf(kindOf(into));
