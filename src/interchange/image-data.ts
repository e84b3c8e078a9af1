/* The pixels of a canvas, typed by their structure so that the DOM is not needed. */
import { wrap, type Dims, type Expr, type NdArray, type Ok, type Rank, type ShowShape } from '../array/index.js';
import { showElement } from '../core/dtype.js';
import { ShapeError } from '../core/errors.js';
import { checkOperand } from '../core/operands.js';
import { showShape } from '../core/view.js';

/** What an `ImageData` holds: red, green, blue and alpha of each pixel, row by row. @category Exchange */
export interface Pixels {
  /** Four bytes for each pixel. */
  readonly data: Uint8ClampedArray;
  /** The pixels in a row. */
  readonly width: number;
  /** The number of rows. */
  readonly height: number;
}

type CanvasPixels = typeof globalThis extends { ImageData: { prototype: infer I } } ? I : Pixels;

/**
 * The pixels of an `ImageData` as an array `[height, width, 4]`, without a copy.
 *
 * @throws DTypeError unless the data are bytes; ShapeError if their length does not fit.
 * @example
 * ```ts
 * import { fromImageData } from 'ndfuse';
 * fromImageData({ data: new Uint8ClampedArray(24), width: 3, height: 2 }).shape; // => [2, 3, 4]
 * ```
 * @category Exchange
 */
export function fromImageData(image: Pixels): NdArray<'u8', 3, [number, number, 4]>;
export function fromImageData(image: unknown): NdArray<'u8', 3> {
  const { data, width, height } = Object(image);
  return wrap(data, [height, width, 4], 'u8');
}

type Rgba<S> = [Extract<S, number[]>[2] & 4, Extract<S, number[]>['length'] & 3] extends
  [never, unknown] | [unknown, never]
  ? `expected u8 [height, width, 4], not u8 ${ShowShape<S>}`
  : true;

/**
 * An array `[height, width, 4]` as an `ImageData`, or where that class does not exist as a plain object of its form.
 * It shares the memory of a contiguous array, unless that is a `SharedArrayBuffer`, which a canvas refuses.
 *
 * @signature (x: Expr<'u8', 3>): ImageData
 * @throws ShapeError for any other shape or dtype, or an empty array.
 * @example
 * ```ts
 * import { toImageData, zeros } from 'ndfuse';
 * toImageData(zeros([2, 3, 4], 'u8')).width; // => 3
 * ```
 * @category Exchange
 */
export function toImageData<N extends Rank, S extends Dims<N>>(x: Ok<Rgba<S>, Expr<'u8', N, S>>): CanvasPixels;
export function toImageData(given: unknown): Pixels {
  const x = checkOperand(given);
  const { dtype, shape } = x;
  const [height, width, channels] = shape;
  if (dtype !== 'u8' || shape.length !== 3 || channels !== 4 || height * width === 0)
    throw new ShapeError(`expected u8 [height, width, 4], not ${showElement(dtype)} ${showShape(shape)}`);
  const own = x.toTypedArray();
  const { buffer, byteOffset, length } = own.buffer instanceof ArrayBuffer ? own : x.eval().toTypedArray();
  const data = new Uint8ClampedArray(buffer as ArrayBuffer, byteOffset, length);
  return typeof ImageData === 'function' ? new ImageData(data, width, height) : { data, width, height };
}
