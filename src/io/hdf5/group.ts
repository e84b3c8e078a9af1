import type * as t from 'io-ts';
import { ArgumentError } from '../../array/index.js';
import { wholeBox } from '../box.js';
import { decode } from '../decode.js';
import { elements } from '../elements.js';
import { FormatError, inFile, quote } from '../errors.js';
import { limits } from '../limits.js';
import { loadBox } from '../load.js';
import { nameOf, openBytes, toPath, type Source } from '../open.js';
import { absolute, Hdf5File } from './file.js';
import { openDataset } from './read.js';
import { saveNodes, type Hdf5Node } from './write.js';

// Saving and loading objects, such as curves and models, that are groups of attributes and small datasets.

export interface Numbers {
  readonly shape: readonly number[];
  readonly values: Float64Array;
}

/** A group of an open file. Paths and names are relative to it. */
export interface GroupReader {
  /** From the root, without a leading slash. */
  readonly path: string;
  /** Throws if there is no such group. */
  group(path: string): GroupReader;
  /** Every group at or below this one that has the attribute. */
  groupsWith(attribute: string): GroupReader[];
  /** The attributes that `codec` names, decoded by it. */
  attributes<Props extends t.Props>(codec: t.TypeC<Props>): t.TypeOf<t.TypeC<Props>>;
  /** A dataset of any real type, or undefined if there is none. */
  numbers(name: string): Promise<Numbers | undefined>;
}

function groupReader(file: Hdf5File, path: string): GroupReader {
  if (file.kindOf(path) !== 'group') throw new ArgumentError(`there is no group ${quote(path)}`);
  return {
    path: path.slice(1),
    group: (inner) => groupReader(file, absolute(`${path}/${inner}`)),
    groupsWith: (attribute) =>
      [path, ...file.descendants(path).map(absolute)]
        .filter((other) => file.kindOf(other) === 'group' && file.attribute(other, attribute) !== undefined)
        .map((other) => groupReader(file, other)),
    attributes(codec) {
      const found = Object.keys(codec.props).map((name) => [name, file.attribute(path, name)]);
      return decode(codec, Object.fromEntries(found), `attributes of ${quote(path)}`);
    },
    async numbers(name) {
      const key = absolute(`${path}/${name}`);
      const kind = file.kindOf(key);
      if (kind === undefined) return undefined;
      const array = kind === 'dataset' ? openDataset(file, key) : undefined;
      if (!array || elements[array.dtype].kind === 'c') throw new FormatError(`${quote(key)} is not real numbers`);
      const values = await loadBox(array, wholeBox(array.shape), { maxBytes: limits.metadataBytes });
      return { shape: array.shape, values: Float64Array.from<number | bigint>(values, Number) };
    },
  };
}

/** Lends `load` the root group of an HDF5 file. Whatever it throws gets the name of the file. */
export function readGroups<A>(source: Source, load: (root: GroupReader) => Promise<A>): Promise<A> {
  return inFile(nameOf(source), async () => {
    const bytes = await openBytes(source);
    let file: Hdf5File | undefined;
    try {
      file = await Hdf5File.read(bytes);
      return await load(groupReader(file, '/'));
    } finally {
      bytes.close?.();
      file?.close();
    }
  });
}

/** Adds groups and datasets to an HDF5 file. A failure leaves the old file whole. */
export function writeGroups(target: string | URL, nodes: () => readonly Hdf5Node[]): Promise<void> {
  return inFile(nameOf(target), async () => {
    // Taken at once, since the object may change while we wait.
    const snapshot = nodes();
    await saveNodes(await toPath(target), snapshot);
  });
}
