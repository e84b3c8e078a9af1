import { expect, it } from 'vitest';
import {
  BSpline,
  distance,
  extendedDistance,
  fitSplineToPointCloud,
  fitSplineToSpline,
} from '../../src/splines/index.js';
import { arrayOf, expectClose, golden } from './support.js';

const each = (values, compute) => Array.from(arrayOf(values), (value) => compute(value));
const perBasis = (curve, compute) => curve.controlPoints.map((_, j) => compute(j));
const columns = (found) => ({ distance: found.map((one) => one.distance), u: found.map((one) => one.u) });

const operations = {
  openUniformKnots: (curve, p) => ({ knots: curve.setOpenUniformKnots(p.uMin, p.uMax).knots }),
  evaluate: (curve, p, { u }) => ({
    y: each(u, (v) => (p.derivative ? curve.derivativeAt(v, p.derivative) : curve.at(v))),
  }),
  extended: (curve, p, { u }) => ({
    y: each(u, (v) => curve.at(v, p.lBound, p.uBound)),
    dy: each(u, (v) => curve.extendedDerivative(v, 1, p.lBound, p.uBound)),
  }),
  segment: (curve, _, { u }) => ({ segment: each(u, (v) => curve.curvePositionToSegment(v)) }),
  basis: (curve, p, { u }) => ({ y: each(u, (v) => perBasis(curve, (j) => curve.base(v, j, p.order))) }),
  basisPolynomial: (curve, p) => ({ y: perBasis(curve, (j) => curve.basePolynomial(p.segment, j, p.order)) }),
  derivativeSpline: (curve, p) => curve.derivativeCurve(p.derivative),
  length: (curve, p) => ({ length: curve.curveIntegral(p.uFrom, p.uTo, p.uStep) }),
  extendedLength: (curve, p) => ({ length: curve.extendedCurveIntegral(p.uFrom, p.uTo, p.lBound, p.uBound, p.uStep) }),
  lengthToU: (curve, p, inputs) => ({ u: each(inputs.distance, (d) => curve.curveLengthToU(p.origin, d)) }),
  extendedLengthToU: (curve, p, inputs) => ({
    u: each(inputs.distance, (d) => curve.extendedCurveLengthToU(p.origin, d)),
  }),
  distance: (curve, _, { points }) => columns(each(points, (x) => distance(curve, x))),
  extendedDistance: (curve, p, { points }) =>
    columns(each(points, (x) => extendedDistance(curve, x, p.lBound, p.uBound))),
  fitPoints: (curve, _, { u, points }) => fitSplineToPointCloud(curve, u.data, arrayOf(points)),
  fitSpline: (curve, { targetDegree }, { targetKnots: { data: knots } }) =>
    fitSplineToSpline(
      new BSpline(targetDegree, knots.length - targetDegree - 1, { knots, dimension: curve.dimension }),
      curve,
    ),
};

it.each(golden('bspline-curve'))('$name', ({ params, inputs = {}, expected, tolerance }) => {
  const { controlPoints, knots, points } = inputs;
  const count = params.nControlPoints ?? knots.data.length - params.degree - 1;
  const curve = controlPoints
    ? new BSpline(params.degree, arrayOf(controlPoints), { knots: knots.data })
    : new BSpline(params.degree, count, { knots: knots?.data, dimension: points?.shape[1] });
  const result = operations[params.op](curve, params, inputs);
  expect(Object.keys(expected)).not.toEqual([]);
  for (const [name, { data }] of Object.entries(expected)) expectClose(result[name], data, tolerance);
});
