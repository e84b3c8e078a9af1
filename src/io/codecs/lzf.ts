import { FormatError } from '../errors.js';

/** Unpacks exactly `size` bytes of LZF: runs of literals, and copies of earlier output. */
export function unpackLzf(source: Uint8Array, size: number): Uint8Array {
  const target = new Uint8Array(size);
  let [read, written] = [0, 0];
  while (read < source.length && written < size) {
    const control = source[read++];
    if (control < 32) {
      for (let left = control + 1; left > 0; left--) target[written++] = source[read++];
      continue;
    }
    let left = 2 + (control >> 5) + (control >> 5 === 7 ? source[read++] : 0);
    let from = written - 1 - (((control & 31) << 8) | source[read++]);
    if (from < 0) throw new FormatError('damaged LZF data');
    for (; left > 0; left--) target[written++] = target[from++];
  }
  if (read !== source.length || written !== size) throw new FormatError('damaged LZF data');
  return target;
}
