import { where } from '../../array/index.js';
import { otsuOf } from '../labels/otsu.js';
import { blur, type Scene, type Stack } from './scene.js';
import { ballVolume, rankOf, voxelVolume } from './volume.js';

/** The intensity of the background, and how far a typical nucleus is above it. */
export type Levels = {
  readonly background: number;
  readonly typical: number;
  /** Whether blank planes or margins lie below the background. They are then raised to it. */
  readonly padded?: boolean;
};

/** Where the intensity scale turns from linear to logarithmic, in typical nuclei. */
const knee = 0.5;

/** From typical nuclei above the background to the scale of {@link levelled}, and back. */
export const compressed = (brightness: number): number => knee * Math.asinh(brightness / knee);
export const expanded = (level: number): number => knee * Math.sinh(level / knee);

/**
 * The value of blank planes or margins, if there are any. That is the least value, where the other voxels hang together
 * over more than two diameters: those are then a field with a background of its own, and not nuclei on a clean ground.
 */
export function paddingOf(patches: readonly Scene[], diameter: number): number | undefined {
  const least = Math.min(...patches.map(({ data }) => data.min()));
  let [size, filled, crossings] = [0, 0, 0];
  const masks = patches.map(({ data }) => data.gt(least).eval());
  for (const mask of masks) [size, filled] = [size + mask.size, filled + mask.sum()];
  if (filled > 0.995 * size) return undefined;
  const { lattice } = patches[0];
  for (const mask of masks) {
    for (const axis of [0, 1, 2] as const) {
      if (mask.shape[axis] > 1)
        crossings += mask.sliceAlong(axis, '1:').ne(mask.sliceAlong(axis, ':-1')).sum() / lattice.spacing[axis];
    }
  }
  const meanChord = (2 * rankOf(lattice) * filled) / crossings;
  return meanChord > 2 * diameter ? least : undefined;
}

/** A first estimate, from the bright class of an Otsu split. Gives nothing for a constant volume. */
export function levelsOf(patches: readonly Scene[], diameter: number): Levels | undefined {
  const { lattice } = patches[0];
  const [z, y, x] = lattice.spacing.map((side) => Math.max(1, Math.floor(diameter / 4 / side)));
  const thinned = (data: Stack): Stack => data.crop([0, 0, 0], data.shape, [z, y, x]).eval();
  const raws = patches.map(({ data }) => thinned(data).toTypedArray());
  const padding = paddingOf(patches, diameter) ?? -Infinity;
  const padded = padding > -Infinity;
  const sortedSample = (prepare: (patch: Scene) => Stack): Float32Array => {
    const parts = patches.map((patch, index) =>
      thinned(prepare(patch))
        .toTypedArray()
        .filter((_, i) => raws[index][i] > padding),
    );
    const pooled = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
    let at = 0;
    for (const part of parts) {
      pooled.set(part, at);
      at += part.length;
    }
    return pooled.sort();
  };
  // What fills less than half a nucleus is a speck or a hot pixel, and must not set the scale.
  const specks = Math.round(ballVolume(diameter, lattice) / 2 / (voxelVolume(lattice) * z * y * x));
  const raw = sortedSample(({ data }) => data);
  const brightest = raw[raw.length - 1 - Math.min(specks, raw.length >> 2)];
  const ceiling = brightest > raw[raw.length >> 1] ? brightest : Infinity;
  const ground = padded ? raw[raw.length >> 2] : 0;
  const sample = sortedSample(({ data, lattice }) => {
    const cleaned = where(data.gt(padding), data.minimum(ceiling), ground).eval();
    return blur({ data: cleaned, lattice }, diameter / 14).eval();
  });

  const background = sample[Math.floor(sample.length / 10)];
  const threshold = otsuOf(sample, false);
  const bright = sample.filter((value) => value > threshold);
  const typical = bright.reduce((sum, value) => sum + value, 0) / bright.length - background;
  return typical > 0 ? { background, typical, padded } : undefined;
}

/**
 * Rescales intensities so that the background is 0 and a typical nucleus 1, and then compresses the bright end, so
 * that a very bright object cannot drown its neighbours.
 */
export const levelled = ({ data, lattice }: Scene, { background, typical, padded }: Levels): Scene => ({
  data: data
    .sub(background)
    .maximum(padded ? 0 : -Infinity)
    .div(typical * knee)
    .asinh()
    .mul(knee)
    .eval(),
  lattice,
});

/**
 * The standard deviation of the noise of one voxel, from voxels two apart, as next neighbours are often correlated.
 * Voxels up to `blank` are left out.
 */
export function noiseOf({ data }: Scene, blank?: number): number {
  const axis = data.shape[2] > 2 ? 2 : data.shape[1] > 2 ? 1 : 0;
  if (data.shape[axis] <= 2) return 0;
  const [a, b] = [data.sliceAlong(axis, '2:'), data.sliceAlong(axis, ':-2')];
  const squares = a.sub(b).square();
  if (blank === undefined) return Math.sqrt(squares.mean() / 2);
  const counted = a.minimum(b).gt(blank);
  return Math.sqrt(squares.mul(counted).sum() / Math.max(1, counted.sum()) / 2);
}
