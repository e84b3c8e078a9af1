import { ArgumentError, hasDType, isExpr, type Expr, type Position, type Real } from '../../array/index.js';
import { checkOptions } from '../../core/checks.js';
import { describe } from '../../core/errors.js';
import { connectedComponents } from './components.js';
import { offsetOf, type Extents } from './grid.js';
import { checkSameShape, coordinatesOf, spacingOf, type Spacing } from './input.js';
import { accumulate } from './measure.js';
import { labelled, objectsOf, type BackgroundOptions, type Labelled } from './objects.js';

/**
 * How many spots lie in one object.
 *
 * @category Labels
 */
export interface SpotCount extends Labelled {
  /** 0 for an object without spots. */
  readonly count: number;
}

/** In voxels. */
function centresOf(spots: Expr<Real>): number[][] {
  const { shape, rank } = spots;
  const { ids, labels } = objectsOf(
    hasDType(spots, 'bool') ? connectedComponents(spots).labels : spots,
    {},
    'the spots',
  );
  const { voxels, moments } = accumulate(ids, labels.length, shape, undefined);
  return labels.map((_, index) => shape.map((_, axis) => moments[(index + 1) * rank + axis] / voxels[index + 1]));
}

/**
 * Counts the spots in each object, in the order of the labels. A spot belongs to the voxel nearest to its centre, so it
 * counts once at most.
 *
 * @param spots - An array of the labels' shape: the labels of the spots, as {@link localMaxima} gives them, or a `bool`
 * mask whose connected parts they are. Or a list of positions, in the unit of `spacing`.
 * @throws ShapeError if the spots have another shape or rank.
 * @throws ArgumentError if a label is not a whole number, or a position is not finite.
 * @category Labels
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { countSpots } from 'ndfuse/segmentation';
 *
 * const cells = array([1, 1, 1, 0, 2], 'u8');
 * countSpots(cells, array([9, 0, 8, 0, 0]).gt(5)).map(({ count }) => count); // => [2, 0]
 * ```
 */
export function countSpots<N extends number>(
  labels: Expr<Real, N>,
  spots: NoInfer<Expr<Real, N> | readonly Position<N>[]>,
  options?: BackgroundOptions & { readonly spacing?: Spacing<N> },
): SpotCount[];
export function countSpots(
  labels: Expr<Real>,
  spots: Expr<Real> | readonly Position<number>[],
  options: BackgroundOptions & { readonly spacing?: Spacing } = {},
): SpotCount[] {
  checkOptions(options, ['background', 'spacing']);
  const objects = objectsOf(labels, options);
  const shape: Extents = labels.shape;
  const spacing = spacingOf(options.spacing, shape.length);
  if (isExpr(spots)) checkSameShape(labels, 'the labels', spots, 'the spots');
  else if (!Array.isArray(spots))
    throw new ArgumentError(`the spots must be an array or a list of positions, not ${describe(spots)}`);
  const centres = isExpr(spots)
    ? centresOf(spots)
    : spots.map((spot) => coordinatesOf(spot, shape.length, 'a position').map((at, axis) => at / spacing[axis]));
  const counts = new Int32Array(objects.labels.length + 1);
  for (const centre of centres) {
    const voxel = centre.map(Math.round);
    if (voxel.every((at, axis) => at >= 0 && at < shape[axis])) counts[objects.ids[offsetOf(voxel, shape)]]++;
  }
  return objects.labels.map((label, index) => ({ ...labelled(label), count: counts[index + 1] }));
}
