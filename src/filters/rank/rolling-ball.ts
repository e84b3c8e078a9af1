/* The background under a rolling ball (Sternberg, 1983): an erosion by its lower half, which passes over most samples. */
import {
  ArgumentError,
  DTypeError,
  mapTiles,
  zeros,
  type Dims,
  type Expr,
  type Float,
  type FloatOf,
  type NdArray,
  type PerAxis,
  type Rank,
  type Real,
} from '../../array/index.js';
import { checkFinite, checkOptions } from '../../core/checks.js';
import { componentTypeOf, isComplexType } from '../../core/dtype.js';
import { dot, nextIndex, rowMajorStrides } from '../../core/view.js';
import { checkInput, checkPerAxis } from '../options.js';
import { isWithin, squaredDistances } from './footprints.js';

/** The options of {@link rollingBall}. @category Options */
export interface RollingBallOptions<N extends Rank = Rank> {
  /** The distance between samples, 1 by default. The radius is in its unit. */
  readonly spacing?: PerAxis<N> | undefined;
  /** The ball's radius along the values, in their unit: `radius` by default. Raise it for values that span thousands. */
  readonly height?: number | undefined;
}

type Floats = Float32Array | Float64Array;

const mostSamples = 2 ** 24;

/** A line through the ball along the last axis. */
interface Chord {
  /** Of its middle, counted from the corner of the ball's box. */
  readonly position: readonly number[];
  /** How far the surface lies above its lowest point, from the middle outwards. */
  readonly rises: Float64Array;
}

/** The lowest first. */
function chordsOf(squares: NdArray<'f64'>, radius: number, height: number): Chord[] {
  const share = squares.div(radius ** 2 || 1);
  const rises = share.neg().add(1).maximum(0).sqrt().neg().add(1).mul(height).toTypedArray();
  const within = isWithin(squares, radius).toTypedArray();
  const [last, strides] = [squares.rank - 1, rowMajorStrides(squares.shape)];
  const [reach, lines] = [squares.shape[last] >> 1, squares.shape.with(last, 1)];
  const [chords, line] = [[] as Chord[], lines.map(() => 0)];
  do {
    const middle = dot(line, strides) + reach;
    const length = within.subarray(middle, middle + reach + 1).lastIndexOf(1) + 1;
    if (length > 0) chords.push({ position: line.with(last, reach), rises: rises.subarray(middle, middle + length) });
  } while (nextIndex(line, lines));
  return chords.sort((a, b) => a.rises[0] - b.rises[0]);
}

/** For each sample with `reach` neighbours to either side in its row, the least of these. */
function rowMinima(samples: Floats, width: number, reach: number): Floats {
  const minima = samples.slice().fill(Infinity);
  for (let row = 0; row < samples.length; row += width) {
    for (let i = row + reach, least = row - 1; i < row + width - reach; i++) {
      // Only when the least sample has left the window is all of it searched.
      const from = least < i - reach ? (least = i - reach) : i + reach;
      for (let k = from; k <= i + reach; k++)
        if (samples[k] <= samples[least] || Number.isNaN(samples[least])) least = k;
      minima[i] = samples[least];
    }
  }
  return minima;
}

function roll(tile: NdArray<Float>, shape: readonly number[], chords: readonly Chord[]): NdArray<Float> {
  const [samples, strides, last] = [tile.toTypedArray(), rowMajorStrides(tile.shape), shape.length - 1];
  const minima = rowMinima(samples, tile.shape[last], chords[0].position[last]);
  const middles = Int32Array.from(chords, ({ position }) => dot(position, strides));
  const lowest = Float64Array.from(chords, ({ rises }) => rises[0]);
  const background = zeros([...shape], tile.dtype);
  const [results, lines] = [background.toTypedArray(), shape.with(last, 1)];
  const line = lines.map(() => 0);
  let [done, contact, contactRise] = [0, middles[0], 0];
  do {
    for (let corner = dot(line, strides), end = corner + shape[last]; corner < end; corner++) {
      // The ball most often touches where it touched last, which rules out most chords at once.
      let best = samples[corner + contact] + contactRise;
      if (Number.isNaN(best)) best = Infinity;
      for (let c = 0; c < middles.length; c++) {
        const middle = corner + middles[c];
        const least = minima[middle];
        if (!(least + lowest[c] < best)) continue;
        const { rises } = chords[c];
        for (let k = 0; k < rises.length && least + rises[k] < best; k++) {
          const at =
            samples[middle - k] < samples[middle + k] || Number.isNaN(samples[middle + k]) ? middle - k : middle + k;
          if (!(samples[at] + rises[k] < best)) continue;
          best = samples[at] + rises[k];
          contact = at - corner;
          contactRise = rises[k];
        }
      }
      results[done++] = best;
    }
  } while (nextIndex(line, lines));
  return background;
}

/**
 * The background of an image: at each position, the top of the highest ball that fits under the values there, as in
 * scikit-image. It is never above `x`, so `x.sub(rollingBall(x, 50))` is never negative. Choose a radius larger than the
 * objects. NaN samples are passed over. It is lazy, and runs in plain JavaScript, tile by tile. Integers give floats.
 *
 * @param radius - In the unit of `spacing`.
 * @throws ArgumentError for a negative radius or height, or a bad spacing; DTypeError for complex numbers; LimitError if
 * the ball's box has more than 2^24 samples.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { rollingBall } from 'ndfuse/filters';
 * rollingBall(array([10, 10, 90, 10, 10], 'u8'), 1).toArray(); // => [10, 10, 11, 10, 10]
 * ```
 * @category Rank filters
 */
export function rollingBall<T extends Real, N extends Rank, S extends Dims<N>>(
  x: Expr<T, N, S>,
  radius: number,
  options?: RollingBallOptions<NoInfer<N>>,
): Expr<FloatOf<T>, N, S>;
export function rollingBall(x: Expr<Real>, radius: number, options: RollingBallOptions = {}): Expr {
  if (isComplexType(componentTypeOf(checkInput(x)))) throw new DTypeError('a rolling ball needs real numbers');
  checkOptions(options, ['spacing', 'height']);
  const spacing = checkPerAxis(options.spacing ?? 1, x.rank, 'spacing', 'finite and positive');
  const squares = squaredDistances(radius, spacing, mostSamples).eval();
  const height = checkFinite(options.height ?? radius, 'height');
  if (height < 0) throw new ArgumentError(`height must not be negative, not ${height}`);
  const values: Expr<Float> = x.toFloat();
  if (x.size === 0 || x.rank === 0) return values;
  const chords = chordsOf(squares, radius, height);
  const reach = squares.shape.map((side) => side >> 1);
  return mapTiles(values, (tile, { shape }) => roll(tile, shape, chords), {
    reach,
    boundary: 'value',
    value: Infinity,
  });
}
