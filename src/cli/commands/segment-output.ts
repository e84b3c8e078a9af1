import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { stack as stackArrays, type NdArray, type Progress } from '../../array/index.js';
import {
  companionNames,
  focusOf,
  resolutionFor,
  resultName,
  type Row,
  type Space,
  type Style,
  writeObjects,
} from '../../blocks/segment/presentation.js';
import { type RunRecord, writeRecord } from '../../blocks/segment/run-record.js';
import { replaceFiles, replaceWithBytes } from '../../io/commit/replace.js';
import { inFile } from '../../io/errors.js';
import { FileError, writeImage } from '../../io/index.js';
import { encodePly, harmonicMesh, renderImage, renderMeshes, renderSlices } from '../../render/index.js';
import { segment, type SegmentSettings } from '../../segmentation/index.js';
import { reportPart, type Report } from '../../segmentation/labels/input.js';
import { triple } from '../../segmentation/pipeline/volume.js';
import { note, withProgress } from '../report.js';
import { isVolume, type Stack } from '../stack.js';

export const resultNames = ['labels.tif', ...companionNames];

/** By the name of the file: pixels, or its bytes. */
export type Pictures = Readonly<Record<string, NdArray<'u8', 3> | Uint8Array>>;

/** What was found at one time point. */
export interface Outcome {
  readonly labels: NdArray<'u32'>;
  readonly objects: readonly Row[];
  readonly diameter: number;
  readonly pictures: Pictures;
}

export const spaceOf = (stack: Stack): Space => ({
  rank: isVolume(stack) ? 3 : 2,
  calibrated: stack.spacing !== undefined,
});

/** Draws the results too, if there is a `style` to draw them in. */
export function segmentStack(
  stack: Stack,
  settings: Omit<SegmentSettings, 'spacing'>,
  style: Style | undefined,
  report: Report,
): Outcome {
  const options = { ...settings, onProgress: reportPart(report, 0, style ? 0.7 : 1) };
  const [a = 1, b = 1, c = 1] = stack.spacing ?? [];
  if (!isVolume(stack)) {
    const found = segment(stack, options);
    if (!style) return { ...found, pictures: {} };
    const overlay = renderImage(stack.data, { ...style, labels: found.labels, spacing: [a, b] });
    return { ...found, pictures: { [resultName.overlay]: overlay } };
  }
  const found = segment(stack, options);
  if (!style) return { ...found, pictures: {} };
  const [{ labels, objects }, { data }, spacing] = [found, stack, triple([a, b, c])];
  const overlay = renderSlices(data, { ...style, labels, spacing, at: focusOf(data.shape, spacing, objects) });
  report(0.8);
  const [box, resolution] = [{ shape: data.shape, spacing }, resolutionFor(objects.length)];
  const meshes = objects.map(({ surface, label }) => harmonicMesh(surface, { label, box, resolution }));
  report(0.85);
  const surfaces = renderMeshes(meshes, { box, unit: style.unit });
  return {
    ...found,
    pictures: { [resultName.overlay]: overlay, [resultName.surfaces]: surfaces, [resultName.ply]: encodePly(meshes) },
  };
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

/** Writes the outcomes of all time points as one, and gives the names of the files. */
export async function writeResults(
  folder: string,
  stack: Stack,
  outcomes: readonly Outcome[],
  record: RunRecord,
): Promise<string[]> {
  const [tiff] = resultNames;
  const [{ pictures }] = outcomes;
  const timed = outcomes.length > 1;
  // More programs read 16 bits.
  const dtype = outcomes.every(({ objects }) => objects.length <= 0xffff) ? 'u16' : 'u32';
  const frames = outcomes.map(({ labels }) => labels.cast(dtype));
  const { axes, spacing, origin } = stack;
  const image = timed
    ? {
        data: stackArrays(frames, 0).eval(),
        axes: `T${axes}`,
        spacing: spacing && [1, ...spacing],
        origin: origin && [0, ...origin],
      }
    : { data: frames[0].eval(), axes, spacing, origin };
  const rows = outcomes.flatMap(({ objects }, time) => objects.map((object) => ({ ...object, time })));
  const onNote = (text: string): void => note(`${join(folder, tiff)}: ${text}`);
  const fill = async (draft: string, { signal, onProgress }: Progress): Promise<void> => {
    await writeImage(join(draft, tiff), image, { signal, onProgress, onNote });
    await writeObjects(join(draft, resultName.table), rows, spaceOf(stack), timed);
    await writeRecord(join(draft, resultName.record), record);
    for (const [name, data] of Object.entries(pictures)) {
      if (data instanceof Uint8Array) await replaceWithBytes(join(draft, name), [data]);
      else await writeImage(join(draft, name), { data, axes: 'YXS' }, { signal });
    }
  };
  await inFile(folder, async () => {
    mkdirSync(folder, { recursive: true });
    // Without pictures, those of an earlier run go too: they would show other objects.
    await withProgress(folder, (progress) => replaceFiles(folder, resultNames, (draft) => fill(draft, progress)));
  });
  return [tiff, resultName.table, resultName.record, ...Object.keys(pictures)];
}
