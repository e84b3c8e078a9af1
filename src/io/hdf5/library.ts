import { decodeText } from '../decode.js';
import { FormatError, quote, UnsupportedError } from '../errors.js';
import { allowsWebAssembly } from '../host.js';

// The part of h5wasm's low-level module that we use. Its high-level classes drop error codes and have no half floats.

export const typeClasses = { integer: 0, float: 1, string: 3, bitfield: 4, compound: 6, enum: 8, complex: 11 } as const;

export interface TypeInfo {
  readonly type: number;
  readonly size: number;
  readonly signed?: boolean;
  readonly littleEndian?: boolean;
  readonly vlen?: boolean;
  readonly cset?: number;
  readonly enum_type?: { readonly members: Readonly<Record<string, number>> };
  readonly compound_type?: {
    readonly nmembers: number;
    readonly members: readonly (TypeInfo & { readonly name: string; readonly offset: number })[];
  };
}

export interface ObjectInfo extends TypeInfo {
  /** Null for a dataset without a dataspace. */
  readonly shape: readonly number[] | null;
  readonly maxshape: readonly number[] | null;
  readonly chunks: readonly number[] | null;
  readonly virtual_sources?: readonly { readonly file_name: string }[];
}

export interface Creation extends TypeInfo {
  readonly shape: readonly bigint[];
  readonly maxshape?: readonly bigint[];
  readonly chunks?: readonly bigint[];
  readonly compression?: number;
  readonly compression_opts?: readonly number[];
}

export type Hyperslab = [count: bigint[] | null, start: bigint[] | null, steps: bigint[] | null];

export interface Functions {
  open(path: string, mode: number, trackOrder: boolean, oldest: number, newest: number): bigint;
  close_file(file: bigint): number;
  get_type(file: bigint, path: string): number;
  get_names(file: bigint, path: string, recursive: boolean): string[];
  create_group(file: bigint, path: string, trackOrder: boolean): number;
  get_dataset_metadata(file: bigint, path: string): ObjectInfo;
  create_object_reference(file: bigint, path: string): number[];
  get_dataset_filters(file: bigint, path: string): { id: number; name: string }[];
  get_dataset_data(file: bigint, path: string, ...rest: [...Hyperslab, pointer: bigint]): number;
  set_dataset_data(file: bigint, path: string, ...rest: [...Hyperslab, pointer: bigint]): number;
  create_dataset(file: bigint, path: string, pointer: bigint, creation: Creation): number;
  resize_dataset(file: bigint, path: string, shape: bigint[]): number;
  get_attribute_names(file: bigint, path: string): string[];
  get_attribute_metadata(file: bigint, path: string, name: string): ObjectInfo;
  get_attribute_data(file: bigint, path: string, name: string, pointer: bigint): number;
  reclaim_vlen_memory(file: bigint, path: string, name: string, pointer: bigint): number;
  create_attribute(file: bigint, path: string, name: string, pointer: bigint, creation: Creation): number;
  delete_attribute(file: bigint, path: string, name: string): number;
  get_attached_scales(file: bigint, path: string, axis: number): string[];
  detach_scale(file: bigint, path: string, scale: string, axis: number): number;
  set_dimension_label(file: bigint, path: string, axis: number, label: string): number;
}

type Transfer = (stream: unknown, heap: Int8Array, offset: number, length: number, position: number) => number;

export interface FileNode {
  usedBytes: number;
  stream_ops: { read: Transfer; write: Transfer };
  node_ops: { setattr(node: FileNode, change: { size?: number }): void };
}

export interface Library extends Functions {
  readonly HEAPU8: Uint8Array;
  readonly H5F_LIBVER_EARLIEST: number;
  readonly H5F_LIBVER_LATEST: number;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  UTF8ToString(pointer: number): string;
  readonly FS: {
    readonly ErrnoError: new (code: number) => Error;
    create(path: string): FileNode;
    unlink(path: string): void;
    getStream(descriptor: number): Pick<FileNode, 'stream_ops'>;
  };
}

/**
 * The browser build, also in Node. It sees only the files that we attach to it, so no external link or external
 * dataset can lead to another one.
 */
export async function loadLibrary(): Promise<Library> {
  // The module starts as it is imported, and leaves a rejection unhandled if it cannot.
  if (!(await allowsWebAssembly())) throw new UnsupportedError('HDF5 needs WebAssembly, which is not allowed here');
  // The cast keeps h5wasm's declarations, which do not compile under NodeNext, out of the build.
  const { ready } = await import('h5wasm' as string);
  return ready;
}

export const heapBytes = (heap: Int8Array, offset: number, length: number): Uint8Array =>
  new Uint8Array(heap.buffer, heap.byteOffset + offset, length);

/** HDF5 has read a chunk, and lacks the next filter for it. */
export class MissingFilter extends UnsupportedError {}

/**
 * Runs `work` and throws what HDF5 meanwhile reports on its standard error. h5wasm's own throwing handler is no use:
 * each throw leaks C stack, until the module crashes.
 */
export function watched<A>(library: Library, work: () => A): A {
  const stream = library.FS.getStream(2);
  const { stream_ops: usual } = stream;
  let report = '';
  const write: Transfer = (_, heap, offset, length) => {
    if (report.length < 2 ** 14) report += decodeText(heapBytes(heap, offset, length));
    return length;
  };
  stream.stream_ops = { ...usual, write };
  try {
    const result = work();
    if (!report) return result;
  } catch (error) {
    if (!report)
      throw error instanceof Error && error.name !== 'RuntimeError' ? error : new FormatError('damaged HDF5');
  } finally {
    stream.stream_ops = usual;
  }
  if (/required filter .* is not registered/.test(report)) throw new MissingFilter('an HDF5 filter is missing');
  if (report.includes('file signature not found')) throw new FormatError('this is not an HDF5 file');
  // The first error's innermost frame has the cause.
  const frames = [...(report.split('HDF5-DIAG')[1] ?? report).matchAll(/\(\): (.*)/g)];
  throw new FormatError(`HDF5 reports ${quote(frames.at(-1)?.[1] ?? report, 160)}`);
}
