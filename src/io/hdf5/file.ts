import { OutOfMemoryError } from '../../array/index.js';
import { sizeOf } from '../../core/view.js';
import { copyBox, packed, type Box, type Strided } from '../box.js';
import { fetched, type ByteSource, type LocalSource } from '../bytes/source.js';
import { decodeText, viewOf } from '../decode.js';
import { elements, toNative, valuesOf } from '../elements.js';
import { checkLimit, limits } from '../limits.js';
import { HeaderReader, type DatasetHeader } from './header.js';
import {
  heapBytes,
  loadLibrary,
  MissingFilter,
  typeClasses,
  watched,
  type Functions,
  type Hyperslab,
  type Library,
  type ObjectInfo,
} from './library.js';
import { encodingOf } from './types.js';

/** Where the library's reads and writes go. */
export interface Backing extends LocalSource {
  write?(bytes: Uint8Array, position: number): void;
  truncate?(size: number): void;
}

export type AttributeValue = string | number | readonly string[] | readonly number[];
export type NodeKind = 'group' | 'dataset' | 'link' | 'other' | undefined;

const modes = { read: 0, update: 1, create: 2 } as const;
const ioError = 29;
let attached = 0;

export const absolute = (key: string): string => `/${key.split('/').filter(Boolean).join('/')}`;

export const selection = ({ start, shape }: Box): Hyperslab =>
  shape.length > 0 ? [shape.map(BigInt), start.map(BigInt), shape.map(() => 1n)] : [null, null, null];

/** An open HDF5 file: its groups, attributes and datasets. */
export class Hdf5File {
  readonly #library: Library;
  readonly #name = `/ndfuse-${attached++}`;
  readonly #id: bigint;
  /** What the backing last threw, which says more than HDF5's report of it. */
  #failure: unknown;
  #headers: HeaderReader | undefined;
  #lastRead = { position: 0, length: 0 };

  constructor(
    library: Library,
    readonly backing: Backing,
    mode: keyof typeof modes,
  ) {
    this.#library = library;
    this.#attach(backing);
    try {
      // The oldest layout that can hold the data is the one that most programs read.
      const { H5F_LIBVER_EARLIEST: oldest, H5F_LIBVER_LATEST: newest } = library;
      const [low, high] = mode === 'create' ? [oldest, newest] : [-1, -1];
      this.#id = this.#watch(() => library.open(this.#name, modes[mode], false, low, high));
    } catch (error) {
      library.FS.unlink(this.#name);
      throw error;
    }
  }

  /** HDF5 cannot wait for bytes, so a source that would make it wait is first fetched whole. */
  static async read(source: ByteSource): Promise<Hdf5File> {
    return new Hdf5File(await loadLibrary(), await fetched(source), 'read');
  }

  /** Calls one of the library's functions on this file. */
  call<Name extends Exclude<keyof Functions, 'open'>>(
    name: Name,
    ...rest: Parameters<Functions[Name]> extends [bigint, ...infer Rest] ? Rest : never
  ): ReturnType<Functions[Name]> {
    return this.#watch(() => Reflect.apply(this.#library[name], this.#library, [this.#id, ...rest]));
  }

  /** Lends `work` some of the library's memory. The memory may move, so it is looked up anew each time. */
  withMemory<A>(size: number, work: (pointer: bigint, bytes: () => Uint8Array) => A): A {
    checkLimit('the size of a chunk', size, limits.pieceBytes / 4);
    const pointer = this.#library._malloc(size || 1) >>> 0;
    if (pointer === 0) throw new OutOfMemoryError(`HDF5 has no room for ${size} bytes`);
    try {
      return work(BigInt(pointer), () => this.#library.HEAPU8.subarray(pointer, pointer + size));
    } finally {
      this.#library._free(pointer);
    }
  }

  kindOf(path: string): NodeKind {
    // Asking for something below a dataset or a broken link would be an error, so go step by step.
    const parent = path.slice(0, path.lastIndexOf('/'));
    checkLimit('the depth of a group', path.split('/').length, 8 * limits.nesting);
    const above = parent ? this.kindOf(parent) : 'group';
    if (above !== 'group') return above === 'link' ? 'link' : undefined;
    if (path === '/') return 'group';
    const code = this.call('get_type', path);
    return code < 0 ? undefined : (['group', 'dataset', 'other', 'link', 'link'] as const)[code];
  }

  /** Every path below `group`, without its leading slash. A group that is linked twice is entered once. */
  descendants(group = '/'): string[] {
    const names = this.call('get_names', group, true);
    checkLimit('the number of objects', names.length, limits.entries);
    return names.map((name) => absolute(`${group}/${name}`).slice(1));
  }

  describe(dataset: string): ObjectInfo {
    return this.call('get_dataset_metadata', dataset);
  }

  /** For a dataset that the file had when it was opened. */
  header(dataset: string): DatasetHeader {
    this.#headers ??= new HeaderReader(this.backing);
    return this.#headers.dataset(this.call('create_object_reference', dataset));
  }

  /** Copies `box` of a dataset to `target`, little-endian. */
  readBox(dataset: string, box: Box, target: Strided, itemBytes: number): void {
    this.withMemory(sizeOf(box.shape) * itemBytes, (pointer, memory) => {
      // Where nothing was ever written and there is no fill value, HDF5 leaves the memory as it is.
      memory().fill(0);
      this.call('get_dataset_data', dataset, ...selection(box), pointer);
      copyBox(packed(memory(), box.shape, itemBytes), target, box.shape, itemBytes);
    });
  }

  /** Runs a read of one chunk. If that fails for want of a filter, gives the chunk as it is stored. */
  storedIfUnreadable(read: () => void): Uint8Array | undefined {
    try {
      read();
      return undefined;
    } catch (error) {
      if (!(error instanceof MissingFilter)) throw error;
      const bytes = new Uint8Array(this.#lastRead.length);
      this.backing.readIntoSync(bytes, this.#lastRead.position);
      return bytes;
    }
  }

  /** Text or real numbers; undefined if there is no such attribute, or it holds something else. */
  attribute(path: string, name: string): AttributeValue | undefined {
    if (!this.call('get_attribute_names', path).includes(name)) return undefined;
    const info = this.call('get_attribute_metadata', path, name);
    const encoding = encodingOf(info);
    const text = info.type === typeClasses.string;
    if (!info.shape || !(text || (encoding && elements[encoding.dtype].kind !== 'c'))) return undefined;
    const count = sizeOf(info.shape);
    checkLimit(`the size of the attribute ${name}`, count * info.size, limits.metadataBytes);
    const values = this.withMemory(count * info.size, (pointer, memory) => {
      this.call('get_attribute_data', path, name, pointer);
      const bytes = new Uint8Array(count * (encoding ? elements[encoding.dtype].bytes : info.size));
      bytes.set(memory());
      if (encoding) {
        toNative(bytes, encoding);
        return Array.from<number | bigint, number>(valuesOf(bytes, encoding.dtype), Number);
      }
      const texts = Array.from({ length: count }, (_, i) =>
        info.vlen
          ? this.#library.UTF8ToString(viewOf(bytes).getUint32(i * info.size, true))
          : decodeText(bytes.subarray(i * info.size, (i + 1) * info.size))
              .split('\0')[0]
              .trimEnd(),
      );
      if (info.vlen) this.call('reclaim_vlen_memory', path, name, pointer);
      return texts;
    });
    return info.shape.length === 0 ? values[0] : values;
  }

  close(): void {
    try {
      this.call('close_file');
    } finally {
      this.#library.FS.unlink(this.#name);
    }
  }

  #watch<A>(work: () => A): A {
    this.#failure = undefined;
    try {
      return watched(this.#library, work);
    } catch (error) {
      throw this.#failure ?? error;
    }
  }

  /** Makes a file in the library's in-memory file system whose bytes are really the backing's. */
  #attach(backing: Backing): void {
    const { FS } = this.#library;
    const node = FS.create(this.#name);
    const guarded = (work: () => void): void => {
      try {
        work();
      } catch (error) {
        this.#failure = error;
        throw new FS.ErrnoError(ioError);
      }
    };
    node.usedBytes = backing.size;
    node.stream_ops = {
      ...node.stream_ops,
      read: (_, heap, offset, length, position) => {
        const count = Math.max(0, Math.min(length, node.usedBytes - position));
        guarded(() => backing.readIntoSync(heapBytes(heap, offset, count), position));
        this.#lastRead = { position, length: count };
        return count;
      },
      write(_, heap, offset, length, position) {
        guarded(() => backing.write!(heapBytes(heap, offset, length), position));
        node.usedBytes = Math.max(node.usedBytes, position + length);
        return length;
      },
    };
    node.node_ops = {
      ...node.node_ops,
      setattr(_, { size }) {
        if (size === undefined) return;
        guarded(() => backing.truncate!(size));
        node.usedBytes = size;
      },
    };
  }
}
