import type { Expr, Real } from '../../array/index.js';
import { binned } from './bins.js';
import { realValues } from './input.js';

/** The last bin of the lower class, for the split with the greatest variance between the classes. */
function bestSplit(counts: Float64Array): number {
  let total = 0;
  let moment = 0;
  for (let bin = 0; bin < counts.length; bin++) {
    total += counts[bin];
    moment += bin * counts[bin];
  }
  let best = 0;
  for (let bin = 0, below = 0, momentBelow = 0, greatest = -1; bin < counts.length - 1; bin++) {
    below += counts[bin];
    momentBelow += bin * counts[bin];
    const above = total - below;
    const variance = below * above * (momentBelow / below - (moment - momentBelow) / above) ** 2;
    if (variance > greatest) [greatest, best] = [variance, bin];
  }
  return best;
}

export function otsuOf(values: Float32Array | Float64Array, whole: boolean): number {
  const { counts, middleOf } = binned(values, whole, 'otsu');
  return middleOf(bestSplit(counts));
}

/**
 * The threshold that best splits the values into two classes (Otsu, 1979): `x.gt(otsu(x))` is the bright class. As in
 * scikit-image, integers have a bin each and floats 256 bins. NaN and infinities are left out. A constant array gives
 * its value, and so an empty mask.
 *
 * @throws ArgumentError if no value is finite.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { otsu } from 'ndfuse/segmentation';
 *
 * otsu(array([1, 2, 2, 8, 9, 9], 'u8')); // => 2
 * ```
 */
export function otsu(x: Expr<Real>): number {
  return otsuOf(realValues(x, 'the input of otsu'), x.dtype !== 'f32' && x.dtype !== 'f64');
}
