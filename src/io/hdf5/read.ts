import * as t from 'io-ts';
import { ArgumentError } from '../../array/index.js';
import { sizeOf } from '../../core/view.js';
import { packed, seenFrom } from '../box.js';
import { readRaw } from '../bytes/raw.js';
import { checkInside, type ByteSource } from '../bytes/source.js';
import { Count, decode, Extent, nullable } from '../decode.js';
import { toNative, type Encoding } from '../elements.js';
import { quote, quoteAll, UnsupportedError } from '../errors.js';
import { checkChunkCount } from '../limits.js';
import { missingKey, onlyKey, type Container, type StoredArray } from '../stored.js';
import { absolute, Hdf5File } from './file.js';
import { labelsOf } from './labels.js';
import type { ObjectInfo } from './library.js';
import { pluginOf, readPlugged } from './plugins.js';
import { transfers } from './transfers.js';
import { encodingOf, keepBits } from './types.js';

const Layout = t.type({ shape: t.array(Count), chunks: nullable(t.array(Extent)) });

/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset are built in. */
const lastBuiltInFilter = 6;

/** Undefined unless a dataset holds numbers. MATLAB stores text, objects and empty arrays as if they were. */
function numbersIn(file: Hdf5File, path: string, info: ObjectInfo): Encoding | undefined {
  const matlabClass = String(file.attribute(path, 'MATLAB_class') ?? 'double');
  const numeric = /^(double|single|logical|u?int\d+)$/.test(matlabClass) && !file.attribute(path, 'MATLAB_empty');
  return numeric && info.shape ? encodingOf(info) : undefined;
}

export function openDataset(file: Hdf5File, key: string): StoredArray {
  const path = absolute(key);
  const what = `the dataset ${quote(key)}`;
  const info = file.describe(path);
  const encoding = numbersIn(file, path, info);
  if (!encoding) throw new UnsupportedError(`${what} is not an array of numbers`);
  const { position, bits, customFloat } = file.header(path);
  if (customFloat) throw new UnsupportedError(`${what} has floats that are not IEEE 754's, such as bfloat16`);
  const { shape, chunks } = decode(Layout, info, `dataset ${quote(key)}`);
  const stored = { ...encoding, bigEndian: !(info.compound_type?.members[0] ?? info).littleEndian };
  const filters = file.call('get_dataset_filters', path);
  const plugin = pluginOf(filters.map(({ id }) => id));
  const labels = labelsOf(file, path, shape);
  const reversed = shape.length > 1 && file.attribute(path, 'MATLAB_class') !== undefined;
  return {
    key: path.slice(1),
    dtype: encoding.dtype,
    shape,
    chunks: chunks ?? undefined,
    ...labels,
    notes: [...labels.notes, ...(reversed ? ["the axes are in the reverse of MATLAB's order"] : [])],
    async check(box) {
      if (position !== undefined) checkInside(file.backing, position, sizeOf(shape) * encoding.bytes, what);
      if (chunks) checkChunkCount(box, chunks);
      // The library would return fill values for a missing source, and nothing useful for a missing filter.
      const foreign = info.virtual_sources?.find(({ file_name: name }) => name !== '.');
      if (foreign) {
        throw new UnsupportedError(`${quote(key)} is a virtual dataset made from ${quote(foreign.file_name)}`);
      }
      const filter = filters.find(({ id }) => id > lastBuiltInFilter);
      if (filter && !plugin) {
        const name = filter.name ? `${filter.id} (${quote(filter.name, 20)})` : filter.id;
        throw new UnsupportedError(`${what} needs the HDF5 filter ${name}: save it with gzip`);
      }
    },
    async read(box, target, advance) {
      const whole = packed(target, box.shape, encoding.bytes);
      if (position !== undefined) {
        // This saves a copy through the library's memory, and its reading ahead between the rows of a region.
        await readRaw({ source: file.backing, position, shape, itemBytes: encoding.bytes }, box, target, advance);
      } else if (plugin && chunks) {
        await readPlugged({ file, path, chunks, plugin, encoding: stored }, box, whole, advance);
      } else {
        for (const piece of transfers(box, chunks, encoding.bytes)) {
          file.readBox(path, piece, seenFrom(whole, piece.start, box.start), encoding.bytes);
          await advance(sizeOf(piece.shape) * encoding.bytes);
        }
      }
      toNative(target, position === undefined ? encoding : stored);
      if (bits) keepBits(target, encoding.dtype, bits);
    },
  };
}

export async function openHdf5(source: ByteSource): Promise<Container> {
  const file = await Hdf5File.read(source);
  const arraysIn = (group: string): string[] =>
    file.descendants(group).filter((key) => {
      // MATLAB keeps the contents of cells and objects in these groups.
      if (/^#(refs|subsystem)#/.test(key) || file.kindOf(`/${key}`) !== 'dataset') return false;
      return numbersIn(file, `/${key}`, file.describe(`/${key}`));
    });
  return {
    format: 'hdf5',
    keys: async () => arraysIn('/'),
    async open(key = onlyKey(arraysIn('/'))) {
      const kind = file.kindOf(absolute(key));
      if (kind === 'dataset') return openDataset(file, key);
      if (kind === 'link')
        throw new UnsupportedError(`${quote(key)} is a link that is broken or leads to another file`);
      if (kind !== 'group') throw missingKey(key, arraysIn('/'));
      const inside = quoteAll(arraysIn(absolute(key))) || 'no array';
      throw new ArgumentError(`${quote(key)} is a group with ${inside}: name a dataset with the option 'key'`);
    },
    close: () => file.close(),
  };
}
