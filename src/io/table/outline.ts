import { FormatError } from '../errors.js';
import { type CellKind, kindOf } from './numbers.js';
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

/** Tells titles, the header and a row of units from the data, given the first rows of a table. */
export function outline(all: readonly Row[], hasHeader: boolean | undefined, spaced: boolean): Outline {
  const rows = all.filter((row) => !isComment(row)).map((row) => ({ ...row, kinds: row.cells.map(kindOf) }));
  const withNumbers = rows.filter(hasNumber);
  if (withNumbers.length === 0) throw new FormatError('the table has no row of numbers');
  const body = withNumbers.slice(withNumbers.length >> 1);
  const length = Math.min(...body.map(({ cells }) => cells.length));
  let first = firstCleanRow(rows, body, length);
  const dataWidth = Math.max(...rows.slice(first).map(filledWidth));
  const isFull = (row: Row): boolean => filledWidth(row) >= Math.min(dataWidth, length);
  const wanted = hasHeader ?? isPandasHeader(rows[first]);
  if (wanted && !(first > 0 && isFull(rows[first - 1]))) first++;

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
    return (i >= top || !header) && !(hasHeader && row === header) && isSpoiltData(row, dataWidth, underHeader);
  });
  // Reading then stops at that row, with a message that says what is wrong with it.
  const start = (hasHeader === false && header ? header : (spoilt ?? rows[first]))?.line ?? Infinity;
  const named = header && header.line < start ? header : undefined;
  const width = Math.max(dataWidth, Math.min(length, named ? filledWidth(named) : 0));
  const notes: string[] = [];
  if (named && !wanted && hasNumber(named)) {
    notes.push(`line ${named.line} is taken for the header; the option 'header' settles that`);
  } else if (!named && hasHeader === undefined && width > 2 && rows[first].cells.every((cell, i) => cell === `${i}`)) {
    notes.push(`line ${start} is taken for data, though it may number the columns; the option 'header' settles that`);
  }
  const above = rows[first - 1]?.line + 1 === start ? rows[first - 1] : undefined;
  const names = named?.cells ?? namesInComment(all, start, width) ?? namesWithoutCorner(above, width);
  // Names that hold spaces cannot be told apart where spaces also part the cells.
  const muddled = spaced && named && filledWidth(named) > width;
  return { width, names: muddled ? undefined : names?.slice(0, width), start, notes };
}
