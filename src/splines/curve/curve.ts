import { ArgumentError, isExpr, isTinyVector, LimitError } from '../../array/index.js';
import { checkFinite, checkInteger, checkOptions, checkWhole } from '../../core/checks.js';
import { describe } from '../../core/errors.js';
import { checkIndex, checkNumber } from '../checks.js';
import { showPolynomial, valueOf } from '../polynomial.js';
import { basisOn, basisPolynomial } from './basis.js';
import {
  checkBounds,
  clamp,
  countOf,
  differentiated,
  evaluate,
  evaluateExtended,
  knotRange,
  type Spline,
} from './evaluate.js';
import { checkKnots, checkOrder, defaultKnots, openUniformKnots, segmentOf } from './knots.js';
import { checkStep, extendedParameterAfter, lengthBetween, parameterAfter } from './length.js';
import {
  checkDimension,
  coordinatesOf,
  dimensionOf,
  listOf,
  packPoints,
  pointFrom,
  type CurvePoint,
  type Dimension,
  type PointInput,
  type PointList,
} from './points.js';

const mostDegree = 64;
const mostCoordinates = 2 ** 27;

function checkDegree(given: unknown, what = 'the degree'): number {
  const degree = checkWhole(given, what, 0);
  if (degree > mostDegree) throw new LimitError(`${what}, ${degree}, is beyond the limit of ${mostDegree}`);
  return degree;
}

function zeroPoints(count: unknown, width: number): Float64Array {
  const length = checkWhole(count, 'the number of control points', 0) * width;
  if (length > mostCoordinates)
    throw new LimitError(`${count} control points are beyond the limit of ${mostCoordinates} coordinates`);
  return new Float64Array(length);
}

/** The dimension of the points. An empty array still has one, from its shape or dtype. */
function dimensionIn(points: unknown, list: readonly unknown[]): Dimension {
  if (list.length > 0 || !isExpr(points)) return dimensionOf(list[0]);
  const length = isTinyVector(points.dtype) ? points.dtype.length : points.shape.at(1);
  return length === undefined ? undefined : checkDimension(length);
}

/** The class behind the public `BSpline`, whose constructor has the precise types. */
export class BSpline<P extends CurvePoint = CurvePoint> {
  /** The length of the vectors, or `undefined` for a curve of numbers. */
  readonly dimension: number | undefined;
  // eslint-disable-next-line no-restricted-syntax -- Deep equality, as in tests, must see the state of a curve.
  private spline: Spline;

  constructor(givenDegree: unknown = 3, givenPoints: unknown = 0, options?: unknown) {
    const { knots, dimension } = checkOptions(options, ['knots', 'dimension']);
    const degree = checkDegree(givenDegree);
    const list = typeof givenPoints === 'number' ? undefined : listOf(givenPoints, 'the control points');
    this.dimension = dimension === undefined ? dimensionIn(givenPoints, list ?? []) : checkDimension(dimension);
    const width = this.dimension ?? 1;
    const points = list ? packPoints(list, this.dimension) : zeroPoints(givenPoints, width);
    const count = points.length / width;
    this.spline = {
      degree,
      points,
      width,
      knots: knots === undefined ? defaultKnots(degree, count) : checkKnots(knots, degree, count),
    };
  }

  /** The numbers of a curve, not copied. */
  static splineOf(curve: unknown): Spline {
    if (curve instanceof BSpline) return curve.spline;
    throw new ArgumentError(`expected a BSpline, not ${describe(curve)}`);
  }

  /** A curve of the same kind of points as `like`, with a copy of these numbers. */
  static withSpline<P extends CurvePoint>(like: BSpline<P>, spline: Spline): BSpline<P> {
    const curve = new BSpline<P>(0, 0, { dimension: like.dimension });
    curve.spline = { ...spline, knots: spline.knots.slice(), points: spline.points.slice() };
    return curve;
  }

  /** The degree of the polynomial pieces. */
  get degree(): number {
    return this.spline.degree;
  }

  /** The number of control points. */
  get nControlPoints(): number {
    return countOf(this.spline);
  }

  /** The control points, in a new list. */
  get controlPoints(): P[] {
    return Array.from({ length: this.nControlPoints }, (_, j) => this.controlPoint(j));
  }

  /** The number of knots: `nControlPoints + degree + 1`. */
  get nKnots(): number {
    return this.spline.knots.length;
  }

  /** The knots, in a new list. */
  get knots(): number[] {
    return Array.from(this.spline.knots);
  }

  clone(): BSpline<P> {
    return BSpline.withSpline(this, this.spline);
  }

  /**
   * One control point.
   *
   * @throws IndexError for an index out of range.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(1, [0, 4]).controlPoint(1); // => 4
   * ```
   */
  controlPoint(j: number): P {
    const { points, width } = this.spline;
    const start = checkIndex(j, this.nControlPoints, 'control point') * width;
    return this.#point(points.subarray(start, start + width));
  }

  /**
   * One knot.
   *
   * @throws IndexError for an index out of range.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(1, [0, 4]).knot(2); // => 1
   * ```
   */
  knot(k: number): number {
    return this.spline.knots[checkIndex(k, this.nKnots, 'knot')];
  }

  /**
   * Moves one control point.
   *
   * @throws IndexError for an index out of range; ShapeError for another kind of point.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(1, [0, 4]).setControlPoint(0, 2).at(0.5); // => 3
   * ```
   */
  setControlPoint(j: number, point: PointInput<P>): this {
    const { points, width } = this.spline;
    points.set(coordinatesOf(point, this.dimension), checkIndex(j, this.nControlPoints, 'control point') * width);
    return this;
  }

  /**
   * Replaces the control points. If their number changes, the knots become open uniform on [0, 1].
   *
   * @throws ShapeError for another kind of point; ArgumentError for a coordinate that is not finite.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(1, [0, 4]).setControlPoints([1, 5, 2]).knots; // => [0, 0, 0.5, 1, 1]
   * ```
   */
  setControlPoints(points: PointList<P>): this {
    return this.#replace(this.degree, packPoints(listOf(points, 'the control points'), this.dimension));
  }

  /**
   * Drops the last control points, or appends zeros. If their number changes, the knots become open uniform on [0, 1].
   *
   * @throws ArgumentError unless `count` is a whole number from 0 up; LimitError beyond 2^27 coordinates.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(1, [0, 4]).setNControlPoints(3).controlPoints; // => [0, 4, 0]
   * ```
   */
  setNControlPoints(count: number): this {
    const points = zeroPoints(count, this.spline.width);
    points.set(this.spline.points.subarray(0, points.length));
    return this.#replace(this.degree, points);
  }

  /**
   * Sets the degree, up to 64. If it changes, the knots become open uniform on [0, 1].
   *
   * @throws ArgumentError unless it is a whole number from 0 up; LimitError beyond 64.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(2, [0, 0, 1]).setDegree(1).knots; // => [0, 0, 0.5, 1, 1]
   * ```
   */
  setDegree(degree: number): this {
    return this.#replace(checkDegree(degree), this.spline.points);
  }

  /**
   * Replaces the knots.
   *
   * @throws ShapeError unless there are `nKnots`; ArgumentError if they decrease.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(1, [0, 4]).setKnots([0, 0, 8, 8]).at(2); // => 1
   * ```
   */
  setKnots(knots: Iterable<number>): this {
    this.spline = { ...this.spline, knots: checkKnots(knots, this.degree, this.nControlPoints) };
    return this;
  }

  /**
   * Moves one knot.
   *
   * @throws IndexError for an index out of range; ArgumentError if it would pass a neighbour.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(1, [0, 4, 0]).setKnot(2, 0.25).at(0.25); // => 4
   * ```
   */
  setKnot(k: number, value: number): this {
    const { knots } = this.spline;
    checkIndex(k, knots.length, 'knot');
    checkFinite(value, 'a knot');
    if (k > 0) checkOrder(k, knots[k - 1], value);
    if (k + 1 < knots.length) checkOrder(k + 1, value, knots[k + 1]);
    knots[k] = value;
    return this;
  }

  /**
   * Spaces the knots evenly and repeats the outer ones, so that the curve ends in its first and last control point.
   *
   * @throws ArgumentError unless `uMin < uMax` and there are more control points than the degree.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(1, [0, 4]).setOpenUniformKnots(2, 6).knots; // => [2, 2, 6, 6]
   * ```
   */
  setOpenUniformKnots(uMin: number = 0, uMax: number = 1): this {
    const { degree, nControlPoints: count } = this;
    if (checkFinite(uMin, 'uMin') >= checkFinite(uMax, 'uMax'))
      throw new ArgumentError(`uMin, ${uMin}, must be below uMax, ${uMax}`);
    if (count <= degree)
      throw new ArgumentError(`open uniform knots of degree ${degree} need ${degree + 1} control points, not ${count}`);
    return this.setKnots(openUniformKnots(degree, count, uMin, uMax));
  }

  /**
   * The first `k` with `u` between the distinct knots `k` and `k + 1`: an inner knot belongs to the segment on its
   * left. It is `nKnots` where `u` is more than `tolerance` outside the knots.
   *
   * @throws ArgumentError if `u` is NaN, or the tolerance negative.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(1, [0, 4, 0]).curvePositionToSegment(0.5); // => 1
   * ```
   */
  curvePositionToSegment(u: number, tolerance: number = 0): number {
    if (checkNumber(tolerance, 'the tolerance') < 0)
      throw new ArgumentError(`the tolerance must not be negative, not ${tolerance}`);
    const inside = clamp(checkNumber(u, 'u'), knotRange(this.spline));
    const segment = Math.abs(u - inside) <= tolerance ? segmentOf(this.spline.knots, inside) : -1;
    return segment < 0 ? this.nKnots : segment;
  }

  /**
   * Basis function `j` on a segment, as the coefficients of a polynomial in u itself, the constant term first.
   *
   * @param order - Below 0 it differentiates `-order` times; above 0 it integrates, with all constants 0.
   * @param degree - For the basis of a lower degree on the same knots.
   * @throws IndexError if there is no such segment or basis function; ArgumentError for a degree above that of the
   * curve.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(2, [0, 0, 1]).basePolynomial(2, 0); // => [1, -2, 1]
   * ```
   */
  basePolynomial(segment: number, j: number, order: number = 0, degree: number = this.degree): number[] {
    this.#checkBasis(j, order, degree);
    return basisPolynomial(this.spline.knots, degree, checkIndex(segment, this.nKnots - 1, 'segment'), j, order);
  }

  /**
   * `basePolynomial` as text, such as `'3 x^2 - 2 x + 1'`.
   *
   * @throws IndexError if there is no such segment or basis function; ArgumentError for a degree above that of the
   * curve.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(2, [0, 0, 1]).printBasePolynomial(2, 0); // => 'x^2 - 2 x + 1'
   * ```
   */
  printBasePolynomial(segment: number, j: number, order: number = 0, degree: number = this.degree): string {
    return showPolynomial(this.basePolynomial(segment, j, order, degree));
  }

  /**
   * `basePolynomial` for the segment of `u`, at `u`; 0 outside the knots. For an `order` above 0 that is the
   * antiderivative of one piece, not a running integral.
   *
   * @throws IndexError if there is no such basis function; ArgumentError if `u` is NaN, or for a degree above that of
   * the curve.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(2, [0, 0, 1]).base(0.5, 1); // => 0.5
   * ```
   */
  base(u: number, j: number, order: number = 0, degree: number = this.degree): number {
    this.#checkBasis(j, order, degree);
    const { knots } = this.spline;
    const segment = segmentOf(knots, checkNumber(u, 'u'));
    if (segment < j || segment > j + degree) return 0;
    if (order > 0) return valueOf(basisPolynomial(knots, degree, segment, j, order), u);
    return basisOn(knots, degree, segment, u, -order)[j - segment + degree];
  }

  /**
   * The point at `u`; zero outside the knots. With bounds, the curve goes on along its tangents beyond them.
   *
   * @throws ArgumentError if `u` is NaN; with bounds, if a number is not finite or `lBound > uBound`.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * const line = new BSpline(1, [0, 4]);
   * line.at(0.5); // => 2
   * line.at(2); // => 0
   * line.at(2, 0, 1); // => 8
   * ```
   */
  at(u: number): P;
  at(u: number, lBound: number, uBound: number): P;
  at(u: number, lBound?: number, uBound?: number): P {
    if (lBound === undefined && uBound === undefined) return this.derivativeAt(u, 0);
    return this.#point(evaluateExtended(this.spline, checkFinite(u, 'u'), checkBounds(lBound, uBound)));
  }

  /**
   * A derivative at `u`; zero outside the knots. Where it jumps it takes its left-hand value.
   *
   * @throws ArgumentError if `u` is NaN, or unless `derivative` is a whole number from 0 up.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(2, [0, 0, 1]).derivativeAt(0.25); // => 0.5
   * ```
   */
  derivativeAt(u: number, derivative: number = 1): P {
    return this.#point(evaluate(this.spline, checkNumber(u, 'u'), checkWhole(derivative, 'the derivative', 0)));
  }

  /**
   * A derivative at `u` clamped to the bounds.
   *
   * @throws ArgumentError if `u` is NaN, a bound is not finite, or `lBound > uBound`.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(2, [0, 0, 1]).extendedDerivative(7); // => 2
   * ```
   */
  extendedDerivative(u: number, derivative: number = 1, lBound: number = 0, uBound: number = 1): P {
    return this.derivativeAt(clamp(checkNumber(u, 'u'), checkBounds(lBound, uBound)), derivative);
  }

  derivativeCurve(derivative: number = 1): BSpline<P> {
    let spline = this.spline;
    const steps = Math.min(checkWhole(derivative, 'the derivative', 0), this.degree + 1);
    for (let step = 0; step < steps; step++) spline = differentiated(spline);
    return BSpline.withSpline(this, spline);
  }

  /**
   * The length of the polyline through the curve at steps of `uStep`; negative if `uFrom > uTo`.
   *
   * @throws ArgumentError unless `uStep` is positive; LimitError beyond 2^26 steps.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(1, [[0, 0], [3, 4]]).curveIntegral(0, 1); // => 5
   * ```
   */
  curveIntegral(uFrom: number, uTo: number, uStep: number = 0.001): number {
    return lengthBetween(this.spline, checkFinite(uFrom, 'uFrom'), checkFinite(uTo, 'uTo'), checkStep(uStep));
  }

  /**
   * `curveIntegral` of the curve that goes on along its tangents beyond the bounds.
   *
   * @throws ArgumentError if a number is not finite, or `lBound > uBound`, and what `curveIntegral` throws.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(1, [[0, 0], [3, 4]]).extendedCurveIntegral(-1, 2); // => 15
   * ```
   */
  extendedCurveIntegral(
    uFrom: number,
    uTo: number,
    lBound: number = 0,
    uBound: number = 1,
    uStep: number = 0.001,
  ): number {
    const [from, to] = [checkFinite(uFrom, 'uFrom'), checkFinite(uTo, 'uTo')];
    return lengthBetween(this.spline, from, to, checkStep(uStep), checkBounds(lBound, uBound));
  }

  /**
   * The inverse of `curveIntegral`: the u that lies `distance` after `origin`, from `origin` up to the last knot.
   *
   * @throws ArgumentError if `origin` is outside the knots, or unless `uStep` is positive; LimitError beyond 2^26
   * steps.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(1, [[0, 0], [3, 4]]).curveLengthToU(0, 1); // => 0.2
   * ```
   */
  curveLengthToU(origin: number, distance: number, uStep: number = 0.001): number {
    const [from, goal] = [checkFinite(origin, 'the origin'), checkNumber(distance, 'the distance')];
    return parameterAfter(this.spline, from, goal, checkStep(uStep));
  }

  /**
   * `curveLengthToU` on the curve that goes on along its tangents beyond its first and last knot. A negative distance
   * goes backwards. It stops at an end whose tangent is zero.
   *
   * @throws ArgumentError if a number is not finite, or unless `uStep` is positive; LimitError beyond 2^26 steps.
   * @example
   * ```ts
   * import { BSpline } from 'ndfuse/splines';
   * new BSpline(1, [[0, 0], [3, 4]]).extendedCurveLengthToU(0, -10); // => -2
   * ```
   */
  extendedCurveLengthToU(origin: number, distance: number, uStep: number = 0.001): number {
    const [from, goal] = [checkFinite(origin, 'the origin'), checkFinite(distance, 'the distance')];
    return extendedParameterAfter(this.spline, from, goal, checkStep(uStep));
  }

  #point(coordinates: number[] | Float64Array): P {
    // The dimension was taken from points of type P.
    return pointFrom(coordinates, this.dimension) as P;
  }

  #replace(degree: number, points: Float64Array): this {
    const { knots, width } = this.spline;
    const count = points.length / width;
    const same = degree === this.degree && count === this.nControlPoints;
    this.spline = { degree, points, width, knots: same ? knots : defaultKnots(degree, count) };
    return this;
  }

  #checkBasis(j: number, order: number, degree: number): void {
    if (checkWhole(degree, 'the degree', 0) > this.degree)
      throw new ArgumentError(`the degree of a basis must be at most the curve's, ${this.degree}, not ${degree}`);
    if (checkInteger(order, 'the order') > 0) checkDegree(order, 'the order');
    checkIndex(j, this.nKnots - degree - 1, 'basis function');
  }
}
