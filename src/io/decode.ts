import * as t from 'io-ts';
import { FormatError, quote } from './errors.js';
import { checkLimit, limits } from './limits.js';

export const numberWhere = (name: string, holds: (value: number) => boolean): t.Type<number> => {
  const is = (value: unknown): value is number => typeof value === 'number' && holds(value);
  return new t.Type(name, is, (value, context) => (is(value) ? t.success(value) : t.failure(value, context)), Number);
};

export const Count = numberWhere('a whole number', (value) => Number.isSafeInteger(value) && value >= 0);
export const Extent = numberWhere('a positive whole number', (value) => Number.isSafeInteger(value) && value > 0);
export const Finite = numberWhere('a finite number', Number.isFinite);
export const Positive = numberWhere('a positive number', (value) => value > 0 && value < Infinity);

/** A number that is stored as text, as in XML. */
export const fromText = (codec: t.Type<number>): t.Type<number, number, unknown> =>
  new t.Type(
    codec.name,
    codec.is,
    (value, context) => {
      const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
      return codec.is(number) ? t.success(number) : t.failure(value, context);
    },
    Number,
  );

export const nullable = <C extends t.Mixed>(codec: C): t.UnionC<[C, t.NullC]> => t.union([codec, t.null], codec.name);

function show(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  return String(value);
}

/** The decoded value, or a FormatError that names the first field of `what` that is wrong. */
export function decode<A>(codec: t.Decoder<unknown, A>, value: unknown, what: string): A {
  const result = codec.decode(value);
  if (result._tag === 'Right') return result.right;
  const { context, value: found } = result.left[0];
  // Unions and intersections add steps that are not fields: those keep the value of the step before.
  const fields = context.filter((step, i) => i > 0 && !Object.is(step.actual, context[i - 1].actual));
  const field = fields.map(({ key }) => key).join('.');
  const { name } = (fields.at(-1) ?? context[0]).type;
  const problem = found === undefined ? 'is missing' : `is ${show(found)}${name.length < 40 ? `, not ${name}` : ''}`;
  throw new FormatError(`bad ${what}: ${field || 'it'} ${problem}`);
}

/**
 * JSON as Python writes it. Bare NaN and Infinity become strings, and so do integers that a double cannot hold.
 */
export function parseJson(text: string, what: string): unknown {
  checkLimit(`the size of ${what}`, text.length, limits.metadataBytes);
  let inString = false;
  const strict = text.replace(/\\.|"|-?Infinity|NaN|-?\d[\d.eE+-]*/gs, (token) => {
    if (token === '"') inString = !inString;
    const inexact = /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(Number(token));
    return !inString && (inexact || /^-?[IN]/.test(token)) ? `"${token}"` : token;
  });
  try {
    return JSON.parse(strict);
  } catch {
    throw new FormatError(`${what} is not valid JSON`);
  }
}

/** UTF-16 after its mark; UTF-8 where the bytes are that; else Windows-1252, which older programs write. */
export function decodeText(bytes: Uint8Array): string {
  if (hasMagic(bytes, '\xff\xfe')) return new TextDecoder('utf-16le').decode(bytes);
  if (hasMagic(bytes, '\xfe\xff')) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

export const encodeText = (text: string): Uint8Array => new TextEncoder().encode(text);

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** Infinity beyond the ends, so that a size or checksum that is cut off fits nothing. */
export const uint32At = (bytes: Uint8Array, at: number, littleEndian = true): number =>
  at >= 0 && at + 4 <= bytes.length ? viewOf(bytes).getUint32(at, littleEndian) : Infinity;

/** Whether `bytes` has the characters of `magic`, one a byte, at `offset`. */
export const hasMagic = (bytes: Uint8Array, magic: string, offset = 0): boolean =>
  [...magic].every((character, i) => bytes[offset + i] === character.charCodeAt(0));
