/* The public transforms along several axes. */
import type { IfGeneric } from '../../types/gates.js';
import type { FftnShape, IrfftnShape, RfftnShape } from '../../types/spectra.js';
import type { AnyOf, Joint, WithSelf } from '../../types/unions.js';
import type { Complex, ComplexOf, Dims, Elem, ElemOf, Expr, FloatOf, NdArray, Rank, RealOf } from '../array/index.js';
import { AxisError } from '../core/errors.js';
import { checkOperand } from '../core/operands.js';
import { allSteps, type FftList, type FftnOptions } from './options.js';
import { checkRealInput, type RealInput } from './real-input.js';
import { complexTransform, inverseRealTransform, realTransform, type Step } from './transform.js';

function atLeastOne(steps: Step[]): Step[] {
  if (steps.length === 0) throw new AxisError('a real transform needs at least one axis');
  return steps;
}

/**
 * The {@link fft} along several axes, all by default, as a new array.
 *
 * @signature (x: Expr<T, N>, options?: FftnOptions): NdArray<ComplexOf<T>, N>
 * @throws AxisError for an axis that is out of range or repeated; ArgumentError unless `s` has a whole number from 1
 * up for each axis; ShapeError if there is no `s` and an axis is too short.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { fftn } from 'ndfuse/fft';
 * fftn(array([[1, 2], [3, 4]])).real().toArray(); // => [[10, -2], [-4, 0]]
 * ```
 * @category Transforms
 */
export function fftn<
  T extends ElemOf<Complex>,
  N extends Rank,
  S extends Dims<N>,
  const Axes extends FftList = undefined,
  const Lengths extends FftList = undefined,
  Extra = [],
  Now = unknown,
>(
  x: Expr<T, N, S>,
  options?: FftnOptions<N, Axes, Lengths>,
  ...gate: IfGeneric<T, Extra>
): NdArray<T, N, FftnShape<N, S, NoInfer<Axes>, NoInfer<Lengths>, Now>>;
export function fftn<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const Axes extends FftList = undefined,
  const Lengths extends FftList = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  options?: FftnOptions<N, Axes, Lengths>,
): NdArray<ComplexOf<T>, N, FftnShape<N, Joint<N, S, Self, Now>, NoInfer<Axes>, NoInfer<Lengths>, Now>>;
export function fftn(given: unknown, options?: unknown): NdArray {
  const x = checkOperand(given);
  return complexTransform(x, allSteps(x, options, 'forward'), 'forward');
}

/**
 * The inverse of {@link fftn}, as a new array.
 *
 * @signature (x: Expr<T, N>, options?: FftnOptions): NdArray<ComplexOf<T>, N>
 * @throws AxisError for an axis that is out of range or repeated; ArgumentError unless `s` has a whole number from 1
 * up for each axis; ShapeError if there is no `s` and an axis is too short.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { ifftn } from 'ndfuse/fft';
 * ifftn(array([[10, -2], [-4, 0]])).real().toArray(); // => [[1, 2], [3, 4]]
 * ```
 * @category Transforms
 */
export function ifftn<
  T extends ElemOf<Complex>,
  N extends Rank,
  S extends Dims<N>,
  const Axes extends FftList = undefined,
  const Lengths extends FftList = undefined,
  Extra = [],
  Now = unknown,
>(
  x: Expr<T, N, S>,
  options?: FftnOptions<N, Axes, Lengths>,
  ...gate: IfGeneric<T, Extra>
): NdArray<T, N, FftnShape<N, S, NoInfer<Axes>, NoInfer<Lengths>, Now>>;
export function ifftn<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const Axes extends FftList = undefined,
  const Lengths extends FftList = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  options?: FftnOptions<N, Axes, Lengths>,
): NdArray<ComplexOf<T>, N, FftnShape<N, Joint<N, S, Self, Now>, NoInfer<Axes>, NoInfer<Lengths>, Now>>;
export function ifftn(given: unknown, options?: unknown): NdArray {
  const x = checkOperand(given);
  return complexTransform(x, allSteps(x, options, 'backward'), 'backward');
}

/**
 * The {@link fftn} of real numbers, as a new array. The last of the axes is halved, as in {@link rfft}.
 *
 * @signature (x: Expr<T, N>, options?: FftnOptions): NdArray<ComplexOf<T>, N>
 * @throws AxisError for an axis that is out of range or repeated; ArgumentError unless `s` has a whole number from 1
 * up for each axis; ShapeError if there is no `s` and an axis is too short; DTypeError for complex numbers.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { rfftn } from 'ndfuse/fft';
 * rfftn(zeros([6, 8], 'f32')); // NdArray<'c64', 2, [6, 5]>
 * ```
 * @category Transforms
 */
export function rfftn<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const Axes extends FftList = undefined,
  const Lengths extends FftList = undefined,
  Self = never,
  Now = unknown,
>(
  x: WithSelf<RealInput<T, N, Joint<N, S, Self, Now>>, Self, Now>,
  options?: FftnOptions<N, Axes, Lengths>,
): NdArray<ComplexOf<T>, N, RfftnShape<N, Joint<N, S, Self, Now>, NoInfer<Axes>, NoInfer<Lengths>, Now>>;
export function rfftn(given: unknown, options?: unknown): NdArray {
  const x = checkRealInput(given);
  return realTransform(x, atLeastOne(allSteps(x, options, 'forward')));
}

/**
 * The inverse of {@link rfftn}, as a new array. Give `s` wherever the last of the axes may have an odd length.
 *
 * @signature (x: Expr<T, N>, options?: FftnOptions): NdArray<RealOf<FloatOf<T>>, N>
 * @throws AxisError for an axis that is out of range or repeated; ArgumentError unless `s` has a whole number from 1
 * up for each axis; ShapeError if there is no `s` and an axis is too short.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { irfftn, rfftn } from 'ndfuse/fft';
 * const image = zeros([6, 9], 'f32');
 * irfftn(rfftn(image), { s: image.shape }); // NdArray<'f32', 2, [6, 9]>
 * ```
 * @category Transforms
 */
export function irfftn<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const Axes extends FftList = undefined,
  const Lengths extends FftList = undefined,
  Self = never,
  Now = unknown,
>(
  x: AnyOf<T, N, S, Self, Now>,
  options?: FftnOptions<N, Axes, Lengths>,
): NdArray<RealOf<FloatOf<T>>, N, IrfftnShape<N, Joint<N, S, Self, Now>, NoInfer<Axes>, NoInfer<Lengths>, Now>>;
export function irfftn(given: unknown, options?: unknown): NdArray {
  const x = checkOperand(given);
  return inverseRealTransform(x, atLeastOne(allSteps(x, options, 'backward', 'half')));
}
