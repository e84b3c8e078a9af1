import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { NdArray, Progress } from '../../array/index.js';
import { companionNames, focusOf, resolutionFor, writeObjects } from '../../blocks/segment/presentation.js';
import { replaceFiles, replaceWithBytes } from '../../io/commit/replace.js';
import { inFile } from '../../io/errors.js';
import { FileError, writeImage } from '../../io/index.js';
import { encodePly, harmonicMesh, renderMeshes, renderSlices } from '../../render/index.js';
import type { Segmentation } from '../../segmentation/index.js';
import { note, withProgress } from '../report.js';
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
  { spacing, origin }: Stack,
  { labels, objects }: Segmentation,
  pictures: Pictures | undefined,
): Promise<void> {
  const [tiff, table, overlay, surfaces, ply] = resultNames;
  // More programs read 16 bits.
  const data = objects.length <= 0xffff ? labels.cast('u16').eval() : labels;
  const onNote = (text: string): void => note(`${join(folder, tiff)}: ${text}`);
  const fill = async (draft: string, { signal, onProgress }: Progress): Promise<void> => {
    await writeImage(join(draft, tiff), { data, axes: 'ZYX', spacing, origin }, { signal, onProgress, onNote });
    await writeObjects(join(draft, table), objects);
    if (!pictures) return;
    await writeImage(join(draft, overlay), { data: pictures.overlay, axes: 'YXS' }, { signal });
    await writeImage(join(draft, surfaces), { data: pictures.surfaces, axes: 'YXS' }, { signal });
    await replaceWithBytes(join(draft, ply), [pictures.ply]);
  };
  await inFile(folder, async () => {
    mkdirSync(folder, { recursive: true });
    // Without pictures, those of an earlier run go too: they would show other objects.
    await withProgress(folder, (progress) => replaceFiles(folder, resultNames, (draft) => fill(draft, progress)));
  });
}
