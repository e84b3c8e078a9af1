import { ArgumentError, type DType } from '../array/index.js';
import type { Labels } from '../core/labels.js';
import type { Box } from './box.js';
import type { Values } from './elements.js';
import { FormatError, quote, quoteAll } from './errors.js';
import type { Advance } from './task.js';

/**
 * The formats that are both read and written. `'zarr'` includes OME-Zarr, `'tiff'` ImageJ's and OME's, and `'csv'`
 * tab-separated tables. This list never grows, so a `switch` over it stays complete.
 *
 * @category Reading files
 */
export type Format = 'npy' | 'npz' | 'tiff' | 'hdf5' | 'zarr' | 'png' | 'csv';

/**
 * All formats that are read. A `'sequence'` is the files of a folder or a pattern, read as one array. This list can
 * grow, so give a `switch` over it a default.
 *
 * @category Reading files
 */
export type InputFormat = Format | 'jpeg' | 'sequence';

export interface Description extends Labels {
  readonly dtype: DType;
  readonly shape: readonly number[];
}

/** An array in memory, as the writers take it. */
export interface PlainImage extends Description {
  /** Row-major. */
  readonly values: Values;
}

/** An array in a file, as every reader gives it. Opening one reads metadata only. */
export interface StoredArray extends Description {
  readonly key?: string | undefined;
  /** The shape of the pieces that are stored, and so read, whole. */
  readonly chunks?: readonly number[] | undefined;
  readonly columns?: readonly string[] | undefined;
  readonly notes?: readonly string[];
  /** Voxel sizes that the file gives without saying which axes they belong to. */
  readonly looseSizes?: readonly number[];
  /** Throws if the file cannot hold `box`. It is asked before memory is allocated for that. */
  check?(box: Box): Promise<void>;
  /** Fills `target`, which is zeroed, with the elements of `box`, which is not empty: row-major and native. */
  read(box: Box, target: Uint8Array, advance: Advance): Promise<void>;
}

/** The arrays of one file. */
export interface Container {
  readonly format: InputFormat;
  /** Empty for a format that holds one array without a name. */
  keys(): Promise<readonly string[]>;
  open(key: string | undefined): Promise<StoredArray>;
  close?(): void;
}

/** A container for formats that hold one array. */
export const single = (format: InputFormat, array: StoredArray): Container => ({
  format,
  keys: async () => [],
  async open(key) {
    if (key !== undefined) throw new ArgumentError(`there is no array ${quote(key)}: ${format} holds only one`);
    return array;
  },
});

export const missingKey = (key: string, keys: readonly string[]): Error =>
  new ArgumentError(`there is no array ${quote(key)}${keys.length > 0 ? `; the file has ${quoteAll(keys)}` : ''}`);

/** The key to read when the caller gave none. */
export function onlyKey(keys: readonly string[]): string {
  if (keys.length === 0) throw new FormatError('the file holds no array');
  if (keys.length > 1) {
    throw new ArgumentError(`the file holds several arrays (${quoteAll(keys)}): choose one with the option 'key'`);
  }
  return keys[0];
}

/** The name of an array that is saved without one. */
export const defaultKey = 'data';

/** A name to write, without a leading slash. Whoever unpacks an archive must not be led outside it. */
export function checkKey(key: string): string {
  const steps = typeof key === 'string' ? key.replace(/^\//, '').split('/') : [''];
  if (steps.every((step) => !/^\.{0,2}$|[\\\p{Cc}]/u.test(step))) return steps.join('/');
  throw new ArgumentError(`${quote(String(key))} cannot be the name of an array or group`);
}
