// Which coefficients along one axis a position reads, and with what weights.
import { array, gather, where, wrap, zeros, type Expr, type Float } from '../../array/index.js';
import { periodOf } from '../../core/boundary.js';
import { tablesOf } from '../kernel.js';
import { differentiate } from '../polynomial.js';
import { marginOf } from './prefilter.js';
import { reachOf, type Samples, type Scheme } from './scheme.js';

/** One tap by its number, or all of them along the first axis of this rank. */
export type Choice = number | { readonly rank: number };

export interface Tap {
  readonly index: Expr<'i32'>;
  readonly weight: Samples;
}

export interface Taps {
  readonly count: number;
  readonly tap: (choice: Choice) => Tap;
  /** Where only the constant of the boundary counts, and the weights would give it with a rounding error. */
  readonly isFar?: Expr<'bool'>;
}

const alongTaps = (values: number[], rank: number, dtype: Float | 'i32'): Expr =>
  array(values, dtype).reshape([values.length, ...new Array<number>(rank - 1).fill(1)]);

const stepped = (start: Expr<'i32'>, steps: number[], choice: Choice): Expr<'i32'> =>
  typeof choice === 'number'
    ? start.add(BigInt(steps[choice]))
    : start.add(alongTaps(steps, choice.rank, 'i32') as Expr<'i32'>);

/** `pieces[tap]` is a polynomial; a tap without one weighs nothing. */
function weightAt(fraction: Samples, pieces: (readonly number[])[], choice: Choice, precision: Float): Samples {
  const coefficient = (power: number): Samples =>
    (typeof choice === 'number'
      ? (pieces[choice][power] ?? 0)
      : alongTaps(
          pieces.map((piece) => piece[power] ?? 0),
          choice.rank,
          precision,
        )) as Samples;
  // At least one product, so that a position that is NaN gives NaN.
  const top = Math.max(2, ...pieces.map((piece) => piece.length)) - 1;
  let weight = fraction.mul(coefficient(top)).add(coefficient(top - 1));
  for (let power = top - 2; power >= 0; power--) weight = weight.mul(fraction).add(coefficient(power));
  return weight;
}

/**
 * Beyond the ends of a constant continuation, coefficients differ from the constant by a sum of powers of the poles.
 * So the one `m` places on is a mix of `poles.length` neighbouring ones: entry `reach + m` of each list has its share.
 */
function extrapolation(poles: readonly number[], reach: number): Float64Array[] {
  const count = poles.length;
  const vanishing = poles.reduce((product, z) => [0, ...product].map((term, i) => term - z * (product[i] ?? 0)), [1]);
  const shares = poles.map(() => new Float64Array(2 * reach + 1));
  let mix = poles.map((_, i): number => (i === 0 ? 1 : 0));
  for (let m = 0; m < reach; m++) {
    mix.forEach((share, i) => {
      shares[i][reach + m] = share;
      if (m >= count) shares[count - 1 - i][reach + count - 1 - m] = share;
    });
    mix = mix.map((_, i, last) => (last[i - 1] ?? 0) - last[count - 1] * vanishing[i]);
  }
  return shares;
}

/** In samples: above the rounding error of a rotated position in a large image, and far below any intended shift. */
const roundingError = 2 ** -36;

/**
 * The sample that a position is measured from, and its offset from there. At order 1, a position within rounding error
 * of a sample is on it. Otherwise a NaN beside the sample would get a tiny weight, and spoil the result.
 */
function locate(position: Expr<'f64'>, order: number): { cell: Expr<'f64'>; offset: Expr<'f64'> } {
  const shift = order === 1 ? roundingError : order % 2 === 0 ? 0.5 : 0;
  const cell = (shift === 0 ? position : position.add(shift)).floor();
  const offset = position.sub(cell);
  return { cell, offset: order === 1 ? where(offset.lt(roundingError), 0, offset) : offset };
}

/** @param length - Of the coefficients along the axis, margins included. */
export function tapsAt(position: Expr<'f64'>, length: number, derivative: number, scheme: Scheme): Taps {
  const { order, poles, boundary, precision } = scheme;
  const { weights } = tablesOf(order);
  const pieces = weights.map((_, tap) => {
    let piece = weights.map((row) => row[tap]);
    for (let step = 0; step < Math.min(derivative, order + 1); step++) piece = differentiate(piece);
    return piece;
  });
  const period = periodOf(boundary, length);
  const reach = poles.length > 0 ? reachOf(poles[0], precision) + 2 * order : 2;
  const t = period === undefined ? position.clip(-reach - 2 * order, length + reach) : position;
  const { cell, offset } = locate(t, order);
  const fraction = offset.cast(precision) as Samples;
  const first = cell.add(marginOf(scheme) - Math.floor(order / 2));
  const steps = pieces.map((_, tap) => tap);

  if (period !== undefined) {
    const phase = first.sub(first.div(period).floor().mul(period));

    const start = phase.clip(0, period - 1).cast('i32');
    // One period is subtracted from each step, so that adding it cannot overflow i32.
    const backwards = steps.map((step) => (step % period) - period);
    const tap = (choice: Choice): Tap => {
      const ahead = stepped(start, backwards, choice);
      const index = where(ahead.lt(0n), ahead.add(BigInt(period)), ahead);
      const turn = BigInt(boundary === 'mirror' ? period : period - 1);
      return {
        index: boundary === 'cyclic' ? index : index.minimum(index.neg().add(turn)),
        weight: weightAt(fraction, pieces, choice, precision),
      };
    };
    return { count: order + 1, tap };
  }

  if (poles.length === 0) {
    const tap = (choice: Choice): Tap => ({
      index: stepped(first.cast('i32'), steps, choice).clip(0n, BigInt(length - 1)),
      weight: weightAt(fraction, pieces, choice, precision),
    });
    return { count: order + 1, tap };
  }

  // The taps stop at the end of the margin, and their weights extrapolate from there.
  const count = order + poles.length;
  const places = Array.from({ length: count }, (_, tap) => tap);
  const start = first.clip(0, length - count);
  const beyond = first.sub(start);
  const row = beyond.clip(-reach, reach).add(reach).cast('i32');
  const shares = extrapolation(poles, reach).map((table) => gather(wrap(table), row).cast(precision) as Samples);
  // At a whole position in the margin the spline is the constant itself.
  const constantPieces = places.map((tap) => [derivative === 0 ? (weights[0][tap] ?? 0) : 0]);
  const constantShare = shares
    .reduce((sum, share) => sum.add(share))
    .neg()
    .add(1);
  const tap = (choice: Choice): Tap => ({
    index: stepped(start.cast('i32'), places, choice),
    weight: shares.reduce(
      (sum, share, i) => {
        const shifted = places.map((place) => pieces[place - i] ?? []);
        return sum.add(share.mul(weightAt(fraction, shifted, choice, precision)));
      },
      constantShare.mul(weightAt(fraction, constantPieces, choice, precision)),
    ),
  });
  return { count, tap, isFar: boundary === 'value' ? beyond.abs().ge(reach) : undefined };
}

export function weighed(values: Samples, weight: Samples, { order, isExact }: Scheme): Samples {
  // The weight is 1, or else 0 for a derivative and NaN for a position that is NaN.
  if (isExact) return where(weight.eq(1), values, zeros([], values.dtype));
  // Linear interpolation is local, so there a sample that weighs nothing must not count even if it is NaN.
  return order === 1 ? where(weight.eq(0), 0, values.mul(weight)) : values.mul(weight);
}
