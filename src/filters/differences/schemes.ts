/* The weights of finite differences, and their use along axes. */
import type { Boundary, Elem, Expr, Rank } from '../../array/index.js';
import { checkChoice } from '../../core/checks.js';
import { weightedSum, type Tap } from '../linear/taps.js';
import { refuseCrop, settingsOf, type FilterOptions, type ResultType } from '../options.js';
import { toResult, toWorking, type Field } from '../precision.js';

/** The options of all finite differences. @category Options */
export interface DifferenceOptions<
  T extends Elem = Elem,
  N extends Rank = Rank,
  D extends ResultType = undefined,
  Accuracy = 2 | 4,
> extends FilterOptions<T, N, D> {
  /** `'mirror'` by default. */
  readonly boundary?: Boundary | undefined;
  /** The power of the spacing with which the error falls, the lower one by default. */
  readonly accuracy?: Accuracy | undefined;
}

export type AnyOptions = DifferenceOptions<Elem, Rank, ResultType, number>;
export type Scheme = 'central' | 'forward' | 'backward';

/** By accuracy, then for derivatives 1 to 4: a divisor, followed by whole weights, which cancel exactly. */
type Table = Readonly<Record<number, readonly (readonly number[])[]>>;

export const central: Table = {
  2: [
    [2, -1, 0, 1],
    [1, 1, -2, 1],
    [2, -1, 2, 0, -2, 1],
    [1, 1, -4, 6, -4, 1],
  ],
  4: [
    [12, 1, -8, 0, 8, -1],
    [12, -1, 16, -30, 16, -1],
    [8, 1, -8, 13, 0, -13, 8, -1],
    [6, -1, 12, -39, 56, -39, 12, -1],
  ],
};

const forward: Table = {
  1: [
    [1, -1, 1],
    [1, 1, -2, 1],
    [1, -1, 3, -3, 1],
    [1, 1, -4, 6, -4, 1],
  ],
  2: [
    [2, -3, 4, -1],
    [1, 2, -5, 4, -1],
    [2, -5, 18, -24, 14, -3],
    [1, 3, -14, 26, -24, 11, -2],
  ],
};

/** The differences of one array under one set of options. */
export interface Differences {
  /** The derivative of this order along each of `axes` in turn, in the working dtype. */
  along(axes: readonly number[], derivative?: number): Field;
  /** A result in the dtype that was asked for. */
  finish(result: Expr): Expr;
}

export function differencesOf(x: Expr, options: AnyOptions, scheme: Scheme = 'central', more?: string): Differences {
  const settings = settingsOf(x, options, 'mirror', more ? ['accuracy', more] : ['accuracy']);
  refuseCrop(settings, 'a derivative');
  const table = scheme === 'central' ? central : forward;
  const accuracies = Object.keys(table).map(Number);
  const rows = table[checkChoice(options.accuracy ?? accuracies[0], accuracies, 'accuracy')];
  const direction = scheme === 'backward' ? -1 : 1;
  const field = toWorking(x, settings.dtype);
  return {
    along(axes, derivative = 1) {
      const [divisor, ...weights] = rows[derivative - 1];
      const before = scheme === 'central' ? weights.length >> 1 : 0;
      let taps: Tap[] = [{ offset: settings.spacing.map(() => 0), weight: 1 }];
      let scale = 1;
      for (const axis of axes) {
        taps = taps.flatMap(({ offset, weight }) =>
          weights.map((each, k) => ({
            offset: offset.with(axis, direction * (k - before) + 0),
            weight: weight * each * direction ** derivative,
          })),
        );
        scale *= divisor * settings.spacing[axis] ** derivative;
      }
      const sum = weightedSum(field, taps, settings);
      return scale === 1 ? sum : sum.mul(1 / scale);
    },
    finish: (result) => toResult(result, settings.dtype),
  };
}
