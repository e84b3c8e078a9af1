import {
  ArgumentError,
  indices,
  isTinyVector,
  LimitError,
  limits,
  full,
  type Expr,
  type NdArray,
  type PerAxis,
} from '../../array/index.js';
import { checkFinite, checkOptions } from '../../core/checks.js';
import { showShape, sizeOf } from '../../core/view.js';
import { checkPerAxis } from '../options.js';

/** A sample that lies on the surface counts, though a radius such as 0.3 at a spacing of 0.1 is rounded. */
const slack = 1 + 1e-12;

/** The squared distance from the centre, in the least box that holds all samples within `radius`. */
export function squaredDistances(radius: number, spacing: readonly number[], most: number): Expr<'f64'> {
  if (checkFinite(radius, 'a radius') < 0) throw new ArgumentError(`a radius must not be negative, not ${radius}`);
  const reach = spacing.map((step) => Math.floor((radius * slack) / step));
  const shape = reach.map((samples) => 2 * samples + 1);
  if (sizeOf(shape) > most)
    throw new LimitError(`a ball of ${showShape(shape)} is beyond the limit of ${most} samples`);
  return indices(shape).reduce(
    (sum: Expr<'f64'>, index, axis) => sum.add(index.cast('f64').sub(reach[axis]).mul(spacing[axis]).square()),
    full(shape, 0, 'f64'),
  );
}

export const isWithin = (squares: Expr<'f64'>, radius: number): Expr<'bool'> => squares.le((radius * slack) ** 2);

function roundFootprint(radius: number, spacing: unknown, rank: number): NdArray<'bool'> {
  const steps = checkPerAxis(spacing, rank, 'spacing', 'finite and positive');
  return isWithin(squaredDistances(radius, steps, limits.taps), radius).eval();
}

/**
 * The footprint of the samples in a plane that are at most `radius` from the centre, in the unit of `spacing`.
 *
 * @throws ArgumentError for a negative radius or a bad spacing; LimitError beyond `limits.taps`.
 * @example
 * ```ts
 * import { disk } from 'ndfuse/filters';
 * disk(1).cast('u8').toArray(); // => [[0, 1, 0], [1, 1, 1], [0, 1, 0]]
 * ```
 * @category Rank filters
 */
export function disk(radius: number, options?: { readonly spacing?: PerAxis<2> | undefined }): NdArray<'bool', 2>;
export function disk(radius: number, options?: unknown): NdArray<'bool'> {
  return roundFootprint(radius, checkOptions(options, ['spacing']).spacing ?? 1, 2);
}

/**
 * The footprint of the samples that are at most `radius` from the centre, in the unit of `spacing`. It has rank 3, or
 * an axis for each entry of `spacing`.
 *
 * @signature (radius: number, options?: { spacing?: PerAxis<N> }): NdArray<'bool', N>
 * @throws ArgumentError for a negative radius or a bad spacing; LimitError beyond `limits.taps`.
 * @example
 * ```ts
 * import { ball } from 'ndfuse/filters';
 * ball(2, { spacing: [2, 0.5, 0.5] }).shape; // => [3, 9, 9]
 * ```
 * @category Rank filters
 */
export function ball(radius: number, options?: { readonly spacing?: number | undefined }): NdArray<'bool', 3>;
export function ball<const Steps extends Exclude<PerAxis<number>, number>>(
  radius: number,
  options: { readonly spacing: Steps | undefined },
): NdArray<'bool', Steps['length']>;
export function ball(radius: number, options?: unknown): NdArray<'bool'> {
  const { spacing = 1 } = checkOptions(options, ['spacing']);
  const isList = Array.isArray(spacing) || ArrayBuffer.isView(spacing) || isTinyVector(spacing);
  return roundFootprint(radius, spacing, isList ? (spacing as { length: number }).length : 3);
}
