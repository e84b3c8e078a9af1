// Splines at scattered points and on a rotated grid, prefilter included.
import { load } from '../peers/build.js';

const { affineTransform, sample } = await load('./splines');

const rotation = [
  [0.36, 0.48, -0.8],
  [-0.8, 0.6, 0],
  [0.48, 0.64, 0.6],
];

export function scattered(x, unit) {
  const points = unit
    .cast('f64')
    .mul(x.shape[0] - 1)
    .eval();
  return () => sample(x, points).eval();
}

export const rotated = (x, order) => () => affineTransform(x, rotation, { order }).eval();
