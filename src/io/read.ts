import type { Plain } from '../../types/operands.js';
import {
  ArgumentError,
  type DType,
  type ExtentName,
  type Image,
  type NamedShape,
  type OfRank,
  type Progress,
  type Real,
} from '../array/index.js';
import { checkOptions } from '../core/checks.js';
import { fittingLabels, isSpatial } from '../core/labels.js';
import { showShape } from '../core/view.js';
import { calibrate, spreadSizes } from './calibration.js';
import { checkDType, checkRank, checkShape } from './demands.js';
import { toImage } from './edge.js';
import { FileError, inFile, quote, UnsupportedError } from './errors.js';
import { checkLimit, limits } from './limits.js';
import { loadBox } from './load.js';
import { nameOf, openContainer, type Source } from './open.js';
import { select, type Selection } from './select.js';
import type { Container, Format, InputFormat, StoredArray } from './stored.js';
import type { TableOptions } from './table/read.js';

/**
 * Which array of a file to open.
 *
 * @category Reading files
 */
export interface OpenOptions extends TableOptions, Pick<Progress, 'signal'> {
  /**
   * An npz member, an HDF5 dataset, a node of a Zarr group, or the number of a TIFF series. The default is the only
   * array, the first series, or the finest level of an OME-Zarr image.
   */
  readonly key?: string | number | undefined;
  /** Letters for the stored axes, such as `'CZYX'`, in place of the file's. */
  readonly axes?: string | undefined;
  /** Hears what was assumed or passed over, such as a voxel size that is missing on one axis. */
  readonly onNote?: ((note: string) => void) | undefined;
}

/**
 * What to read from an array, and what it must be.
 *
 * @category Reading files
 */
export interface ReadOptions<T extends DType = DType, N extends number = number> extends Selection, Progress {
  /**
   * Demands this dtype, or one of a list, which the result then has as its type. Nothing is converted. For all but
   * the complex dtypes, see {@link RealReadOptions}.
   */
  readonly dtype?: T | readonly T[] | undefined;
  /** Demands this rank of what is selected, which the result then has as its type. */
  readonly rank?: N | undefined;
  /** The largest result to allocate. The default is 8 GiB. */
  readonly maxBytes?: number | undefined;
}

/**
 * {@link ReadOptions} for a program that takes files of many dtypes.
 *
 * @category Reading files
 */
export interface RealReadOptions<N extends number = number> extends Omit<ReadOptions<DType, N>, 'dtype'> {
  /** Demands any dtype that has an order, as thresholds, rank filters and labels need. Nothing is converted. */
  readonly dtype: 'real';
}

/** The option that names the extents of what is read. @category Reading files */
export interface ShapeOption<Names extends readonly ExtentName[] = readonly ExtentName[]> {
  /** For each axis a name, the extent that it must have, or `null`, as in `['n', 3]`. It implies the rank. */
  readonly shape: Names;
}

/** An image with the extents that `Names` asks for. @category Reading files */
export type NamedImage<T extends DType, Names extends readonly ExtentName[]> = Plain<
  Image<T, Names['length'], OfRank<NamedShape<Names>, Names['length']>>
>;

const tableOptions = ['delimiter', 'decimal', 'header', 'columns', 'signal'];
const openOptions = ['key', 'axes', 'onNote', ...tableOptions];
const readOptions = [
  'dtype',
  'rank',
  'shape',
  'channel',
  'time',
  'plane',
  'region',
  'maxBytes',
  'onProgress',
  'signal',
];

/**
 * What a file says about one of its arrays.
 *
 * @category Reading files
 */
export interface ImageInfo extends Omit<Image, 'data'> {
  /** What the content showed the file to be. The type lacks the formats that are only read: `inputFormatOf` has all. */
  readonly format: Format;
  /** Undefined in a file that holds one array without a name. */
  readonly key: string | undefined;
  /** The dtype that a read gives. */
  readonly dtype: DType;
  /** The shape of the whole array. */
  readonly shape: readonly number[];
  /** The shape of the strips, tiles or chunks, if there are any. Regions along their edges cost the least. */
  readonly chunks: readonly number[] | undefined;
  /** The names in the header of a table. */
  readonly columns: readonly string[] | undefined;
  /** What was assumed or passed over, as `onNote` hears it. */
  readonly notes: readonly string[];
}

/**
 * An array in an open file. Reads may overlap in time. Close it when they are done.
 *
 * @category Reading files
 */
export interface ImageFile extends ImageInfo {
  /**
   * Reads all of the array or a part into new memory. Nothing is cached between reads.
   *
   * @signature <T extends DType, N>(options?: ReadOptions<T, N>): Promise<Image<T, N>>
   * @throws As {@link readImage} does, and {@link FileError} after `close()`.
   * @example
   * ```ts
   * import { zeros } from 'ndfuse';
   * import { encodeImage, openImage } from 'ndfuse/io';
   *
   * const file = await openImage(await encodeImage('npy', zeros([4, 8, 8], 'f32')));
   * const plane = await file.read({ plane: 2, dtype: 'f32', rank: 2 });
   * plane.data.shape; // => [8, 8]
   * file.close();
   * ```
   */
  read<const Names extends readonly ExtentName[]>(
    options: RealReadOptions & ShapeOption<Names>,
  ): Promise<NamedImage<Real, Names>>;
  read<const Names extends readonly ExtentName[], T extends DType = DType>(
    options: ReadOptions<T> & ShapeOption<Names>,
  ): Promise<NamedImage<NoInfer<T>, Names>>;
  read<N extends number = number>(options: RealReadOptions<N>): Promise<Image<Real, NoInfer<N>>>;
  read<T extends DType = DType, N extends number = number>(
    options?: ReadOptions<T, N>,
  ): Promise<Image<NoInfer<T>, NoInfer<N>>>;
  /**
   * Releases the file. Wait for reads that are under way first. Closing twice does no harm.
   *
   * @example
   * ```ts
   * import { zeros } from 'ndfuse';
   * import { encodeImage, openImage } from 'ndfuse/io';
   *
   * const file = await openImage(await encodeImage('npy', zeros([2])));
   * file.close();
   * await file.read(); // throws FileError
   * ```
   */
  close(): void;
}

function renamed(array: StoredArray, letters: string): StoredArray {
  const axes = String(letters).toUpperCase();
  if (axes.length !== array.shape.length || !/^[A-Z]*$/.test(axes) || /([^QI]).*\1/.test(axes)) {
    throw new ArgumentError(`the axes ${quote(axes)} are not one letter for each axis of ${showShape(array.shape)}`);
  }
  if (array.looseSizes) return { ...array, axes, ...calibrate(axes, spreadSizes(array.looseSizes, axes.length, axes)) };
  return { ...array, axes, spacing: array.spacing?.map((size, axis) => (isSpatial(axes[axis]) ? size : 1)) };
}

function fitted(array: StoredArray): StoredArray {
  const { origin, channelNames } = fittingLabels(array, array.shape);
  return { ...array, origin, channelNames };
}

/**
 * The `format` of a file, with a type that also has `'jpeg'` and `'sequence'`.
 *
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { encodeImage, inputFormatOf, listImages } from 'ndfuse/io';
 * const [info] = await listImages(await encodeImage('npy', zeros([2])));
 * inputFormatOf(info) === 'jpeg'; // => false
 * ```
 * @category Reading files
 */
export const inputFormatOf = (info: Pick<ImageInfo, 'format'>): InputFormat => info.format;

function infoOf(container: Container, array: StoredArray): ImageInfo {
  // Released programs take this field for a `Format`, and a wider type would stop them from compiling.
  const format = container.format as Format;
  const { key, dtype, shape, axes, spacing, origin, frameInterval, channelNames, chunks, columns, notes = [] } = array;
  checkLimit('the rank', shape.length, limits.rank);
  return { format, key, dtype, shape, axes, spacing, origin, frameInterval, channelNames, chunks, columns, notes };
}

type AnyReadOptions = (ReadOptions | RealReadOptions) & Partial<ShapeOption>;

async function readPart(array: StoredArray, options: AnyReadOptions): Promise<Image> {
  const part = select(array, options);
  checkDType(part, options.dtype);
  checkRank(part, options.rank);
  checkShape(part, options.shape);
  return toImage({ ...part, values: await loadBox(array, part.box, options) });
}

/**
 * Opens an array of a file, for reading regions of it one after another. Only metadata is read, except that a table is
 * parsed and a PNG is checked whole. The file stays open until `close()`.
 *
 * @throws {@link FileError} if the file cannot be reached, {@link FormatError} if its metadata is damaged,
 * {@link UnsupportedError} if it needs something that ndfuse lacks, `LimitError` if it is past a limit, and
 * `ArgumentError` if `key` is needed or wrong.
 * @example
 * ```ts
 * import { full } from 'ndfuse';
 * import { openImage, writeImage } from 'ndfuse/io';
 *
 * await writeImage('stack.tif', full([4, 8, 8], 7, 'u16'));
 * const file = await openImage('stack.tif');
 * file.shape; // => [4, 8, 8]
 * const { data } = await file.read({ region: [3, [0, 2], [4, 7]] });
 * data.toArray(); // => [[7, 7, 7], [7, 7, 7]]
 * file.close();
 * ```
 * @category Reading files
 */
export function openImage(source: Source, options: OpenOptions = {}): Promise<ImageFile> {
  const name = nameOf(source);
  return inFile(name, async () => {
    checkOptions(options, openOptions);
    const container = await openContainer(source, options);
    try {
      const stored = await container.open(options.key?.toString());
      const array = fitted(options.axes === undefined ? stored : renamed(stored, options.axes));
      const info = infoOf(container, array);
      info.notes.forEach((note) => options.onNote?.(note));
      let open = true;
      return {
        ...info,
        read: ((part: AnyReadOptions = {}) =>
          inFile(name, async () => {
            if (!open) throw new FileError('the file has been closed');
            checkOptions(part, readOptions);
            return readPart(array, part);
          })) as ImageFile['read'],
        close() {
          if (open) container.close?.();
          open = false;
        },
      };
    } catch (error) {
      container.close?.();
      throw error;
    }
  });
}

/**
 * Reads an array, with the labels of an `Image`, from npy, npz, TIFF, HDF5, Zarr, PNG, JPEG, CSV or TSV. The format is
 * told by content. The result is a new row-major array of the stored dtype; half floats become `f32`. The options `dtype`
 * and `rank` are checked against the file and become the type of the result; `dtype` may be a list, or `'real'`.
 * The option `shape`, as in `['n', 'p']`, gives the extents names that the compiler follows.
 *
 * @signature <T extends DType, N>(source: Source, options?: OpenOptions & ReadOptions<T, N>): Promise<Image<T, N>>
 * @throws {@link FormatError} if the file is damaged, {@link UnsupportedError} if it needs something that ndfuse
 * lacks, {@link FileError} if it cannot be reached, `LimitError` if it is too large, `DTypeError` or `ShapeError` if
 * it is not what was demanded, `ArgumentError`, `AxisError` or `IndexError` for a key or selection that is missing or
 * wrong, and `AbortError` once `signal` is aborted. Each message starts with the file.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { readImage, writeImage } from 'ndfuse/io';
 *
 * await writeImage('stack.tif', { data: zeros([4, 2, 8, 8], 'u16'), axes: 'ZCYX', spacing: [2, 1, 0.5, 0.5] });
 * const image = await readImage('stack.tif', { channel: 1, dtype: 'u16', rank: 3 }); // Image<'u16', 3>
 * image.data.shape; // => [4, 8, 8]
 * image.spacing; // => [2, 0.5, 0.5]
 * ```
 * @category Reading files
 */
export function readImage<const Names extends readonly ExtentName[]>(
  source: Source,
  options: OpenOptions & RealReadOptions & ShapeOption<Names>,
): Promise<NamedImage<Real, Names>>;
export function readImage<const Names extends readonly ExtentName[], T extends DType = DType>(
  source: Source,
  options: OpenOptions & ReadOptions<T> & ShapeOption<Names>,
): Promise<NamedImage<NoInfer<T>, Names>>;
export function readImage<N extends number = number>(
  source: Source,
  options: OpenOptions & RealReadOptions<N>,
): Promise<Image<Real, NoInfer<N>>>;
export function readImage<T extends DType = DType, N extends number = number>(
  source: Source,
  options?: OpenOptions & ReadOptions<T, N>,
): Promise<Image<NoInfer<T>, NoInfer<N>>>;
export async function readImage(source: Source, options: unknown = {}): Promise<Image> {
  const given = await inFile(nameOf(source), async () =>
    checkOptions(options, [...new Set([...readOptions, ...openOptions])]),
  );
  const only = (names: readonly string[]): object => Object.fromEntries(names.map((name) => [name, given[name]]));
  const file = await openImage(source, only(openOptions));
  try {
    return await file.read(only(readOptions));
  } finally {
    file.close();
  }
}

/**
 * Describes every numeric array of a file without keeping its elements. Arrays of text or objects are passed over.
 *
 * @throws {@link FileError} if the file cannot be reached, {@link FormatError} if its metadata is damaged or it holds
 * no array, {@link UnsupportedError} if ndfuse can read none of its arrays, and `LimitError` if it is past a limit.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { listImages, writeImage } from 'ndfuse/io';
 *
 * await writeImage('cells.h5', zeros([2, 3], 'u8'), { key: 'raw' });
 * await writeImage('cells.h5', zeros([2, 3], 'u32'), { key: 'labels' });
 * const arrays = await listImages('cells.h5');
 * arrays.map(({ key, dtype }) => `${key} ${dtype}`); // => ['labels u32', 'raw u8']
 * ```
 * @category Reading files
 */
export function listImages(
  source: Source,
  options: TableOptions & Pick<Progress, 'signal'> = {},
): Promise<ImageInfo[]> {
  return inFile(nameOf(source), async () => {
    checkOptions(options, tableOptions);
    const container = await openContainer(source, options);
    try {
      const keys = await container.keys();
      const infos: ImageInfo[] = [];
      const refusals: unknown[] = [];
      for (const key of keys.length > 0 ? keys : [undefined]) {
        try {
          infos.push(infoOf(container, fitted(await container.open(key))));
        } catch (error) {
          // An array of text or objects beside numeric ones is passed over.
          if (!(error instanceof UnsupportedError)) throw error;
          refusals.push(error);
        }
      }
      if (infos.length === 0) throw refusals[0];
      return infos;
    } finally {
      container.close?.();
    }
  });
}
