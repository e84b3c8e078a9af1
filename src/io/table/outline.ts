import { FormatError, quoteAll } from '../errors.js';
import { kindOf, type CellKind } from './numbers.js';
import { isComment, type Row } from './rows.js';

/** Where the data of a table is. */
export interface Outline {
  readonly width: number;
  readonly names: readonly string[] | undefined;
  /** The line of the first row of data. */
  readonly start: number;
  readonly notes: readonly string[];
}

interface TypedRow extends Row {
  readonly kinds: readonly CellKind[];
}

export const filledWidth = ({ cells }: Row): number => cells.findLastIndex(Boolean) + 1;

const hasNumber = ({ kinds }: TypedRow): boolean => kinds.includes('number');

/** pandas heads its index column with nothing and unnamed ones with their numbers. */
const isPandasHeader = ({ cells }: Row): boolean =>
  cells.length > 2 && cells.every((cell, i) => cell === (i === 0 ? '' : String(i - 1)));

/** Quotes make text of a number, in a file whose other numbers have none. We write such a header so. */
function isQuotedHeader([first, ...others]: readonly TypedRow[]): boolean {
  const mayBeData =
    first.kinds.some((kind) => kind !== 'text') || (first.cells.length === 1 && /^[-+.,(<>]?\d/.test(first.cells[0]));
  const needsQuotes = first.cells[0].includes(',');
  const isPlainData = (row: TypedRow): boolean => !row.isQuoted && row.cells.length === first.cells.length;
  return (
    first.isQuoted &&
    mayBeData &&
    !needsQuotes &&
    others.length > 0 &&
    others.every(isPlainData) &&
    !others[0].kinds.includes('text')
  );
}

/** The first row that looks like the later ones, which are numbers in most of their columns. */
function firstCleanRow(rows: readonly TypedRow[], body: readonly TypedRow[], length: number): number {
  const count = (column: number, kind: CellKind): number => body.filter(({ kinds }) => kinds[column] === kind).length;
  const textual = Array.from({ length }, (_, column) => count(column, 'text') > count(column, 'number'));
  const isClean = ({ cells, kinds }: TypedRow): boolean =>
    cells.length >= length && kinds.every((kind, column) => kind !== 'text' || textual[column]);
  let first = rows.findIndex((row) => isClean(row) && hasNumber(row));
  if (first < 0) return rows.findIndex(hasNumber);
  // Dashes alone are a row of units, but NaNs alone are data.
  const hasNaN = ({ cells, kinds }: TypedRow): boolean =>
    cells.some((cell, i) => kinds[i] === 'blank' && /\w/.test(cell));
  for (let above = first - 1; above >= 0 && isClean(rows[above]); above--) if (hasNaN(rows[above])) first = above;
  return first;
}

/** Such as `Exposure,100`, which instruments put above a table. */
const isSetting = (row: TypedRow): boolean =>
  filledWidth(row) === 2 && row.kinds[0] === 'text' && row.kinds[1] === 'number';

/** Whether a row above the clean ones is more likely data with a mistake in it than a title or header. */
function isSpoiltData(row: TypedRow, width: number, underHeader: boolean): boolean {
  const texts = row.cells.filter((_, column) => row.kinds[column] === 'text');
  if (width === 1 && row.cells.length === 1) {
    return (underHeader ? /(^|[^\p{L}\p{N}_^])\p{N}/u : /^[-+.,(]?\p{N}/u).test(row.cells[0]);
  }
  if (!hasNumber(row) || isPandasHeader(row)) return false;
  if (row.kinds.find((kind) => kind !== 'blank') === 'number') return true;
  return filledWidth(row) >= width && (underHeader || texts.some((text) => /\p{N}/u.test(text)));
}

/** Without the apostrophe that keeps a spreadsheet from running a name as a formula. */
const unguarded = (name: string): string => name.replace(/^'(?=\s*[=+\-@])/, '');

/** NumPy writes its header as a comment. */
function namesInComment(rows: readonly Row[], start: number, width: number): readonly string[] | undefined {
  const cells = rows.findLast((row) => row.line < start && isComment(row))?.cells;
  const names = cells?.with(0, cells[0].replace(/^#\s*/, '')).slice(cells[0] === '#' ? 1 : 0);
  return [names, cells].find((list) => list?.length === width);
}

/** R gives the column of row names no place in the header. */
function namesWithoutCorner(row: TypedRow | undefined, width: number): readonly string[] | undefined {
  const fits = width > 2 && row?.cells.length === width - 1 && row.kinds.every((kind) => kind === 'text');
  return fits ? ['', ...row.cells] : undefined;
}

/** Such as `[s],(mm),-`, which cannot be taken for values. */
const isUnits = ({ cells }: Row): boolean => cells.every((cell) => /^(\[.*\]|\(\D.*\)|\p{Pd}*)$/u.test(cell));

/** Notes for the rows above the data that may be data themselves: all but titles, settings and plain units. */
function notesOnRowsAbove(above: readonly TypedRow[], header: TypedRow | undefined, width: number): string[] {
  const isBound = (cell: string): boolean => /^[<>\u2264\u2265~]=?\s*[-.\d]/.test(cell);
  const isFull = (row: TypedRow): boolean => filledWidth(row) >= width && !isSetting(row);
  // With one column every title is a full row, so only one that touches the header is in doubt.
  const touches = (row: Row): boolean => row.line + 1 === header?.line && row.cells[0] !== 'NaN';
  const top = above.findIndex((row) => row === header || (isFull(row) && (width > 1 || touches(row))));
  const doubtful = above.filter(
    (row, i) => row !== header && ((top >= 0 && i >= top && !isUnits(row)) || row.cells.some(isBound)),
  );
  const more = doubtful.length > 1 ? ` with ${doubtful.length - 1} more` : '';
  return [
    ...doubtful
      .slice(0, 1)
      .map(
        ({ line, cells }) =>
          `line ${line} (${quoteAll(cells)}) is passed over${more}: it is taken for units or a title`,
      ),
    ...(header?.cells.some(isBound) && !hasNumber(header)
      ? [`line ${header.line} is taken for the header, though it may be data`]
      : []),
  ];
}

/** Tells titles, the header and a row of units from the data, given the first rows of a table. */
export function outline(all: readonly Row[], hasHeader: boolean | undefined, spaced: boolean): Outline {
  const rows = all.filter((row) => !isComment(row)).map((row) => ({ ...row, kinds: row.cells.map(kindOf) }));
  const withNumbers = rows.filter(hasNumber);
  if (withNumbers.length === 0) throw new FormatError('the table has no row of numbers');
  const body = withNumbers.slice(withNumbers.length >> 1);
  const length = Math.min(...body.map(({ cells }) => cells.length));
  let first = firstCleanRow(rows, body, length);
  const dataWidth = Math.max(...rows.slice(first).map(filledWidth));
  const isQuoted = hasHeader !== false && isQuotedHeader(rows);
  const isFull = (row: Row): boolean =>
    filledWidth(row) >= Math.min(dataWidth, length) || (isQuoted && row === rows[0]);
  const wanted = hasHeader ?? (isPandasHeader(rows[first]) || isQuoted);
  if (isQuoted) first = 1;
  else if (wanted && !(first > 0 && isFull(rows[first - 1]))) first++;

  // The header is the first of the full rows that stand directly on the data. One column has no row of units but '-'.
  let top = first;
  while (top > 0 && isFull(rows[top - 1]) && (top === first || rows[top - 1].line + 1 === rows[top].line)) {
    if (top < first && isSetting(rows[top - 1]) && !hasNumber(rows[top])) break;
    top--;
  }
  if (dataWidth === 1)
    top = Math.max(
      top,
      rows.slice(0, first).findLastIndex(({ kinds }) => kinds[0] === 'text'),
    );
  const header = top < first ? rows[top] : undefined;

  const spoilt = rows.slice(0, first).find((row, i) => {
    const underHeader = i > 0 && rows[i - 1].line + 1 === row.line && isFull(rows[i - 1]);
    return (i >= top || !header) && !(wanted && row === header) && isSpoiltData(row, dataWidth, underHeader);
  });
  // Reading then stops at that row, with a message that says what is wrong with it.
  const start = (hasHeader === false && header ? header : (spoilt ?? rows[first]))?.line ?? Infinity;
  const named = header && header.line < start ? header : undefined;
  const width = Math.max(dataWidth, Math.min(length, named ? filledWidth(named) : 0));
  const notes = notesOnRowsAbove(
    rows.filter(({ line }) => line < start),
    named,
    width,
  );
  if (named && !wanted && hasNumber(named)) {
    notes.push(`line ${named.line} is taken for the header; the option 'header' settles that`);
  } else if (!named && hasHeader === undefined && width > 2 && rows[first].cells.every((cell, i) => cell === `${i}`)) {
    notes.push(`line ${start} is taken for data, though it may number the columns; the option 'header' settles that`);
  }
  const above = rows[first - 1]?.line + 1 === start ? rows[first - 1] : undefined;
  const names = named?.cells ?? namesInComment(all, start, width) ?? namesWithoutCorner(above, width);
  // Names that hold spaces cannot be told apart where spaces also part the cells.
  const muddled = spaced && named && filledWidth(named) > width;
  return { width, names: muddled ? undefined : names?.slice(0, width).map(unguarded), start, notes };
}
