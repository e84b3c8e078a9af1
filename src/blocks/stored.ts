import { realpathSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import {
  ArgumentError,
  DTypeError,
  ShapeError,
  type Dims,
  type DType,
  type Expr,
  type ExtentName,
  type Image,
  type NamedShape,
  type OfRank,
} from '../array/index.js';
import { crop, elementOf, Lazy, reshape } from './internals.js';
import { checkOptions } from '../core/checks.js';
import { labelsOf } from '../core/labels.js';
import { range, showShape } from '../core/view.js';
import { checkShape } from '../io/demands.js';
import { inFile, UnsupportedError } from '../io/errors.js';
import { openImage, type ImageInfo, type OpenOptions, type Selection, type ShapeOption } from '../io/index.js';
import { nameOf } from '../io/open.js';
import { select } from '../io/select.js';
import { storedNode } from './expression/nodes.js';
import { checkReadInParts } from './store/source.js';

export { isReadInParts } from './store/source.js';

/**
 * An array that stays in its file, with the labels of an `Image`.
 *
 * @category Stored arrays
 */
export interface StoredImage<
  T extends DType = DType,
  N extends number = number,
  S extends Dims<N> = Dims<N>,
> extends Omit<Image<T, N>, 'data'> {
  /** An operand like any other. An expression that holds it runs with {@link writeBlocks} or {@link evalBlocks}. */
  readonly data: Expr<T, N, S>;
}

/**
 * Which array of a file to open, which part of it, and what it must be.
 *
 * @category Options
 */
export interface StoredOptions<T extends DType = DType, N extends number = number>
  extends Pick<OpenOptions, 'key' | 'axes' | 'onNote' | 'signal'>, Selection {
  /** Demands this dtype, which the result then has as its type. Nothing is converted. */
  readonly dtype?: T | undefined;
  /** Demands this rank of what is selected, which the result then has as its type. */
  readonly rank?: N | undefined;
}

const optionNames = ['key', 'axes', 'onNote', 'signal', 'channel', 'time', 'plane', 'region', 'dtype', 'rank', 'shape'];

/** Workers need a path, and only a file's times show whether it has changed. */
export function pathOf(place: string | URL): string {
  if (typeof place !== 'string' && !(place instanceof URL)) throw new ArgumentError('the path comes first');
  if (typeof place === 'string' && !/^[a-z][a-z\d]+:\/\//i.test(place)) return place;
  if (/^file:/i.test(String(place)) && URL.canParse(place)) return fileURLToPath(place);
  throw new UnsupportedError(`${nameOf(place)}: blocks need a path, not a URL`);
}

/** The selected part of an array whose metadata has been read. */
export const storedImage = (path: string, info: ImageInfo, selection: Selection): Promise<StoredImage> =>
  inFile(path, async () => selected(path, info, selection));

function selected(path: string, info: ImageInfo, selection: Selection): StoredImage {
  checkReadInParts(info.format);
  const { dtype, shape, key = null, chunks = null } = info;
  const source = { inWork: false, path: realpathSync.native(path), key, dtype, shape, chunks };
  const element = elementOf(dtype);
  const whole = new Lazy(
    element,
    shape,
    range(element.parts).map((part) => storedNode(source, part)),
  );
  const { box, ...part } = select(info, selection);
  const stop = box.start.map((start, axis) => start + box.shape[axis]);
  const data: unknown = reshape(crop(whole, box.start, stop), part.shape);
  return { data: data as Expr<DType>, ...labelsOf(part) };
}

/**
 * Opens an array in a Zarr folder or a TIFF, HDF5 or npy file as an operand of expressions and filters. It reads only
 * the metadata and keeps nothing open. `eval`, `get` and the like refuse an expression that holds it.
 *
 * @throws As `readImage` does; `UnsupportedError` also for a URL, and for npz, PNG and CSV, which cannot be read in parts.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { openStored } from 'ndfuse/blocks';
 * import { gaussian } from 'ndfuse/filters';
 * import { writeImage } from 'ndfuse/io';
 *
 * await writeImage('stack.zarr', { data: zeros([2, 8, 32, 32], 'u16'), axes: 'CZYX' });
 * const { data } = await openStored('stack.zarr', { channel: 1, dtype: 'u16', rank: 3 });
 * gaussian(data, 2).shape; // => [8, 32, 32]
 * ```
 * @category Stored arrays
 */
export function openStored<const Names extends readonly ExtentName[], T extends DType = DType>(
  source: string | URL,
  options: StoredOptions<T> & ShapeOption<Names>,
): Promise<StoredImage<NoInfer<T>, Names['length'], OfRank<NamedShape<Names>, Names['length']>>>;
export function openStored<T extends DType = DType, N extends number = number>(
  source: string | URL,
  options?: StoredOptions<T, N>,
): Promise<StoredImage<NoInfer<T>, NoInfer<N>>>;
export async function openStored(
  source: string | URL,
  options: StoredOptions & Partial<ShapeOption> = {},
): Promise<StoredImage> {
  const path = pathOf(source);
  checkOptions(options, optionNames);
  const { key, axes, onNote, signal } = options;
  const file = await openImage(path, { key, axes, onNote, signal });
  file.close();
  return inFile(path, async () => {
    const image = selected(path, file, options);
    const { dtype = file.dtype, rank = image.data.rank } = options;
    if (dtype !== file.dtype) throw new DTypeError(`expected ${dtype}, but the array is ${file.dtype}`);
    if (rank !== image.data.rank)
      throw new ShapeError(
        `expected rank ${rank}, but the array is ${image.axes ?? 'of shape'} ${showShape(image.data.shape)}`,
      );
    checkShape({ dtype, shape: image.data.shape, axes: image.axes, spacing: image.spacing }, options.shape);
    return image;
  });
}
