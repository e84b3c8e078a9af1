import { type Expr, type NdArray, type Real, ShapeError, take, wrap } from '../../array/index.js';
import { checkRank, wholeFrom } from '../edges/checks.js';
import { checkReal } from '../labels/input.js';

/**
 * A new matrix for each selected label, in ascending order of label, with that label's rows in their original order.
 * A label that no row has gives a matrix of no rows.
 *
 * @throws ShapeError unless there is one label for each row; ArgumentError unless `selected` holds whole numbers.
 * @category Profiles
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { collectSelectedClusterProfiles } from 'ndfuse/segmentation';
 *
 * const [ones] = collectSelectedClusterProfiles(array([[5], [6], [7]]), array([1, 0, 1], 'i32'), [1]);
 * ones.toArray(); // => [[5], [7]]
 * ```
 */
export function collectSelectedClusterProfiles<T extends Real>(
  profiles: Expr<T, 2>,
  labels: Expr<Real, 1>,
  selected: Iterable<number>,
): NdArray<T, 2>[] {
  checkReal(profiles, 'the profiles');
  checkRank(profiles, 'the profiles', 2);
  checkReal(labels, 'the labels');
  checkRank(labels, 'the labels', 1);
  if (labels.size !== profiles.shape[0]) {
    throw new ShapeError(`${profiles.shape[0]} profiles need as many labels, not ${labels.size}`);
  }
  const wanted = Array.from(selected, (label) => wholeFrom(0, label, 'a selected label')).sort((a, b) => a - b);
  const rowsOf = new Map<number, number[]>(wanted.map((label) => [label, []]));
  for (const [row, label] of labels.cast('f64').toTypedArray().entries()) rowsOf.get(label)?.push(row);
  return Array.from(rowsOf.values(), (rows) => take(profiles, wrap(Int32Array.from(rows)), 0).eval());
}
