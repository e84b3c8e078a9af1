import { channelCount } from '../../core/labels.js';
import { sameShape, sizeOf } from '../../core/view.js';
import { annotate } from '../annotation.js';
import { arrangeAxes, viewFrom } from '../arrange.js';
import { copyBox, overlaps, packed, wholeBox, type Strided } from '../box.js';
import { nameAxes } from '../calibration.js';
import { defaultChunks } from '../chunking.js';
import { libraryCodec } from '../codecs/library.js';
import { realTarget, replaceEntries, type Entries, type ReplaceOptions } from '../commit/replace.js';
import { encodeText } from '../decode.js';
import { elements } from '../elements.js';
import { nodeModules } from '../host.js';
import { checkLimit, limits } from '../limits.js';
import type { Description, PlainImage } from '../stored.js';
import { forEachConcurrently, lanesFor, type Advance } from '../task.js';
import { entriesOfStore, isMetadata, predecessorsIn } from './occupant.js';
import { imageAttributes, levelAttributes } from './ome.js';

export interface ZarrOptions {
  readonly chunks?: readonly number[] | undefined;
  readonly compress: boolean;
}

/** The files of a store that is to hold one array. Its chunks can be written in any order, by anyone. */
export interface ZarrLayout {
  readonly chunkShape: readonly number[];
  /** By path. Write these last, in this order: until then nothing takes the folder for a store. */
  readonly metadata: ReadonlyMap<string, Uint8Array>;
  chunkPath(cell: readonly number[]): string;
  /** The file for a chunk, from the `shape` elements of it that lie inside the array. It may be `spare`, a chunk's worth of memory. */
  encodeChunk(elements: Strided, shape: readonly number[], spare?: Uint8Array): Promise<Uint8Array>;
}

const zstd = { level: 3, checksum: false };
const typeNames = { b: 'bool', i: 'int', u: 'uint', f: 'float', c: 'complex' };

/** OME-Zarr 0.5 if the axes are, or can be taken for, some of TCZYX in that order; else a plain Zarr 3 array. */
export function zarrLayout(description: Description, { chunks, compress }: ZarrOptions): ZarrLayout {
  const { dtype, shape } = description;
  const { kind, bytes: itemBytes } = elements[dtype];
  const chunkShape = chunks ?? defaultChunks(description);
  const chunkBytes = sizeOf(chunkShape) * itemBytes;
  checkLimit('the size of a chunk', chunkBytes, limits.pieceBytes / 4);
  const named = nameAxes(description.axes, shape.length);
  const axes = named && /^T?C?Z?YX$/.test(named) ? named : undefined;
  const array = {
    zarr_format: 3,
    node_type: 'array',
    shape,
    data_type: typeNames[kind] + (kind === 'b' ? '' : 8 * itemBytes),
    chunk_grid: { name: 'regular', configuration: { chunk_shape: chunkShape } },
    chunk_key_encoding: { name: 'default', configuration: { separator: '/' } },
    fill_value: kind === 'b' ? false : kind === 'c' ? [0, 0] : 0,
    codecs: [
      { name: 'bytes', configuration: { endian: 'little' } },
      ...(compress ? [{ name: 'zstd', configuration: zstd }] : []),
    ],
    dimension_names: axes && [...axes.toLowerCase()],
    attributes: axes ? levelAttributes(description, axes) : annotate(description),
  };
  const documents: [string, unknown][] = axes
    ? [
        ['0/zarr.json', array],
        ['zarr.json', { zarr_format: 3, node_type: 'group', attributes: imageAttributes(description, axes) }],
      ]
    : [['zarr.json', array]];
  return {
    chunkShape,
    metadata: new Map(documents.map(([path, document]) => [path, encodeText(JSON.stringify(document, null, 2))])),
    chunkPath: (cell) => [axes ? '0/c' : 'c', ...cell].join('/'),
    async encodeChunk(from, partShape, spare) {
      if (!sameShape(partShape, chunkShape)) spare?.fill(0);
      const bytes = spare ?? new Uint8Array(chunkBytes);
      copyBox(from, packed(bytes, chunkShape, itemBytes), partShape, itemBytes);
      return compress ? (await libraryCodec('zstd', zstd)).encode(bytes) : bytes;
    },
  };
}

export const omeOrder = 'TCZYX';

/** What OME-Zarr, which has no colour samples, calls these axes, if it can hold them. */
export function omeAxes(axes: string | undefined, rank: number): string | undefined {
  const named = nameAxes(axes, rank);
  return named?.includes('S') && named.includes('C') ? undefined : named?.replace('S', 'C');
}

/** OME-Zarr fixes the order of the axes, so the image is brought into it. */
function inOmeOrder(image: PlainImage, chunks: ZarrOptions['chunks']): [PlainImage, ZarrOptions['chunks']] {
  const axes = omeAxes(image.axes, image.shape.length);
  if (!axes) return [image, chunks];
  const arranged = arrangeAxes(image, axes, omeOrder);
  return [arranged, chunks && [...arranged.axes].map((letter) => chunks[axes.indexOf(letter)])];
}

export async function writeZarr(
  folder: string,
  input: PlainImage,
  options: ZarrOptions & ReplaceOptions & { readonly advance: Advance; readonly onNote: (note: string) => void },
): Promise<void> {
  const node = await nodeModules();
  const { fs, path } = node;
  const [image, chunks] = inOmeOrder(input, options.chunks);
  if (image.values !== input.values) options.onNote(`OME-Zarr keeps the axes ${input.axes} in the order ${image.axes}`);
  if (image.channelNames && image.channelNames.length !== channelCount(image.axes, image.shape)) {
    options.onNote('the colour samples become channels, and the one channel name is not kept');
  }
  const layout = zarrLayout(image, { ...options, chunks });
  const itemBytes = elements[image.dtype].bytes;
  const target = realTarget(node, folder);
  const entries: Entries = {
    target,
    folder: target,
    signal: options.signal,
    present: () => entriesOfStore(node, target),
    predecessors: () => predecessorsIn(node, target),
    isKey: isMetadata,
  };
  await replaceEntries(entries, async (draft) => {
    const put = async (name: string, bytes: Uint8Array): Promise<void> => {
      const file = path.join(draft, name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      await fs.promises.writeFile(file, bytes);
    };
    const lanes = lanesFor(sizeOf(layout.chunkShape) * itemBytes);
    await forEachConcurrently(overlaps(wholeBox(image.shape), layout.chunkShape), lanes, async (part) => {
      await put(layout.chunkPath(part.cell), await layout.encodeChunk(viewFrom(image, part.start), part.shape));
      await options.advance(sizeOf(part.shape) * itemBytes);
    });
    for (const [name, bytes] of layout.metadata) await put(name, bytes);
  });
}
