/* Which frequency stands where in a spectrum. */
import type { AxesProblem, HalfExtent } from '../../types/spectra.js';
import type { AnyOf, Joint } from '../../types/unions.js';
import {
  roll,
  zeros,
  type Dims,
  type Elem,
  type Expr,
  type Float,
  type NdArray,
  type Ok,
  type Rank,
} from '../array/index.js';
import { checkFinite, checkWhole } from '../core/checks.js';
import { ArgumentError, describe, DTypeError } from '../core/errors.js';
import { checkOperand } from '../core/operands.js';
import { checkAxes } from './options.js';
import { halfLength } from './transform.js';

function frequencies(isHalf: boolean, given: unknown, d: unknown = 1, dtype: unknown = 'f64'): NdArray<Float> {
  const n = checkWhole(given, 'n', 1);
  if (checkFinite(d, 'd') === 0) throw new ArgumentError('d cannot be 0');
  if (dtype !== 'f32' && dtype !== 'f64') throw new DTypeError(`frequencies are f32 or f64, not ${describe(dtype)}`);
  const result = zeros([isHalf ? halfLength(n) : n], dtype);
  const [values, unit] = [result.toTypedArray(), 1 / (n * Number(d))];
  for (let k = 0; k < values.length; k++) values[k] = (isHalf || 2 * k < n ? k : k - n) * unit;
  return result;
}

/**
 * The frequency of each entry of an {@link fft} of `n` samples that are `d` apart, in cycles for each unit of `d`.
 *
 * @signature (n: number, d?: number, dtype?: T): NdArray<T, 1>
 * @throws ArgumentError unless `n` is a whole number from 1 up and `d` is finite and not 0; DTypeError unless `dtype`
 * is a float.
 * @example
 * ```ts
 * import { fftFreq } from 'ndfuse/fft';
 * fftFreq(4, 0.5).toArray(); // => [0, 0.5, -1, -0.5]
 * ```
 * @category Frequencies
 */
export function fftFreq<Length extends number, T extends Float = 'f64'>(
  n: Length,
  d?: number,
  dtype?: T,
): NdArray<NoInfer<T>, 1, [Length]>;
export function fftFreq(n: unknown, d?: unknown, dtype?: unknown): NdArray {
  return frequencies(false, n, d, dtype);
}

/**
 * The frequency of each entry of an {@link rfft} of `n` samples that are `d` apart, in cycles for each unit of `d`.
 *
 * @signature (n: number, d?: number, dtype?: T): NdArray<T, 1>
 * @throws ArgumentError unless `n` is a whole number from 1 up and `d` is finite and not 0; DTypeError unless `dtype`
 * is a float.
 * @example
 * ```ts
 * import { rfftFreq } from 'ndfuse/fft';
 * rfftFreq(4, 0.5).toArray(); // => [0, 0.5, 1]
 * ```
 * @category Frequencies
 */
export function rfftFreq<Length extends number, T extends Float = 'f64', Now = unknown>(
  n: Length,
  d?: number,
  dtype?: T,
): NdArray<NoInfer<T>, 1, [HalfExtent<Length, Now>]>;
export function rfftFreq(n: unknown, d?: unknown, dtype?: unknown): NdArray {
  return frequencies(true, n, d, dtype);
}

/** One axis, a list of them, or none for all. @category Options */
export type ShiftAxes = number | readonly number[] | undefined;

type Checked<Axes, N extends Rank> = Ok<AxesProblem<Axes extends number ? [Axes] : Axes, N>, Axes>;

function shifted(given: unknown, axes: unknown, sign: 1 | -1): Expr {
  const x = checkOperand(given);
  const chosen = axes === undefined ? undefined : checkAxes(typeof axes === 'number' ? [axes] : axes, x.rank);
  return roll(
    x,
    x.shape.map((extent, axis) => (chosen?.includes(axis) === false ? 0 : sign * Math.floor(extent / 2))),
  );
}

/**
 * Moves frequency 0 to the middle of some axes, all by default, so that the frequencies ascend. It is lazy.
 *
 * @signature (x: Expr<T, N, S>, axes?: Axis<N> | Axis<N>[]): Expr<T, N, S>
 * @throws AxisError for an axis that is out of range or repeated.
 * @example
 * ```ts
 * import { fftFreq, fftShift } from 'ndfuse/fft';
 * fftShift(fftFreq(5, 0.2)).toArray(); // => [-2, -1, 0, 1, 2]
 * ```
 * @category Frequencies
 */
export function fftShift<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const Axes extends ShiftAxes = undefined,
  Self = never,
  Now = unknown,
>(x: AnyOf<T, N, S, Self, Now>, axes?: Checked<Axes, N>): Expr<T, N, Joint<N, S, Self, Now>>;
export function fftShift(x: unknown, axes?: unknown): Expr {
  return shifted(x, axes, 1);
}

/**
 * The inverse of {@link fftShift}, from which it differs for odd lengths. It is lazy.
 *
 * @signature (x: Expr<T, N, S>, axes?: Axis<N> | Axis<N>[]): Expr<T, N, S>
 * @throws AxisError for an axis that is out of range or repeated.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { ifftShift } from 'ndfuse/fft';
 * ifftShift(array([-2, -1, 0, 1, 2])).toArray(); // => [0, 1, 2, -2, -1]
 * ```
 * @category Frequencies
 */
export function ifftShift<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const Axes extends ShiftAxes = undefined,
  Self = never,
  Now = unknown,
>(x: AnyOf<T, N, S, Self, Now>, axes?: Checked<Axes, N>): Expr<T, N, Joint<N, S, Self, Now>>;
export function ifftShift(x: unknown, axes?: unknown): Expr {
  return shifted(x, axes, -1);
}
