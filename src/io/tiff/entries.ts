import { viewOf } from '../decode.js';
import { fieldBytes, fieldTypes, tagCodes, type TagName } from './tags.js';

export type Entry = readonly [name: TagName, type: number, values: ArrayLike<number>];

const { rational } = fieldTypes;
export const largestOffset = 2 ** 32 - 1;

function putNumber(view: DataView, at: number, bytes: number, value: number): void {
  if (bytes === 8) view.setBigUint64(at, BigInt(value), true);
  else if (bytes === 4) view.setUint32(at, value, true);
  else if (bytes === 2) view.setUint16(at, value, true);
  else view.setUint8(at, value);
}

/** A directory at `position`, followed by its larger values. `next` says where the next one is, given this one's end. */
export function encodeDirectory(
  entries: readonly Entry[],
  position: number,
  big: boolean,
  next: (end: number) => number,
): Uint8Array {
  const [offsetBytes, countBytes] = big ? [8, 8] : [4, 2];
  const entryBytes = 4 + 2 * offsetBytes;
  const widthOf = (type: number): number => (type === rational ? 4 : fieldBytes[type]);
  const spill = ([, type, values]: Entry): number => {
    const size = values.length * widthOf(type);
    return size > offsetBytes ? size + (size % 2) : 0;
  };
  const tableEnd = countBytes + entries.length * entryBytes;
  let free = tableEnd + offsetBytes;
  const bytes = new Uint8Array(entries.reduce((size, entry) => size + spill(entry), free));
  const view = viewOf(bytes);
  putNumber(view, 0, countBytes, entries.length);
  for (const [index, entry] of entries.toSorted(([a], [b]) => tagCodes[a] - tagCodes[b]).entries()) {
    const [name, type, values] = entry;
    const at = countBytes + index * entryBytes;
    putNumber(view, at, 2, tagCodes[name]);
    putNumber(view, at + 2, 2, type);
    putNumber(view, at + 4, offsetBytes, type === rational ? 1 : values.length);
    const valueAt = spill(entry) ? free : at + 4 + offsetBytes;
    if (spill(entry)) putNumber(view, at + 4 + offsetBytes, offsetBytes, position + free);
    for (let i = 0; i < values.length; i++) putNumber(view, valueAt + i * widthOf(type), widthOf(type), values[i]);
    free += spill(entry);
  }
  putNumber(view, tableEnd, offsetBytes, next(position + bytes.length));
  return bytes;
}

/** The closest fraction of two 32-bit numbers that continued fractions give. */
export function toFraction(value: number): [number, number] {
  let previous: [number, number] = [0, 1];
  let best: [number, number] = [1, 0];
  for (let rest = value; best[0] / best[1] !== value; rest = 1 / (rest % 1)) {
    const next: [number, number] = [Math.floor(rest) * best[0] + previous[0], Math.floor(rest) * best[1] + previous[1]];
    if (!(Math.max(...next) <= largestOffset)) break;
    [previous, best] = [best, next];
  }
  return best.includes(0) ? [1, 1] : best;
}
