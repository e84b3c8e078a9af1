/* io-ts codecs. Each takes the value itself, its stored form, or nested lists. */
import * as t from 'io-ts';
import {
  DTypeError,
  isDType,
  isExpr,
  isNdArray,
  isTinyMatrix,
  isTinyVector,
  limits,
  tinyMatrix,
  tinyVector,
  zeros,
  type DType,
  type NdArray,
  type TinyMatrix,
  type TinyVector,
} from '../../array/index.js';
import { frameOf, showElement } from '../../core/dtype.js';
import { showShape, sizeOf } from '../../core/view.js';
import { checkDemand, dtypeMismatch, shapeMismatch, type AnyDemand, type Demanded } from '../demand.js';
import type { Tensor } from '../element.js';
import { failure, Refusal, unexpected } from './failure.js';
import { atField, readNested, readStored, write, type Contents, type Kind, type TensorJson } from './form.js';
import { clashOfNames } from './names.js';
import type { Scalar } from './scalar.js';

/** Narrows `unknown` to an `A`, and encodes that as plain data. @category Codecs */
export type Codec<A> = t.Type<A, TensorJson, unknown>;

type Header = Omit<Contents, 'forEach'>;

function headerOf(x: Tensor): Header {
  const paths = { dtype: ['dtype'], shape: isExpr(x) ? ['shape'] : [] };
  return { element: x.dtype, shape: isExpr(x) ? x.shape : frameOf(x), paths };
}

function unmet(demand: AnyDemand, { element, shape, paths }: Header): Refusal | undefined {
  const [ofDType, ofShape] = [dtypeMismatch(demand, element), shapeMismatch(demand, shape)];
  if (ofDType) return new Refusal(paths.dtype, element, ofDType);
  return ofShape ? new Refusal(paths.shape, shape, ofShape) : undefined;
}

function contentsOf(input: unknown, kind: Kind, demand: AnyDemand): Contents {
  if (Array.isArray(input)) return readNested(input, demand);
  if (isExpr(input) || isTinyVector(input) || isTinyMatrix(input)) {
    const found = isNdArray(input) ? 'an array' : isExpr(input) ? 'an expression' : `a ${input.kind}`;
    throw new Refusal([], input, `expected ${kind === 'array' ? 'an' : 'a'} ${kind}, not ${found}`);
  }
  if (typeof input === 'object' && input !== null && !ArrayBuffer.isView(input)) return readStored(input, kind);
  throw unexpected([], input, `a stored ${kind} or a list`);
}

function codecFor<A extends Tensor>(
  name: string,
  kind: Kind,
  demand: AnyDemand,
  isKind: (input: unknown) => input is A,
  build: (contents: Contents) => A,
): Codec<A> {
  const validate = (input: unknown, context: t.Context): A => {
    const meeting = <H extends Header>(header: H): H => {
      const refusal = unmet(demand, header);
      if (refusal) throw refusal;
      const clash = clashOfNames(demand.shape ?? [], header.shape, context);
      if (clash) throw new Refusal(header.paths.shape, header.shape, clash);
      return header;
    };
    if (!isKind(input)) return build(meeting(contentsOf(input, kind, demand)));
    meeting(headerOf(input));
    return input;
  };
  return new t.Type<A, TensorJson, unknown>(
    name,
    (input): input is A => isKind(input) && !unmet(demand, headerOf(input)),
    (input, context) => {
      try {
        return t.success(validate(input, context));
      } catch (error) {
        if (error instanceof Refusal) return failure(error, context);
        throw error;
      }
    },
    write,
  );
}

function buildArray({ element, shape, paths, forEach }: Contents): NdArray {
  const result: NdArray = atField(paths.shape, shape, () => zeros(shape, element));
  const cells: { [index: number]: number | bigint } = result.toTypedArray();
  forEach((scalar, index) => {
    if (typeof scalar !== 'object') cells[index] = typeof scalar === 'boolean' ? Number(scalar) : scalar;
    else [cells[2 * index], cells[2 * index + 1]] = [scalar.re, scalar.im];
  });
  return result;
}

function tinyDemand(dtype: DType, sizes: readonly (number | undefined)[]): AnyDemand {
  if (!isDType(dtype)) throw new DTypeError('the components of a vector or matrix need one of the thirteen dtypes');
  return checkDemand({ dtype, shape: sizes.map((size) => size ?? null) });
}

function tinyFrom<A>({ element, shape, paths, forEach }: Contents, make: (scalars: Scalar[], dtype: DType) => A): A {
  if (typeof element !== 'string') throw new Refusal(['components'], element, 'only an array has components');
  if (Math.max(sizeOf(shape), ...shape) > limits.components)
    throw new Refusal(
      paths.shape,
      shape,
      `shape ${showShape(shape)} is beyond the limit of ${limits.components} scalars`,
    );
  const scalars: Scalar[] = [];
  forEach((scalar) => scalars.push(scalar));
  return atField(paths.shape, shape, () => make(scalars, element));
}

/**
 * A codec for arrays of a dtype, rank or shape. It decodes an array as it is, without a copy; the stored form that it
 * encodes to; and nested lists, which are `'f64'` unless a dtype is demanded. It never casts from another dtype.
 * A name in the shape must have one value in all that one call of `decode` reads, such as the fields of a `t.type`.
 *
 * @throws ShapeError, DTypeError or ArgumentError if the demand itself makes no sense.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { arrayCodec } from 'ndfuse/fp';
 * const Points = arrayCodec({ dtype: 'f32', shape: [null, 2] });
 * const text = JSON.stringify(Points.encode(array([[NaN, -0]], 'f32')));
 * const points = Points.decode(JSON.parse(text)); // Either<Errors, NdArray<'f32', 2, [number, 2]>>
 * points._tag === 'Right' && points.right.toArray(); // => [[NaN, -0]]
 * ```
 * @category Codecs
 */
export function arrayCodec(): Codec<NdArray>;
export function arrayCodec<const D extends AnyDemand>(demand: D): Codec<Demanded<NdArray, D>>;
export function arrayCodec(given: AnyDemand = {}): Codec<NdArray> {
  const demand = checkDemand(given);
  const { dtype, rank, shape } = demand;
  const name = `NdArray<${dtype ? showElement(dtype) : '?'}, ${shape ? showShape(shape) : (rank ?? '?')}>`;
  return codecFor(name, 'array', demand, isNdArray, buildArray);
}

/**
 * A codec for vectors, of any length unless one is given. It decodes a vector, its stored form, or a list.
 *
 * @throws DTypeError or ShapeError for a dtype or length that is none.
 * @example
 * ```ts
 * import { vectorCodec } from 'ndfuse/fp';
 * const Colour = vectorCodec('u8', 3);
 * Colour.decode([255, 128, 0])._tag; // => 'Right'
 * Colour.decode([256, 128, 0])._tag; // => 'Left'
 * ```
 * @category Codecs
 */
export function vectorCodec<D extends DType, L extends number>(dtype: D, length?: L): Codec<TinyVector<D, L>>;
export function vectorCodec(dtype: DType, length?: number): Codec<TinyVector> {
  const demand = tinyDemand(dtype, [length]);
  return codecFor(`TinyVector<${dtype}, ${length ?? '?'}>`, 'vector', demand, isTinyVector, (contents) =>
    tinyFrom(contents, tinyVector),
  );
}

/**
 * A codec for matrices, of any size unless one is given. It decodes a matrix, its stored form, or a list of rows.
 *
 * @throws DTypeError or ShapeError for a dtype or size that is none.
 * @example
 * ```ts
 * import { matrixCodec } from 'ndfuse/fp';
 * matrixCodec('f64', 2, 2).decode([[0, -1], [1, 0]])._tag; // => 'Right'
 * ```
 * @category Codecs
 */
export function matrixCodec<D extends DType, R extends number, C extends number>(
  dtype: D,
  rows?: R,
  columns?: C,
): Codec<TinyMatrix<D, R, C>>;
export function matrixCodec(dtype: DType, rows?: number, columns?: number): Codec<TinyMatrix> {
  const demand = tinyDemand(dtype, [rows, columns]);
  return codecFor(
    `TinyMatrix<${dtype}, ${rows ?? '?'}, ${columns ?? '?'}>`,
    'matrix',
    demand,
    isTinyMatrix,
    (contents) =>
      tinyFrom(contents, (scalars, scalar) => {
        const [height, width] = contents.shape;
        const rowsOf = Array.from({ length: height }, (_, row) => scalars.slice(row * width, (row + 1) * width));
        // A matrix without rows has no row to tell its width.
        if (height === 0)
          return tinyMatrix(
            Array.from({ length: width }, () => []),
            scalar,
          ).transpose();
        return tinyMatrix(rowsOf, scalar);
      }),
  );
}
