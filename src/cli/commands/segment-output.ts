import { mkdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { NdArray } from '../../array/index.js';
import { companionNames, focusOf, resolutionFor, writeObjects } from '../../blocks/segment/presentation.js';
import { replaceWithBytes } from '../../io/bytes/atomic.js';
import { inFile } from '../../io/errors.js';
import { FileError } from '../../io/index.js';
import { encodePly, harmonicMesh, renderMeshes, renderSlices } from '../../render/index.js';
import type { Segmentation } from '../../segmentation/index.js';
import { writeOutput } from '../output.js';
import type { Stack } from '../stack.js';

export const resultNames = ['labels.tif', ...companionNames];

export interface Pictures {
  readonly overlay: NdArray<'u8', 3>;
  readonly surfaces: NdArray<'u8', 3>;
  readonly ply: Uint8Array;
}

export function drawResults(
  stack: Stack,
  { labels, objects }: Segmentation,
  report: (fraction: number) => void,
): Pictures {
  const { data, spacing } = stack;
  const overlay = renderSlices(data, { labels, spacing, at: focusOf(data.shape, spacing, objects) });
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
  pictures: Pictures | undefined,
): Promise<void> {
  const [tiff, table, overlay, surfaces, ply] = resultNames.map((name) => join(folder, name));
  await inFile(folder, async () => mkdirSync(folder, { recursive: true }));
  // More programs read 16 bits.
  const data = objects.length <= 0xffff ? labels.cast('u16').eval() : labels;
  await writeOutput(tiff, { data, axes: 'ZYX', spacing }, {});
  await writeObjects(table, objects);
  // Those of an earlier run would show other objects.
  if (!pictures)
    return inFile(folder, async () => [overlay, surfaces, ply].forEach((path) => rmSync(path, { force: true })));
  await writeOutput(overlay, { data: pictures.overlay, axes: 'YXS', spacing: undefined }, {});
  await writeOutput(surfaces, { data: pictures.surfaces, axes: 'YXS', spacing: undefined }, {});
  await inFile(ply, () => replaceWithBytes(ply, [pictures.ply]));
}
