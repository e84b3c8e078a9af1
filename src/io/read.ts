import { ArgumentError, type DType, DTypeError, type Image, type Progress, ShapeError } from '../array/index.js';
import { calibrate, isSpatial, spreadSizes } from './calibration.js';
import { toImage } from './edge.js';
import { FileError, inFile, quote, showShape, UnsupportedError } from './errors.js';
import { checkLimit, limits } from './limits.js';
import { loadBox } from './load.js';
import { nameOf, openContainer, type Source } from './open.js';
import { select, type Selection } from './select.js';
import type { Container, Format, StoredArray } from './stored.js';
import type { TableOptions } from './table/read.js';

/**
 * Which array of a file to open.
 *
 * @category Files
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
 * @category Files
 */
export interface ReadOptions<T extends DType = DType, N extends number = number> extends Selection, Progress {
  /** Demands this dtype, which the result then has as its type. Nothing is converted. */
  readonly dtype?: T | undefined;
  /** Demands this rank of what is selected, which the result then has as its type. */
  readonly rank?: N | undefined;
  /** The largest result to allocate. The default is 8 GiB. */
  readonly maxBytes?: number | undefined;
}

/**
 * What a file says about one of its arrays.
 *
 * @category Files
 */
export interface ImageInfo extends Pick<Image, 'axes' | 'spacing'> {
  readonly format: Format;
  /** Undefined in a file that holds one array without a name. */
  readonly key: string | undefined;
  readonly dtype: DType;
  readonly shape: readonly number[];
  /** The shape of the strips, tiles or chunks, if there are any. Regions along their edges cost the least. */
  readonly chunks: readonly number[] | undefined;
  /** The names in the header of a table. */
  readonly columns: readonly string[] | undefined;
  readonly notes: readonly string[];
}

/**
 * An array in an open file. Reads may overlap in time. Close it when they are done.
 *
 * @category Files
 */
export interface ImageFile extends ImageInfo {
  /** Reads all of it or a part, as {@link readImage} does. */
  read<T extends DType = DType, N extends number = number>(
    options?: ReadOptions<T, N>,
  ): Promise<Image<NoInfer<T>, NoInfer<N>>>;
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

function infoOf({ format }: Container, array: StoredArray): ImageInfo {
  const { key, dtype, shape, axes, spacing, chunks, columns, notes = [] } = array;
  checkLimit('the rank', shape.length, limits.rank);
  return { format, key, dtype, shape, axes, spacing, chunks, columns, notes };
}

async function readPart<T extends DType, N extends number>(
  array: StoredArray,
  options: ReadOptions<T, N>,
): Promise<Image<T, N>> {
  const part = select(array, options);
  const { dtype = part.dtype, rank = part.shape.length } = options;
  if (dtype !== part.dtype) throw new DTypeError(`expected ${dtype}, but the array is ${part.dtype}`);
  if (rank !== part.shape.length) {
    const settling = Object.entries({ T: 'time', C: 'channel', S: 'channel' })
      .filter(([letter]) => rank < part.shape.length && part.axes?.includes(letter))
      .map(([, option]) => `the option '${option}'`);
    const hint = settling.length > 0 ? `: choose with ${[...new Set(settling)].join(' and ')}` : '';
    throw new ShapeError(
      `expected rank ${rank}, but the array is ${part.axes ?? 'of shape'} ${showShape(part.shape)}${hint}`,
    );
  }
  return toImage({ ...part, values: await loadBox(array, part.box, options) }) as Image<T, N>;
}

/**
 * Opens an array of a file and reads only its metadata, for reading regions of it one after another.
 *
 * @throws As {@link readImage} does.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { encodeImage, openImage } from 'ndfuse/io';
 *
 * const file = await openImage(await encodeImage('tiff', zeros([4, 8, 8], 'u16')));
 * for (let z = 0; z < file.shape[0]; z++) console.log((await file.read({ plane: z })).data.max());
 * file.close();
 * ```
 * @category Files
 */
export function openImage(source: Source, options: OpenOptions = {}): Promise<ImageFile> {
  const name = nameOf(source);
  return inFile(name, async () => {
    const container = await openContainer(source, options);
    try {
      const stored = await container.open(options.key?.toString());
      const array = options.axes === undefined ? stored : renamed(stored, options.axes);
      const info = infoOf(container, array);
      info.notes.forEach((note) => options.onNote?.(note));
      let open = true;
      return {
        ...info,
        read: <T extends DType, N extends number>(part: ReadOptions<T, N> = {}) =>
          inFile(name, async () => {
            if (!open) throw new FileError('the file has been closed');
            return readPart<NoInfer<T>, NoInfer<N>>(array, part);
          }),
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
 * Reads an array, with its axes and voxel size, from npy, npz, TIFF, HDF5, Zarr, PNG, CSV or TSV. The format is told
 * by content. The result is a new row-major array of the stored dtype; half floats become `f32`.
 *
 * @throws {@link FormatError} if the file is damaged, {@link UnsupportedError} if it needs something that ndfuse
 * lacks, {@link FileError} if it cannot be reached, `LimitError` if it is too large, `DTypeError` or `ShapeError` if
 * it is not what was demanded, and `ArgumentError`, `AxisError` or `IndexError` for a key or selection that is
 * missing or wrong. Each message starts with the file.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { encodeImage, readImage } from 'ndfuse/io';
 *
 * const bytes = await encodeImage('tiff', { data: zeros([4, 8, 8], 'u16'), axes: 'ZYX', spacing: [2, 0.5, 0.5] });
 * const { data, spacing } = await readImage(bytes, { dtype: 'u16', rank: 2, plane: 3 });
 * console.log(data.shape, spacing); // [8, 8] [0.5, 0.5]
 * ```
 * @category Files
 */
export async function readImage<T extends DType = DType, N extends number = number>(
  source: Source,
  options: OpenOptions & ReadOptions<T, N> = {},
): Promise<Image<NoInfer<T>, NoInfer<N>>> {
  const file = await openImage(source, options);
  try {
    return await file.read(options);
  } finally {
    file.close();
  }
}

/**
 * Describes every numeric array of a file, without reading their elements.
 *
 * @throws As {@link readImage} does.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { encodeImage, listImages } from 'ndfuse/io';
 *
 * const [info] = await listImages(await encodeImage('npz', zeros([2, 3]), { key: 'weights' }));
 * console.log(info.key, info.dtype, info.shape); // weights f64 [2, 3]
 * ```
 * @category Files
 */
export function listImages(
  source: Source,
  options: TableOptions & Pick<Progress, 'signal'> = {},
): Promise<ImageInfo[]> {
  return inFile(nameOf(source), async () => {
    const container = await openContainer(source, options);
    try {
      const keys = await container.keys();
      const infos: ImageInfo[] = [];
      const refusals: unknown[] = [];
      for (const key of keys.length > 0 ? keys : [undefined]) {
        try {
          infos.push(infoOf(container, await container.open(key)));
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
