// A class cannot give its constructor type parameters of its own, and without them a curve through `vec(0, 1)` would
// claim that all its points are (0, 1).
import type { ExtentAt } from '../../../types/index.js';
import type { Dims, Expr, Real, TinyVector } from '../../array/index.js';
import { BSpline as Curve } from './curve.js';
import type { CurvePoint } from './points.js';

/**
 * A B-spline curve through points of type `P`: `number`, or `TinyVector<'f64', N>`. Its setters change it in place and
 * return it; one that throws has changed nothing.
 *
 * @category Curves
 */
export interface BSpline<P extends CurvePoint = CurvePoint> extends Curve<P> {
  /**
   * A copy that shares nothing with this curve.
   *
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * const line = new BSpline(1, [0, 4]);
   * line.clone().setControlPoint(1, 9);
   * line.at(1); // => 4
   * ```
   */
  clone(): BSpline<P>;
  /**
   * A derivative as a new curve. Each step lowers the degree, and drops a control point and the outer knots.
   *
   * @throws ArgumentError unless `derivative` is a whole number from 0 up.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(2, [0, 0, 1]).derivativeCurve().controlPoints; // => [0, 2]
   * ```
   */
  derivativeCurve(derivative?: number): BSpline<P>;
}

/**
 * The options of a new {@link BSpline}.
 *
 * @category Curves
 */
export interface CurveOptions<N extends number | undefined = number | undefined> {
  /** As many as the control points plus the degree plus 1, never decreasing. Open uniform on [0, 1] by default. */
  readonly knots?: Iterable<number>;
  /** The length of the vectors. It is needed only where no point shows it. */
  readonly dimension?: N;
}

/** The ways to make a {@link BSpline}. In place of the points, a count gives that many zeros. @category Curves */
export interface BSplineConstructor {
  /**
   * @signature (degree?: number, points?: number[] | number, options?: CurveOptions): BSpline<number>
   * @signature (degree: number, points: Position<N>[] | Expr<TinyVector<Real, N>, 1> | Expr<Real, 2>, options?: CurveOptions<N>): BSpline<TinyVector<'f64', N>>
   * @signature (degree: number, count: number, options: CurveOptions & { dimension: N }): BSpline<TinyVector<'f64', N>>
   */
  new <N extends number>(
    degree: number,
    points: number | readonly never[],
    options: CurveOptions<N> & { readonly dimension: N },
  ): BSpline<TinyVector<'f64', N>>;
  new (
    degree?: number,
    points?: number | Iterable<number> | Expr<Real, 1>,
    options?: CurveOptions<undefined>,
  ): BSpline<number>;
  new <N extends number>(
    degree: number,
    points: readonly [TinyVector<Real, N>, ...NoInfer<TinyVector<Real, N>>[]],
    options?: CurveOptions<NoInfer<N>>,
  ): BSpline<TinyVector<'f64', N>>;
  new <N extends number>(
    degree: number,
    points: (Iterable<TinyVector<Real, N>> & { readonly 0?: never }) | Expr<TinyVector<Real, N>, 1>,
    options?: CurveOptions<NoInfer<N>>,
  ): BSpline<TinyVector<'f64', N>>;
  new <S extends Dims<2>>(
    degree: number,
    points: Expr<Real, 2, S>,
    options?: CurveOptions<ExtentAt<S, 1>>,
  ): BSpline<TinyVector<'f64', ExtentAt<S, 1>>>;
  new <const V extends readonly number[]>(
    degree: number,
    points: readonly V[],
    options?: CurveOptions<V['length']>,
  ): BSpline<TinyVector<'f64', V['length']>>;
  new (
    degree: number,
    points: number | readonly (number | readonly number[])[],
    options: CurveOptions & { readonly dimension: number | undefined },
  ): BSpline;
  /** Lets `instanceof` narrow a value to a curve. */
  readonly prototype: BSpline;
}

/**
 * Makes a curve from its degree (3 by default, at most 64) and its control points, which are copied.
 *
 * @throws ShapeError if the points differ in length or the number of knots is wrong; ArgumentError if the knots
 * decrease or a number is not finite.
 * @example
 * ```ts
 * import { vec } from 'ndfuse';
 * import { BSpline } from 'ndfuse/splines';
 * const arc = new BSpline(2, [vec(0, 0), vec(1, 2), vec(2, 0)]);
 * arc.at(0.5).toArray(); // => [1, 1]
 * ```
 * @category Curves
 */
export const BSpline: BSplineConstructor = Curve;
