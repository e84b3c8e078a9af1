import * as t from 'io-ts';
import { Count, decode, decodeText, encodeText, hasMagic, parseJson, viewOf } from '../decode.js';
import { type Encoding, parseTypeString, typeString } from '../elements.js';
import { FormatError, UnsupportedError } from '../errors.js';
import { checkLimit } from '../limits.js';
import type { Description } from '../stored.js';

export const npyMagic = '\x93NUMPY';

/** NumPy itself stops at 10,000. */
export const maxHeaderBytes = 2 ** 14;

const Header = t.type({ descr: t.string, fortran_order: t.boolean, shape: t.array(Count, 'a tuple') });

export interface NpyHeader {
  readonly encoding: Encoding;
  readonly shape: readonly number[];
  readonly fortranOrder: boolean;
  /** Where the elements begin. */
  readonly size: number;
}

/** The header is a Python literal, which differs from JSON in a few tokens. */
const pythonToJson = (literal: string): string =>
  literal
    .replace(/u?'([^'"]*)'|True|False|[()]|(?<=\d)L/g, (token, text?: string) =>
      text === undefined ? ({ '(': '[', ')': ']', L: '' }[token] ?? token.toLowerCase()) : `"${text}"`,
    )
    .replace(/,\s*(?=[\]}])/g, '');

/** Reads the header from the first bytes of a file. */
export function parseNpyHeader(head: Uint8Array): NpyHeader {
  if (head.length < 12) throw new FormatError('truncated: the npy header is cut short');
  if (!hasMagic(head, npyMagic)) throw new FormatError('not an npy array');
  const version = head[6];
  if (version < 1 || version > 3) throw new UnsupportedError(`npy version ${version} is not supported`);
  const start = version === 1 ? 10 : 12;
  const size = start + (version === 1 ? viewOf(head).getUint16(8, true) : viewOf(head).getUint32(8, true));
  checkLimit('the size of the npy header', size, maxHeaderBytes);
  if (size > head.length) throw new FormatError('truncated: the npy header is cut short');
  const literal = decodeText(head.subarray(start, size));
  if (/descr['"]\s*:\s*\[/.test(literal)) throw new UnsupportedError('arrays of records are not supported');
  const header = decode(Header, parseJson(pythonToJson(literal), 'the npy header'), 'npy header');
  return { encoding: parseTypeString(header.descr), shape: header.shape, fortranOrder: header.fortran_order, size };
}

export function formatNpyHeader({ dtype, shape }: Description): Uint8Array {
  const tuple = `(${shape.join(', ')}${shape.length === 1 ? ',' : ''})`;
  const literal = `{'descr': '${typeString(dtype)}', 'fortran_order': False, 'shape': ${tuple}, }`;
  const size = Math.ceil((literal.length + 11) / 64) * 64;
  const header = encodeText(`?NUMPY\x01\x00??${literal}`.padEnd(size - 1) + '\n');
  header[0] = npyMagic.charCodeAt(0);
  viewOf(header).setUint16(8, size - 10, true);
  return header;
}
