import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { FileError, formatFor, type Writable, writeImage } from '../io/index.js';
import { splitKey } from './input.js';
import { listOf, parseIndex } from './parse.js';
import { note, withProgress } from './report.js';

export interface OutputFlags {
  readonly compress?: boolean;
  readonly chunks?: readonly number[];
}

export const addOutputOptions = (command: Command): Command =>
  command
    .optionsGroup('Output:')
    .option('--compress', 'compress a TIFF, npz or HDF5 file')
    .option('--no-compress', 'leave a Zarr store uncompressed')
    .option('--chunks <shape>', 'the shape of a Zarr chunk, such as 64,64,64', listOf(parseIndex));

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

/** Writes `image` to `FILE`, or to `FILE#KEY`. */
export async function writeOutput(
  argument: string,
  image: Writable,
  { compress, chunks }: OutputFlags,
  columns?: readonly string[],
): Promise<void> {
  const { path, key } = splitOutput(argument);
  const notes: string[] = [];
  const options = { key, compress, chunks, columns, onNote: (text: string) => notes.push(text) };
  try {
    await withProgress(path, (progress) => writeImage(path, image, { ...options, ...progress }));
  } catch (error) {
    // On the command line, --key is the input's.
    if (error instanceof Error) error.message = error.message.replace("with the option 'key'", `as ${path}#NAME`);
    throw error;
  }
  for (const text of notes) note(`${path}: ${text}`);
}
