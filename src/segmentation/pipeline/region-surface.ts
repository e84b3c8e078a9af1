import { accumulate } from '../labels/measure.js';
import { renumber } from '../labels/renumber.js';
import { Body, Ellipsoid } from './body.js';
import { lazyFan } from './ray-fan.js';
import { type Lattice, rankOf, voxelAt } from './volume.js';

const fanOf = lazyFan({ 2: [64, 9, 0.00002], 3: [256, 7, 0.00002] });

/** Where a region lies, as `measureRegions` gives it. */
export interface Place {
  readonly label: number;
  readonly centroid: Iterable<number>;
  readonly start: readonly number[];
  readonly stop: readonly number[];
}

/** By label, without the cost of surface areas. */
export function placesOf(labels: Uint32Array, { shape, spacing }: Lattice): Map<number, Place> {
  const { ids, originals } = renumber(labels);
  const { voxels, moments, starts, stops } = accumulate(ids, originals.length - 1, shape, undefined);
  const placeOf = (label: number, id: number): Place => ({
    label,
    centroid: spacing.map((side, axis) => (side * moments[3 * id + axis]) / voxels[id]),
    start: [...starts.subarray(3 * id, 3 * id + 3)],
    stop: [...stops.subarray(3 * id, 3 * id + 3)],
  });
  return new Map(originals.slice(1).map((label, index) => [label, placeOf(label, index + 1)]));
}

/** How far a region extends along each ray from its centroid, in units of an ellipsoid the size of its box. */
function extentOf(region: Place, labels: Uint32Array, lattice: Lattice): [Ellipsoid, Float64Array] {
  const extents = region.stop.map((stop, axis) => stop - region.start[axis]);
  const centre = [...region.centroid];
  const upright = Ellipsoid.withAxes(
    centre,
    extents.map((extent, axis) => (extent * lattice.spacing[axis]) / 2),
  );
  const box = rankOf(lattice) === 2 ? upright.flattened() : upright;
  const step = 1 / Math.max(16, ...extents);
  const distances = Float64Array.from(fanOf(lattice).directions, (unit) => {
    const [z, y, x] = box.spoke(unit);
    for (let t = 2.5; t > step; t -= step) {
      const voxel = voxelAt(lattice, centre[0] + t * z, centre[1] + t * y, centre[2] + t * x);
      if (voxel >= 0 && labels[voxel] === region.label) return t + step / 2;
    }
    return step;
  });
  return [box, distances];
}

/** Points all round a labelled region: the farthest of it along each ray from its centroid. */
export function boundaryOfRegion(region: Place, labels: Uint32Array, lattice: Lattice): number[][] {
  const [box, distances] = extentOf(region, labels, lattice);
  return fanOf(lattice).directions.map((unit, ray) => box.pointAt(unit, distances[ray]));
}

/** The surface through those points. */
export function surfaceOfRegion(region: Place, labels: Uint32Array, lattice: Lattice): Body {
  const [box, distances] = extentOf(region, labels, lattice);
  return new Body(box, fanOf(lattice).fit(distances, new Float64Array(distances.length).fill(1)));
}
