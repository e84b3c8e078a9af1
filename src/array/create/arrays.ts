import type { AnyOf, Joint, Merged } from '../../../types/unions.js';
import type { IfUnion } from '../../../types/gates.js';
import type {
  Dims,
  Elem,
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
import { ArgumentError, describe, ShapeError } from '../../core/errors.js';
import { allocate, range, rowMajorStrides, type Shape } from '../../core/view.js';
import { checkAxes, checkNumbers, checkShape } from '../checks.js';
import { checkElement, checkValue, elementOfValue, type Element } from '../elements/element.js';
import { readNested } from '../elements/nested.js';
import { dense } from '../indexing/selection.js';
import { makeView, newArray, rowMajor, Stored } from '../lazy.js';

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
    throw new ArgumentError(`unknown order ${describe(order)}: use newArray, rowMajor, columnMajor or a list of axes`);
  const listed = checkNumbers(order, 'the axis order');
  if (listed.length !== rank) throw new ShapeError(`the axis order needs ${rank} entries, not ${listed.length}`);
  return checkAxes(listed, rank);
}

function stridesIn(order: readonly number[], shape: Shape, unit: number): number[] {
  const inOrder = rowMajorStrides(
    order.map((axis) => shape[axis]),
    unit,
  );
  return shape.map((_, axis) => inOrder[order.indexOf(axis)]);
}

function filled(shape: Shape, element: Element, value: unknown, options?: unknown): Stored {
  const strides =
    options === undefined
      ? rowMajorStrides(shape, element.parts)
      : stridesIn(axisOrder(options, shape.length), shape, element.parts);
  const raw = checkValue(value, element);
  const data = allocate(element.scalar, shape, element.parts);
  // Untouched zeros cost no memory.
  if (!raw.every((part) => Object.is(part, 0) || part === 0n)) {
    if (raw.length === 1) data.fill(raw[0]);
    else for (let i = 0; i < data.length; i++) data[i] = raw[i % raw.length];
  }
  return new Stored(element, makeView(data, 0, shape, strides), 1, true);
}

/** `zeros` and `ones`. */
export interface ArrayMaker {
  <N extends Rank, S extends Dims<N>>(shape: TinyVector<Real, N, S>): NdArray<'f64', N, S>;
  <N extends Rank, S extends Dims<N>, T extends Elem>(
    shape: TinyVector<Real, N, S>,
    dtype: T,
    options?: LayoutOptions,
  ): NdArray<T, N, S>;
  <const S extends readonly number[], Extra = []>(shape: S, ...gate: IfUnion<S, Extra>): ShapedArray<'f64', Merged<S>>;
  <const S extends readonly number[], T extends Elem, Extra = []>(
    shape: S,
    dtype: T,
    options?: LayoutOptions,
    ...gate: IfUnion<S, Extra>
  ): ShapedArray<T, Merged<S>>;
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
export function full<const S extends readonly number[], V extends Input<Elem>, Extra = []>(
  shape: S,
  value: V,
  ...gate: IfUnion<S, Extra>
): ShapedArray<ElemOfValue<V>, Merged<S>>;
export function full<const S extends readonly number[], T extends Elem, Extra = []>(
  shape: S,
  value: NoInfer<Input<T>>,
  dtype: T,
  options?: LayoutOptions,
  ...gate: IfUnion<S, Extra>
): ShapedArray<T, Merged<S>>;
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
export function zerosLike<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  x: AnyOf<T, N, S, Self, Now>,
): NdArray<T, N, Joint<N, S, Self, Now>>;
export function zerosLike<T extends Elem, N extends Rank, S extends Dims<N>, Self = never, Now = unknown>(
  x: AnyOf<Elem, N, S, Self, Now>,
  dtype: T,
): NdArray<T, N, Joint<N, S, Self, Now>>;
export function zerosLike(given: unknown, dtype?: unknown): NdArray {
  const x = dense(given);
  return rowMajor(dtype === undefined ? x.element : checkElement(dtype), x.domain);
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
  const { element, shape, data } = readNested(nested, dtype);
  return newArray(element, shape, data);
}
