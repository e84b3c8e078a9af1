import { DTypeError, ShapeError } from '../../array/index.js';
import { encodeText } from '../decode.js';
import { elements } from '../elements.js';
import { showShape } from '../errors.js';
import type { PlainImage } from '../stored.js';

/**
 * What a cell of a table can hold.
 *
 * @category Writing files
 */
export type Cell = number | bigint | boolean | string;

function formatCell(cell: Cell, delimiter: string): string {
  if (typeof cell !== 'string')
    return Object.is(cell, -0) ? '-0' : String(typeof cell === 'boolean' ? Number(cell) : cell);
  // A spreadsheet would run text that starts like a formula, and an apostrophe stops that.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n#]|^\s|\s$/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function* encodeRows(rows: Iterable<readonly Cell[]>, delimiter: string): Generator<Uint8Array> {
  let text = '';
  for (const row of rows) {
    text += `${row.map((cell) => formatCell(cell, delimiter)).join(delimiter)}\n`;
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
    if (columns) yield columns;
    for (let at = 0; at < values.length; at += width) {
      yield Array.from<Cell>(values.subarray(at, at + width));
    }
  }
  return encodeRows(rows(), delimiter);
}
