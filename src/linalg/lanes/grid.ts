/*
 * Many small matrices at once. Each entry is an expression over all of them, so an algorithm without branches becomes
 * one SIMD loop with a matrix in each lane, and fuses with what comes before and after it.
 */
import { where, type Expr } from '../../array/index.js';
import { range } from '../../core/view.js';

/** One entry of every matrix. It may also be `c128`, which has the same methods but for those that need an order. */
export type Lane = Expr<'f64'>;
export type Truth = Expr<'bool'>;
/** A list of rows. */
export type Grid = Lane[][];

export const isComplex = (x: Expr): boolean => x.dtype === 'c128';
export const sum = (terms: readonly Lane[]): Lane => terms.reduce((a, b) => a.add(b));
export const greatest = (terms: readonly Lane[]): Lane => terms.reduce((a, b) => a.maximum(b));
export const all = (terms: readonly Truth[]): Truth => terms.reduce((a, b) => a.and(b));

/** `value` wherever `like` is finite. */
export const constant = (like: Lane, value: number): Lane => like.real().mul(0).add(value);

const imaginaryPart = (x: Expr): Lane => (x as Expr<'c128'>).imag();
export const partsOf = (x: Lane): Lane[] => (isComplex(x) ? [x.real(), imaginaryPart(x)] : [x]);
/** The square of the magnitude. */
export const squared = (x: Lane): Lane => sum(partsOf(x).map((part) => part.square()));
/** The magnitude, or for a complex number up to √2 times that. */
export const roughSize = (x: Lane): Lane => sum(partsOf(x).map((part) => part.abs()));
/** The first is conjugated. */
export const inner = (u: readonly Lane[], v: readonly Lane[]): Lane => sum(u.map((x, i) => x.conj().mul(v[i])));

export const mapGrid = (a: Grid, change: (x: Lane, i: number, j: number) => Lane): Grid =>
  a.map((row, i) => row.map((x, j) => change(x, i, j)));
export const transposed = (a: Grid): Grid => a[0].map((_, j) => a.map((row) => row[j]));
export const adjoint = (a: Grid): Grid => mapGrid(transposed(a), (x) => x.conj());
export const columnOf = (values: readonly Lane[]): Grid => values.map((x) => [x]);
export const product = (a: Grid, b: Grid): Grid =>
  a.map((row) => b[0].map((_, j) => sum(row.map((x, k) => x.mul(b[k][j])))));

export function identity(like: Lane, rows: number, columns = rows): Grid {
  const [zero, one] = [constant(like, 0), constant(like, 1)];
  return range(rows).map((i) => range(columns).map((j) => (i === j ? one : zero)));
}

/** NaN where `holds` does not, which is how a lane fails. */
export function onlyIf(holds: Truth, a: Grid): Grid {
  const taint = where(holds, 0, NaN);
  return mapGrid(a, (x) => x.add(taint));
}

/** Exchanges two rows in the lanes where `isWanted` holds. */
export function exchange(a: Grid, p: number, q: number, isWanted: Truth): void {
  const [first, second] = [a[p], a[q]];
  a[p] = first.map((x, j) => where(isWanted, second[j], x));
  a[q] = second.map((x, j) => where(isWanted, first[j], x));
}

/** The rows, in ascending order of their first entries. */
export function sortedRows(given: Grid): Grid {
  const rows = [...given];
  for (let end = rows.length - 1; end > 0; end--)
    for (let i = 0; i < end; i++) exchange(rows, i, i + 1, rows[i][0].gt(rows[i + 1][0]));
  return rows;
}

/** `a` is `unit` times `scaled`, whose greatest entry is near 1. The unit is a power of two. */
export function normalised(a: Grid): { scaled: Grid; unit: Lane } {
  const most = greatest(
    a
      .flat()
      .flatMap(partsOf)
      .map((x) => x.abs()),
  );
  const unit = constant(most, 1).ldexp(most.clip(1e-300, 1e300).logb());
  const inverse = constant(most, 1).div(unit);
  return { scaled: mapGrid(a, (x) => x.mul(inverse)), unit };
}
