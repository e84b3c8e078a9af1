// Without the compiler anything can arrive in any place. It must give a result or one of our errors, and write nothing.
import { expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import * as f from '../../src/filters/index.js';
import * as F from '../../src/fp/index.js';
import * as s from '../../src/splines/index.js';

const x = nd.array([4, 1, 1, 3]).reshape([2, 2]);
const out = nd.zeros([2, 2]);
const curve = new s.BSpline(1, [0, 4]);
const edge = { boundary: 'value', value: 1 };
const linear = { ...edge, spacing: 1, dtype: 'f64' };
const progress = { onProgress() {}, signal: new AbortController().signal };

const calls = {
  gaussian: [f.gaussian, x, 1, { ...linear, order: 1, method: 'sampled' }],
  deriche: [f.deriche, x, 1, linear],
  localSum: [f.localSum, x, 3, linear],
  convolveFull: [f.convolveFull, x, x, { dtype: 'f64' }],
  correlate1d: [f.correlate1d, x, [1, 2], 0],
  median: [f.median, x, 3, { ...edge, spacing: 1 }],
  centralDifference: [f.centralDifference, x, 0, { derivative: 1, accuracy: 2 }],
  conjugateGradient: [f.conjugateGradient, (u) => u.mul(2), x, { tolerance: 0.1, maxIterations: 3, ...progress }],
  apply: [(...args) => new f.LocalSumFilter(3).apply(...args), x, { out, spacing: 1, dtype: 'f64', ...progress }],
  resize: [s.resize, x, [3, 3], { ...edge, order: 1 }],
  sample: [s.sample, x, [[0, 1]], { order: 1, derivative: 0, prefilter: true }],
  BSpline: [(...args) => new s.BSpline(...args), 1, [0, 1], { knots: [0, 0, 1, 1] }],
  fitSplineToPointCloud: [s.fitSplineToPointCloud, curve, [0, 1], [1, 2]],
  histogram: [nd.histogram, x, { bins: 2, range: [0, 1], axis: 0 }],
  scatter: [nd.scatter, out, nd.indexSet([[0], [1]]), 1, { accumulate: true }],
  getMagma: [F.getMagma, 'add', x],
  equals: [F.getEq().equals, x, x],
  show: [F.getShow().show, x],
  encode: [F.arrayCodec().encode, x],
  'encoding a curve': [F.BSplineFromJson.encode, curve],
  decode: [(codec) => F.decode(codec)([1]), F.arrayCodec()],
};
const strangers = [null, NaN, -7, 1.5, 1e15, 2n, '2', {}, [], ['a'], Array(2), Symbol(), Object.create(null)];

/** The arguments, with the stranger in each place and in each option in turn. */
const withStranger = (args, stranger) =>
  args.flatMap((arg, i) => [
    args.with(i, stranger),
    ...(arg.constructor === Object ? Object.keys(arg).map((key) => args.with(i, { ...arg, [key]: stranger })) : []),
  ]);

it.each(Object.entries(calls))('%s answers any argument with a result or a typed error', (_, [call, ...args]) => {
  call(...args);
  let refused = 0;
  for (const changed of strangers.flatMap((stranger) => withStranger(args, stranger))) {
    out.assign(5);
    try {
      call(...changed);
    } catch (error) {
      refused++;
      expect(error).toBeInstanceOf(nd.NdError);
      expect([...out.toTypedArray()]).toEqual([5, 5, 5, 5]);
    }
  }
  expect(refused).toBeGreaterThanOrEqual(strangers.length);
});
