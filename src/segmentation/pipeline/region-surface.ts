import type { Region } from '../labels/measure.js';
import { Body, Ellipsoid } from './body.js';
import { lazyFan } from './ray-fan.js';
import { type Lattice, voxelAt } from './volume.js';

const fanOf = lazyFan(256, 7, 0.00002);

/** Fits a surface to a labelled region: to the farthest of its voxels along each ray from its centroid. */
export function surfaceOfRegion(region: Region<3>, labels: Uint32Array, lattice: Lattice): Body {
  const fan = fanOf();
  const extents = region.stop.map((stop, axis) => stop - region.start[axis]);
  const centre = region.centroid.toArray();
  const box = Ellipsoid.withAxes(
    centre,
    extents.map((extent, axis) => (extent * lattice.spacing[axis]) / 2),
  );
  const step = 1 / Math.max(16, ...extents);
  const distances = Float64Array.from(fan.directions, (unit) => {
    const [z, y, x] = box.spoke(unit);
    for (let t = 2.5; t > step; t -= step) {
      const voxel = voxelAt(lattice, centre[0] + t * z, centre[1] + t * y, centre[2] + t * x);
      if (voxel >= 0 && labels[voxel] === region.label) return t + step / 2;
    }
    return step;
  });
  return new Body(box, fan.fit(distances, new Float64Array(fan.count).fill(1)));
}
