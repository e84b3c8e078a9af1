/* The files beside the labels. They are made in the work folder, and take their places together with the labels. */
import { createReadStream, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import type { NdArray } from '../../array/index.js';
import { replaceFiles, replaceWithBytes, type Entries } from '../../io/commit/replace.js';
import { systemCode } from '../../io/errors.js';
import { writeImage } from '../../io/index.js';
import { tidy } from '../run/garbage.js';
import type { Context } from './context.js';
import { tableOf } from './measure.js';
import { drawOverlay, drawSurfaces, plyOf } from './pictures.js';
import { companionNames, focusOf, resultName, styleOf, writeObjects } from './presentation.js';
import { type RunRecord, writeRecord } from './run-record.js';
import type { Stitched } from './stitch.js';

export const labelsName = 'labels.zarr';

const draftsOf = ({ access }: Context): string => join(access.workFolder(), 'results');

/** Gives the names of those that could be made. `bytes` is the memory for pictures and surfaces, if they are wanted. */
export async function draftResults(
  context: Context,
  stitched: Stitched,
  { record, numbers }: { readonly record: RunRecord; readonly numbers: boolean },
  bytes: number | undefined,
  report: (fraction: number) => void,
): Promise<string[]> {
  const space = { rank: context.layout.rank, calibrated: record.spacing !== undefined };
  const style = styleOf(space, numbers);
  const drafts = draftsOf(context);
  mkdirSync(drafts, { recursive: true });
  const made = [resultName.table, resultName.record];
  const save = async (name: string, data: NdArray<'u8', 3> | undefined): Promise<void> => {
    tidy(Infinity);
    if (!data) return;
    await writeImage(join(drafts, name), { data, axes: 'YXS' });
    made.push(name);
  };
  const table = tableOf(context, stitched);
  await writeObjects(join(drafts, resultName.table), table, space);
  await writeRecord(join(drafts, resultName.record), record);
  if (bytes === undefined) return made;
  const { shape, spacing } = context.layout.lattice;
  await save(resultName.overlay, await drawOverlay(context, focusOf(shape, spacing, table), style, bytes));
  if (space.rank === 2) return made;
  report(0.1);
  await save(resultName.surfaces, drawSurfaces(context, stitched, style, bytes));
  const ply = plyOf(context, stitched, (fraction) => report(0.5 + fraction / 2));
  if (!ply) return made;
  await replaceWithBytes(join(drafts, resultName.ply), ply);
  return [...made, resultName.ply];
}

async function move(from: string, to: string): Promise<void> {
  try {
    renameSync(from, to);
  } catch (error) {
    // The labels can be a link to another disk.
    if (systemCode(error) !== 'EXDEV') throw error;
    await replaceWithBytes(to, createReadStream(from));
  }
}

/** `commit` swaps them while the folder has no labels, so that at no moment does it hold the results of two runs. */
export function deliverResults(
  context: Context,
  folder: string,
  made: readonly string[],
  commit: Entries['commit'],
): Promise<void> {
  const drafts = draftsOf(context);
  const fill = async (into: string): Promise<void> => {
    for (const name of made) await move(join(drafts, name), join(into, name));
  };
  return replaceFiles(folder, companionNames, fill, commit);
}
