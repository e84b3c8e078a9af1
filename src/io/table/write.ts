import { ArgumentError, DTypeError, ShapeError } from '../../array/index.js';
import { describe } from '../../core/errors.js';
import { showShape } from '../../core/view.js';
import { encodeText } from '../decode.js';
import { elements } from '../elements.js';
import { quote } from '../errors.js';
import type { PlainImage } from '../stored.js';
import { kindOf } from './numbers.js';

/**
 * What a cell of a table can hold. `undefined` and `null` leave it empty, which is read as NaN.
 *
 * @category Writing files
 */
export type Cell = number | bigint | boolean | string | undefined | null;

function formatCell(cell: Cell, delimiter: string, quoted = false): string {
  if (cell === undefined || cell === null) return '';
  if (typeof cell !== 'string')
    return Object.is(cell, -0) ? '-0' : String(typeof cell === 'boolean' ? Number(cell) : cell);
  // A spreadsheet would run text that starts like a formula, and an apostrophe stops that.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return quoted || /[",;\t\r\n#]|^\s|\s$/.test(text) || text.includes(delimiter)
    ? `"${text.replaceAll('"', '""')}"`
    : text;
}

const isCell = (value: unknown): value is Cell =>
  value === null || ['number', 'bigint', 'boolean', 'string', 'undefined'].includes(typeof value);

export function encodeTable(
  columns: readonly string[],
  rows: Iterable<readonly Cell[]>,
  delimiter: string,
): Iterable<Uint8Array> {
  const names: unknown = columns;
  if (!Array.isArray(names) || !names.every(isCell) || !(Symbol.iterator in Object(rows))) {
    throw new ArgumentError('a table takes a list of column names, and then the rows');
  }
  return encodeRows(columns, checkedRows(columns, rows), delimiter);
}

/** Each is checked as it is reached. */
function* checkedRows(columns: readonly string[], rows: Iterable<readonly Cell[]>): Generator<readonly Cell[]> {
  let count = 0;
  for (const row of rows) {
    count++;
    if (!Array.isArray(row) && !ArrayBuffer.isView(row)) {
      throw new ArgumentError(`row ${count} must be a list of cells, not ${describe(row)}`);
    }
    const cells = Array.from<Cell>(row);
    if (cells.length !== columns.length) {
      throw new ArgumentError(`row ${count} has ${cells.length} cells for ${columns.length} columns`);
    }
    const bad = cells.findIndex((cell) => !isCell(cell));
    if (bad >= 0) {
      const place = `row ${count}, column ${quote(String(columns[bad]))}`;
      throw new ArgumentError(`a cell holds one number or text, not ${describe(cells[bad])} (${place})`);
    }
    yield cells;
  }
}

/** Names that could be taken for values, such as 488, make all of them quoted. */
function formatHeader(columns: readonly Cell[], delimiter: string): string {
  const names = columns.map((name) => String(name ?? ''));
  const quoted = names.some((name) => kindOf(name.trim()) !== 'text' || /^[-+.,(<>]?\d/.test(name));
  return `${names.map((name) => formatCell(name, delimiter, quoted)).join(delimiter)}\n`;
}

function* encodeRows(
  columns: readonly Cell[] | undefined,
  rows: Iterable<readonly Cell[]>,
  delimiter: string,
): Generator<Uint8Array> {
  let text = columns ? formatHeader(columns, delimiter) : '';
  for (const row of rows) {
    const line = row.map((cell) => formatCell(cell, delimiter)).join(delimiter);
    // Readers pass over a row of empty cells, and the rows after it would move up.
    const blank = row.length > 0 && line.length < row.length;
    text += `${blank ? `NaN${line}` : line}\n`;
    if (text.length < 2 ** 18) continue;
    yield encodeText(text);
    text = '';
  }
  yield encodeText(text);
}

/** A matrix as it is, a vector as one column. */
export function encodeMatrix(
  image: PlainImage,
  columns: readonly string[] | undefined,
  delimiter: string,
): Iterable<Uint8Array> {
  const { dtype, shape, values } = image;
  if (elements[dtype].kind === 'c') throw new DTypeError(`a table cannot hold ${dtype}`);
  if (shape.length > 2) throw new ShapeError(`a table has rows and columns, not the shape ${showShape(shape)}`);
  const width = shape[1] ?? 1;
  if (columns && columns.length !== width) throw new ShapeError(`${columns.length} names for ${width} columns`);
  function* rows(): Generator<readonly Cell[]> {
    for (let at = 0; at < values.length; at += width) {
      yield Array.from<Cell>(values.subarray(at, at + width));
    }
  }
  return encodeRows(columns, rows(), delimiter);
}
