// Work on objects that are regions of voxels, and have no surface to move or to judge.
import { distancesToZero } from '../labels/distance-passes.js';
import { flood } from '../labels/flood.js';
import { type Lattice, rankOf, sidesOf } from './volume.js';

/** Labels with gaps, and by label the confidence in each, from 0 to 1. */
export interface Regions {
  readonly labels: Uint32Array;
  readonly confidences: ArrayLike<number>;
}

export function highestOf(labels: Uint32Array): number {
  let highest = 0;
  for (let i = 0; i < labels.length; i++) if (labels[i] > highest) highest = labels[i];
  return highest;
}

/** Visits each pair of neighbouring voxels whose labels differ. */
export function forEachBorder(
  labels: Uint32Array,
  { shape }: Lattice,
  visit: (i: number, j: number, axis: number) => void,
): void {
  for (let axis = 2, stride = 1; axis >= 0; stride *= shape[axis--]) {
    const slab = stride * shape[axis];
    for (let start = 0; start < labels.length; start += slab) {
      for (let i = start, j = start + stride; j < start + slab; i++, j++)
        if (labels[i] !== labels[j]) visit(i, j, axis);
    }
  }
}

/** By label, the share of its border that `holds`, given the flat indices of the voxels on either side. */
export function shareOfBorder(
  labels: Uint32Array,
  lattice: Lattice,
  holds: (inner: number, outer: number) => boolean,
): Float64Array {
  const faces = new Float64Array(highestOf(labels) + 1);
  const held = new Float64Array(faces.length);
  forEachBorder(labels, lattice, (i, j) => {
    faces[labels[i]]++;
    faces[labels[j]]++;
    if (holds(i, j)) held[labels[i]]++;
    if (holds(j, i)) held[labels[j]]++;
  });
  return held.map((count, label) => count / Math.max(1, faces[label]));
}

/** Grows each region into the background by `length`, in place, or shrinks it if that is negative. */
export function growRegions(labels: Uint32Array, lattice: Lattice, length: number): void {
  const { shape, spacing } = lattice;
  const away = new Uint8Array(labels.length).fill(1);
  if (length > 0) for (let i = 0; i < labels.length; i++) away[i] = Number(labels[i] === 0);
  else forEachBorder(labels, lattice, (i, j, axis) => void (spacing[axis] / 2 <= -length && (away[i] = away[j] = 0)));
  const distances = distancesToZero(away, shape, spacing);
  if (length > 0)
    return flood(
      distances,
      labels,
      away.map((_, i) => Number(distances[i] <= length)),
      shape,
      1,
    );
  // The centres of the outermost voxels lie half a voxel inside the border.
  const depth = -length - Math.min(...sidesOf(lattice)) / 2;
  for (let i = 0; i < labels.length; i++) if (distances[i] <= depth) labels[i] = 0;
}

/** Of one region: its voxels, their moments about voxel 0, and whether any lies on a face of the lattice. */
export interface Spread {
  voxels: number;
  onEdge: boolean;
  /** The sums of z, y and x, and then of zz, yy, xx, zy, zx and yx. */
  readonly sums: Float64Array;
}

export function spreadsOf(labels: Uint32Array, lattice: Lattice): Map<number, Spread> {
  const [depth, height, width] = lattice.shape;
  const spreads = new Map<number, Spread>();
  for (let row = 0; row < depth * height; row++) {
    const [z, y] = [Math.floor(row / height), row % height];
    const onFace = y === 0 || y === height - 1 || (rankOf(lattice) === 3 && (z === 0 || z === depth - 1));
    for (let start = 0, stop = 1; start < width; start = stop++) {
      const label = labels[row * width + start];
      while (stop < width && labels[row * width + stop] === label) stop++;
      const spread = spreads.get(label) ?? { voxels: 0, onEdge: false, sums: new Float64Array(9) };
      spreads.set(label, spread);
      const [count, x] = [stop - start, (start + stop - 1) / 2];
      spread.voxels += count;
      spread.onEdge ||= onFace || start === 0 || stop === width;
      const means = [z, y, x, z * z, y * y, x * x + (count * count - 1) / 12, z * y, z * x, y * x];
      for (let k = 0; k < 9; k++) spread.sums[k] += count * means[k];
    }
  }
  return spreads;
}

/** A region's share of the ellipsoid with its second moments. A convex one has at least 0.83, or in a volume 0.68. */
export function fullnessOf({ voxels, sums }: Spread, rank: 2 | 3): number {
  const [z, y, x, ...products] = sums.map((sum) => sum / voxels);
  const [a, b, c] = [z, y, x].map((mean, axis) => products[axis] - mean * mean + 1 / 12);
  const [d, e, f] = [z * y, z * x, y * x].map((product, k) => products[3 + k] - product);
  if (rank === 2) return voxels / (4 * Math.PI * Math.sqrt(b * c - f * f));
  const determinant = a * (b * c - f * f) - d * (d * c - f * e) + e * (d * f - b * e);
  return voxels / ((4 / 3) * Math.PI * Math.sqrt(125 * determinant));
}
