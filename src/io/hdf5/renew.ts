/*
 * h5wasm cannot remove a dataset, or change its type or filters. So the object header of the old one is overwritten
 * with that of a new, empty one, which refers to nothing else in its file (HDF5 file format specification, IV.A).
 */
import { concat } from '../bytes/source.js';
import { viewOf } from '../decode.js';
import type { Message } from './header.js';

/** Dataspace, datatype, old and new fill value, layout, and filters. */
const definingTypes = [1, 3, 4, 5, 8, 11];
const [layoutType, contiguous] = [8, 1];

function encodeMessage({ type, data }: Message): Uint8Array {
  const bytes = new Uint8Array(8 + data.length);
  viewOf(bytes).setUint16(0, type, true);
  viewOf(bytes).setUint16(2, data.length, true);
  bytes.set(data, 8);
  // A scalar has its place from the start. All ones say that it has none yet.
  if (type === layoutType && data[1] === contiguous) bytes.fill(255, 10, 18);
  return bytes;
}

/** A header of version 1, with one link to it, from the messages of an empty dataset that has such a header too. */
export function encodeEmptyHeader(messages: readonly Message[]): Uint8Array {
  const parts = messages.filter(({ type }) => definingTypes.includes(type)).map(encodeMessage);
  const header = concat([new Uint8Array(16), ...parts]);
  const view = viewOf(header);
  view.setUint8(0, 1);
  view.setUint16(2, parts.length, true);
  view.setUint32(4, 1, true);
  view.setUint32(8, header.length - 16, true);
  return header;
}
