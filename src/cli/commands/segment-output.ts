import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { NdArray } from '../../array/index.js';
import { replaceWithBytes } from '../../io/bytes/atomic.js';
import { inFile } from '../../io/errors.js';
import { type Cell, FileError, writeTable } from '../../io/index.js';
import { encodePly, harmonicMesh, renderMeshes, renderSlices } from '../../render/index.js';
import type { Segmentation, SegmentedObject } from '../../segmentation/index.js';
import type { Measured } from '../../segmentation/labels/measure.js';
import { writeOutput } from '../output.js';
import type { Stack } from '../stack.js';

export const resultNames = ['labels.tif', 'objects.csv', 'overlay.png', 'surfaces.png', 'surfaces.ply'];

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

export interface Pictures {
  readonly overlay: NdArray<'u8', 3>;
  readonly surfaces: NdArray<'u8', 3>;
  readonly ply: Uint8Array;
}

/** The voxel at the centroid of the object nearest the middle, so that every slice shows one. */
function focusOf({ data: { shape }, spacing }: Stack, objects: readonly SegmentedObject[]): [number, number, number] {
  const middle = shape.map((extent, axis) => Math.floor(extent / 2) * spacing[axis]);
  const offCentre = (point: readonly number[]): number => Math.hypot(...point.map((at, axis) => at - middle[axis]));
  const [first = middle, ...rest] = objects.map(({ centroid }): number[] => centroid.toArray());
  const nearest = rest.reduce((best, point) => (offCentre(point) < offCentre(best) ? point : best), first);
  const [z, y, x] = nearest.map((at, axis) => Math.round(at / spacing[axis]));
  return [z, y, x];
}

/** Few objects are drawn large and need fine meshes. Thousands of such meshes would fill gigabytes. */
const resolutionFor = (count: number): number => (count <= 200 ? 64 : count <= 2000 ? 32 : count <= 20_000 ? 16 : 8);

export function drawResults(
  stack: Stack,
  { labels, objects }: Segmentation,
  report: (fraction: number) => void,
): Pictures {
  const { data, spacing } = stack;
  const overlay = renderSlices(data, { labels, spacing, at: focusOf(stack, objects) });
  report(0.3);
  const [box, resolution] = [{ shape: data.shape, spacing }, resolutionFor(objects.length)];
  const meshes = objects.map(({ surface, label }) => harmonicMesh(surface, { label, box, resolution }));
  report(0.5);
  return { overlay, surfaces: renderMeshes(meshes, { box }), ply: encodePly(meshes) };
}

/** Refuses a folder that cannot be made, before any work is spent. */
export function checkFolder(folder: string): void {
  let isInTheWay = true;
  try {
    isInTheWay = statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false;
  } catch {
    // A part of the path is a file, or may not be entered.
  }
  if (isInTheWay || folder === '') throw new FileError(`${folder}: it is not a folder, and cannot be made one`);
}

export async function writeResults(
  folder: string,
  { spacing }: Stack,
  { labels, objects }: Segmentation,
  pictures: Pictures,
): Promise<void> {
  const [tiff, table, overlay, surfaces, ply] = resultNames.map((name) => join(folder, name));
  await inFile(folder, async () => mkdirSync(folder, { recursive: true }));
  // More programs read 16 bits.
  const data = objects.length <= 0xffff ? labels.cast('u16').eval() : labels;
  await writeOutput(tiff, { data, axes: 'ZYX', spacing }, {});
  await writeObjects(table, objects);
  await writeOutput(overlay, { data: pictures.overlay, axes: 'YXS', spacing: undefined }, {});
  await writeOutput(surfaces, { data: pictures.surfaces, axes: 'YXS', spacing: undefined }, {});
  await inFile(ply, () => replaceWithBytes(ply, [pictures.ply]));
}
