import { ArgumentError, type Progress } from '../array/index.js';
import { checkOptions } from '../core/checks.js';
import { describe } from '../core/errors.js';
import { labelNames } from '../core/labels.js';
import { showLabels } from './annotation.js';
import { concat, type Bytes } from './bytes/source.js';
import { replaceFile, replaceWithBytes, writeParts, type Parts } from './commit/replace.js';
import { Extent } from './decode.js';
import { toPlain, type Writable } from './edge.js';
import { inFile, quote, UnsupportedError } from './errors.js';
import { imageNode, saveNodes } from './hdf5/write.js';
import { encodeNpy, encodeNpz, withOtherMembers } from './npy/write.js';
import { nameOf, toPath } from './open.js';
import type { Contrast } from './png/contrast.js';
import { encodePng } from './png/write.js';
import { checkKey, defaultKey, type Format, type PlainImage } from './stored.js';
import { encodeMatrix, encodeTable, type Cell } from './table/write.js';
import { checkAborted, trackProgress, type Advance } from './task.js';
import { encodeTiff } from './tiff/write.js';
import { writeZarr } from './zarr/write.js';

/**
 * The formats that can be written. `'tiff'` chooses the convention that suits the image; `'ome-tiff'` insists on OME.
 *
 * @category Writing files
 */
export type OutputFormat = Format | 'ome-tiff' | 'tsv';

/**
 * How to turn an image into the bytes of a file.
 *
 * @category Writing files
 */
export interface EncodeOptions {
  /** The name of the array in an npz or HDF5 file. The default is `'data'`. */
  readonly key?: string | undefined;
  /** Deflate for TIFF, npz and HDF5, where the default is false; zstd for Zarr, where it is true. */
  readonly compress?: boolean | undefined;
  /** What a PNG shows as black and white. With it, a plane of `u8` or `u16` becomes an 8-bit picture too. */
  readonly contrast?: Contrast | undefined;
  /** The header of a table. */
  readonly columns?: readonly string[] | undefined;
  /** Hears what the format could not keep as it was, such as the range of values in a PNG. */
  readonly onNote?: ((note: string) => void) | undefined;
}

/**
 * How to save an image.
 *
 * @category Writing files
 */
export interface WriteOptions extends EncodeOptions, Progress {
  /** In place of the one that the file's extension names. */
  readonly format?: OutputFormat | undefined;
  /** The shape of a Zarr chunk. The default is near to a cube, of at most 1 MiB. */
  readonly chunks?: readonly number[] | undefined;
}

const extensions: Readonly<Record<OutputFormat, RegExp>> = {
  'ome-tiff': /\.ome\.(tiff?|btf)$/i,
  tiff: /\.(tiff?|btf)$/i,
  npy: /\.npy$/i,
  npz: /\.npz$/i,
  hdf5: /\.(h5|hdf5?|he5)$/i,
  zarr: /\.zarr[/\\]*$/i,
  png: /\.png$/i,
  csv: /\.csv$/i,
  tsv: /\.(tsv|tab)$/i,
};

/**
 * The format that {@link writeImage} gives a file of this name. Use it to refuse a name before long work.
 *
 * @throws {@link UnsupportedError} if the extension names none.
 * @example
 * ```ts
 * import { formatFor } from 'ndfuse/io';
 *
 * formatFor('nuclei.ome.tif'); // => 'ome-tiff'
 * ```
 * @category Writing files
 */
export function formatFor(path: string): OutputFormat {
  const format = (Object.keys(extensions) as OutputFormat[]).find((name) => extensions[name].test(path));
  if (format) return format;
  const known = '.npy, .npz, .tif, .ome.tif, .h5, .zarr, .png, .csv or .tsv';
  throw Object.assign(new UnsupportedError(`${path}: the name must end in ${known}`), { file: path });
}

const encodeOptions = ['key', 'compress', 'columns', 'contrast', 'onNote'];
const writeOptions = [...encodeOptions, 'format', 'chunks', 'onProgress', 'signal'];

function checkSaving(options: unknown, known: readonly string[]): void {
  const label = labelNames.find((name) => name in Object(options));
  if (label) throw new ArgumentError(`'${label}' belongs to the image, not the options: save { data, ${label} }`);
  checkOptions(options, known);
}

function nameOfTarget(target: unknown): string {
  if (typeof target === 'string' || target instanceof URL) return nameOf(target);
  throw new ArgumentError(`the path comes first, not ${describe(target)}`);
}

const keyOf = ({ key = defaultKey }: EncodeOptions): string => checkKey(key);

async function encode(format: OutputFormat, image: PlainImage, options: EncodeOptions): Promise<Iterable<Uint8Array>> {
  const { compress = false, onNote = () => {} } = options;
  const lost = showLabels(format === 'png' ? { ...image, spacing: undefined } : image);
  if (lost && ['npy', 'csv', 'tsv', 'png'].includes(format)) onNote(`${format} does not keep the ${lost}`);
  switch (format) {
    case 'npy':
      return encodeNpy(image);
    case 'npz':
      return [await encodeNpz(keyOf(options), image, compress)];
    case 'tiff':
    case 'ome-tiff':
      return encodeTiff(image, { ome: format === 'ome-tiff', compress, onNote });
    case 'png':
      return encodePng(image, options.contrast, onNote);
    case 'csv':
    case 'tsv':
      return encodeMatrix(image, options.columns, format === 'csv' ? ',' : '\t');
    default:
      throw new UnsupportedError(`${quote(String(format))} is not a format that can be written as bytes`);
  }
}

async function* reporting(parts: Parts, advance: Advance): AsyncGenerator<Uint8Array> {
  for await (const part of parts) {
    yield part;
    await advance(part.length);
  }
}

/**
 * Saves an image in the format that its name ends in, with its labels; `onNote` hears of those it has no room for.
 * A failure leaves the old file whole, and no array is removed but the one that the path and `key` name: an HDF5 or npz
 * file is added to, and a Zarr group with other arrays is refused. For anything but a plane of `u8` or `u16`, a PNG is a picture: the
 * maximum along Z, with automatic `contrast` and a colour for each channel.
 * The array is not copied, so leave it unchanged until the promise settles.
 *
 * @throws {@link FileError} if the file cannot be written, or another program changes it meanwhile; {@link UnsupportedError}, `DTypeError`, `ShapeError` or
 * `LimitError` if the format cannot hold the image; `ArgumentError` for a bad `key` or `chunks`, or a time
 * axis in a PNG; `AbortError` once `signal` is aborted.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { readImage, writeImage } from 'ndfuse/io';
 *
 * await writeImage('stack.ome.zarr', { data: zeros([4, 8, 8], 'u16'), axes: 'ZYX', spacing: [2, 0.5, 0.5] });
 * (await readImage('stack.ome.zarr')).spacing; // => [2, 0.5, 0.5]
 * ```
 * @category Writing files
 */
export async function writeImage(target: string | URL, image: Writable, options: WriteOptions = {}): Promise<void> {
  const name = nameOfTarget(target);
  const path = await inFile(name, async () => {
    checkSaving(options, writeOptions);
    return toPath(target);
  });
  const format = options.format ?? formatFor(path);
  await inFile(name, async () => {
    checkAborted(options.signal);
    const plain = toPlain(image, options.onNote);
    const advance = trackProgress(plain.values.byteLength, options);
    const { chunks, compress, signal, onNote = () => {} } = options;
    if (chunks && !(Array.isArray(chunks) && chunks.length === plain.shape.length && chunks.every(Extent.is))) {
      throw new ArgumentError(`the option 'chunks' takes ${plain.shape.length} positive whole numbers`);
    }
    if (format === 'hdf5' && plain.dtype === 'bool') onNote('bool is stored as u8');
    if (options.key !== undefined && format !== 'npz' && format !== 'hdf5') {
      onNote(`${format} holds one array, so the option 'key' is not used`);
    }
    if (options.contrast !== undefined && format !== 'png')
      onNote(`${format} keeps the values, so the option 'contrast' is not used`);
    if (format === 'zarr') {
      await writeZarr(path, plain, { chunks, compress: compress ?? true, advance, signal, onNote });
    } else if (format === 'hdf5') {
      await saveNodes(path, [imageNode(keyOf(options), plain)], { compress, advance, signal });
    } else if (format === 'npz') {
      const added = await encodeNpz(keyOf(options), plain, compress ?? false);
      const parts = (old: string | undefined): Parts => reporting(withOtherMembers(added, old), advance);
      await replaceFile(path, (handle, old) => writeParts(handle, parts(old)), { signal });
    } else await replaceWithBytes(path, reporting(await encode(format, plain, options), advance), { signal });
    options.onProgress?.(1);
  });
}

/**
 * The bytes that {@link writeImage} would write, in new memory. It needs no file system, so it works in a browser.
 *
 * @throws {@link UnsupportedError}, `DTypeError`, `ShapeError` or `LimitError` if the format cannot hold the image;
 * `ArgumentError` for a bad `key`, or a time axis in a PNG.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { encodeImage, readImage } from 'ndfuse/io';
 *
 * const png = await encodeImage('png', array([[0, 255]], 'u8'));
 * const blob = new Blob([png], { type: 'image/png' });
 * (await readImage(blob)).data.toArray(); // => [[0, 255]]
 * ```
 * @category Writing files
 */
export function encodeImage(
  format: Exclude<OutputFormat, 'hdf5' | 'zarr'>,
  image: Writable,
  options: EncodeOptions = {},
): Promise<Bytes> {
  return inFile('<bytes>', async () => {
    checkSaving(options, encodeOptions);
    return concat([...(await encode(format, toPlain(image, options.onNote), options))]);
  });
}

/**
 * Saves rows of numbers and text as CSV, or as TSV if the name ends in `.tsv`. A failure leaves the old file whole.
 * Text that a spreadsheet would run as a formula gets an apostrophe in front. Booleans become 1 and 0.
 *
 * @throws {@link FileError} if the file cannot be written; `ArgumentError` if a row and the header differ in length,
 * or for a cell that is no {@link Cell}.
 * @example
 * ```ts
 * import { readImage, writeTable } from 'ndfuse/io';
 *
 * await writeTable('objects.csv', ['name', 'volume'], [['first', 412.5], ['second', 98]]);
 * (await readImage('objects.csv', { columns: ['volume'] })).data.toArray(); // => [[412.5], [98]]
 * ```
 * @category Writing files
 */
export async function writeTable(
  target: string | URL,
  columns: readonly string[],
  rows: Iterable<readonly Cell[]>,
): Promise<void> {
  await inFile(nameOfTarget(target), async () => {
    const path = await toPath(target);
    await replaceWithBytes(path, encodeTable(columns, rows, extensions.tsv.test(path) ? '\t' : ','));
  });
}
