import { chain } from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import { NdError } from '../array/index.js';
import { BSpline } from '../splines/index.js';

/** A curve as plain data, for `JSON.stringify`. @category Codecs */
export interface BSplineJson {
  readonly type: 'BSpline';
  readonly version: 1;
  readonly degree: number;
  /** The length of the vectors, or `null` for a curve of numbers. */
  readonly dimension: number | null;
  readonly controlPoints: readonly (number | readonly number[])[];
  readonly knots: readonly number[];
}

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
  return chain(({ degree, dimension, controlPoints, knots }: BSplineJson): t.Validation<BSpline> => {
    try {
      const curve = new BSpline(degree, controlPoints, { knots, dimension: dimension ?? undefined });
      if (curve.dimension === (dimension ?? undefined)) return t.success(curve);
      return t.failure(input, context, 'a curve of vectors needs its dimension');
    } catch (error) {
      if (error instanceof NdError) return t.failure(input, context, error.message);
      throw error;
    }
  })(Fields.validate(input, context));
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
 * BSplineFromJson.decode(JSON.parse(text))._tag; // 'Right'
 * ```
 * @category Codecs
 */
export const BSplineFromJson: t.Type<BSpline, BSplineJson, unknown> = new t.Type(
  'BSpline',
  (value): value is BSpline => value instanceof BSpline,
  validate,
  (curve): BSplineJson => ({
    type: 'BSpline',
    version: 1,
    degree: curve.degree,
    dimension: curve.dimension ?? null,
    controlPoints: curve.controlPoints.map((point) => (typeof point === 'number' ? point : point.toArray())),
    knots: curve.knots,
  }),
);
