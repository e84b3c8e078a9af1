/* Tables of the roots of unity. */
import type { Float } from '../array/index.js';
import { sizeOf, type Shape } from '../core/view.js';
import { newSplit, type StoredSplit } from './split.js';

const tabulated = (length: number, value: (index: number) => number): Float64Array =>
  new Float64Array(length).map((_, index) => value(index));

/**
 * `exp(-2πi · power / n)` for the power of each row-major position, which must be from 0 to `n`. Angles are folded into
 * the first octant in whole numbers, so symmetries are exact. There each is a coarse angle plus a fine one, which takes
 * about √n calls of `sin`.
 */
export function roots(n: number, shape: Shape, dtype: Float, powerAt: (position: number) => number): StoredSplit {
  const unit = Math.PI / (4 * n);
  const step = n <= 256 ? 1 : Math.ceil(Math.sqrt(n));
  const [cosines, sines] = [Math.cos, Math.sin].map((f) =>
    tabulated(Math.floor(n / step) + 1, (k) => f(k * step * unit)),
  );
  const fineSines = tabulated(step, (k) => Math.sin(k * unit));
  const fineDrops = tabulated(step, (k) => 2 * Math.sin((k * unit) / 2) ** 2);

  const table = newSplit(shape, dtype);
  const [re, im] = [table.re.toTypedArray(), table.im.toTypedArray()];
  for (let position = 0, size = sizeOf(shape); position < size; position++) {
    let angle = 8 * powerAt(position);
    const isBelow = angle > 4 * n;
    if (isBelow) angle = 8 * n - angle;
    const isLeft = angle > 2 * n;
    if (isLeft) angle = 4 * n - angle;
    const isSteep = angle > n;
    if (isSteep) angle = 2 * n - angle;

    const coarse = Math.floor(angle / step);
    const fine = angle - coarse * step;
    const cosine = cosines[coarse] - (cosines[coarse] * fineDrops[fine] + sines[coarse] * fineSines[fine]);
    const sine = sines[coarse] + (cosines[coarse] * fineSines[fine] - sines[coarse] * fineDrops[fine]);
    const x = isSteep ? sine : cosine;
    const y = isSteep || angle === n ? cosine : sine;
    re[position] = isLeft ? -x : x;
    im[position] = isBelow ? y : 0 - y;
  }
  return table;
}
