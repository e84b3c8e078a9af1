/* The arguments of linear algebra: a matrix, a batch of them along leading axes, or an array whose elements are matrices. */
import type { DType, Expr } from '../array/index.js';
import { checkFinite } from '../core/checks.js';
import { dtypeOf, floatOf, frameOf, scalarOf, showElement } from '../core/dtype.js';
import { ArgumentError, DTypeError, ShapeError } from '../core/errors.js';
import { checkOperand } from '../core/operands.js';
import { range, showShape, type Shape } from '../core/view.js';

export interface Matrices {
  readonly x: Expr;
  readonly batch: Shape;
  readonly rows: number;
  /** 1 for a vector. */
  readonly columns: number;
  /** Whether the matrices are the elements of `x`. */
  readonly isField: boolean;
  readonly isVector: boolean;
  /** Of results. */
  readonly dtype: DType;
}

/** As messages show it: the shape of a field is followed by that of its elements. */
const wholeShape = (x: Expr): number[] => [...x.shape, ...frameOf(x.dtype)];

function split(x: Expr, ownRank: number): Matrices {
  const shape = wholeShape(x);
  const [rows, columns = 1] = shape.slice(-ownRank);
  const [isField, dtype] = [typeof x.dtype !== 'string', floatOf(dtypeOf(x.dtype))];
  return { x, batch: shape.slice(0, -ownRank), rows, columns, isField, isVector: ownRank === 1, dtype };
}

export function checkMatrices(given: unknown, kind: 'matrix' | 'square matrix' = 'matrix'): Matrices {
  const x = checkOperand(given);
  if (frameOf(x.dtype).length === 1)
    throw new DTypeError(`expected scalar or matrix elements, not ${showElement(x.dtype)}`);
  const shape = wholeShape(x);
  if (shape.length < 2 || (kind === 'square matrix' && shape.at(-1) !== shape.at(-2)))
    throw new ShapeError(`expected a ${kind}, not shape ${showShape(shape)}`);
  return split(x, 2);
}

export const checkSquares = (given: unknown): Matrices => checkMatrices(given, 'square matrix');

/** The shape that two broadcast to, if any. */
export function commonShape(a: Shape, b: Shape): number[] | undefined {
  const rank = Math.max(a.length, b.length);
  const pairs = range(rank).map((k) => [a[k + a.length - rank] ?? 1, b[k + b.length - rank] ?? 1]);
  return pairs.every(([p, q]) => p === q || p === 1 || q === 1) ? pairs.map(([p, q]) => (p === 1 ? q : p)) : undefined;
}

/** The two sides of `a · x = b`. As in NumPy, an array of scalars is a vector only if its rank is 1. */
export function checkSystem(matrix: unknown, right: unknown, kind?: 'square matrix'): [Matrices, Matrices] {
  const [first, second] = [checkOperand(matrix), checkOperand(right)];
  const mismatch = (): ShapeError =>
    new ShapeError(`cannot solve ${showShape(wholeShape(first))} for a right side ${showShape(wholeShape(second))}`);
  if (wholeShape(first).length < 2 || wholeShape(second).length === 0) throw mismatch();
  const [a, b] = [checkMatrices(first), split(second, frameOf(second.dtype).length || Math.min(2, second.rank))];
  if (a.isField !== b.isField)
    throw new DTypeError(`cannot combine elements ${showElement(first.dtype)} and ${showElement(second.dtype)}`);
  if (a.rows !== b.rows || !commonShape(a.batch, b.batch)) throw mismatch();
  return [checkMatrices(first, kind), b];
}

/** The share of the greatest singular value up to which others count as zero. */
export function checkCutoff(rtol: unknown, { rows, columns, dtype }: Matrices, precision = scalarOf(dtype)): number {
  if (rtol === undefined) return Math.max(rows, columns) * (precision === 'f32' ? 2 ** -23 : Number.EPSILON);
  const cutoff = checkFinite(rtol, 'rtol');
  if (cutoff < 0) throw new ArgumentError(`rtol must not be negative, and is ${cutoff}`);
  return cutoff;
}

export function checkScalars(given: unknown): Expr<DType> {
  const x = checkOperand(given);
  if (typeof x.dtype !== 'string') throw new DTypeError(`expected scalar elements, not ${showElement(x.dtype)}`);
  return x as Expr<DType>;
}
