import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  ArgumentError,
  array,
  IndexError,
  LimitError,
  ShapeError,
  SingularError,
  vec,
  zeros,
} from '../../src/index.js';
import { BSplineFromJson } from '../../src/fp/json/curve.js';
import {
  BSpline,
  distance,
  extendedDistance,
  fitSplineToPointCloud,
  fitSplineToSpline,
} from '../../src/splines/index.js';
import { expectClose, randomNumbers } from './support.js';

const knots = [0, 0, 0, 0, 1, 2, 2, 2, 2];
const cubic = () => new BSpline(3, [0, 1, 3, 2, 5], { knots });
const steps = (count, from, to) => Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count);

/** Plane curves whose knots may be unclamped, or repeated up to a jump. */
const curves = fc.tuple(fc.nat(5), fc.integer({ min: 1, max: 6 }), fc.nat()).map(([degree, more, seed]) => {
  const count = degree + more;
  const coordinates = randomNumbers(2 * count, seed);
  const inner = randomNumbers(count + degree - 1, seed + 1).map((u) => 100 + Math.floor(u * 5));
  return new BSpline(degree, array(coordinates).reshape([count, 2]), { knots: [100, ...inner.sort(), 104] });
});

describe('state', () => {
  it('is cubic and empty by default, and has open uniform knots once it can', () => {
    const curve = new BSpline();
    expect([curve.degree, curve.controlPoints, curve.knots, curve.at(0)]).toEqual([3, [], [0, 0, 0, 0], 0]);
    expect(curve.setNControlPoints(5).knots).toEqual([0, 0, 0, 0, 0.5, 1, 1, 1, 1]);
    expect(new BSpline(1, 2, { dimension: 2 }).controlPoints).toEqual([vec(0, 0), vec(0, 0)]);
    expect(new BSpline(1, zeros([0, 3])).dimension).toBe(3);
  });

  it('resets its knots only when the degree or the count changes', () => {
    expect(
      cubic().setDegree(3).setNControlPoints(5).setControlPoints([5, 4, 3, 2, 1]).setControlPoint(0, 9).knots,
    ).toEqual(knots);
    expect(cubic().setDegree(4).knots).toEqual([0, 0, 0, 0, 0, 1, 1, 1, 1, 1]);
    expect(cubic().setNControlPoints(4).setNControlPoints(5).controlPoints).toEqual([0, 1, 3, 2, 0]);
    expect(cubic().setControlPoints([1, 2, 3, 4]).knots).toEqual([0, 0, 0, 0, 1, 1, 1, 1]);
  });

  it('shares nothing with its copies, arguments or results', () => {
    const given = Float64Array.from(knots);
    const curve = new BSpline(3, [0, 1, 3, 2, 5], { knots: given });
    for (const copy of [curve.clone(), curve.derivativeCurve(0)]) copy.setControlPoint(0, 9).setKnot(4, 0.5);
    for (const list of [given, curve.knots, curve.controlPoints]) list.fill(7);
    expect(curve).toEqual(cubic());
    expect(curve).not.toEqual(cubic().setKnot(4, 0.5));
  });

  it.each([
    ['setKnots', [[0, 0, 0, 0, 3, 2, 2, 2, 2]], ArgumentError],
    ['setKnots', [knots.with(4, NaN)], ArgumentError],
    ['setKnots', [[0, 1]], ShapeError],
    ['setKnot', [4, 2.5], ArgumentError],
    ['setKnot', [4, -1], ArgumentError],
    ['setKnot', [9, 2], IndexError],
    ['knot', [-1], IndexError],
    ['controlPoint', [0.5], IndexError],
    ['setControlPoint', [5, 1], IndexError],
    ['setControlPoint', [0, vec(1)], ShapeError],
    ['setControlPoints', [[1, 2, Infinity]], ArgumentError],
    ['setDegree', [1.5], ArgumentError],
    ['setDegree', [1e9], LimitError],
    ['setNControlPoints', [1e12], LimitError],
    ['setOpenUniformKnots', [1, 1], ArgumentError],
    ['at', [NaN], ArgumentError],
    ['at', [0, 2, 1], ArgumentError],
    ['base', [1, 5], IndexError],
    ['curveIntegral', [0, 1, 0], ArgumentError],
    ['curveIntegral', [0, 1, 1e-15], LimitError],
    ['curveLengthToU', [3, 1], ArgumentError],
  ])('refuses %s%j and stays as it was', (method, args, error) => {
    const curve = cubic();
    expect(() => curve[method](...args)).toThrow(error);
    expect(curve).toEqual(cubic());
  });
});

describe('evaluation', () => {
  it('does not drop to zero at the last knot', () => {
    const curve = cubic();
    const basis = (u, order) => [0, 1, 2, 3, 4].map((j) => curve.base(u, j, order));
    expectClose(
      [basis(2), basis(2, -1), basis(1)],
      [
        [0, 0, 0, 0, 1],
        [0, 0, 0, -3, 3],
        [0, 0.25, 0.5, 0.25, 0],
      ],
    );
    expectClose([curve.at(2), curve.derivativeAt(2), curve.at(2.001), curve.derivativeAt(1, 4)], [5, 9, 0, 0]);
  });

  it('finds the segment within a tolerance', () => {
    expect([-0.2, -0.1, 1, 2.05, Infinity].map((u) => cubic().curvePositionToSegment(u, 0.1))).toEqual([9, 3, 3, 4, 9]);
  });

  it('has the basis of a lower degree, and prints polynomials', () => {
    expect(cubic().base(0.25, 3, 0, 1)).toBe(0.25);
    expect([3, 4].map((segment) => cubic().printBasePolynomial(segment, 0))).toEqual(['-x^3 + 3 x^2 - 3 x + 1', '0']);
  });

  it('is the sum of its basis polynomials, on unclamped knots too', () => {
    const curve = new BSpline(2, [1, -2, 4], { knots: [0, 1, 1.5, 3, 4, 6] });
    for (const u of steps(12, 0, 6)) {
      const terms = curve.controlPoints.flatMap((point, j) =>
        curve
          .basePolynomial(curve.curvePositionToSegment(u), j)
          .map((coefficient, power) => point * coefficient * u ** power),
      );
      expectClose(
        curve.at(u),
        terms.reduce((sum, term) => sum + term),
      );
    }
  });

  it('extends a constant, and differentiates to zero', () => {
    expect(new BSpline(0, [4, 7]).at(3, 0, 1)).toBe(7);
    expect(cubic().derivativeCurve(1e9).controlPoints).toEqual([0, 0]);
  });

  it('measures beyond the actual ends of its knots', () => {
    const line = new BSpline(1, [vec(0, 0), vec(6, 8)]).setOpenUniformKnots(2, 4);
    const trips = [
      [3, 15],
      [3, -15],
      [0, 2.5],
      [0, 12.5],
      [6, -12.5],
      [6, 5],
    ];
    expectClose(
      trips.map(([origin, length]) => line.extendedCurveLengthToU(origin, length)),
      [6, 0, 0.5, 2.5, 3.5, 7],
      { abs: 1e-9 },
    );
    expectClose([line.extendedCurveIntegral(7, 0, 2, 4), line.extendedCurveIntegral(5, 7, 2, 4)], [-35, 10], {
      abs: 1e-9,
    });
    expect([line.curveLengthToU(3, -1), line.curveLengthToU(3, 99)]).toEqual([3, 4]);
  });
});

describe('the nearest point', () => {
  it('is on the curve, and no point of a dense search is nearer', () => {
    const property = fc.property(curves, fc.nat(), (curve, seed) => {
      const x = vec(...randomNumbers(4, seed).slice(2))
        .mul(2)
        .sub(0.5);
      const searches = [
        [distance(curve, x), (u) => curve.at(u), steps(400, 100, 104)],
        [extendedDistance(curve, x, 100.5, 103), (u) => curve.at(u, 100.5, 103), steps(400, 97, 107)],
      ];
      for (const [found, at, places] of searches) {
        const gap = (u) =>
          Math.hypot(
            ...at(u)
              .toArray()
              .map((coordinate, c) => coordinate - x.get(c)),
          );
        expectClose(gap(found.u), found.distance);
        expect(found.distance).toBeLessThanOrEqual(Math.min(...places.map(gap)) + 1e-12);
      }
    });
    fc.assert(property, { seed: 3, numRuns: 150 });
  });

  it('may be a corner, or an end of a curve of numbers', () => {
    expect(
      distance(
        new BSpline(1, [
          [0, 0],
          [1, 1],
          [2, 0],
        ]),
        [1, 3],
      ),
    ).toEqual({ distance: 2, u: 0.5 });
    expect(distance(cubic(), 8)).toEqual({ distance: 3, u: 2 });
    expect(() => distance(cubic(), vec(1, 2))).toThrow(ShapeError);
    expect(() => distance(new BSpline(), 1)).toThrow(ArgumentError);
  });
});

describe('fits', () => {
  const blank = () => new BSpline(3, 5, { knots });

  it('recover a curve from points in any order, and leave their argument alone', () => {
    const [u, target] = [[2, 0.5, 0, 1.5, 1, 0.5], blank()];
    expectClose(
      fitSplineToPointCloud(
        target,
        u,
        u.map((each) => cubic().at(each)),
      ).controlPoints,
      cubic().controlPoints,
    );
    expect(target).toEqual(blank());
  });

  it('handle thousands of control points', () => {
    const curve = new BSpline(3, randomNumbers(5000));
    const u = steps(12000, 0, 1);
    const target = new BSpline(3, 5000);
    expectClose(
      fitSplineToPointCloud(
        target,
        u,
        u.map((each) => curve.at(each)),
      ).controlPoints,
      curve.controlPoints,
      { abs: 1e-9 },
    );
    expectClose(fitSplineToSpline(target, curve).controlPoints, curve.controlPoints, { abs: 1e-9 });
  });

  it.each([
    [[0, 0.5, 1, 2], SingularError],
    [[0, 0.3, 0.3, 0.3, 1.7, 1.7, 2], SingularError],
    [steps(20, 0, 1), SingularError],
    [[], SingularError],
    [[0, 0.5, 1, 1.5, 2.5], ArgumentError],
  ])('refuse u = %j', (u, error) => {
    const target = cubic();
    expect(() => fitSplineToPointCloud(target, u, u)).toThrow(error);
    expect(target).toEqual(cubic());
  });

  it('refuse curves and lists that do not match', () => {
    expect(() => fitSplineToPointCloud(blank(), [0, 1], [0])).toThrow(ShapeError);
    expect(() => fitSplineToSpline(new BSpline(3, 5), cubic())).toThrow(ArgumentError);
    expect(() => fitSplineToSpline(new BSpline(3, 5, { knots, dimension: 1 }), cubic())).toThrow(ShapeError);
    expect(() => fitSplineToSpline(new BSpline(1, 5, { knots: [0, 0, 1, 1, 1, 2, 2] }), cubic())).toThrow(
      SingularError,
    );
  });
});

describe('JSON', () => {
  const roundTrip = (curve) => BSplineFromJson.decode(JSON.parse(JSON.stringify(BSplineFromJson.encode(curve))));

  it('keeps every curve', () => {
    const examples = [[cubic()], [new BSpline()], [new BSpline(2, 0, { dimension: 3 })], [new BSpline(0, [vec(1)])]];
    const property = fc.property(curves, (curve) => void expect(roundTrip(curve).right).toEqual(curve));
    fc.assert(property, { seed: 1, numRuns: 30, examples });
  });

  it.each([
    { version: 2 },
    { type: 'Curve' },
    { degree: -1 },
    { dimension: 2 },
    { knots: knots.toReversed() },
    { knots: undefined },
    { controlPoints: [0, 1, [3], 2, 5] },
    { controlPoints: [[0], [1], [3], [2], [5]] },
  ])('gives a Left for %j', (change) => {
    expect(BSplineFromJson.decode({ ...BSplineFromJson.encode(cubic()), ...change })._tag).toBe('Left');
  });
});
