import { ArgumentError, type Expr, type Real } from '../../array/index.js';
import { realValues } from './input.js';

const floatBins = 256;
/** Integers get a bin each as long as they span no more than this. */
const mostIntegerBins = 2 ** 20;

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
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < least && value > -Infinity) least = value;
    if (value > greatest && value < Infinity) greatest = value;
  }
  if (least > greatest) throw new ArgumentError('otsu needs at least one finite value');
  if (least === greatest) return least;

  const exact = whole && greatest - least < mostIntegerBins;
  const width = exact ? 1 : greatest / floatBins - least / floatBins;
  const counts = new Float64Array(exact ? greatest - least + 1 : floatBins);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value >= least && value <= greatest) counts[Math.min(((value - least) / width) | 0, counts.length - 1)]++;
  }
  return least + (bestSplit(counts) + (exact ? 0 : 0.5)) * width;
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
