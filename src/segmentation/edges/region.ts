import { ArgumentError, perAxis, type PerAxis } from '../../array/index.js';
import { showShape } from '../../core/view.js';
import type { Spacing } from '../labels/input.js';

/**
 * The voxel size, and a box to work in. Along each axis the box holds the indices from `floor(lower / spacing)` to
 * `floor(upper / spacing)`, both included and both clamped into the array.
 *
 * @category Edges
 */
export interface RegionOptions<N extends number = number> {
  /** 1 by default. */
  readonly spacing?: Spacing<N>;
  /** In the unit of `spacing`; 0 by default. */
  readonly lower?: NoInfer<PerAxis<N>>;
  /** In the unit of `spacing`; infinite by default. */
  readonly upper?: NoInfer<PerAxis<N>>;
}

/** The indices from `start` up to, but not including, `stop`. */
export interface Box {
  readonly start: number[];
  readonly stop: number[];
}

export function boxOf(shape: readonly number[], spacing: readonly number[], options: RegionOptions): Box {
  const lower = perAxis(options.lower ?? 0, shape.length, 'lower');
  const upper = perAxis(options.upper ?? Infinity, shape.length, 'upper');
  if (!lower.every((bound, axis) => bound <= upper[axis])) {
    throw new ArgumentError(`lower, ${showShape(lower)}, must be at most upper, ${showShape(upper)}`);
  }
  const indexAt = (bound: number, axis: number): number =>
    Math.min(Math.max(Math.floor(bound / spacing[axis]), 0), shape[axis] - 1);
  return {
    start: lower.map((bound, axis) => Math.max(indexAt(bound, axis), 0)),
    stop: upper.map((bound, axis) => indexAt(bound, axis) + 1),
  };
}
