/* What rank filters share: their windows, their options, and the values that never win. */
import { ArgumentError, isExpr, type Expr, type PerAxis, type Rank, type Real } from '../array/index.js';
import { checkInput, checkNames, edgeOf, type Edge, type EdgeOptions } from './options.js';
import { refuseComplex, scalarOf } from './precision.js';
import { tapsOf } from './weights.js';

/**
 * The sides of a box in samples, or a footprint: an array whose true or non-zero elements mark the neighbours, and which
 * is read at once. The centre is at half the shape, rounded down.
 *
 * @category Options
 */
export type Neighbourhood<N extends Rank> = PerAxis<N> | Expr<Real, N>;

export type Offset = readonly number[];

/** Checks the input and the options of a rank filter. */
export function rankEdge(x: Expr, options: EdgeOptions): Edge {
  refuseComplex(checkInput(x), 'a rank filter');
  checkNames(options, ['boundary', 'value']);
  return edgeOf(options, 'mirror');
}

/** The offsets that a footprint marks; nothing if `window` is not a footprint. */
export function footprintOf(window: unknown, rank: number): Offset[] | undefined {
  if (!isExpr(window)) return undefined;
  const offsets = tapsOf(window, rank, 'a footprint').map(({ offset }) => offset);
  if (offsets.length === 0) throw new ArgumentError('a footprint must mark at least one neighbour');
  return offsets;
}

/** The least and the greatest value that a component of `x` can have. */
export function extremesOf(x: Expr): readonly [number | bigint, number | bigint] {
  const dtype = scalarOf(x);
  if (dtype === 'bool') return [0, 1];
  if (dtype[0] === 'f') return [-Infinity, Infinity];
  const count = 1n << BigInt(dtype.slice(1));
  return dtype[0] === 'u' ? [0n, count - 1n] : [-count / 2n, count / 2n - 1n];
}
