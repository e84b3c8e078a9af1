/* What the results look like, in memory and in blocks alike. */
import { type Cell, writeTable } from '../../io/index.js';
import type { Measured } from '../../segmentation/labels/measure.js';
import { type Triple, triple } from '../../segmentation/pipeline/volume.js';

/** The files beside the labels. */
export const companionNames = ['objects.csv', 'overlay.png', 'surfaces.png', 'surfaces.ply'];

const columns = [
  'label',
  'centroid_z_um',
  'centroid_y_um',
  'centroid_x_um',
  'volume_um3',
  'surface_area_um2',
  'sphericity',
  'mean_intensity',
  'touches_edge',
];

const rounded = (cell: Cell): Cell =>
  typeof cell === 'number' && !Number.isInteger(cell) ? Number(cell.toPrecision(7)) : cell;

export function writeObjects(path: string, objects: Iterable<Measured>): Promise<void> {
  function* rows(): Generator<Cell[]> {
    for (const { label, centroid, volume, surfaceArea, sphericity, meanIntensity, touchesEdge } of objects)
      yield [label, ...centroid, volume, surfaceArea, sphericity, meanIntensity, touchesEdge].map(rounded);
  }
  return writeTable(path, columns, rows());
}

/** The voxel at the centroid of the object nearest the middle, so that every slice shows one. */
export function focusOf(shape: Triple, spacing: Triple, objects: Iterable<Measured>): [number, number, number] {
  const middle = shape.map((extent, axis) => Math.floor(extent / 2) * spacing[axis]);
  let [nearest, least] = [middle, Infinity];
  for (const { centroid } of objects) {
    const point = [...centroid];
    const distance = Math.hypot(...point.map((at, axis) => at - middle[axis]));
    if (distance < least) [nearest, least] = [point, distance];
  }
  return triple(nearest.map((at, axis) => Math.round(at / spacing[axis])));
}

/** Few objects are drawn large and need fine meshes. Thousands of such meshes would fill gigabytes. */
export const resolutionFor = (count: number): number =>
  count <= 200 ? 64 : count <= 2000 ? 32 : count <= 20_000 ? 16 : 8;
