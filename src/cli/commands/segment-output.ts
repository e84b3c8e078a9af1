import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { NdArray } from '../../array/index.js';
import { replaceWithBytes } from '../../io/bytes/atomic.js';
import { inFile } from '../../io/errors.js';
import { type Cell, FileError, writeTable } from '../../io/index.js';
import { encodePly, harmonicMesh, labelColor, renderMeshes, renderSlices } from '../../render/index.js';
import type { Segmentation, SegmentedObject } from '../../segmentation/index.js';
import { writeOutput } from '../output.js';
import type { Stack } from '../stack.js';

export const resultNames = ['labels.tif', 'objects.csv', 'overlay.png', 'surfaces.png', 'surfaces.ply'];

const columns: Record<string, (object: SegmentedObject) => Cell> = {
  label: ({ label }) => label,
  centroid_z_um: ({ centroid }) => centroid.get(0),
  centroid_y_um: ({ centroid }) => centroid.get(1),
  centroid_x_um: ({ centroid }) => centroid.get(2),
  volume_um3: ({ volume }) => volume,
  surface_area_um2: ({ surfaceArea }) => surfaceArea,
  sphericity: ({ sphericity }) => sphericity,
  mean_intensity: ({ meanIntensity }) => meanIntensity,
  touches_edge: ({ touchesEdge }) => touchesEdge,
};

const rounded = (cell: Cell): Cell =>
  typeof cell === 'number' && !Number.isInteger(cell) ? Number(cell.toPrecision(7)) : cell;

export interface Pictures {
  readonly overlay: NdArray<'u8', 3>;
  readonly surfaces: NdArray<'u8', 3>;
  readonly ply: Uint8Array;
}

export function drawResults(
  { data, spacing }: Stack,
  { labels, objects }: Segmentation,
  report: (fraction: number) => void,
): Pictures {
  const overlay = renderSlices(data, { labels, spacing });
  report(0.3);
  const meshes = objects.map(({ surface, label }) => harmonicMesh(surface, { color: labelColor(label) }));
  report(0.5);
  return { overlay, surfaces: renderMeshes(meshes, { box: { shape: data.shape, spacing } }), ply: encodePly(meshes) };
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
  const rows = objects.map((object) => Object.values(columns).map((cellOf) => rounded(cellOf(object))));
  await writeTable(table, Object.keys(columns), rows);
  await writeOutput(overlay, { data: pictures.overlay, axes: 'YXS', spacing: undefined }, {});
  await writeOutput(surfaces, { data: pictures.surfaces, axes: 'YXS', spacing: undefined }, {});
  await inFile(ply, () => replaceWithBytes(ply, [pictures.ply]));
}
