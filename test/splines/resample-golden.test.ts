import { it } from 'vitest';
import { prefilter, resize, sample } from '../../src/splines/index.js';
import { arrayOf, expectClose, golden } from './support.js';

const operations = {
  prefilter: (x, { order }) => prefilter(x, { order }),
  sample: (x, { order, derivative }, { points }) => sample(x, arrayOf(points), { order, derivative }),
  resize: (x, { order, shape }) => resize(x, shape, { order }),
};

it.each(golden('spline-resample'))('$name', ({ params, inputs, expected, tolerance }) => {
  const result = operations[params.op](arrayOf(inputs.x), params, inputs);
  expectClose(result.shape, expected.y.shape);
  expectClose(result.toTypedArray(), expected.y.data, tolerance);
});
