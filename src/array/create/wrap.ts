/* Arrays over memory that belongs to someone else. */
import type {
  Dims,
  DTypeOf,
  Elem,
  Extents,
  NdArray,
  Rank,
  Real,
  ShapedArray,
  Strided,
  TinyVector,
  TypedArray,
  TypedArrayOf,
} from '../../../types/index.js';
import { checkFields, checkInteger, checkWhole } from '../../core/checks.js';
import { describe, DTypeError, ShapeError } from '../../core/errors.js';
import { scalarInfo, scalarTypes, type Cells, type ScalarType } from '../../core/scalar.js';
import { range, showShape, sizeOf, spanOf, type Shape } from '../../core/view.js';
import { checkShape, perAxis } from '../checks.js';
import { checkElement, elementOf, type Element } from '../elements/element.js';
import { makeView, rowMajor, Stored } from '../lazy.js';

/** By name and not `instanceof`, so that typed arrays from another realm, such as a frame or a VM context, pass. */
function holds(data: unknown, type: ScalarType): data is Cells {
  return ArrayBuffer.isView(data) && Object.prototype.toString.call(data) === `[object ${scalarInfo[type].Cells.name}]`;
}

function checkData(given: unknown, dtype: unknown): { data: Cells; element: Element } {
  const data =
    given instanceof Uint8ClampedArray ? new Uint8Array(given.buffer, given.byteOffset, given.length) : given;
  const own = scalarTypes.findLast((type) => holds(data, type));
  if (!own) throw new DTypeError(`expected a typed array, not ${describe(data)}`);
  const element = dtype === undefined ? elementOf(own) : checkElement(dtype);
  if (!holds(data, element.scalar))
    throw new DTypeError(
      `${element.name} is stored in a ${scalarInfo[element.scalar].Cells.name}, not ${describe(data)}`,
    );
  return { data, element };
}

/**
 * A row-major array over a typed array, without a copy: each sees the other's writes.
 *
 * @signature <A extends TypedArray>(data: A, shape?: Extents): NdArray<DTypeOf<A>>
 * @signature <T extends Elem>(data: TypedArrayOf<T>, shape: Extents, dtype: T): NdArray<T>
 * @param dtype - For elements that share a typed array's class: `'bool'`, complex numbers, vectors and matrices.
 * @throws ShapeError unless the shape takes up the whole typed array; DTypeError unless `data` is a typed array that
 * stores `dtype`.
 * @example
 * ```ts
 * import { wrap } from 'ndfuse';
 * const data = new Uint16Array(6);
 * const x = wrap(data, [2, 3]); // NdArray<'u16', 2, [2, 3]>
 * x.set(1, 0, 7);
 * data[3]; // => 7
 * wrap(Float32Array.of(1, 2), [1], 'c64').get(0); // => { re: 1, im: 2 }
 * ```
 * @category Make
 */
export function wrap<A extends TypedArray>(data: A): NdArray<DTypeOf<A>, 1>;
export function wrap<A extends TypedArray, N extends Rank, S extends Dims<N>>(
  data: A,
  shape: TinyVector<Real, N, S>,
): NdArray<DTypeOf<A>, N, S>;
export function wrap<T extends Elem, N extends Rank, S extends Dims<N>>(
  data: NoInfer<TypedArrayOf<T>>,
  shape: TinyVector<Real, N, S>,
  dtype: T,
): NdArray<T, N, S>;
export function wrap<A extends TypedArray, const S extends number[]>(
  data: A,
  shape: Extents<S>,
): ShapedArray<DTypeOf<A>, S>;
export function wrap<T extends Elem, const S extends number[]>(
  data: NoInfer<TypedArrayOf<T>>,
  shape: Extents<S>,
  dtype: T,
): ShapedArray<T, S>;
export function wrap(given: unknown, extents?: unknown, dtype?: unknown): NdArray {
  const { data, element } = checkData(given, dtype);
  const shape = extents === undefined ? [data.length] : checkShape(extents);
  const needed = sizeOf(shape) * element.parts;
  if (needed !== data.length)
    throw new ShapeError(`shape ${showShape(shape)} of ${element.name} needs ${needed} entries, not ${data.length}`);
  return rowMajor(element, shape, data);
}

/** Whether each axis steps clear of all that the faster ones cover, so that no two indices share an entry. */
function isOneToOne(shape: Shape, strides: readonly number[]): boolean {
  let covered = 1;
  for (const axis of range(shape.length).sort((a, b) => Math.abs(strides[a]) - Math.abs(strides[b]))) {
    if (shape[axis] > 1 && Math.abs(strides[axis]) < covered) return shape.includes(0);
    covered += (shape[axis] - 1) * Math.abs(strides[axis]);
  }
  return true;
}

/**
 * An array over a `{ data, shape, stride, offset }` object of scijs ndarray or zarrita, without a copy. It is read-only
 * if its indices could share entries. `toStrided` goes the other way.
 *
 * @signature <A extends TypedArray>(source: Strided<A>): NdArray<DTypeOf<A>>
 * @signature (source: Strided<Uint8Array>, dtype: 'bool'): NdArray<'bool'>
 * @param dtype - `'bool'` for a `Uint8Array` of truth values.
 * @throws ShapeError if the layout reaches outside `data`; DTypeError unless `data` is a typed array.
 * @example
 * ```ts
 * import { fromStrided } from 'ndfuse';
 * fromStrided({ data: Float32Array.of(1, 2, 3), shape: [2], stride: [-2], offset: 2 }).toArray(); // => [3, 1]
 * ```
 * @category Exchange
 */
export function fromStrided<A extends TypedArray, const S extends number[]>(
  source: Strided<A> & { readonly shape: readonly [...S] },
): ShapedArray<DTypeOf<A>, S>;
export function fromStrided<const S extends number[]>(
  source: Strided<Uint8Array> & { readonly shape: readonly [...S] },
  dtype: 'bool',
): ShapedArray<'bool', S>;
export function fromStrided(source: unknown, dtype?: unknown): NdArray {
  const fields = checkFields(source, 'a strided object');
  const { data, element } = checkData(fields.data, dtype);
  if (element.parts !== 1) throw new DTypeError(`a strided object holds real scalars, not ${element.name}`);
  const shape = checkShape(fields.shape);
  const strides = perAxis(fields.stride, shape.length, 'stride').map((stride) => checkInteger(stride, 'a stride'));
  const offset = checkWhole(fields.offset ?? 0, 'the offset', 0);
  const [first, last] = spanOf({ offset, shape, strides });
  if (sizeOf(shape) > 0 && (first < 0 || last >= data.length)) {
    throw new ShapeError(
      `shape ${showShape(shape)} with stride ${showShape(strides)} from offset ${offset} reaches outside ${data.length} entries`,
    );
  }
  return new Stored(element, makeView(data, offset, shape, strides), 1, isOneToOne(shape, strides));
}

export function toStrided({ view, element, step }: Stored): unknown {
  const { frame, width } = element;
  const inner = width === 2 ? [...frame, 2] : frame;
  const stride = [...view.strides, ...inner.map((_, k) => step * sizeOf(inner.slice(k + 1)))];
  const shape = [...view.shape, ...inner];
  // Some libraries know no offset, so it is 0 wherever the strides allow.
  const [first] = sizeOf(shape) === 0 ? [view.offset] : spanOf({ offset: view.offset, shape, strides: stride });
  return { data: first === 0 ? view.data : view.data.subarray(first), shape, stride, offset: view.offset - first };
}
