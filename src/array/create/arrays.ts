import type {
  Dims,
  Elem,
  Expr,
  Extents,
  Input,
  NdArray,
  Ok,
  Rank,
  Real,
  ShapedArray,
  TinyVector,
} from '../../../types/index.js';
import type { ElemOfValue, NestedElem, NestedInput, NestedShape } from '../../../types/literals.js';
import { checkOptions } from '../../core/checks.js';
import { promote } from '../../core/dtype.js';
import { ArgumentError, describe, ShapeError } from '../../core/errors.js';
import { limits } from '../../core/limits.js';
import { allocate, range, rowMajorStrides, showShape, type Shape } from '../../core/view.js';
import { checkAxes, checkLimits, checkNumbers, checkShape } from '../checks.js';
import {
  checkElement,
  checkScalar,
  checkValue,
  elementOf,
  elementOfValue,
  Tiny,
  withDType,
  type Element,
} from '../elements/element.js';
import { dense } from '../indexing/selection.js';
import { makeView, rowMajor, Stored } from '../lazy.js';

/** How a new array lies in memory. Results never depend on it. @category Make */
export interface LayoutOptions {
  /** `'rowMajor'` by default, or the axes from the slowest to the fastest. `flip` gives a descending axis. */
  readonly order?: 'rowMajor' | 'columnMajor' | readonly number[] | TinyVector<Real>;
}

function axisOrder(options: unknown, rank: number): number[] {
  const { order = 'rowMajor' } = checkOptions(options, ['order']);
  if (order === 'rowMajor' || order === 'columnMajor')
    return order === 'rowMajor' ? range(rank) : range(rank).reverse();
  if (typeof order === 'string')
    throw new ArgumentError(`unknown order ${describe(order)}: use rowMajor, columnMajor or a list of axes`);
  const listed = checkNumbers(order, 'the axis order');
  if (listed.length !== rank) throw new ShapeError(`the axis order needs ${rank} entries, not ${listed.length}`);
  return checkAxes(listed, rank);
}

function filled(shape: Shape, element: Element, value: unknown, options?: unknown): Stored {
  const order = axisOrder(options, shape.length);
  const raw = checkValue(value, element);
  const inOrder = rowMajorStrides(
    order.map((axis) => shape[axis]),
    element.parts,
  );
  const data = allocate(element.scalar, shape, element.parts);
  // Untouched zeros cost no memory.
  if (!raw.every((part) => Object.is(part, 0) || part === 0n)) {
    if (raw.length === 1) data.fill(raw[0]);
    else for (let i = 0; i < data.length; i++) data[i] = raw[i % raw.length];
  }
  return new Stored(
    element,
    makeView(
      data,
      0,
      shape,
      shape.map((_, axis) => inOrder[order.indexOf(axis)]),
    ),
    1,
    true,
  );
}

/** `zeros` and `ones`. */
export interface ArrayMaker {
  <N extends Rank, S extends Dims<N>>(shape: TinyVector<Real, N, S>): NdArray<'f64', N, S>;
  <N extends Rank, S extends Dims<N>, T extends Elem>(
    shape: TinyVector<Real, N, S>,
    dtype: T,
    options?: LayoutOptions,
  ): NdArray<T, N, S>;
  <const S extends number[]>(shape: Extents<S>): ShapedArray<'f64', S>;
  <const S extends number[], T extends Elem>(shape: Extents<S>, dtype: T, options?: LayoutOptions): ShapedArray<T, S>;
}

function makerOf(value: number): ArrayMaker;
function makerOf(value: number): (...args: never) => NdArray {
  return (shape: unknown, dtype: unknown = 'f64', options?: unknown) =>
    filled(checkShape(shape), checkElement(dtype), value, options);
}

/**
 * A new array of zeros, of dtype `'f64'` by default.
 *
 * @signature <T extends Elem>(shape: Extents, dtype?: T, options?: LayoutOptions): NdArray<T>
 * @throws ShapeError unless the extents are whole numbers from 0 up; DTypeError for an unknown dtype; LimitError beyond
 * `limits`; OutOfMemoryError if the machine refuses.
 * @example
 * ```ts
 * import { vec, vectorOf, zeros } from 'ndfuse';
 * zeros([2], 'u8').toArray(); // => [0, 0]
 * zeros(vec(2, 3), 'f32'); // NdArray<'f32', 2, [2, 3]>
 * zeros([4, 4], vectorOf('f32', 2)); // a field of vectors
 * ```
 * @category Make
 */
export const zeros: ArrayMaker = makerOf(0);

/**
 * A new array of ones, of dtype `'f64'` by default.
 *
 * @signature <T extends Elem>(shape: Extents, dtype?: T, options?: LayoutOptions): NdArray<T>
 * @throws ShapeError unless the extents are whole numbers from 0 up; DTypeError for an unknown dtype; LimitError beyond
 * `limits`; OutOfMemoryError if the machine refuses.
 * @example
 * ```ts
 * import { ones } from 'ndfuse';
 * ones([2], 'u8').toArray(); // => [1, 1]
 * ```
 * @category Make
 */
export const ones: ArrayMaker = makerOf(1);

/**
 * A new array with `value` in every element. Without a dtype, it has the value's own.
 *
 * @signature <T extends Elem>(shape: Extents, value: Input<T>, dtype?: T, options?: LayoutOptions): NdArray<T>
 * @throws As `zeros`, and DTypeError if an integer dtype cannot hold the value exactly.
 * @example
 * ```ts
 * import { full } from 'ndfuse';
 * full([2], 7, 'u8').toArray(); // => [7, 7]
 * ```
 * @category Make
 */
export function full<const S extends number[], V extends Input<Elem>>(
  shape: Extents<S>,
  value: V,
): ShapedArray<ElemOfValue<V>, S>;
export function full<N extends Rank, S extends Dims<N>, T extends Elem>(
  shape: TinyVector<Real, N, S>,
  value: NoInfer<Input<T>>,
  dtype: T,
  options?: LayoutOptions,
): NdArray<T, N, S>;
export function full<const S extends number[], T extends Elem>(
  shape: Extents<S>,
  value: NoInfer<Input<T>>,
  dtype: T,
  options?: LayoutOptions,
): ShapedArray<T, S>;
export function full(shape: unknown, value: unknown, dtype?: unknown, options?: unknown): NdArray {
  return filled(checkShape(shape), dtype === undefined ? elementOfValue(value) : checkElement(dtype), value, options);
}

/**
 * A new array of zeros with the shape of `x`, and its element type unless another is given.
 *
 * @signature (x: Expr<T, N, S>): NdArray<T, N, S>
 * @signature <U extends Elem>(x: Expr<T, N, S>, dtype: U): NdArray<U, N, S>
 * @throws DTypeError for an unknown dtype; LimitError or OutOfMemoryError if it is too large to store.
 * @example
 * ```ts
 * import { ones, zerosLike } from 'ndfuse';
 * zerosLike(ones([2], 'u8')).toArray(); // => [0, 0]
 * ```
 * @category Make
 */
export function zerosLike<T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>): NdArray<T, N, S>;
export function zerosLike<T extends Elem, N extends Rank, S extends Dims<N>>(
  x: Expr<Elem, N, S>,
  dtype: T,
): NdArray<T, N, S>;
export function zerosLike(given: unknown, dtype?: unknown): NdArray {
  const x = dense(given);
  return rowMajor(dtype === undefined ? x.element : checkElement(dtype), x.domain);
}

function eachLeaf(nested: unknown, shape: Shape, visit: (leaf: unknown) => void, axis = 0): void {
  if (axis === shape.length ? Array.isArray(nested) : !Array.isArray(nested) || nested.length !== shape[axis]) {
    throw new ShapeError(
      `the nested arrays are ragged: rows must have one length, and ${describe(nested)} does not fit shape ${showShape(shape)}`,
    );
  }
  if (!Array.isArray(nested)) visit(nested);
  else for (let i = 0; i < nested.length; i++) eachLeaf(nested[i], shape, visit, axis + 1);
}

/**
 * A new array from nested JavaScript arrays. Numbers give `'f64'` unless a dtype is named; booleans, bigints, complex
 * numbers and vectors give their own type.
 *
 * @signature <T extends Elem>(nested: Input<T> | Input<T>[] | Input<T>[][] | unknown[], dtype?: T): NdArray<T>
 * @throws ShapeError if the rows are ragged; DTypeError if the dtype cannot hold a value; ArgumentError for a typed
 * array, which `wrap` takes.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * array([[1, 2, 3], [4, 5, 6]], 'f32'); // NdArray<'f32', 2, [2, 3]>
 * array([true, false]).dtype; // => 'bool'
 * array([1.5], 'u8'); // throws DTypeError
 * ```
 * @category Make
 */
export function array<const A extends NestedInput>(
  nested: Ok<NestedShape<A>, A>,
): ShapedArray<NestedElem<A>, NestedShape<A>>;
export function array<const A extends NestedInput, T extends Elem>(
  nested: Ok<NestedShape<A>, A>,
  dtype: T,
): ShapedArray<NestedElem<A, T>, NestedShape<A>>;
export function array(nested: unknown, dtype?: unknown): NdArray {
  if (ArrayBuffer.isView(nested))
    throw new ArgumentError(`array takes JavaScript arrays, not ${describe(nested)}: use wrap(…)`);
  const extents: number[] = [];
  let first = nested;
  for (; Array.isArray(first) && extents.length <= limits.rank; first = first[0]) extents.push(first.length);
  const shape = checkLimits(extents);
  let element =
    dtype === undefined ? (first === undefined ? elementOf('f64') : elementOfValue(first)) : checkElement(dtype);
  if (first instanceof Tiny && element.frame.length === 0)
    element = checkElement(first) && withDType(first.element, element.dtype);
  if (dtype === undefined)
    eachLeaf(
      nested,
      shape,
      (leaf) => (element = withDType(element, promote(element.dtype, elementOfValue(leaf).dtype))),
    );
  const result = rowMajor(element, shape);
  const { data } = result.view;
  let at = 0;
  eachLeaf(nested, shape, (leaf) => {
    if (typeof leaf === 'number' && element.parts === 1) data[at++] = checkScalar(leaf, element.scalar);
    else for (const raw of checkValue(leaf, element)) data[at++] = raw;
  });
  return result;
}
