import { hasDType, type Expr, type Real } from '../../array/index.js';
import { binned, finiteRange } from './bins.js';
import { realValues } from './input.js';

/** The means of the finite values up to a level and above it, both measured from `least`. */
function classMeans(values: Float32Array | Float64Array, least: number, level: number): [number, number] {
  let [sumBelow, below, sumAbove, above] = [0, 0, 0, 0];
  for (let i = 0; i < values.length; i++) {
    const value = values[i] - least;
    if (value > level && value < Infinity) {
      sumAbove += value;
      above++;
    } else if (value <= level && value >= 0) {
      sumBelow += value;
      below++;
    }
  }
  return [sumBelow / below, sumAbove / above];
}

/** The iteration ends by itself once no value changes its class, which takes a few dozen rounds. */
const mostRounds = 1000;

/**
 * The threshold of least cross entropy between the values and the means of their two classes (Li and Tam, 1998). It
 * lies lower than {@link otsu}'s where the bright class is widely spread. It is found by iteration from the mean, as in
 * scikit-image. NaN and infinities are left out. A constant array gives its value.
 *
 * @throws ArgumentError if no value is finite.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { thresholdLi } from 'ndfuse/segmentation';
 *
 * thresholdLi(array([1, 2, 2, 8, 9, 9], 'u8')); // => 3.866
 * ```
 */
export function thresholdLi(x: Expr<Real>): number {
  const values = realValues(x, 'the input of thresholdLi');
  const [least, greatest] = finiteRange(values, 'thresholdLi');
  if (least === greatest) return least;
  const tolerance = hasDType(x, 'f32', 'f64') ? 0 : 0.5;
  let [level] = classMeans(values, least, greatest - least);
  for (let round = 0, previous = Infinity; round < mostRounds && Math.abs(level - previous) > tolerance; round++) {
    const [dark, bright] = classMeans(values, least, level);
    if (!(dark > 0 && bright > dark)) break;
    [previous, level] = [level, (bright - dark) / (Math.log(bright) - Math.log(dark))];
  }
  return least + level;
}

/**
 * The threshold where the histogram lies farthest below the line from its peak to the end of its longer tail (Zack,
 * Rogers and Latt, 1977). It suits a few objects on much background. The bins are those of {@link otsu}.
 *
 * @throws ArgumentError if no value is finite.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { thresholdTriangle } from 'ndfuse/segmentation';
 *
 * thresholdTriangle(array([1, 1, 1, 1, 2, 2, 5, 9], 'u8')); // => 3
 * ```
 */
export function thresholdTriangle(x: Expr<Real>): number {
  const values = realValues(x, 'the input of thresholdTriangle');
  const { counts, middleOf } = binned(values, !hasDType(x, 'f32', 'f64'), 'thresholdTriangle');
  const peak = counts.reduce((best, count, bin) => (count > counts[best] ? bin : best), 0);
  const [end, step] = peak < counts.length - 1 - peak ? [counts.length - 1, -1] : [0, 1];
  const width = Math.abs(peak - end);
  let [best, deepest] = [end, -Infinity];
  for (let k = 0; k < width; k++) {
    const depth = counts[peak] * k - width * counts[end + step * k];
    if (depth > deepest) [best, deepest] = [end + step * k, depth];
  }
  return middleOf(best);
}
