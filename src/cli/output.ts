import type { Command } from 'commander';
import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ArgumentError } from '../array/index.js';
import { FileError, formatFor, listImages, writeImage, type Contrast, type Writable } from '../io/index.js';
import { filesOf } from '../io/sequence/names.js';
import { defaultKey } from '../io/stored.js';
import { splitKey } from './argument.js';
import type { Input } from './input.js';
import { listOf, parseContrast, parseIndex } from './parse.js';
import { note, withProgress } from './report.js';

export interface OutputFlags {
  readonly compress?: boolean;
  readonly chunks?: readonly number[];
  readonly contrast?: Contrast;
}

export const addOutputOptions = (command: Command): Command =>
  command
    .optionsGroup('Output:')
    .option('--compress', 'compress a TIFF, npz or HDF5 file')
    .option('--no-compress', 'leave a Zarr store uncompressed')
    .option('--chunks <shape>', 'the shape of a Zarr chunk, such as 64,64,64', listOf(parseIndex))
    .option(
      '--contrast <range>',
      'black:white in a PNG, such as 100:4000, or one for each channel; or auto or full',
      parseContrast,
    );

/** Only a name that comes after one of these is a key, as the file may not exist yet. */
const splitOutput = (argument: string): ReturnType<typeof splitKey> =>
  /\.(npz|h5|hdf5?|he5)#/i.test(argument) ? splitKey(argument) : { path: argument };

/** Refuses an output that cannot be written, before any work is spent on it. */
export function checkOutput(argument: string): void {
  const { path } = splitOutput(argument);
  formatFor(path);
  if (!path.includes('://') && !statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) {
    throw new FileError(`${path}: its folder does not exist`);
  }
}

/** Undefined for what is not on this machine, or not there yet. */
function realPath(place: string): string | undefined {
  const path = /^file:/i.test(place) && URL.canParse(place) ? fileURLToPath(place) : place;
  return existsSync(path) ? realpathSync.native(path) : undefined;
}

async function replacesWithPart(argument: string, { from }: Input<unknown>): Promise<boolean> {
  const { path, key = defaultKey } = splitOutput(argument);
  const [output, input] = [path, from.path].map(realPath);
  if (output && from.isSequence) return (await filesOf(input ?? from.path)).map(realPath).includes(output);
  if (!output || !input || !`${input}${sep}`.startsWith(`${output}${sep}`)) return false;
  const format = formatFor(path);
  if (format === 'npz' || format === 'hdf5') return from.isPart && from.key === key.replace(/^\//, '');
  if (from.isPart || (format !== 'zarr' && !format.endsWith('tiff'))) return from.isPart;
  // The finest resolution stands for an OME-Zarr image, but no series for a TIFF of several.
  const [first, ...others] = await listImages(output);
  return format === 'zarr' ? join(output, first.key ?? '') !== join(input, from.key ?? '') : others.length > 0;
}

/** Refuses an output that would take the place of an input of which only a part was read. */
export async function checkInputsSurvive(argument: string, inputs: readonly Input<unknown>[]): Promise<void> {
  for (const input of inputs) {
    if (!(await replacesWithPart(argument, input))) continue;
    throw new ArgumentError(
      `${argument}: only a part of it is read, and the rest would be lost: write to another path`,
    );
  }
}

/** Writes `image` to `FILE`, or to `FILE#KEY`. */
export async function writeOutput(
  argument: string,
  image: Writable,
  { compress, chunks, contrast }: OutputFlags,
  columns?: readonly string[],
): Promise<void> {
  const { path, key } = splitOutput(argument);
  const notes: string[] = [];
  const options = { key, compress, chunks, contrast, columns, onNote: (text: string) => notes.push(text) };
  try {
    await withProgress(path, (progress) => writeImage(path, image, { ...options, ...progress }));
  } catch (error) {
    // On the command line, --key is the input's.
    if (error instanceof Error) error.message = error.message.replace("with the option 'key'", `as ${path}#NAME`);
    throw error;
  }
  for (const text of notes) note(`${path}: ${text}`);
}
