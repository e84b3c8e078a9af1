import { ArgumentError } from '../../array/index.js';
import { copyBox, packed, seenFrom } from '../box.js';
import { readBytes, type ByteSource } from '../bytes/source.js';
import { bytesOf } from '../elements.js';
import { FormatError, quote, quoteAll } from '../errors.js';
import { limits } from '../limits.js';
import { single, type Container } from '../stored.js';
import { kindOf, parseCell, type Decimal } from './numbers.js';
import { filledWidth, outline, type Outline } from './outline.js';
import { isComment, openRows, sample, type Row, type Scan } from './rows.js';

/**
 * How to read a CSV or TSV table. Each is worked out from the file unless it is given.
 *
 * @category Reading files
 */
export interface TableOptions {
  /** One character. A space stands for any run of spaces and tabs. */
  readonly delimiter?: string | undefined;
  /** The decimal mark. The other of the two may group thousands. */
  readonly decimal?: '.' | ',' | undefined;
  /** Whether the first full row names the columns. */
  readonly header?: boolean | undefined;
  /** The columns to read, by name or index, for a table that also has text. */
  readonly columns?: readonly (string | number)[] | undefined;
}

function chooseColumns({ width, names }: Outline, wanted: TableOptions['columns']): number[] {
  return (wanted ?? Array.from({ length: width }, (_, column) => column)).map((column) => {
    const index = typeof column === 'number' ? column : (names?.indexOf(column) ?? -1);
    if (Number.isInteger(index) && index >= 0 && index < width) return index;
    throw new ArgumentError(`there is no column ${quote(String(column))} among ${names ? quoteAll(names) : width}`);
  });
}

type VisitCell = (cell: string, line: number, column: number) => void;

function forEachCell(scan: Scan, { width, start }: Outline, columns: readonly number[], visit: VisitCell): void {
  scan((row) => {
    if (row.line < start || isComment(row)) return;
    if (row.cells.length < width || filledWidth(row) > width) {
      const count = row.cells.length === 1 ? '1 cell' : `${row.cells.length} cells`;
      throw new FormatError(`line ${row.line} has ${count} where the table has ${width} columns`);
    }
    for (const column of columns) visit(row.cells[column], row.line, column);
  });
}

const place = (cell: string, line: number, column: number): string =>
  `${quote(cell)} in line ${line}, column ${column + 1}`;

/** The mark that every cell agrees with. `1,234` and `1.234` agree with both, and mean different numbers. */
function findDecimal(cells: (visit: VisitCell) => void, delimiter: string): Decimal {
  let found: Decimal | undefined;
  let doubtful: { mark: string; where: string } | undefined;
  cells((cell, line, column) => {
    if (found || !/[.,]/.test(cell)) return;
    const [point, comma] = [parseCell(cell, '.'), parseCell(cell, ',')];
    if ((point === undefined) !== (comma === undefined)) found = point === undefined ? ',' : '.';
    else if (point !== undefined)
      doubtful ??= { mark: cell.includes(',') ? ',' : '.', where: place(cell, line, column) };
  });
  // Semicolons are used because the comma is taken.
  const usual = delimiter === ';' ? ',' : '.';
  if (found || !doubtful || doubtful.mark === usual) return found ?? usual;
  throw new ArgumentError(
    `${doubtful.where} may have decimals or grouped thousands: settle it with the option 'decimal'`,
  );
}

/** A row whose first cell is such as `#12` is a comment, but looks like data. */
function notesOnComments(scan: Scan, { width }: Outline): string[] {
  const lines: number[] = [];
  const looksLikeData = ({ cells }: Row): boolean =>
    cells.length === width &&
    [cells[0].slice(1).trim(), ...cells.slice(1)].every(
      (cell, i) => kindOf(cell) === 'number' || (i === 0 && width > 1),
    );
  scan((row) => void (isComment(row) && looksLikeData(row) && lines.push(row.line)));
  const more = lines.length > 1 ? ` with ${lines.length - 1} more` : '';
  return lines.slice(0, 1).map((line) => `line ${line} is passed over${more}: it begins with #`);
}

export async function openTable(source: ByteSource, options: TableOptions): Promise<Container> {
  if (!/^[^"\r\n]$/.test(options.delimiter ?? ','))
    throw new ArgumentError("the option 'delimiter' takes one character");
  if (!/^[.,]$/.test(options.decimal ?? '.')) throw new ArgumentError("the option 'decimal' takes '.' or ','");
  const bytes = await readBytes(source, 0, source.size, 'the table', limits.tableBytes);
  const { scan, delimiter } = await openRows(bytes, options.delimiter);
  const table = outline(sample(scan, 1000), options.header, delimiter === ' ');
  const columns = chooseColumns(table, options.columns);
  const cells = (visit: VisitCell): void => forEachCell(scan, table, columns, visit);
  const decimal = options.decimal ?? findDecimal(cells, delimiter);
  const notes = [...table.notes, ...(bytes.includes(0x23) ? notesOnComments(scan, table) : [])];
  let [values, count, rounded] = [new Float64Array(1024), 0, false];
  cells((cell, line, column) => {
    const value = parseCell(cell, decimal);
    if (value === undefined) {
      const otherwise = line === table.start && !table.names ? "'header' or the option 'columns'" : "'columns'";
      const hint = kindOf(cell) === 'number' ? ` with the decimal mark '${decimal}'` : ` (see the option ${otherwise})`;
      throw new FormatError(`${place(cell, line, column)} is not a number${hint}`);
    }
    if (
      !rounded &&
      Math.abs(value) >= 2 ** 53 &&
      /^-?\d+$/.test(cell) &&
      (!Number.isFinite(value) || BigInt(value) !== BigInt(cell))
    ) {
      rounded = notes.push(`${place(cell, line, column)} is rounded to f64`) > 0;
    }
    if (count === values.length) {
      const larger = new Float64Array(2 * count);
      larger.set(values);
      values = larger;
    }
    values[count++] = value;
  });
  const shape = [count / (columns.length || 1), columns.length];
  return single('csv', {
    dtype: 'f64',
    shape,
    columns: table.names && columns.map((column) => table.names![column] ?? ''),
    notes,
    async read(box, target, advance) {
      copyBox(seenFrom(packed(bytesOf(values), shape, 8), box.start), packed(target, box.shape, 8), box.shape, 8);
      await advance(target.length);
    },
  });
}
