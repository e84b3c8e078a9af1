import * as t from 'io-ts';
import { ArgumentError } from '../../array/index.js';
import { type Box, cellsUnder, overlaps, packed, product, seenFrom, slabs } from '../box.js';
import type { ByteSource } from '../bytes/source.js';
import { axesFromNames, calibrate, spreadSizes } from '../calibration.js';
import { Count, decode, Extent, nullable } from '../decode.js';
import { toNative } from '../elements.js';
import { quote, quoteAll, UnsupportedError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import { type Container, missingKey, onlyKey, type StoredArray } from '../stored.js';
import { absolute, Hdf5File } from './file.js';
import { isLzfPipeline, readLzf } from './lzf.js';
import { encodingOf } from './types.js';

const Layout = t.type({ shape: t.array(Count), chunks: nullable(t.array(Extent)) });
const AxisTags = t.type({ axes: t.array(t.type({ key: t.string })) });

/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset are built in. */
const lastBuiltInFilter = 6;
const pieceBytes = 2 ** 23;

/** From dimension labels, an `axes` text, or the `axistags` that ilastik and VIGRA write. */
function axesOf(file: Hdf5File, path: string, rank: number): string | undefined {
  const [labels, letters, tags] = ['DIMENSION_LABELS', 'axes', 'axistags'].map((name) => file.attribute(path, name));
  let names: unknown = labels ?? (typeof letters === 'string' ? [...letters] : undefined);
  try {
    names ??= typeof tags === 'string' && decode(AxisTags, JSON.parse(tags), 'axistags').axes.map(({ key }) => key);
  } catch {
    // They are some other program's, then.
  }
  return t.array(t.string).is(names) && names.length === rank ? axesFromNames(names) : undefined;
}

/** Pieces of `box` that split no chunk, so that none is unpacked twice, and that keep the library's memory small. */
export function* piecesOf(box: Box, chunks: readonly number[] | null, itemBytes: number): Generator<Box> {
  if (!chunks) return yield* slabs(box, pieceBytes / itemBytes);
  if (box.shape.includes(0)) return;
  const cells = cellsUnder(box, chunks);
  // HDF5 spends some kilobytes on every chunk of a read.
  const [group] = slabs(cells, Math.min(1024, Math.ceil(pieceBytes / (product(chunks) * itemBytes))));
  yield* overlaps(
    box,
    chunks.map((extent, axis) => extent * group.shape[axis]),
  );
}

/** The dataset at `key`, with the voxel size of its `element_size_um`. */
export function openDataset(file: Hdf5File, key: string): StoredArray {
  const path = absolute(key);
  const info = file.describe(path);
  const encoding = encodingOf(info);
  if (!encoding || !info.shape) throw new UnsupportedError(`the dataset ${quote(key)} is not an array of numbers`);
  const { shape, chunks } = decode(Layout, info, `dataset ${quote(key)}`);
  const axes = axesOf(file, path, shape.length);
  const sizes = [file.attribute(path, 'element_size_um') ?? []].flat().map(Number);
  const single = sizes.length > 0 && file.call('get_attribute_metadata', path, 'element_size_um').size === 4;
  const filters = file.call('get_dataset_filters', path);
  const ids = filters.map(({ id }) => id);
  const lzf = chunks && isLzfPipeline(ids);
  const looseSizes = single ? sizes.map(shortestDecimal) : sizes;
  return {
    key: path.slice(1),
    dtype: encoding.dtype,
    shape,
    axes,
    chunks: chunks ?? undefined,
    looseSizes,
    ...calibrate(axes, spreadSizes(looseSizes, shape.length, axes)),
    async check(box) {
      if (chunks)
        checkLimit('the number of chunks to read', product(cellsUnder(box, chunks).shape), limits.chunksPerRead);
      // The library would return fill values for a missing source, and nothing useful for a missing filter.
      const foreign = info.virtual_sources?.find(({ file_name: name }) => name !== '.');
      if (foreign)
        throw new UnsupportedError(`${quote(key)} is a virtual dataset made from ${quote(foreign.file_name)}`);
      const filter = filters.find(({ id }) => id > lastBuiltInFilter);
      if (filter && !lzf) {
        const name = `${filter.id} (${quote(filter.name, 20)})`;
        throw new UnsupportedError(`the dataset ${quote(key)} needs the HDF5 filter ${name}: save it with gzip`);
      }
    },
    async read(box, target, advance) {
      const whole = packed(target, box.shape, encoding.bytes);
      if (lzf) {
        const bigEndian = !(info.compound_type?.members[0] ?? info).littleEndian;
        await readLzf({ file, path, chunks, filters: ids, encoding: { ...encoding, bigEndian } }, box, whole, advance);
      } else {
        for (const piece of piecesOf(box, chunks, encoding.bytes)) {
          file.readBox(path, piece, seenFrom(whole, piece.start, box.start), encoding.bytes);
          await advance(product(piece.shape) * encoding.bytes);
        }
      }
      toNative(target, encoding);
    },
  };
}

/** The number that someone typed, given the single float that it became: 0.3, not 0.30000001192092896. */
function shortestDecimal(single: number): number {
  const candidates = [1, 2, 3, 4, 5, 6, 7, 8].map((digits) => Number(single.toPrecision(digits)));
  return candidates.find((value) => Math.fround(value) === single) ?? single;
}

export async function openHdf5(source: ByteSource): Promise<Container> {
  const file = await Hdf5File.read(source);
  const arraysIn = (group: string): string[] =>
    file.descendants(group).filter((key) => {
      const info = file.kindOf(`/${key}`) === 'dataset' ? file.describe(`/${key}`) : undefined;
      return info?.shape && encodingOf(info);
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
