/* What the values of one channel are within one object. */
import type { TinyVector } from '../../array/index.js';
import { selectRank } from '../../core/select-rank.js';
import { unravel, type Extents } from './grid.js';
import { pointOf } from './input.js';
import type { ObjectRuns } from './objects.js';

/**
 * The values of one channel within an object. A NaN among them makes every figure NaN.
 *
 * @category Labels
 */
export interface ChannelMeasurements<N extends number = number> {
  /** The sum of the values, whatever the spacing. */
  readonly sum: number;
  /** The sum over the number of voxels. */
  readonly mean: number;
  /** The least value. */
  readonly min: number;
  /** The greatest value. */
  readonly max: number;
  /** The standard deviation of the population: it divides by the number of voxels. */
  readonly std: number;
  /** Of an even number of voxels, the mean of the two middle values. */
  readonly median: number;
  /** The centre of mass, with the values as masses. It is not finite where they sum to 0. */
  readonly weightedCentroid: TinyVector<'f64', N>;
}

function medianOf(values: Float64Array, count: number): number {
  const middle = count >> 1;
  selectRank(values, middle, 0, count);
  if (count % 2 === 1) return values[middle];
  let below = -Infinity;
  for (let i = 0; i < middle; i++) if (values[i] > below) below = values[i];
  return below / 2 + values[middle] / 2;
}

/** `scratch` has room for the voxels of the object. */
export function measureChannel<N extends number>(
  channel: Float32Array | Float64Array,
  { starts, stops }: ObjectRuns,
  shape: Extents,
  spacing: readonly number[],
  scratch: Float64Array,
): ChannelMeasurements<N> {
  const position = new Int32Array(shape.length);
  const moments = spacing.map(() => 0);
  let count = 0;
  let sum = 0;
  let min = Infinity;
  let max = -Infinity;
  for (let run = 0; run < starts.length; run++) {
    let mass = 0;
    let lever = 0;
    for (let i = starts[run], stop = stops[run], along = 0; i < stop; i++, along++) {
      const value = (scratch[count++] = channel[i]);
      mass += value;
      lever += value * along;
      min = Math.min(min, value);
      max = Math.max(max, value);
    }
    sum += mass;
    unravel(starts[run], shape, position);
    for (let axis = 0; axis < moments.length; axis++)
      moments[axis] += mass * position[axis] + (axis === moments.length - 1 ? lever : 0);
  }
  const mean = sum / count;
  let squares = 0;
  for (let i = 0; i < count; i++) squares += (scratch[i] - mean) * (scratch[i] - mean);
  return {
    sum,
    mean,
    min,
    max,
    std: Math.sqrt(squares / count),
    median: Number.isNaN(min) ? NaN : medianOf(scratch, count),
    weightedCentroid: pointOf<N>(moments.map((moment, axis) => (spacing[axis] * moment) / sum)),
  };
}
