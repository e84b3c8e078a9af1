import type { DType, TypedArrayOf } from '../array/index.js';
import { dtypes } from '../core/dtype.js';
import { quote, UnsupportedError } from './errors.js';

export type Values = TypedArrayOf<DType>;

/** NumPy's letters: boolean, signed, unsigned, float, complex. */
export type Kind = 'b' | 'i' | 'u' | 'f' | 'c';

interface Element {
  readonly kind: Kind;
  readonly bytes: number;
  readonly Values: {
    new (buffer: ArrayBufferLike, offset?: number, length?: number): Values;
    BYTES_PER_ELEMENT: number;
  };
}

export const elements: Readonly<Record<DType, Element>> = {
  bool: { kind: 'b', bytes: 1, Values: Uint8Array },
  i8: { kind: 'i', bytes: 1, Values: Int8Array },
  u8: { kind: 'u', bytes: 1, Values: Uint8Array },
  i16: { kind: 'i', bytes: 2, Values: Int16Array },
  u16: { kind: 'u', bytes: 2, Values: Uint16Array },
  i32: { kind: 'i', bytes: 4, Values: Int32Array },
  u32: { kind: 'u', bytes: 4, Values: Uint32Array },
  i64: { kind: 'i', bytes: 8, Values: BigInt64Array },
  u64: { kind: 'u', bytes: 8, Values: BigUint64Array },
  f32: { kind: 'f', bytes: 4, Values: Float32Array },
  f64: { kind: 'f', bytes: 8, Values: Float64Array },
  c64: { kind: 'c', bytes: 8, Values: Float32Array },
  c128: { kind: 'c', bytes: 16, Values: Float64Array },
};

/** How a file holds elements. `bytes` differs from the dtype's only for half floats, which are read as f32. */
export interface Encoding {
  readonly dtype: DType;
  readonly bytes: number;
  readonly bigEndian: boolean;
}

export function findEncoding(kind: string, bytes: number, bigEndian: boolean): Encoding | undefined {
  const width = kind === 'f' && bytes === 2 ? 4 : bytes;
  const dtype = dtypes.find((name) => elements[name].kind === kind && elements[name].bytes === width);
  return dtype && { dtype, bytes, bigEndian };
}

const notNumbers: Readonly<Record<string, string>> = {
  O: 'Python objects, which are never unpickled',
  U: 'text',
  S: 'text',
  V: 'records',
  M: 'dates',
  m: 'durations',
};

/** Reads a type string of NumPy's array interface, such as '<f4'. */
export function parseTypeString(text: string): Encoding {
  const [, order, kind = '', bytes] = /^([<>|=]?)([a-zA-Z])(\d*)/.exec(text) ?? [];
  const encoding = /\d$/.test(text) ? findEncoding(kind, Number(bytes), order === '>') : undefined;
  if (encoding) return encoding;
  throw new UnsupportedError(
    `the element type ${quote(text)} ${notNumbers[kind] ? `is ${notNumbers[kind]}` : 'is not supported'}`,
  );
}

export function typeString(dtype: DType): string {
  const { kind, bytes } = elements[dtype];
  return `${bytes === 1 ? '|' : '<'}${kind}${bytes}`;
}

/** `bytes` as values of `dtype`: a view if they are aligned, else a copy. */
export function valuesOf(bytes: Uint8Array, dtype: DType): Values {
  const { Values } = elements[dtype];
  const aligned = bytes.byteOffset % Values.BYTES_PER_ELEMENT === 0 ? bytes : new Uint8Array(bytes);
  return new Values(aligned.buffer, aligned.byteOffset, Math.floor(aligned.length / Values.BYTES_PER_ELEMENT));
}

/** A view of part of the memory of `values`, which may be larger than a Uint8Array can be. */
export const bytesOf = (values: ArrayBufferView, start = 0, end = values.byteLength): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset + start, Math.min(end, values.byteLength) - start);

/** Reverses every group of `width` bytes, in place. */
export function swapBytes(bytes: Uint8Array, width: number): void {
  if (width === 1) return;
  // Node has native loops for this, which are several times as fast.
  if (typeof Buffer === 'function') {
    const native = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length - (bytes.length % width));
    return void (width === 2 ? native.swap16() : width === 4 ? native.swap32() : native.swap64());
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const end = bytes.length - width;
  if (width === 2) for (let i = 0; i <= end; i += 2) view.setUint16(i, view.getUint16(i), true);
  else if (width === 4) for (let i = 0; i <= end; i += 4) view.setInt32(i, view.getInt32(i), true);
  else {
    for (let i = 0; i <= end; i += 8) {
      const high = view.getInt32(i);
      view.setInt32(i, view.getInt32(i + 4), true);
      view.setInt32(i + 4, high, true);
    }
  }
}

/** Turns the half floats at the start of `target` into the single floats that fill it. */
function widenHalves(target: Uint8Array): void {
  const view = new DataView(target.buffer, target.byteOffset, target.byteLength);
  for (let i = target.length / 4 - 1; i >= 0; i--) {
    const half = view.getUint16(2 * i, true);
    const exponent = (half >> 10) & 31;
    const fraction = half & 1023;
    const single = ((half >> 15) << 31) | ((exponent === 31 ? 255 : exponent + 112) << 23) | (fraction << 13);
    if (exponent === 0) view.setFloat32(4 * i, fraction * (half >> 15 ? -(2 ** -24) : 2 ** -24), true);
    else view.setInt32(4 * i, single, true);
  }
}

/** The width of the numbers whose bytes a byte order arranges: half an element, if that is complex. */
export const wordBytes = ({ dtype, bytes }: Encoding): number => (elements[dtype].kind === 'c' ? bytes / 2 : bytes);

/** Turns stored elements, packed at the start of `target`, into the native ones that fill it. */
export function toNative(target: Uint8Array, encoding: Encoding): void {
  const half = encoding.bytes !== elements[encoding.dtype].bytes;
  if (encoding.bigEndian) swapBytes(half ? target.subarray(0, target.length / 2) : target, wordBytes(encoding));
  if (half) widenHalves(target);
  if (encoding.dtype === 'bool') for (let i = 0; i < target.length; i++) if (target[i] > 1) target[i] = 1;
}
