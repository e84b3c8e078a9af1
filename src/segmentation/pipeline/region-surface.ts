import type { Region } from '../labels/measure.js';
import { Body, Ellipsoid } from './body.js';
import { lazyFan } from './ray-fan.js';
import { type Lattice, voxelAt } from './volume.js';

const fanOf = lazyFan(256, 7, 0.00002);

/** How far a region extends along each ray from its centroid, in units of an ellipsoid the size of its box. */
function extentOf(region: Region<3>, labels: Uint32Array, lattice: Lattice): [Ellipsoid, Float64Array] {
  const extents = region.stop.map((stop, axis) => stop - region.start[axis]);
  const centre = region.centroid.toArray();
  const box = Ellipsoid.withAxes(
    centre,
    extents.map((extent, axis) => (extent * lattice.spacing[axis]) / 2),
  );
  const step = 1 / Math.max(16, ...extents);
  const distances = Float64Array.from(fanOf().directions, (unit) => {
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
export function boundaryOfRegion(region: Region<3>, labels: Uint32Array, lattice: Lattice): number[][] {
  const [box, distances] = extentOf(region, labels, lattice);
  return fanOf().directions.map((unit, ray) => box.pointAt(unit, distances[ray]));
}

/** The surface through those points. */
export function surfaceOfRegion(region: Region<3>, labels: Uint32Array, lattice: Lattice): Body {
  const [box, distances] = extentOf(region, labels, lattice);
  return new Body(box, fanOf().fit(distances, new Float64Array(distances.length).fill(1)));
}
