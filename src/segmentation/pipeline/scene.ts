import {
  ArgumentError,
  type DTypeOf,
  type Expr,
  type Image,
  isImage,
  ShapeError,
  type NdArray,
  type Real,
  wrap,
} from '../../array/index.js';
import { gaussian } from '../../filters/index.js';
import { checkReal, type Spacing, spacingOf } from '../labels/input.js';
import { type Lattice, triple, type Triple, Volume } from './volume.js';

export type Stack = Expr<'f32', 3>;

/** Intensities with the positions of their voxels. */
export interface Scene {
  readonly data: NdArray<'f32', 3>;
  readonly lattice: Lattice;
}

/** Checks a volume and finds its voxel size. */
export function volumeInput(
  input: Expr<Real, 3> | Image<Real, 3>,
  spacing: Spacing<3> | undefined,
): { data: Expr<Real, 3>; lattice: Lattice } {
  const { data, ...meaning } = isImage(input) ? input : { data: input, axes: undefined, spacing: undefined };
  checkReal(data, 'the volume');
  if (data.rank !== 3)
    throw new ShapeError(`the volume must have the axes z, y and x, not the shape [${data.shape.join(', ')}]`);
  if (/[TCS]/.test(meaning.axes ?? ''))
    throw new ShapeError(`the volume must have the axes z, y and x, not ${meaning.axes}`);
  if (!data.isFinite().all()) throw new ArgumentError('the volume has values that are NaN or infinite');
  return {
    data,
    lattice: { shape: data.shape, spacing: triple(spacingOf(spacing ?? meaning.spacing, 3)), origin: [0, 0, 0] },
  };
}

export const stackOf = <A extends Float32Array | Uint32Array>(values: A, { shape }: Lattice): NdArray<DTypeOf<A>, 3> =>
  wrap(values, triple(shape));

export const volumeOf = (x: Stack, lattice: Lattice): Volume => new Volume(x.toTypedArray(), lattice);

/** A Gaussian of `sigma` micrometres. Beyond the length of an axis, more would only cost time. */
export function blur({ data, lattice }: Scene, sigma: number): Stack {
  const [z, y, x] = lattice.spacing.map((side, axis) => Math.min(sigma / side, lattice.shape[axis]));
  return gaussian(data, [z, y, x], { boundary: 'reflect' });
}

/** The share of white noise, in standard deviations, that {@link blur} leaves. */
export const noiseGain = ({ spacing }: Lattice, sigma: number): number =>
  Math.sqrt(spacing.reduce((gain, side) => gain * Math.min(1, side / (2 * Math.sqrt(Math.PI) * sigma)), 1));

/**
 * Maps the intensities, which must differ, onto 0..1, so that 32 bits hold them whatever their scale and offset. Blocks
 * of voxels are averaged, along each axis as long as `least` of them still span the diameter.
 */
export function sceneOf(x: Expr<Real, 3>, spacing: Triple, diameter: number, least: number): Scene {
  const [a, b, c] = spacing.map((side, axis) =>
    Math.max(1, Math.min(Math.floor(diameter / side / least), x.shape[axis] >> 2)),
  );
  const factors = [a, b, c];
  const [depth, height, width] = factors.map((factor, axis) => Math.floor(x.shape[axis] / factor));
  const lattice: Lattice = {
    shape: [depth, height, width],
    spacing: triple(spacing.map((side, axis) => side * factors[axis])),
    origin: spacing.map((side, axis) => (side * (factors[axis] - 1)) / 2),
  };
  const exact = x.cast('f64');
  const lowest = exact.min();
  const floats = exact
    .sub(lowest)
    .div(exact.max() - lowest)
    .cast('f32');
  if (a * b * c === 1) return { data: floats.eval(), lattice };
  const blocks = floats.crop([0, 0, 0], [depth * a, height * b, width * c]).reshape([depth, a, height, b, width, c]);
  return { data: blocks.mean({ axes: [1, 3, 5] }).eval(), lattice };
}
