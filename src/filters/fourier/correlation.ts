/*
 * Correlation as a product of spectra. That is cyclic, so the array is first continued by its boundary as far as the
 * kernel reaches, and then padded with zeros to a fast length. What wraps round is cut off.
 */
import { complex, hasDType, ones, pad, where, zeros, type Expr, type Float, type NdArray } from '../../array/index.js';
import { componentTypeOf } from '../../core/dtype.js';
import { range, type Shape } from '../../core/view.js';
import { fastLength, irfftn, rfftn } from '../../fft/index.js';
import { edgeAlong } from '../boundaries.js';
import { eachComponent } from '../components.js';
import type { Correlation } from '../linear/method.js';
import { checkRealKernel } from '../linear/weights.js';
import { extension, refuseCrop, type Edge } from '../options.js';
import { samplesBefore } from '../origin.js';
import { isWide, type Field } from '../precision.js';

type Reals = Expr<Float>;

export const floatsOf = (x: Expr): Float => (isWide(componentTypeOf(x)) ? 'f64' : 'f32');

/** The distance from 1 to the next float. */
export const epsilonOf = (dtype: Float): number => (dtype === 'f32' ? 2 ** -23 : 2 ** -52);

/** The axes that need a transform, with their lengths. These are even, which halves the work. */
export function transformFor(shape: Shape, sides: Shape): { axes: number[]; s: number[] } {
  const axes = range(shape.length).filter((axis) => sides[axis] > 1);
  return { axes, s: axes.map((axis) => 2 * fastLength(Math.ceil((shape[axis] + sides[axis] - 1) / 2))) };
}

function spectrumOf(x: Reals, transform: { axes: number[]; s: number[] }): NdArray<'c64' | 'c128'> {
  const shape = x.shape.map((extent, axis) => transform.s[transform.axes.indexOf(axis)] ?? extent);
  const padded = zeros(shape, x.dtype);
  padded
    .crop(
      shape.map(() => 0),
      x.shape,
    )
    .assign(x);
  return rfftn(padded, transform);
}

/** Gives a function from a continued array to the sums at the positions of `shape`. */
function slidingSums(weights: Reals, shape: Shape): (continued: Reals) => Reals {
  const transform = transformFor(shape, weights.shape);
  if (transform.axes.length === 0) return (continued) => continued.mul(weights).eval();
  const response = spectrumOf(weights, transform);
  return (continued) => {
    const spectrum = spectrumOf(continued, transform);
    spectrum.assign(spectrum.mul(response.conj()));
    return irfftn(spectrum, transform).crop(
      shape.map(() => 0),
      [...shape],
    );
  };
}

/** The axes under `'crop'` come last, so that their zeros also cover the corners. */
function continuation(x: Field, before: Shape, sides: Shape, edge: Edge): Field {
  const isCropped = (axis: number): number => +(edgeAlong(edge, axis).boundary === 'crop');
  const axes = range(x.rank).filter((axis) => sides[axis] > 1);
  const groups = edge.boundaries ? axes.sort((a, b) => isCropped(a) - isCropped(b)).map((axis) => [axis]) : [axes];
  return groups.reduce((y, group) => {
    const widths = (width: (axis: number) => number): number[] =>
      sides.map((_, k) => (group.includes(k) ? width(k) : 0));
    const around = { before: widths((k) => before[k]), after: widths((k) => sides[k] - 1 - before[k]) };
    return pad(y, around, extension(edgeAlong(edge, group[0])));
  }, x);
}

/** A sample that is not finite would spread over the whole array. It makes NaN of just the sums that it has a weight in. */
function confining(weights: Reals, shape: Shape): (continued: Reals) => Reals {
  const sums = slidingSums(weights, shape);
  return (lazy) => {
    const continued = lazy.eval();
    const isFinite = continued.isFinite();
    if (isFinite.all()) return sums(continued);
    const counts = slidingSums(weights.ne(0).cast('f64'), shape)(isFinite.not().cast('f64'));
    return where(counts.gt(0.5), NaN, sums(where(isFinite, continued, 0))).eval();
  };
}

/** The full weight over the weight that lands inside, or NaN where none does. It has extent 1 where it is constant. */
function cropFactors(weights: Reals, shape: Shape, before: Shape, edge: Edge): Reals {
  if (weights.lt(0).any()) refuseCrop(edge, 'a kernel with negative weights');
  const isCropped = (axis: number): boolean => edgeAlong(edge, axis).boundary === 'crop';
  const others = range(shape.length).filter((axis) => !isCropped(axis));
  const summed = weights.cast('f64').sum({ axes: others, keepDims: true }).eval();
  const total = summed.sum();
  if (total === 0) return ones([], weights.dtype);
  const extents = shape.map((extent, axis) => (isCropped(axis) ? extent : 1));
  const reach = before.map((count, axis) => (isCropped(axis) ? count : 0));
  const inside = continuation(ones(extents), reach, summed.shape, { boundary: 'value', value: 0 });
  const landed = slidingSums(summed, extents)(inside as Reals);
  return where(landed.gt(64 * epsilonOf('f64') * total), landed.div(total).pow(-1), NaN)
    .cast(weights.dtype)
    .eval();
}

export function prepareByFft(like: Field, { kernel, use, origin, edge }: Correlation): (x: Field) => Field {
  const { shape } = like;
  const given = checkRealKernel(kernel).cast(floatsOf(like));
  const centre = samplesBefore(given.shape, origin);
  const [weights, before] =
    use === 'correlate'
      ? [given.eval(), centre]
      : [
          range(like.rank)
            .reduce((y: Reals, axis) => y.flip(axis), given)
            .eval(),
          centre.map((count, axis) => given.shape[axis] - 1 - count),
        ];
  if (like.size === 0) return (x) => x;
  const sums = confining(weights, shape);
  const factors = edge.boundary === 'crop' ? cropFactors(weights, shape, before, edge) : undefined;
  return (x) => {
    const sum = eachComponent([continuation(x, before, weights.shape, edge)], ([z]) =>
      hasDType(z, 'c64', 'c128') ? complex(sums(z.real()), sums(z.imag())) : sums(z as Reals),
    ) as Field;
    return factors ? sum.mul(factors) : sum;
  };
}
