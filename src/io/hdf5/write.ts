import { ArgumentError, type DType } from '../../array/index.js';
import { sameShape, showShape, sizeOf } from '../../core/view.js';
import { viewFrom } from '../arrange.js';
import { copyBox, packed, wholeBox } from '../box.js';
import { replaceFile } from '../bytes/atomic.js';
import { localSource } from '../bytes/source.js';
import { isSpatial } from '../calibration.js';
import { defaultChunks } from '../chunking.js';
import { encodeText } from '../decode.js';
import { bytesOf, elements } from '../elements.js';
import { FileError, quote } from '../errors.js';
import { nodeModules } from '../host.js';
import type { PlainImage } from '../stored.js';
import type { Advance } from '../task.js';
import { absolute, Hdf5File, selection, type Backing } from './file.js';
import { loadLibrary, typeClasses } from './library.js';
import { transfers } from './transfers.js';
import { encodingOf, typeFor } from './types.js';

/** Text, numbers of a stated type (a scalar has the shape []), or undefined to remove the attribute. */
export type Attributes = Readonly<Record<string, string | PlainImage | undefined>>;

/** A group, or with `data` a dataset. */
export interface Hdf5Node {
  readonly path: string;
  readonly attributes?: Attributes;
  readonly data?: PlainImage;
  /** Write it only over one that is there. This stands in for removing a dataset, which h5wasm cannot do. */
  readonly onlyReplace?: boolean;
}

export interface Hdf5WriteOptions {
  readonly compress?: boolean;
  readonly advance?: Advance;
}

const unlimited = 2n ** 64n - 1n;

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

/** h5wasm cannot remove a dataset. Ours can grow and shrink, so one of the same type and rank can take its place. */
function prepareDataset(file: Hdf5File, path: string, data: PlainImage, compress: boolean): readonly number[] | null {
  const { dtype, shape } = data;
  const kind = file.kindOf(path);
  if (kind === undefined) {
    makeGroups(file, path.slice(0, path.lastIndexOf('/')) || '/');
    const layout = {
      maxshape: shape.map(() => unlimited),
      chunks: defaultChunks(data).map(BigInt),
      ...(compress && { compression: 1, compression_opts: [4] }),
    };
    const creation = { ...typeFor(dtype), shape: shape.map(() => 0n), ...(shape.length > 0 && layout) };
    file.withMemory(elements[dtype].bytes, (pointer) => file.call('create_dataset', path, pointer, creation));
  }
  const info = file.kindOf(path) === 'dataset' ? file.describe(path) : undefined;
  const stored = info && encodingOf(info);
  const header = kind === 'dataset' ? file.header(path) : undefined;
  const fits =
    info?.shape?.length === shape.length &&
    !(info.virtual_sources || header?.bits || header?.customFloat) &&
    (stored?.dtype === dtype || (dtype === 'bool' && stored?.dtype === 'u8')) &&
    stored?.bytes === elements[dtype].bytes &&
    (info.chunks ? shape.every((extent, axis) => extent <= info.maxshape![axis]) : sameShape(info.shape, shape));
  if (!fits) {
    const problem = `${quote(path)} exists and cannot hold ${dtype} ${showShape(shape)}`;
    throw new ArgumentError(`${problem}: choose another name with the option 'key'`);
  }
  if (!sameShape(info.shape!, shape)) file.call('resize_dataset', path, shape.map(BigInt));
  return info.chunks;
}

async function writeDataset(file: Hdf5File, path: string, data: PlainImage, options: Hdf5WriteOptions): Promise<void> {
  const chunks = prepareDataset(file, path, data, options.compress ?? false);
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
  return ['', ...file.descendants()].map(absolute).every((path) => {
    const covered = path === '/' || [...written.keys()].some((other) => `${other}/`.startsWith(`${path}/`));
    const kind = covered && file.kindOf(path);
    if (kind !== (written.get(path)?.data ? 'dataset' : 'group')) return false;
    return file.call('get_attribute_names', path).every((name) => name in (written.get(path)?.attributes ?? {}));
  });
}

/** Adds `nodes` to the HDF5 file at `path`, or makes one; with `replace`, always that. A failure changes nothing. */
export async function saveNodes(
  path: string,
  nodes: readonly Hdf5Node[],
  options: Hdf5WriteOptions & { readonly replace?: boolean } = {},
): Promise<void> {
  const [{ fs }, library] = await Promise.all([nodeModules(), loadLibrary()]);
  await replaceFile(
    path,
    async ({ fd }) => {
      const open = (mode: 'update' | 'create'): Hdf5File => {
        const backing: Backing = {
          ...localSource(fs.fstatSync(fd).size, (target, at) => void fs.readSync(fd, target, 0, target.length, at)),
          write(bytes, position) {
            for (let done = 0; done < bytes.length;) done += fs.writeSync(fd, bytes, done, undefined, position + done);
          },
          truncate: (size) => fs.ftruncateSync(fd, size),
        };
        return new Hdf5File(library, backing, mode);
      };
      let file: Hdf5File | undefined = open(fs.fstatSync(fd).size > 0 ? 'update' : 'create');
      try {
        if (file.descendants().length > 0 && replacesAll(file, nodes)) {
          const old = file;
          file = undefined;
          old.close();
          file = open('create');
        }
        await writeNodes(file, nodes, options);
      } finally {
        file?.close();
      }
    },
    { keep: !options.replace },
  );
}

/** `element_size_um` has an entry for each axis in space, as iRoCS and Fiji's HDF5 plug-in expect. */
export function imageNode(key: string, image: PlainImage): Hdf5Node {
  const sizes = image.spacing?.filter((_, axis) => isSpatial(image.axes?.[axis]));
  const elementSize = sizes && { dtype: 'f64' as const, shape: [sizes.length], values: Float64Array.from(sizes) };
  return { path: key, data: image, attributes: { element_size_um: elementSize, DIMENSION_LABELS: undefined } };
}
