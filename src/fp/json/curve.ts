import { chain } from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import { ArgumentError, NdError } from '../../array/index.js';
import { describe } from '../../core/errors.js';
import { BSpline } from '../../splines/index.js';
import { failure, Refusal, unexpected } from './failure.js';

/** A curve as plain data, for `JSON.stringify`. @category Codecs */
export interface BSplineJson {
  /** What it holds. */
  readonly type: 'BSpline';
  /** The version of this form. Any other is refused. */
  readonly version: 1;
  /** The degree of the polynomial pieces. */
  readonly degree: number;
  /** The length of the vectors, or `null` for a curve of numbers. */
  readonly dimension: number | null;
  /** Numbers, or lists of `dimension` numbers. */
  readonly controlPoints: readonly (number | readonly number[])[];
  /** As many as the control points plus the degree plus 1. */
  readonly knots: readonly number[];
}

const Tag = t.type({ type: t.literal('BSpline'), version: t.unknown });
const Fields = t.type(
  {
    type: t.literal('BSpline'),
    version: t.literal(1),
    degree: t.number,
    dimension: t.union([t.number, t.null]),
    controlPoints: t.array(t.union([t.number, t.array(t.number)])),
    knots: t.array(t.number),
  },
  'BSplineJson',
);

function validate(input: unknown, context: t.Context): t.Validation<BSpline> {
  // Another version may have other fields, so nothing else is said about it.
  if (Tag.is(input) && input.version !== 1)
    return failure(unexpected(['version'], input.version, 'version 1'), context);
  return chain(({ degree, dimension, controlPoints, knots }: BSplineJson): t.Validation<BSpline> => {
    try {
      const curve = new BSpline(degree, controlPoints, { knots, dimension: dimension ?? undefined });
      if (curve.dimension === (dimension ?? undefined)) return t.success(curve);
      return failure(new Refusal([], input, 'a curve of vectors needs its dimension'), context);
    } catch (error) {
      if (error instanceof NdError) return failure(new Refusal([], input, error.message), context);
      throw error;
    }
  })(Fields.validate(input, context));
}

function write(curve: unknown): BSplineJson {
  if (!(curve instanceof BSpline)) throw new ArgumentError(`expected a BSpline, not ${describe(curve)}`);
  return {
    type: 'BSpline',
    version: 1,
    degree: curve.degree,
    dimension: curve.dimension ?? null,
    controlPoints: curve.controlPoints.map((point) => (typeof point === 'number' ? point : point.toArray())),
    knots: curve.knots,
  };
}

/**
 * The io-ts codec between a curve and {@link BSplineJson}. Decoding checks all that the constructor checks, and gives
 * a `Left` where that would throw.
 *
 * @example
 * ```ts
 * import { BSplineFromJson } from 'ndfuse/fp';
 * import { BSpline } from 'ndfuse/splines';
 * const text = JSON.stringify(BSplineFromJson.encode(new BSpline(1, [0, 4])));
 * BSplineFromJson.decode(JSON.parse(text))._tag; // => 'Right'
 * ```
 * @category Codecs
 */
export const BSplineFromJson: t.Type<BSpline, BSplineJson, unknown> = new t.Type(
  'BSpline',
  (value): value is BSpline => value instanceof BSpline,
  validate,
  write,
);
