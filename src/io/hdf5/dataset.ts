/* Makes the empty dataset that an array is written into, also in place of an old one. */
import { ArgumentError } from '../../array/index.js';
import { sameShape, showShape } from '../../core/view.js';
import {} from '../box.js';
import { defaultChunks } from '../chunking.js';
import { elements } from '../elements.js';
import { quote } from '../errors.js';
import type { Description } from '../stored.js';
import { Hdf5File, type Backing } from './file.js';
import { typeClasses, type Library } from './library.js';
import { encodeEmptyHeader } from './renew.js';
import { encodingOf, typeFor } from './types.js';

const unlimited = 2n ** 64n - 1n;
const deflate = 1;

/** It has no elements until it is resized. */
export function createDataset(file: Hdf5File, path: string, data: Description, compress: boolean): void {
  const { dtype, shape } = data;
  const layout = {
    maxshape: shape.map(() => unlimited),
    chunks: defaultChunks(data).map(BigInt),
    ...(compress && { compression: deflate, compression_opts: [4] }),
  };
  const creation = { ...typeFor(dtype), shape: shape.map(() => 0n), ...(shape.length > 0 && layout) };
  file.withMemory(elements[dtype].bytes, (pointer) => file.call('create_dataset', path, pointer, creation));
}

function emptyHeader(library: Library, data: Description, compress: boolean): Uint8Array {
  const bytes = new Uint8Array(2 ** 16);
  const backing = (size: number): Backing => ({
    size,
    readIntoSync: (target, at) => target.set(bytes.subarray(at, at + target.length)),
    readInto: async () => {},
    write: (part, at) => bytes.set(part, at),
    truncate() {},
  });
  const made = new Hdf5File(library, backing(0), 'create');
  try {
    createDataset(made, '/empty', data, compress);
  } finally {
    made.close();
  }
  const file = new Hdf5File(library, backing(bytes.length), 'read');
  try {
    return encodeEmptyHeader(file.header('/empty').messages);
  } finally {
    file.close();
  }
}

/** Whether the old dataset stores `data` as a new one would. Its room is then used again, and the file does not grow. */
function suits(file: Hdf5File, path: string, { dtype, shape }: Description, compress: boolean): boolean {
  const [info, header] = [file.describe(path), file.header(path)];
  const stored = encodingOf(info);
  const filters = file.call('get_dataset_filters', path).map(({ id }) => id);
  return (
    info.shape?.length === shape.length &&
    !(info.virtual_sources || header.bits || header.customFloat) &&
    (info.type !== typeClasses.enum || stored?.dtype === 'bool') &&
    (stored?.dtype === dtype || (dtype === 'bool' && stored?.dtype === 'u8')) &&
    stored?.bytes === elements[dtype].bytes &&
    sameShape(filters, compress && shape.length > 0 ? [deflate] : []) &&
    (info.chunks
      ? shape.every((extent, axis) => extent <= info.maxshape![axis])
      : header.position !== undefined && sameShape(info.shape, shape))
  );
}

/** Bytes to put into a file while the library does not have it open. */
export interface Patch {
  readonly position: number;
  readonly bytes: Uint8Array;
}

/** Takes from the dataset at `path` all that could shape `data` or its meaning, or gives the patch that does. */
export function clearDataset(
  library: Library,
  file: Hdf5File,
  path: string,
  data: Description,
  compress: boolean,
): Patch | undefined {
  const refusal = (problem: string): Error =>
    new ArgumentError(`${quote(path)} ${problem}: choose another name with the option 'key'`);
  if (file.kindOf(path) !== 'dataset') throw refusal('exists and is not a dataset');
  const { place, links } = file.header(path);
  if (links > 1) throw refusal('has another name too, whose data would change with it');
  if (file.call('get_attribute_names', path).includes('REFERENCE_LIST'))
    throw refusal('is the scale of other datasets');
  const bytes = suits(file, path, data, compress) ? undefined : emptyHeader(library, data, compress);
  if (bytes && bytes.length > place.room)
    throw refusal(`exists and cannot hold ${data.dtype} ${showShape(data.shape)}`);
  for (const axis of (file.describe(path).shape ?? []).keys()) {
    for (const scale of file.call('get_attached_scales', path, axis)) file.call('detach_scale', path, scale, axis);
  }
  if (bytes) return { position: place.position, bytes };
  for (const name of file.call('get_attribute_names', path)) file.call('delete_attribute', path, name);
  return undefined;
}
