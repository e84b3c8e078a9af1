import { ArgumentError, ShapeError, type Expr, type Real } from '../../array/index.js';
import { checkFinite } from '../../core/checks.js';
import { basisOn } from './basis.js';
import type { BSpline } from './bspline.js';
import { BSpline as Curve } from './curve.js';
import { countOf, evaluateOn, knotRange } from './evaluate.js';
import { segmentOf } from './knots.js';
import { BandedLeastSquares, undetermined } from './least-squares.js';
import { coordinatesOf, listOf, showDimension, type CurvePoint, type PointList } from './points.js';

/**
 * A new curve with the degree and knots of `curve` that minimises the sum of |C(uᵢ) − pointᵢ|². The points may come
 * in any order. Time and memory grow in step with their number.
 *
 * @throws SingularError unless each basis function has a distinct u of its own where it is not zero; ShapeError if
 * the lists differ in length; ArgumentError for a u outside the knots.
 * @example
 * ```ts
 * import { BSpline, fitSplineToPointCloud } from 'ndfuse/splines';
 * fitSplineToPointCloud(new BSpline(1, 2), [0, 0.5, 1], [1, 2, 3]).at(0.25); // => 1.5
 * ```
 * @category Curves
 */
export function fitSplineToPointCloud<P extends CurvePoint>(
  curve: BSpline<P>,
  u: Iterable<number> | Expr<Real, 1>,
  points: NoInfer<PointList<P>>,
): BSpline<P> {
  const spline = Curve.splineOf(curve);
  const { degree, knots, width } = spline;
  const [first, last] = knotRange(spline);
  const positions = listOf(u, 'u').map((each) => checkFinite(each, 'u'));
  const targets = listOf(points, 'the points');
  if (positions.length !== targets.length)
    throw new ShapeError(`${targets.length} points need as many values of u, not ${positions.length}`);
  const stray = positions.find((each) => each < first || each > last);
  if (stray !== undefined)
    throw new ArgumentError(`u = ${stray} is outside the knots, which run from ${first} to ${last}`);

  const count = countOf(spline);
  const system = new BandedLeastSquares(count, degree + 1, width);
  // Schoenberg–Whitney: in rising order, each distinct u serves the next basis function if that is not zero there.
  let [served, previous] = [0, NaN];
  for (const i of positions.map((_, i) => i).sort((a, b) => positions[a] - positions[b])) {
    const target = coordinatesOf(targets[i], curve.dimension);
    const segment = segmentOf(knots, positions[i]);
    if (segment < 0) continue;
    const row = basisOn(knots, degree, segment, positions[i]);
    if (positions[i] !== previous && row[served - segment + degree] > 0) served++;
    previous = positions[i];
    system.add(segment - degree, row, target);
  }
  if (served < count) throw undetermined(served);
  return Curve.withSpline(curve, { ...spline, points: system.solve() });
}

/** The Gauss–Legendre rule on [0, 1] that is exact below degree `2 n`. */
function gaussLegendre(n: number): { node: number; weight: number }[] {
  return Array.from({ length: n }, (_, i) => {
    let [x, slope] = [-Math.cos((Math.PI * (i + 0.75)) / (n + 0.5)), 1];
    for (let step = 0; step < 8; step++) {
      let [lower, value] = [1, x];
      for (let k = 2; k <= n; k++) [lower, value] = [value, ((2 * k - 1) * x * value - (k - 1) * lower) / k];
      slope = (n * (x * value - lower)) / (x * x - 1);
      x -= value / slope;
    }
    return { node: (x + 1) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}

/**
 * A new curve with the degree and knots of `curve` that minimises the integral of its squared distance from
 * `reference` at the same u. The degrees may differ.
 *
 * @throws ArgumentError unless both have the same first and last knot; ShapeError if their points differ in length;
 * SingularError if a knot is repeated so often that a basis function vanishes.
 * @example
 * ```ts
 * import { BSpline, fitSplineToSpline } from 'ndfuse/splines';
 * fitSplineToSpline(new BSpline(2, 3), new BSpline(1, [0, 4])).controlPoints; // => [0, 2, 4]
 * ```
 * @category Curves
 */
export function fitSplineToSpline<P extends CurvePoint>(curve: BSpline<P>, reference: NoInfer<BSpline<P>>): BSpline<P> {
  const [spline, model] = [Curve.splineOf(curve), Curve.splineOf(reference)];
  const { degree, knots, width } = spline;
  if (curve.dimension !== reference.dimension)
    throw new ShapeError(
      `a point of this curve is ${showDimension(curve.dimension)}, not ${showDimension(reference.dimension)}`,
    );
  const [own, other] = [spline, model].map((each) => knotRange(each).join(' to '));
  if (own !== other) throw new ArgumentError(`the knots must have the same range, not ${own} and ${other}`);

  // A quadrature that is exact on every piece turns the integral into a weighted sum of squares.
  const rule = gaussLegendre(Math.max(degree, model.degree) + 1);
  const stops = Float64Array.from(new Set([...knots, ...model.knots])).sort();
  const system = new BandedLeastSquares(countOf(spline), degree + 1, width);
  for (let i = 1; i < stops.length; i++) {
    const span = stops[i] - stops[i - 1];
    const [segment, modelSegment] = [segmentOf(knots, stops[i]), segmentOf(model.knots, stops[i])];
    for (const { node, weight } of rule) {
      const [u, scale] = [stops[i - 1] + node * span, Math.sqrt(weight * span)];
      const weigh = (values: number[]): number[] => values.map((value) => value * scale);
      system.add(
        segment - degree,
        weigh(basisOn(knots, degree, segment, u)),
        weigh(evaluateOn(model, modelSegment, u)),
      );
    }
  }
  return Curve.withSpline(curve, { ...spline, points: system.solve() });
}
