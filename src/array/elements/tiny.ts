import type { DType, OfRank, ScalarInput, TinyMatrix, TinyVector } from '../../../types/index.js';
import { checkDType } from '../../core/dtype.js';
import { ArgumentError, describe, ShapeError } from '../../core/errors.js';
import {
  checkComponent,
  checkElement,
  checkScalar,
  descriptorOf,
  elementOf,
  makeTiny,
  type Matrix,
  type Tiny,
  type Vector,
} from './element.js';

function listOf(values: unknown): unknown[] {
  if (typeof values === 'object' && values !== null && Symbol.iterator in values)
    return Array.from(values as Iterable<unknown>);
  throw new ArgumentError(`expected a list of components, not ${describe(values)}`);
}

function tinyOf(values: readonly unknown[], frame: readonly number[], dtype: unknown): Tiny {
  const element = elementOf(checkDType(dtype), frame);
  return makeTiny(
    element,
    element.width === 1
      ? values.map((value) => checkScalar(value, element.scalar))
      : values.flatMap((value) => checkComponent(value, element)),
  );
}

/**
 * A vector of `'f64'` components. The compiler remembers literal ones, so it serves as a checked shape or index.
 *
 * @throws DTypeError for a component that is not a number; LimitError beyond `limits.components`.
 * @example
 * ```ts
 * import { vec } from 'ndfuse';
 * vec(1, 0, 0).cross(vec(0, 1, 0)).toArray(); // => [0, 0, 1]
 * ```
 * @category Vectors and matrices
 */
export function vec<const V extends number[]>(...components: V): TinyVector<'f64', V['length'], OfRank<V, V['length']>>;
export function vec(...components: unknown[]): TinyVector {
  return tinyOf(components, [components.length], 'f64') as Vector;
}

/**
 * A vector from a list or a typed array, with components of any dtype.
 *
 * @signature <D extends DType>(components: ArrayLike<ScalarInput<D>>, dtype: D): TinyVector<D>
 * @throws DTypeError if an integer dtype cannot hold a component exactly; LimitError beyond `limits.components`.
 * @example
 * ```ts
 * import { tinyVector } from 'ndfuse';
 * const orange = tinyVector([255, 128, 0], 'u8'); // TinyVector<'u8', 3>
 * orange.get(1); // => 128
 * ```
 * @category Vectors and matrices
 */
export function tinyVector<D extends DType, const V extends ArrayLike<NoInfer<ScalarInput<D>>> & Iterable<unknown>>(
  components: V,
  dtype: D,
): TinyVector<D, V['length']>;
export function tinyVector(components: unknown, dtype: unknown): TinyVector {
  const values = listOf(components);
  return tinyOf(values, [values.length], dtype) as Vector;
}

/**
 * A matrix from its rows, of dtype `'f64'` by default.
 *
 * @signature <D extends DType>(rows: ScalarInput<D>[][], dtype?: D): TinyMatrix<D>
 * @throws ShapeError if the rows differ in length; otherwise as `tinyVector`.
 * @example
 * ```ts
 * import { tinyMatrix, vec } from 'ndfuse';
 * tinyMatrix([[0, -1], [1, 0]]).matmul(vec(1, 2)).toArray(); // => [-2, 1]
 * ```
 * @category Vectors and matrices
 */
export function tinyMatrix<const Rows extends readonly (readonly number[])[]>(
  rows: Rows,
): TinyMatrix<'f64', Rows['length'], Rows[number]['length']>;
export function tinyMatrix<D extends DType, const Rows extends readonly (readonly NoInfer<ScalarInput<D>>[])[]>(
  rows: Rows,
  dtype: D,
): TinyMatrix<D, Rows['length'], Rows[number]['length']>;
export function tinyMatrix(given: unknown, dtype: unknown = 'f64'): TinyMatrix {
  const rows = listOf(given).map(listOf);
  if (rows.some(({ length }) => length !== rows[0].length))
    throw new ShapeError('the nested arrays are ragged: rows must have one length');
  return tinyOf(rows.flat(), [rows.length, rows[0]?.length ?? 0], dtype) as Matrix;
}

/**
 * The element type of an array of vectors. It is the zero vector, and equal types are the same object.
 *
 * @throws DTypeError for an unknown dtype; ShapeError unless the size is whole and at least 1; LimitError beyond
 * `limits.components`.
 * @example
 * ```ts
 * import { vectorOf, zeros } from 'ndfuse';
 * zeros([8, 8], vectorOf('f32', 2)).dtype === vectorOf('f32', 2); // => true
 * ```
 * @category Vectors and matrices
 */
export function vectorOf<D extends DType, L extends number>(dtype: D, length: L): TinyVector<D, L>;
export function vectorOf(dtype: unknown, length: number): TinyVector {
  return descriptorOf(checkElement(descriptorOf(elementOf(checkDType(dtype), [length])))) as Vector;
}

/**
 * The element type of an array of matrices. It is the zero matrix, and equal types are the same object.
 *
 * @throws DTypeError for an unknown dtype; ShapeError unless the size is whole and at least 1; LimitError beyond
 * `limits.components`.
 * @example
 * ```ts
 * import { matrixOf, zeros } from 'ndfuse';
 * zeros([8], matrixOf('f64', 3, 3)).component(0, 1).shape; // => [8]
 * ```
 * @category Vectors and matrices
 */
export function matrixOf<D extends DType, R extends number, C extends number>(
  dtype: D,
  rows: R,
  columns: C,
): TinyMatrix<D, R, C>;
export function matrixOf(dtype: unknown, rows: number, columns: number): TinyMatrix {
  return descriptorOf(checkElement(descriptorOf(elementOf(checkDType(dtype), [rows, columns])))) as Matrix;
}
