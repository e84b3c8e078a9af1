import type { Values } from '../elements.js';

/** Undoes differencing, in place: each element of a row was stored as its difference from the one `distance` before. */
export function accumulate(values: Values, rowLength = values.length, distance = 1): void {
  // TypeScript cannot see that both operands are numbers, or both bigints. The store wraps either.
  const cells = values as Uint32Array;
  for (let row = 0; row < cells.length; row += rowLength) {
    for (let i = row + distance, end = row + rowLength; i < end; i++) cells[i] += cells[i - distance];
  }
}

/** TIFF's floating-point predictor keeps each row as planes of bytes, highest first, whatever the file's byte order. */
export function interleaveBytes(bytes: Uint8Array, itemBytes: number, rowLength: number): void {
  const planes = new Uint8Array(rowLength * itemBytes);
  for (let row = 0; row < bytes.length; row += planes.length) {
    planes.set(bytes.subarray(row, row + planes.length));
    for (let byte = 0; byte < itemBytes; byte++) {
      const plane = (itemBytes - 1 - byte) * rowLength;
      for (let i = 0; i < rowLength; i++) bytes[row + i * itemBytes + byte] = planes[plane + i];
    }
  }
}
