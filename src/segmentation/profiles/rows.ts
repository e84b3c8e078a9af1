import { ArgumentError, type Expr, type NdArray, type Real, ShapeError } from '../../array/index.js';
import { checkRank } from '../edges/checks.js';
import { checkReal } from '../labels/input.js';

/** A row-major `f64` copy of finite numbers. */
export function finiteCopy<N extends number>(x: Expr<Real, N>, rank: N, name: string): NdArray<'f64', N> {
  checkReal(x, name);
  checkRank(x, name, rank);
  if (x.shape.at(-1) === 0) throw new ShapeError(`${name} must have at least one column`);
  const copy = x.cast('f64').eval();
  if (!copy.isFinite().all()) throw new ArgumentError(`${name} must hold only finite numbers`);
  return copy;
}
