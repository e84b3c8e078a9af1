import {
  ArgumentError,
  isImage,
  ShapeError,
  wrap,
  type DTypeOf,
  type Expr,
  type Image,
  type NdArray,
  type Real,
} from '../../array/index.js';
import { showShape } from '../../core/view.js';
import { gaussian } from '../../filters/index.js';
import { checkReal, checkRealType, spacingOf, type Spacing } from '../labels/input.js';
import { sidesOf, triple, Volume, type Lattice, type Triple } from './volume.js';

export type Stack = Expr<'f32', 3>;

/** Intensities with the positions of their voxels. */
export interface Scene {
  readonly data: NdArray<'f32', 3>;
  readonly lattice: Lattice;
}

export function checkFinite(data: Expr<Real>): void {
  if (!data.isFinite().all()) throw new ArgumentError('the volume has values that are NaN or infinite');
}

type VolumeInput = Expr<Real> | (Omit<Image, 'data'> & { readonly data: Expr<Real> });

/** An input as a volume. An image is its only plane, 1 thick, so that volumes are areas. */
export interface Placed {
  readonly data: Expr<Real, 3>;
  readonly lattice: Lattice;
  /** That of the input. */
  readonly rank: 2 | 3;
  /** Whether the voxel size is known, and not just taken for 1. */
  readonly calibrated: boolean;
}

/** Checks the type and axes of an image or volume and finds its voxel size. It reads no values. */
export function placedVolume(input: VolumeInput, spacing: Spacing | undefined): Placed {
  const hasMeaning = (value: VolumeInput): value is Exclude<VolumeInput, Expr<Real>> => isImage(value);
  const { data, ...meaning } = hasMeaning(input) ? input : { data: input, axes: undefined, spacing: undefined };
  checkRealType(data, 'the volume');
  const { rank } = data;
  const wanted = 'the volume must have the axes y and x, or z, y and x';
  if (rank !== 2 && rank !== 3) throw new ShapeError(`${wanted}, not the shape ${showShape(data.shape)}`);
  if (/[TCS]/.test(meaning.axes ?? '')) throw new ShapeError(`${wanted}, not ${meaning.axes}`);
  const known = spacing ?? meaning.spacing;
  const volume = (rank === 2 ? data.expandDims(0) : data) as Expr<Real, 3>;
  return {
    data: volume,
    lattice: { shape: volume.shape, spacing: triple([1, ...spacingOf(known, rank)].slice(-3)), origin: [0, 0, 0] },
    rank,
    calibrated: known !== undefined,
  };
}

/** The same for a volume in memory, whose size and values it checks too. */
export function volumeInput(input: VolumeInput, spacing: Spacing | undefined): Placed {
  const placed = placedVolume(input, spacing);
  checkReal(placed.data, 'the volume');
  checkFinite(placed.data);
  return placed;
}

export const stackOf = <A extends Float32Array | Uint32Array>(values: A, { shape }: Lattice): NdArray<DTypeOf<A>, 3> =>
  wrap(values, triple(shape));

export const volumeOf = (x: Stack, lattice: Lattice): Volume => new Volume(x.toTypedArray(), lattice);

/** A Gaussian of `sigma` micrometres. Beyond the length of an axis, more would only cost time. */
export function blur({ data, lattice }: Scene, sigma: number): Stack {
  const [z, y, x] = lattice.spacing.map((side, axis) =>
    lattice.shape[axis] > 1 ? Math.min(sigma / side, lattice.shape[axis]) : 0,
  );
  return gaussian(data, [z, y, x], { boundary: 'reflect' });
}

/** The share of white noise, in standard deviations, that {@link blur} leaves. */
export const noiseGain = (lattice: Lattice, sigma: number): number =>
  Math.sqrt(sidesOf(lattice).reduce((gain, side) => gain * Math.min(1, side / (2 * Math.sqrt(Math.PI) * sigma)), 1));

/** Bins of up to `size` micrometres, of which at least four span each axis. */
export const binFactors = ({ shape, spacing }: Lattice, size: number): Triple =>
  spacing.map((side, axis) => Math.max(1, Math.min(Math.floor(size / side), Math.floor(shape[axis] / 4))));

/** Where the bins of a lattice lie. Voxels that fill no whole bin are left out. */
export const binnedLattice = ({ shape, spacing, origin }: Lattice, factors: Triple): Lattice => ({
  shape: shape.map((extent, axis) => Math.floor(extent / factors[axis])),
  spacing: triple(spacing.map((side, axis) => side * factors[axis])),
  origin: spacing.map((side, axis) => origin[axis] + (side * (factors[axis] - 1)) / 2),
});

/** The mean of each bin. */
export function binned(x: Expr<Real, 3>, [a, b, c]: Triple): Expr<'f64', 3> {
  if (a * b * c === 1) return x.cast('f64');
  const [depth, height, width] = [a, b, c].map((factor, axis) => Math.floor(x.shape[axis] / factor));
  const whole = x.cast('f64').crop([0, 0, 0], [depth * a, height * b, width * c]);
  return whole.reshape([depth, a, height, b, width, c]).mean({ axes: [1, 3, 5] });
}

/** The least and the greatest intensity of a volume. */
export type Span = {
  readonly min: number;
  readonly max: number;
};

/** Maps a span, which must not be empty, onto 0..1, so that 32 bits hold the intensities whatever their scale and offset. */
export const sceneOf = (x: Expr<Real, 3>, lattice: Lattice, { min, max }: Span): Scene => ({
  data: x
    .cast('f64')
    .sub(min)
    .div(max - min)
    .cast('f32')
    .eval(),
  lattice: { ...lattice, shape: x.shape },
});

/** The mean of something that each of several scenes has, weighted by their sizes. */
export const meanOver = (scenes: readonly Scene[], measure: (scene: Scene) => number): number =>
  scenes.reduce((sum, scene) => sum + scene.data.size * measure(scene), 0) /
  scenes.reduce((sum, { data }) => sum + data.size, 0);
