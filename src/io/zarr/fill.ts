import { viewOf } from '../decode.js';
import { elements, type Encoding, wordBytes } from '../elements.js';
import { FormatError, quote } from '../errors.js';

/** The bits of the half float nearest to `value`. */
function halfBits(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const size = Math.abs(value);
  const exponent = Math.min(16, Math.max(-14, Math.floor(Math.log2(size))));
  const steps = size / 2 ** (exponent - 10);
  const rounded = steps % 2 === 0.5 ? Math.floor(steps) : Math.round(steps);
  return (value < 0 || Object.is(value, -0) ? 0x8000 : 0) | Math.min(0x7c00, (exponent + 14) * 1024 + rounded);
}

/** One number as eight little-endian bytes, of which the first `width` count. */
function encodeNumber(value: unknown, float: boolean, width: number): Uint8Array {
  const bytes = new Uint8Array(8);
  const view = viewOf(bytes);
  const text = typeof value === 'string' ? value : '';
  const number = typeof value === 'number' || typeof value === 'boolean' ? Number(value) : undefined;
  if (/^0x[\da-f]{1,16}$/i.test(text) || (!float && /^-?\d{1,20}$/.test(text)))
    view.setBigUint64(0, BigInt(text), true);
  else if (!float && Number.isInteger(number)) view.setBigUint64(0, BigInt(number!), true);
  else if (float && (number !== undefined || /^(NaN|-?Infinity|-?\d+)$/.test(text))) {
    if (width === 8) view.setFloat64(0, number ?? Number(text), true);
    else if (width === 4) view.setFloat32(0, number ?? Number(text), true);
    else view.setUint16(0, halfBits(number ?? Number(text)), true);
  } else throw new FormatError(`the fill value ${quote(String(value))} does not suit the element type`);
  return bytes.subarray(0, width);
}

/** The element that stands for every one of a chunk that was never written. */
export function encodeFill(value: unknown, encoding: Encoding): Uint8Array {
  const { kind } = elements[encoding.dtype];
  const width = wordBytes(encoding);
  const bytes = new Uint8Array(encoding.bytes);
  const parts = kind === 'c' && Array.isArray(value) && value.length === 2 ? value : [value ?? 0];
  parts.forEach((part, i) => bytes.set(encodeNumber(part, kind === 'f' || kind === 'c', width), i * width));
  return bytes;
}
