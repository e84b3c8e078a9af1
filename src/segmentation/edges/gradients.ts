import { AxisError, type Expr, type Float, type FloatOf, pad, type Real, ShapeError } from '../../array/index.js';
import { checkReal } from '../labels/input.js';
import { checkRank, finite } from './checks.js';

/**
 * Central differences along one axis, of the volume mapped linearly onto 0 to 1. The two end slices copy their inner
 * neighbours, and a constant volume gives 0. The range of `x` is read now; the rest is lazy.
 *
 * @param direction - 0 for x (the last axis), 1 for y, 2 for z: the reverse of the array's order.
 * @param scaling - Multiplies the result, for instance by the inverse of the voxel size.
 * @throws AxisError for any other direction; ShapeError unless `x` has rank 3, and 3 samples along that axis.
 * @category Edges
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { calculateGradients } from 'ndfuse/segmentation';
 *
 * calculateGradients(array([[[0, 2, 4, 8]]]), 0).toArray(); // => [[[0.25, 0.25, 0.375, 0.375]]]
 * ```
 */
export function calculateGradients<T extends Real>(
  x: Expr<T, 3>,
  direction: 0 | 1 | 2,
  scaling?: number,
): Expr<FloatOf<T>, 3>;
export function calculateGradients(x: Expr<Real>, direction: number, scaling = 1): Expr {
  checkReal(x, 'the volume');
  checkRank(x, 'the volume', 3);
  finite(scaling, 'the scaling');
  if (![0, 1, 2].includes(direction)) {
    throw new AxisError(`the direction must be 0 (x), 1 (y) or 2 (z), not ${String(direction)}`);
  }
  const axis = 2 - direction;
  if (x.shape[axis] < 3) throw new ShapeError(`a gradient needs 3 samples along its axis, not ${x.shape[axis]}`);
  const values: Expr<Float> = x.toFloat();
  const { min, max } = x.size > 0 ? values.minmax() : { min: 0, max: 0 };
  const differences = values.sliceAlong(axis, '2:').sub(values.sliceAlong(axis, ':-2'));
  const ends = x.shape.map((_, other) => (other === axis ? 1 : 0));
  return pad(differences.div(max === min ? 1 : max - min).mul(scaling / 2), ends, { boundary: 'repeat' });
}
