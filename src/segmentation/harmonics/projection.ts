import { DTypeError, where, wrap, type Expr, type Float, type Position, type TinyVector } from '../../array/index.js';
import { checkRequiredOptions } from '../../core/checks.js';
import { checkArray, coordinatesOf, spacingOf, type Spacing } from '../labels/input.js';

/** Nearer to the centre than this, a voxel has no direction. */
const atCentre = 1e-10;

export function checkField(field: Expr): void {
  checkArray(field, 'the field');
  const { dtype, rank } = field;
  if (typeof dtype === 'string' || dtype.kind !== 'vector' || dtype.length !== rank || !dtype.dtype.startsWith('f')) {
    throw new DTypeError(`a field of rank ${rank} must hold float vectors of length ${rank}`);
  }
}

/**
 * The component of each vector along the direction from its voxel to `center`: positive where it points at the centre,
 * and 0 at the centre itself. `center` is in the unit of `spacing`. Lazy, and of any rank.
 *
 * @throws DTypeError unless the field holds float vectors as long as its rank.
 * @category Spherical harmonics
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { radialProjection } from 'ndfuse/segmentation';
 *
 * const field = array([[[0, 2], [0, 2], [0, 2]]]).pack();
 * radialProjection(field, { center: [0, 1] }).toArray(); // => [[2, 0, -2]]
 * ```
 */
export function radialProjection<T extends Float, N extends number>(
  field: Expr<TinyVector<T, NoInfer<N>>, N>,
  options: { readonly center: NoInfer<Position<N>>; readonly spacing?: Spacing<N> },
): Expr<T, N> {
  checkRequiredOptions(options, ['center', 'spacing']);
  checkField(field);
  const vectors: Expr<TinyVector<Float>> = field;
  const spacing = spacingOf(options.spacing, field.rank);
  const offsets = coordinatesOf(options.center, field.rank, 'the centre').map((at, axis): Expr<'f64'> => {
    const values = Float64Array.from({ length: vectors.shape[axis] }, (_, index) => at - index * spacing[axis]);
    return wrap(
      values,
      vectors.shape.map((extent, other) => (other === axis ? extent : 1)),
    );
  });
  const total = (terms: Expr<'f64'>[]): Expr<'f64'> => terms.reduce((sum, term) => sum.add(term));
  const along = total(offsets.map((offset, axis) => vectors.component(axis).cast('f64').mul(offset)));
  const distance = total(offsets.map((offset) => offset.square())).sqrt();
  return where(distance.lt(atCentre), 0, along.div(distance)).cast(field.dtype.dtype) as Expr<T, N>;
}
