/* Memory for new and for temporary arrays. */
import { runtime } from '#runtime';
import { infoOf, type Cells, type ScalarType } from '../core/scalar.js';
import { allocate, sizeOf, type Shape } from '../core/view.js';
import { nativeDevice } from './settings.js';

/** From here on an array is sure to hold a whole huge page of 2 MiB. */
const hugeBytes = 2 ** 22;

function inHugePages(data: Cells): Cells {
  const native = data.byteLength >= hugeBytes ? nativeDevice() : undefined;
  if (typeof native === 'object') native.adviseHugePages(data);
  return data;
}

/** Zeroed storage for `components` scalars at each position of `shape`. */
export const newStorage = (type: ScalarType, shape: Shape, components = 1): Cells =>
  inHugePages(allocate(type, shape, components));

/** Between these sizes, zeros take a pass over the memory. Larger arrays get fresh pages, which are zero anyway. */
const clearedByHand = { from: 2 ** 12, to: 2 ** 25 };

/** The same with anything in it, for a result that is written in full before anyone sees it. */
export function resultStorage(type: ScalarType, shape: Shape, components = 1): Cells {
  const bytes = sizeOf(shape) * components * infoOf(type).bytes;
  if (bytes < clearedByHand.from || bytes > clearedByHand.to || !runtime.unclearedBuffer)
    return bytes < hugeBytes ? allocate(type, shape, components) : newStorage(type, shape, components);
  return inHugePages(new (infoOf(type).Cells)(runtime.unclearedBuffer(bytes)));
}

/** Fresh pages cost as much as a filter, so large temporary arrays are used again until the collector takes them. */
const spare: WeakRef<ArrayBufferLike>[] = [];
const mostSpare = 4;

/** Smaller ones share a few buffers that are kept for good, since making a typed array takes a microsecond or more. */
const small: ArrayBufferLike[] = [];
const smallBytes = 2 ** 18;
const mostSmall = 8;
/** V8 makes typed arrays of up to this size quickly, inside its own heap. */
const tinyBytes = 64;

function spareBuffer(bytes: number): ArrayBufferLike | undefined {
  if (bytes <= smallBytes) return small.pop();
  const fits = ({ byteLength }: ArrayBufferLike): boolean => byteLength >= bytes && byteLength <= 2 * bytes;
  const position = spare.findIndex((ref) => ((buffer) => buffer && fits(buffer))(ref.deref()));
  return position < 0 ? undefined : spare.splice(position, 1)[0].deref();
}

let smallMade = 0;

/** Storage with anything in it. */
export function takeTemporary(type: ScalarType, shape: Shape, components = 1): Cells {
  const { Cells, bytes } = infoOf(type);
  const length = sizeOf(shape) * components;
  if (length * bytes <= tinyBytes) return new Cells(length);
  const isSmall = length * bytes <= smallBytes;
  const buffer =
    spareBuffer(length * bytes) ??
    (isSmall && smallMade < mostSmall ? (smallMade++, new ArrayBuffer(smallBytes)) : undefined);
  return buffer ? new Cells(buffer, 0, length) : resultStorage(type, shape, components);
}

export function dropTemporary(data: Cells): void {
  if (data.byteLength <= tinyBytes) return;
  const { buffer } = data;
  if (buffer.byteLength === smallBytes && small.length < mostSmall) small.push(buffer);
  else if (buffer.byteLength > smallBytes && spare.push(new WeakRef(buffer)) > mostSpare) spare.shift();
}
