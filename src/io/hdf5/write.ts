import { type DType } from '../../array/index.js';
import { isSpatial } from '../../core/labels.js';
import { sameShape, sizeOf } from '../../core/view.js';
import { annotate } from '../annotation.js';
import { viewFrom } from '../arrange.js';
import { copyBox, packed, wholeBox } from '../box.js';
import { localSource } from '../bytes/source.js';
import type { ReplaceOptions } from '../commit/replace.js';
import { replaceFile } from '../commit/replace.js';
import { encodeText } from '../decode.js';
import { bytesOf, elements } from '../elements.js';
import { FileError, quote } from '../errors.js';
import { nodeModules } from '../host.js';
import type { PlainImage } from '../stored.js';
import type { Advance } from '../task.js';
import { clearDataset, createDataset } from './dataset.js';
import { absolute, Hdf5File, selection, type Backing } from './file.js';
import { loadLibrary, typeClasses } from './library.js';
import { transfers } from './transfers.js';
import { typeFor } from './types.js';

/** Text, numbers of a stated type (a scalar has the shape []), or undefined to remove the attribute. */
export type Attributes = Readonly<Record<string, string | PlainImage | undefined>>;

/** A group, or with `data` a dataset. */
export interface Hdf5Node {
  readonly path: string;
  readonly attributes?: Attributes;
  readonly data?: PlainImage;
  /** Write it only over one that is there. This stands in for removing a dataset, which h5wasm cannot do. */
  readonly onlyReplace?: boolean;
  /** This group is one object, so what an earlier one had in it is not wanted. */
  readonly whole?: boolean;
}

export interface Hdf5WriteOptions extends ReplaceOptions {
  readonly compress?: boolean;
  readonly advance?: Advance;
}

/** A scalar attribute. */
export function scalar(dtype: DType, value: number): PlainImage {
  const values = new elements[dtype].Values(new ArrayBuffer(elements[dtype].bytes));
  values[0] = dtype === 'i64' || dtype === 'u64' ? BigInt(value) : value;
  return { dtype, shape: [], values };
}

function setAttributes(file: Hdf5File, path: string, attributes: Attributes): void {
  const present = file.call('get_attribute_names', path);
  for (const [name, value] of Object.entries(attributes)) {
    if (present.includes(name)) file.call('delete_attribute', path, name);
    if (value === undefined) continue;
    const bytes = typeof value === 'string' ? encodeText(value) : bytesOf(value.values);
    const creation =
      typeof value === 'string'
        ? { type: typeClasses.string, size: bytes.length, cset: bytes.length === value.length ? 0 : 1, shape: [] }
        : { ...typeFor(value.dtype), shape: value.shape.map(BigInt) };
    file.withMemory(bytes.length, (pointer, memory) => {
      memory().set(bytes);
      file.call('create_attribute', path, name, pointer, creation);
    });
  }
}

function makeGroups(file: Hdf5File, path: string): void {
  const kind = file.kindOf(path);
  if (kind === 'group') return;
  if (kind) throw new FileError(`${quote(path)} exists and is not a group`);
  makeGroups(file, path.slice(0, path.lastIndexOf('/')) || '/');
  file.call('create_group', path, false);
}

async function writeDataset(file: Hdf5File, path: string, data: PlainImage, options: Hdf5WriteOptions): Promise<void> {
  if (!file.kindOf(path)) {
    makeGroups(file, path.slice(0, path.lastIndexOf('/')) || '/');
    createDataset(file, path, data, options.compress ?? false);
  }
  const { shape, chunks } = file.describe(path);
  if (!sameShape(shape!, data.shape)) file.call('resize_dataset', path, data.shape.map(BigInt));
  const itemBytes = elements[data.dtype].bytes;
  for (const piece of transfers(wholeBox(data.shape), chunks, itemBytes)) {
    const size = sizeOf(piece.shape) * itemBytes;
    file.withMemory(size, (pointer, memory) => {
      copyBox(viewFrom(data, piece.start), packed(memory(), piece.shape, itemBytes), piece.shape, itemBytes);
      file.call('set_dataset_data', path, ...selection(piece), pointer);
    });
    await options.advance?.(size);
  }
}

async function writeNodes(file: Hdf5File, nodes: readonly Hdf5Node[], options: Hdf5WriteOptions): Promise<void> {
  for (const { path: key, data, attributes = {}, onlyReplace } of nodes) {
    const path = absolute(key);
    if (onlyReplace && !file.kindOf(path)) continue;
    if (data) await writeDataset(file, path, data, options);
    else makeGroups(file, path);
    setAttributes(file, path, attributes);
    for (const [axis, letter] of [...(data?.axes ?? '')].entries()) {
      file.call('set_dimension_label', path, axis, letter.toLowerCase());
    }
  }
}

/** Whether writing `nodes` leaves nothing of the old file, which can then be made anew whatever its types were. */
function replacesAll(file: Hdf5File, nodes: readonly Hdf5Node[]): boolean {
  const written = new Map(nodes.map((node) => [absolute(node.path), node]));
  const isInside = (path: string, group: string): boolean => `${path}/`.startsWith(`${group}/`);
  return ['', ...file.descendants()].map(absolute).every((path) => {
    if (nodes.some((node) => node.whole && isInside(path, absolute(node.path)))) return true;
    const covered = path === '/' || [...written.keys()].some((other) => isInside(other, path));
    const kind = covered && file.kindOf(path);
    if (written.get(path)?.data) return kind === 'dataset';
    const attributes = written.get(path)?.attributes ?? {};
    return kind === 'group' && file.call('get_attribute_names', path).every((name) => name in attributes);
  });
}

/** Adds `nodes` to the HDF5 file at `path`, or makes one. A failure changes nothing. */
export async function saveNodes(
  path: string,
  nodes: readonly Hdf5Node[],
  options: Hdf5WriteOptions = {},
): Promise<void> {
  const [{ fs }, library] = await Promise.all([nodeModules(), loadLibrary()]);
  const fill = async ({ fd }: { readonly fd: number }): Promise<void> => {
    const write = (bytes: Uint8Array, position: number): void => {
      for (let done = 0; done < bytes.length;) done += fs.writeSync(fd, bytes, done, undefined, position + done);
    };
    const inFile = async <A>(work: (file: Hdf5File) => A | Promise<A>): Promise<A> => {
      const { size } = fs.fstatSync(fd);
      const source = localSource(size, (target, at) => void fs.readSync(fd, target, 0, target.length, at));
      const backing: Backing = { ...source, write, truncate: (length) => fs.ftruncateSync(fd, length) };
      const file = new Hdf5File(library, backing, size > 0 ? 'update' : 'create');
      try {
        return await work(file);
      } finally {
        file.close();
      }
    };
    if (await inFile((file) => file.descendants().length > 0 && replacesAll(file, nodes))) fs.ftruncateSync(fd, 0);
    const patches = await inFile((file) =>
      nodes.flatMap(({ path: key, data }) => {
        const isTaken = data && file.kindOf(absolute(key));
        return (isTaken && clearDataset(library, file, absolute(key), data, options.compress ?? false)) || [];
      }),
    );
    for (const { bytes, position } of patches) write(bytes, position);
    await inFile((file) => writeNodes(file, nodes, options));
  };
  await replaceFile(path, fill, { keep: true, signal: options.signal });
}

/** `element_size_um` has an entry for each axis in space, as iRoCS and Fiji's HDF5 plug-in expect. */
export function imageNode(key: string, image: PlainImage): Hdf5Node {
  const sizes = image.spacing?.filter((_, axis) => isSpatial(image.axes?.[axis]));
  const elementSize = sizes && { dtype: 'f64' as const, shape: [sizes.length], values: Float64Array.from(sizes) };
  const record = annotate({ ...image, axes: undefined, spacing: undefined });
  const attributes = { element_size_um: elementSize, ndfuse: record.ndfuse && JSON.stringify(record) };
  return { path: key, data: image, attributes };
}
