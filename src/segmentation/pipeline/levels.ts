import { otsuOf } from '../labels/otsu.js';
import { blur, type Scene, type Stack } from './scene.js';
import { ballVolume, voxelVolume } from './volume.js';

/** The intensity of the background, and how far a typical nucleus is above it. */
export type Levels = {
  readonly background: number;
  readonly typical: number;
};

/** Where the intensity scale turns from linear to logarithmic, in typical nuclei. */
const knee = 0.5;

/** From typical nuclei above the background to the scale of {@link levelled}, and back. */
export const compressed = (brightness: number): number => knee * Math.asinh(brightness / knee);
export const expanded = (level: number): number => knee * Math.sinh(level / knee);

/** A first estimate, from the bright class of an Otsu split. Gives nothing for a constant volume. */
export function levelsOf(patches: readonly Scene[], diameter: number): Levels | undefined {
  const { lattice } = patches[0];
  const [z, y, x] = lattice.spacing.map((side) => Math.max(1, Math.floor(diameter / 8 / side)));
  const sortedSample = (prepare: (patch: Scene) => Stack): Float32Array => {
    const thinned = (patch: Scene): Stack => prepare(patch).crop([0, 0, 0], patch.data.shape, [z, y, x]).eval();
    const parts = patches.map((patch) => thinned(patch).toTypedArray());
    const pooled = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
    let at = 0;
    for (const part of parts) {
      pooled.set(part, at);
      at += part.length;
    }
    return pooled.sort();
  };
  // What fills less than half a nucleus is a speck or a hot pixel, and must not set the scale.
  const specks = Math.round(ballVolume(diameter) / 2 / (voxelVolume(lattice) * z * y * x));
  const raw = sortedSample(({ data }) => data);
  const brightest = raw[raw.length - 1 - Math.min(specks, raw.length >> 2)];
  const ceiling = brightest > raw[raw.length >> 1] ? brightest : Infinity;
  const sample = sortedSample((patch) =>
    blur({ ...patch, data: patch.data.minimum(ceiling).eval() }, diameter / 14).eval(),
  );

  const background = sample[Math.floor(sample.length / 10)];
  const threshold = otsuOf(sample, false);
  const bright = sample.filter((value) => value > threshold);
  const typical = bright.reduce((sum, value) => sum + value, 0) / bright.length - background;
  return typical > 0 ? { background, typical } : undefined;
}

/**
 * Rescales intensities so that the background is 0 and a typical nucleus 1, and then compresses the bright end, so
 * that a very bright object cannot drown its neighbours.
 */
export const levelled = ({ data, lattice }: Scene, { background, typical }: Levels): Scene => ({
  data: data
    .sub(background)
    .div(typical * knee)
    .asinh()
    .mul(knee)
    .eval(),
  lattice,
});

/** The standard deviation of the noise of one voxel, from voxels two apart, as next neighbours are often correlated. */
export function noiseOf({ data }: Scene): number {
  const axis = data.shape[2] > 2 ? 2 : data.shape[1] > 2 ? 1 : 0;
  if (data.shape[axis] <= 2) return 0;
  return Math.sqrt(data.sliceAlong(axis, '2:').sub(data.sliceAlong(axis, ':-2')).square().mean() / 2);
}
