import { it } from 'vitest';
import { array } from '../../src/index.js';
import { affineTransform, BSpline, fitSplineToPointCloud, prefilter, resize, sample } from '../../src/splines/index.js';
import { askPython, describeWithPython } from '../support/python.js';
import { expectClose, randomNumbers } from './support.js';

const modes = { mirror: 'mirror', reflect: 'reflect', cyclic: 'grid-wrap', repeat: 'nearest', value: 'grid-constant' };

// SciPy cuts the start of its prefilter short for some modes, so it is given the array with a wide border as well.
const resampling = `
import numpy as np
from scipy import ndimage
x, points, matrix = (np.array(input[name]) for name in ("x", "points", "matrix"))
borders = {"mirror": "reflect", "reflect": "symmetric", "grid-wrap": "wrap", "nearest": "edge", "grid-constant": "constant"}
output = []
for order, mode in input["cases"]:
    wide = np.pad(x, 60, borders[mode], **({"constant_values": 2} if mode == "grid-constant" else {}))
    output.append({
        "sample": ndimage.map_coordinates(wide, points.T + 60, order=order, mode="mirror").tolist(),
        "affine": ndimage.affine_transform(x, matrix, order=order, mode=mode, cval=2, output_shape=(9, 8)).tolist(),
    })`;

describeWithPython('against SciPy', ['numpy', 'scipy'], () => {
  it('samples and transforms with every boundary', () => {
    const x = array(randomNumbers(30 * 34)).reshape([30, 34]);
    const points = array(randomNumbers(80, 2)).mul(70).sub(20).reshape([40, 2]);
    const matrix = [
      [3.113, 1.271, -2.31],
      [-1.093, 3.719, 4.17],
    ];
    const cases = Object.keys(modes).flatMap((boundary) =>
      [0, 1, 2, 3, 5].map((order) => ({ order, boundary, value: 2 })),
    );
    const input = {
      x: x.toArray(),
      points: points.toArray(),
      matrix,
      cases: cases.map((each) => [each.order, modes[each.boundary]]),
    };
    const answers = askPython(resampling, input);
    cases.forEach((options, i) => {
      expectClose(sample(x, points, options).toArray(), answers[i].sample, { abs: 1e-11 });
      // For 'nearest' and 'grid-constant', SciPy's own border is 12 samples: 0.43^24 at order 5.
      expectClose(affineTransform(x, matrix, { ...options, shape: [9, 8] }).toArray(), answers[i].affine, {
        abs: 1e-7,
      });
    });
  });

  it.each([[[140, 12, 10]], [[33, 18, 7]], [[70, 1, 11]]])(
    'prefilters, and resizes f32 to %j as zoom does',
    (shape) => {
      const x = array(randomNumbers(70 * 6 * 5), 'f32').reshape([70, 6, 5]);
      const code = `
import numpy as np
from scipy import ndimage
x = np.array(input["x"])
output = [ndimage.spline_filter(x).tolist(), ndimage.zoom(x, np.divide(input["shape"], x.shape), mode="mirror").tolist()]`;
      const [coefficients, zoomed] = askPython(code, { x: x.toArray(), shape });
      expectClose(prefilter(x).toArray(), coefficients, { abs: 1e-5 });
      expectClose(resize(x, shape).toArray(), zoomed, { abs: 2e-6 });
    },
  );

  it('fits and differentiates a curve of degree 7', () => {
    const knots = [...Array(8).fill(10), 10.5, 11, 11, 12.25, ...Array(8).fill(13)];
    const [u, y] = [
      randomNumbers(90, 3)
        .map((each) => 10 + 3 * each)
        .sort(),
      randomNumbers(90, 4),
    ];
    const code = `
from scipy.interpolate import make_lsq_spline
curve = make_lsq_spline(input["u"], input["y"], input["knots"], 7)
output = [curve.c.tolist(), curve(input["u"], 3).tolist()]`;
    const [controlPoints, third] = askPython(code, { u, y, knots });
    const curve = fitSplineToPointCloud(new BSpline(7, 12, { knots }), u, y);
    const tolerance = { abs: 1e-8, rel: 1e-8 };
    expectClose(curve.controlPoints, controlPoints, tolerance);
    expectClose(
      u.map((each) => curve.derivativeAt(each, 3)),
      third,
      tolerance,
    );
    expectClose(
      u.map((each) => curve.derivativeCurve(3).at(each)),
      third,
      tolerance,
    );
  });
});
