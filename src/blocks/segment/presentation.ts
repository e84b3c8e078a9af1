/* What the results look like, in memory and in blocks alike. */
import { type Cell, writeTable } from '../../io/index.js';
import type { Measured } from '../../segmentation/labels/measure.js';
import { type Triple, triple } from '../../segmentation/pipeline/volume.js';

export const resultName = {
  table: 'objects.csv',
  overlay: 'overlay.png',
  surfaces: 'surfaces.png',
  ply: 'surfaces.ply',
  record: 'run.json',
};

/** The files beside the labels. */
export const companionNames = Object.values(resultName);

/** An image has no surfaces. */
export const pictureNames = (rank: number): string[] =>
  rank === 2 ? [resultName.overlay] : [resultName.overlay, resultName.surfaces, resultName.ply];

/** What an input says of its space. Without a voxel size, lengths are in pixels. */
export interface Space {
  readonly rank: 2 | 3;
  readonly calibrated: boolean;
}

/** How pictures are labelled. */
export interface Style {
  readonly unit: 'µm' | 'px';
  readonly numbers: boolean;
}

export const styleOf = ({ calibrated }: Space, numbers = false): Style => ({ unit: calibrated ? 'µm' : 'px', numbers });

/** What the table says of an object. */
export type Row = Pick<
  Measured,
  'label' | 'voxels' | 'centroid' | 'volume' | 'surfaceArea' | 'sphericity' | 'meanIntensity' | 'touchesEdge'
> & {
  readonly confidence: number;
  readonly time?: number;
};

const shapeColumns = {
  2: ['centroid_y_um', 'centroid_x_um', 'area_um2', 'perimeter_um', 'circularity'],
  3: ['centroid_z_um', 'centroid_y_um', 'centroid_x_um', 'volume_um3', 'surface_area_um2', 'sphericity'],
};

const rounded = (cell: Cell): Cell =>
  typeof cell === 'number' && !Number.isInteger(cell) ? Number(cell.toPrecision(7)) : cell;

/** With `timed`, the first column is the time point of each row. */
export function writeObjects(
  path: string,
  objects: Iterable<Row>,
  { rank, calibrated }: Space,
  timed = false,
): Promise<void> {
  const columns = ['time', 'label', ...shapeColumns[rank], 'mean_intensity', 'touches_edge', 'confidence', 'unit'];
  const first = timed ? 0 : 1;
  function* rows(): Generator<Cell[]> {
    for (const {
      time = 0,
      label,
      centroid,
      volume,
      surfaceArea,
      sphericity,
      meanIntensity,
      touchesEdge,
      confidence,
    } of objects) {
      // Circularity is customarily the square of the ratio of perimeters.
      const roundness = rank === 2 ? sphericity ** 2 : sphericity;
      const cells = [time, label, ...centroid, volume, surfaceArea, roundness, meanIntensity, touchesEdge];
      yield [...cells.slice(first).map(rounded), Number(confidence.toFixed(3)), calibrated ? 'um' : 'px'];
    }
  }
  return writeTable(path, columns.slice(first), rows());
}

/** The voxel at the centroid of the object nearest the middle, so that every slice shows one. */
export function focusOf(shape: Triple, spacing: Triple, objects: Iterable<Row>): [number, number, number] {
  const middle = shape.map((extent, axis) => Math.floor(extent / 2) * spacing[axis]);
  let [nearest, least] = [middle, Infinity];
  for (const { centroid } of objects) {
    const point = [0, ...centroid].slice(-3);
    const distance = Math.hypot(...point.map((at, axis) => at - middle[axis]));
    if (distance < least) [nearest, least] = [point, distance];
  }
  return triple(nearest.map((at, axis) => Math.round(at / spacing[axis])));
}

/** Few objects are drawn large and need fine meshes. Thousands of such meshes would fill gigabytes. */
export const resolutionFor = (count: number): number =>
  count <= 200 ? 64 : count <= 2000 ? 32 : count <= 20_000 ? 16 : 8;
