import {
  ArgumentError,
  assignAll,
  DTypeError,
  hasDType,
  isExpr,
  ShapeError,
  SingularError,
  zerosLike,
  type Dims,
  type Expr,
  type Float,
  type NdArray,
  type Progress,
  type Rank,
} from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { describe } from '../../core/errors.js';
import { showShape } from '../../core/view.js';
import { checkInput, checkPerAxis } from '../options.js';

/**
 * The options of {@link conjugateGradient}.
 *
 * @category Options
 */
export interface SolverOptions<N extends Rank = Rank> extends Progress {
  /** Where to start, zeros by default. */
  readonly initial?: Expr<Float, N> | undefined;
  /** The length of the residual at which to stop, over that of `b`: 1e-5 for `f32` and 1e-10 for `f64` by default. */
  readonly tolerance?: number | undefined;
  /** Ten times the number of unknowns by default. */
  readonly maxIterations?: number | undefined;
}

/** What `conjugateGradient` gives. @category Derivatives */
export interface Solved<T extends Float, N extends Rank, S extends Dims<N> = Dims<N>> {
  /** A new array: the last estimate, whether it has converged or not. */
  readonly solution: NdArray<T, N, S>;
  /** Whether the running residual fell to the tolerance within `maxIterations`. */
  readonly converged: boolean;
  /** How many steps were taken. */
  readonly iterations: number;
  /** The length of `b - operator(solution)` over that of `b`, computed afresh. Rounding can keep it above the tolerance. */
  readonly residual: number;
}

type Grid = Expr<Float>;

const inner = (a: Grid, b: Grid): number => a.cast('f64').mul(b.cast('f64')).sum();

function checkedOperator(operator: unknown, { shape }: Grid): (x: Grid) => Grid {
  if (typeof operator !== 'function')
    throw new ArgumentError(`the operator must be a function, not ${describe(operator)}`);
  return (x) => {
    const y: unknown = operator(x);
    if (!isExpr(y) || !hasDType(y, 'f32', 'f64'))
      throw new DTypeError('the operator must give an expression of floats');
    if (y.shape.join() !== shape.join())
      throw new ShapeError(`the operator must keep the shape ${showShape(shape)}, not give ${showShape(y.shape)}`);
    return y;
  };
}

/**
 * Solves `operator(x) = b` without a matrix. The operator must be linear, symmetric and definite, of either sign. The
 * `laplacian` is so with the boundary `'value'`, and with `'reflect'` or `'cyclic'` if `b` sums to zero; with
 * `'mirror'` it is not symmetric. Boundary values other than zero belong in `b`.
 *
 * @throws SingularError if the operator proves not to be definite; ArgumentError if it does not map zero to zero, or
 * `b` is not finite; ShapeError if it changes the shape; DTypeError unless `b` is `f32` or `f64`; AbortError once
 * `signal` is aborted.
 * @example
 * ```ts
 * import { ones } from 'ndfuse';
 * import { conjugateGradient, laplacian } from 'ndfuse/filters';
 * const { solution } = conjugateGradient((u) => laplacian(u, { boundary: 'value' }), ones([3]));
 * solution.toArray(); // => [-1.5, -2, -1.5]
 * ```
 * @category Derivatives
 */
export function conjugateGradient<T extends Float, N extends Rank, S extends Dims<N>>(
  operator: NoInfer<(x: Expr<T, N, S>) => Expr<Float, N>>,
  b: Expr<T, N, S>,
  options?: SolverOptions<NoInfer<N>>,
): Solved<T, N, S>;
export function conjugateGradient(
  operator: unknown,
  given: Expr,
  options: SolverOptions = {},
): { solution: NdArray; converged: boolean; iterations: number; residual: number } {
  const b = checkInput(given);
  if (!hasDType(b, 'f32', 'f64')) throw new DTypeError('the right side must be f32 or f64: use cast');
  checkOptions(options, ['initial', 'tolerance', 'maxIterations', 'onProgress', 'signal']);
  const { initial, onProgress, signal } = options;
  const { tolerance = b.dtype === 'f32' ? 1e-5 : 1e-10, maxIterations = 10 * b.size } = options;
  checkPerAxis([tolerance], 1, 'tolerance', 'finite and positive');
  checkPerAxis([maxIterations], 1, 'maxIterations', 'a whole number from 0 up');
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw new ArgumentError(`onProgress must be a function, not ${describe(onProgress)}`);
  const apply = checkedOperator(operator, b);

  const [x, r, p, q] = [0, 1, 2, 3].map(() => zerosLike(b));
  if (apply(x).any()) throw new ArgumentError('the operator must map zero to zero: move constant terms into b');
  // The work is done on b over its greatest magnitude, so that squares neither overflow nor vanish.
  const scale = b.size && r.assign(b, { signal }).abs().max();
  if (!Number.isFinite(scale)) throw new ArgumentError(`the right side must be finite, not ${scale}`);
  if (scale === 0) {
    onProgress?.(1);
    return { solution: x, converged: true, iterations: 0, residual: 0 };
  }
  const whole = inner(r.assign(r.div(scale)), r);
  if (initial !== undefined) r.assign(r.sub(apply(x.assign(x.assign(initial).div(scale)))));
  p.assign(r);

  const goal = whole * tolerance ** 2;
  let [square, iterations, sign, reported] = [inner(r, r), 0, 0, 0];
  if (!Number.isFinite(square)) throw new ArgumentError('the initial values must be finite');
  for (; square > goal && iterations < maxIterations; iterations++) {
    const curvature = inner(p, q.assign(apply(p), { signal }));
    sign ||= Math.sign(curvature);
    if (!(sign * curvature > 0 && sign * curvature < Infinity))
      throw new SingularError('the operator is not definite, or the equations have no solution');
    const step = square / curvature;
    assignAll([
      [x, x.add(p.mul(step))],
      [r, r.sub(q.mul(step))],
    ]);
    const previous = square;
    square = inner(r, r);
    p.assign(r.add(p.mul(square / previous)));
    const fraction = Math.max(Math.log(square / whole) / Math.log(goal / whole), (iterations + 1) / maxIterations);
    if (fraction > reported && fraction < 1) onProgress?.((reported = fraction));
  }
  r.assign(b.div(scale).sub(apply(x)));
  onProgress?.(1);
  const residual = Math.sqrt(inner(r, r) / whole);
  return { solution: x.assign(x.mul(scale)), converged: square <= goal, iterations, residual };
}
