import * as t from 'io-ts';
import { dot, sizeOf } from '../../core/view.js';
import { copyBox, overlaps, packed, rowMajor, seenFrom, withinCell, type Box, type Strided } from '../box.js';
import { readRaw } from '../bytes/raw.js';
import { memorySource, partOf, readBytes, type ByteSource } from '../bytes/source.js';
import { Count, decode, Extent, nullable, viewOf } from '../decode.js';
import { swapBytes, wordBytes, type Encoding } from '../elements.js';
import { FormatError, quote, UnsupportedError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import { forEachConcurrently, lanesFor } from '../task.js';
import { bytesCodec, type BytesCodec } from './compressors.js';
import { Extension, toStep, type Step } from './metadata.js';

// zarrita's own arrays have no complex or half elements, verify no checksum and accept a chunk of the wrong size, so
// the codecs are run from here.

/** The codecs of one array, ready to run backwards. */
export interface Pipeline {
  /** The smallest part of a chunk that can be read alone. */
  readonly innerShape: readonly number[];
  readonly sharded: boolean;
  /** Undefined if it depends on the contents. */
  readonly encodedBytes: number | undefined;
  /** Copies `box` of the chunk in `source`, or fill values if there is none, to `target`. */
  read(source: ByteSource | undefined, box: Box, target: Strided): Promise<void>;
}

export interface ChunkType {
  readonly shape: readonly number[];
  readonly encoding: Encoding;
  readonly fill: Uint8Array;
}

const Transpose = t.type({ order: t.union([t.array(Count), t.keyof({ C: 0, F: 0 })], 'an order') });
const Bytes = t.partial({ endian: nullable(t.keyof({ little: 0, big: 0 }, 'a byte order')) });
const Sharding = t.intersection([
  t.type({ chunk_shape: t.array(Extent), codecs: t.array(Extension), index_codecs: t.array(Extension) }),
  t.partial({ index_location: t.keyof({ start: 0, end: 0 }, "'start' or 'end'") }),
]);

function fillBox({ fill }: ChunkType, box: Box, target: Strided): void {
  if (fill.some(Boolean))
    copyBox({ bytes: fill, offset: 0, strides: box.shape.map(() => 0) }, target, box.shape, fill.length);
}

async function unpack(source: ByteSource, codecs: readonly BytesCodec[], size: number): Promise<Uint8Array> {
  // An outer codec unpacks to what an inner one made, which can be a little more than it was given.
  const slack = Math.min(size + Math.ceil(size / 8) + 2 ** 16, limits.pieceBytes);
  if (source.size > 2 * slack) throw new FormatError(`it has ${source.size} bytes for the ${size} of a chunk`);
  let bytes = await readBytes(source, 0, source.size, 'a chunk');
  for (const codec of codecs.toReversed()) bytes = await codec.decode(bytes, codec === codecs[0] ? size : slack);
  return bytes;
}

function transposed(type: ChunkType, step: Step, rest: readonly Step[], depth: number): Pipeline {
  const axes = [...type.shape.keys()];
  const stated = decode(Transpose, step.configuration, 'transpose codec').order;
  const order = stated === 'C' ? axes : stated === 'F' ? axes.toReversed() : stated;
  if (order.length !== axes.length || !axes.every((axis) => order.includes(axis))) {
    throw new FormatError('bad transpose codec: its order is not one of the axes');
  }
  const permute = (entries: readonly number[]): number[] => order.map((axis) => entries[axis]);
  const inner = buildPipeline({ ...type, shape: permute(type.shape) }, rest, depth);
  return {
    ...inner,
    innerShape: axes.map((axis) => inner.innerShape[order.indexOf(axis)]),
    read: (source, { start, shape }, target) =>
      inner.read(
        source,
        { start: permute(start), shape: permute(shape) },
        { ...target, strides: permute(target.strides) },
      ),
  };
}

function plain(type: ChunkType, step: Step, codecs: readonly BytesCodec[]): Pipeline {
  const { endian } = decode(Bytes, step.configuration, 'bytes codec');
  const { shape, encoding } = type;
  const size = sizeOf(shape) * encoding.bytes;
  const strides = rowMajor(shape, encoding.bytes);
  checkLimit('the size of a chunk', size, limits.pieceBytes);
  // Fresh memory for every chunk would cost more than reading it.
  const spare: Uint8Array[] = [];
  const readUncompressed = async (source: ByteSource, box: Box, target: Strided): Promise<void> => {
    const buffer = spare.pop() ?? new Uint8Array(size);
    const bytes = buffer.subarray(0, sizeOf(box.shape) * encoding.bytes);
    await readRaw({ source, position: 0, shape, itemBytes: encoding.bytes }, box, bytes);
    if (endian === 'big') swapBytes(bytes, wordBytes(encoding));
    copyBox(packed(bytes, box.shape, encoding.bytes), target, box.shape, encoding.bytes);
    spare.push(buffer);
  };
  return {
    innerShape: shape,
    sharded: false,
    encodedBytes: codecs.reduce((sum, { adds }) => sum + (adds ?? NaN), size) || undefined,
    async read(source, box, target) {
      if (!source) return fillBox(type, box, target);
      if (codecs.length === 0 && source.size === size) return readUncompressed(source, box, target);
      const bytes = await unpack(source, codecs, size);
      if (bytes.length !== size) throw new FormatError(`it holds ${bytes.length} bytes where ${size} are needed`);
      if (endian === 'big') swapBytes(bytes, wordBytes(encoding));
      copyBox(seenFrom({ bytes, offset: 0, strides }, box.start), target, box.shape, encoding.bytes);
    },
  };
}

function sharded(type: ChunkType, step: Step, codecs: readonly BytesCodec[], depth: number): Pipeline {
  const options = decode(Sharding, step.configuration, 'sharding codec');
  const shape = options.chunk_shape;
  const grid = type.shape.map((extent, axis) => extent / shape[axis]);
  if (shape.length !== grid.length || !grid.every(Number.isInteger)) {
    throw new FormatError('bad sharding codec: its chunks do not divide the shard');
  }
  checkLimit('the number of chunks in a shard', sizeOf(grid), limits.chunksPerRead);
  checkLimit('the nesting of shards', depth, 4);
  const inner = buildPipeline({ ...type, shape }, options.codecs.map(toStep), depth + 1);
  const indexBox = { start: [...grid.map(() => 0), 0], shape: [...grid, 2] };
  const indexType: ChunkType = {
    shape: indexBox.shape,
    encoding: { dtype: 'u64', bytes: 8, bigEndian: false },
    fill: new Uint8Array(8),
  };
  const index = buildPipeline(indexType, options.index_codecs.map(toStep), depth + 1);
  const indexBytes = index.encodedBytes;
  if (indexBytes === undefined) throw new FormatError('bad sharding codec: its index has no fixed size');
  const strides = rowMajor(indexBox.shape, 8);
  const lanes = lanesFor(sizeOf(shape) * type.encoding.bytes);
  return {
    innerShape: inner.innerShape,
    sharded: true,
    encodedBytes: undefined,
    async read(stored, box, target) {
      if (!stored) return fillBox(type, box, target);
      const largest = 2 * sizeOf(type.shape) * type.encoding.bytes + 64 * indexBytes;
      const source = codecs.length > 0 ? memorySource(await unpack(stored, codecs, largest)) : stored;
      const indexAt = options.index_location === 'start' ? 0 : source.size - indexBytes;
      const indexSource = partOf(source, Math.max(indexAt, 0), indexBytes, 'the index of a shard');
      const bytes = new Uint8Array(sizeOf(grid) * 16);
      await index.read(indexSource, indexBox, { bytes, offset: 0, strides });
      await forEachConcurrently(overlaps(box, shape), lanes, async (part) => {
        const entry = dot(part.cell, strides);
        const [at, size] = [0, 8].map((field) => Number(viewOf(bytes).getBigUint64(entry + field, true)));
        const chunk = at === 2 ** 64 && size === 2 ** 64 ? undefined : partOf(source, at, size, 'a chunk');
        await inner.read(chunk, withinCell(part), seenFrom(target, part.start, box.start));
      });
    },
  };
}

/** From any of NumPy's spellings, such as 'u2', '<u2' or 'uint16'. */
const typeStringFor = (name: unknown, order: string): unknown =>
  typeof name === 'string'
    ? order + name.replace(/^[<>|=]/, '').replace(/^(uint|int|float)(\d+)$/, (_, kind, bits) => kind[0] + bits / 8)
    : name;

export function buildPipeline(type: ChunkType, steps: readonly Step[], depth = 0): Pipeline {
  checkLimit('the number of codecs', steps.length, limits.nesting);
  const [step, ...rest] = steps;
  if (!step) throw new FormatError('the codecs do not say how elements become bytes');
  if (step.name === 'transpose') return transposed(type, step, rest, depth);
  if (step.name === 'bytes') return plain(type, step, rest.map(bytesCodec));
  if (step.name === 'sharding_indexed') return sharded(type, step, rest.map(bytesCodec), depth);
  if (/^(numcodecs\.)?(bitround|quantize)$/.test(step.name)) {
    bytesCodec(step);
    return buildPipeline(type, rest, depth);
  }
  if (step.name === 'numcodecs.delta' && rest[0]?.name === 'bytes') {
    // Version 3 takes the differences before the elements become bytes, and version 2 after. They are the same.
    const order = rest[0].configuration.endian === 'big' ? '>' : '<';
    const [dtype, astype] = [step.configuration.dtype, step.configuration.astype].map((name) =>
      typeStringFor(name, order),
    );
    return buildPipeline(type, rest.toSpliced(1, 0, { ...step, configuration: { dtype, astype } }), depth);
  }
  throw new UnsupportedError(`the Zarr codec ${quote(step.name)} is not supported in this position`);
}
