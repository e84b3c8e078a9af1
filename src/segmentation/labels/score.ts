import { ArgumentError, type Expr, type Real } from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { checkSameShape, labelValues } from './input.js';
import { bestMatching } from './matching.js';
import { renumber } from './renumber.js';

/**
 * A found object and the true object that it stands for, by their labels.
 *
 * @category Labels
 */
export interface Match {
  /** The label of the found object. */
  readonly found: number;
  /** The label of the true one. */
  readonly truth: number;
  /** Intersection over union. */
  readonly iou: number;
}

/**
 * How well found objects agree with true ones. A ratio with nothing to count is 1, as nothing was got wrong.
 *
 * @category Labels
 */
export interface Score {
  /** The number of true objects. */
  readonly trueCount: number;
  /** The number of found objects. */
  readonly foundCount: number;
  /** In the order of the true labels. */
  readonly matches: readonly Match[];
  /** The share of the found objects that are matched. */
  readonly precision: number;
  /** The share of the true objects that are matched. */
  readonly recall: number;
  /** Twice the matches over the true and found objects together. */
  readonly f1: number;
  /** Over the matches; 0 if there are none. */
  readonly meanIou: number;
}

const ratio = (part: number, whole: number): number => (whole === 0 ? 1 : part / whole);

/**
 * Matches found and true objects one to one where their intersection over union reaches `iou` (0.5 by default).
 * Objects at the edge count like any other, and the label values do not matter. The number of matches is the greatest
 * possible, and among such matchings the sum of the overlaps is the greatest.
 *
 * @throws ShapeError if the shapes differ.
 * @throws ArgumentError if `iou` is not above 0 and at most 1, or a label is not a whole number from 0 to 2^32 - 1.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { scoreLabels } from 'ndfuse/segmentation';
 *
 * scoreLabels(array([1, 1, 0, 2, 0], 'u8'), array([7, 7, 7, 0, 9], 'u8')).f1; // => 0.5
 * ```
 */
export function scoreLabels<N extends number>(
  found: Expr<Real, N>,
  truth: Expr<Real, NoInfer<N>>,
  options: { readonly iou?: number } = {},
): Score {
  checkOptions(options, ['iou']);
  const { iou = 0.5 } = options;
  if (!(iou > 0 && iou <= 1)) throw new ArgumentError(`iou must be above 0 and at most 1, not ${String(iou)}`);
  const ours = renumber(labelValues(found, 'the found labels'));
  const theirs = renumber(labelValues(truth, 'the true labels'));
  checkSameShape(found, 'the found labels', truth, 'the true labels');

  const ourSizes = new Float64Array(ours.originals.length);
  const theirSizes = new Float64Array(theirs.originals.length);
  const overlaps = new Map<number, number>();
  for (let i = 0; i < ours.ids.length;) {
    const a = ours.ids[i];
    const b = theirs.ids[i];
    const first = i++;
    while (i < ours.ids.length && ours.ids[i] === a && theirs.ids[i] === b) i++;
    ourSizes[a] += i - first;
    theirSizes[b] += i - first;
    const pair = a * theirSizes.length + b;
    if (a !== 0 && b !== 0) overlaps.set(pair, (overlaps.get(pair) ?? 0) + i - first);
  }

  const pairs = Array.from(overlaps, ([pair, shared]) => {
    const [row, column] = [Math.floor(pair / theirSizes.length), pair % theirSizes.length];
    const overlap = shared / (ourSizes[row] + theirSizes[column] - shared);
    return { row, column, overlap, cost: 1 - overlap };
  }).filter(({ overlap }) => overlap >= iou);
  const matches = bestMatching(pairs, ourSizes.length, theirSizes.length).map(({ row, column, overlap }): Match => ({
    found: ours.originals[row],
    truth: theirs.originals[column],
    iou: overlap,
  }));

  const [foundCount, trueCount] = [ourSizes.length - 1, theirSizes.length - 1];
  return {
    trueCount,
    foundCount,
    matches: matches.sort((a, b) => a.truth - b.truth),
    precision: ratio(matches.length, foundCount),
    recall: ratio(matches.length, trueCount),
    f1: ratio(2 * matches.length, trueCount + foundCount),
    meanIou: matches.reduce((sum, match) => sum + match.iou, 0) / Math.max(matches.length, 1),
  };
}
