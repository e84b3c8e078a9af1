// The input of every peer: seeded white noise, in one file for each dtype. Input k starts `k * shift` entries into it.
import { appendFileSync, closeSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const arrayClasses = {
  f32: Float32Array,
  f64: Float64Array,
  u8: Uint8Array,
  u16: Uint16Array,
  bool: Uint8Array,
};
export const shift = 1009;
const mostInputs = 4;

export const sizeOf = (shape) => shape.reduce((size, extent) => size * extent, 1);

/** Noise lies in [0, fullScale). */
export const fullScale = (dtype) => ({ u8: 2 ** 8, u16: 2 ** 16 })[dtype] ?? 1;

/** The shape in memory of an input that has `shape` when seen through `view`. */
export function storedShape({ shape, view }) {
  if (view === 'transposed') return shape.toReversed();
  return view === 'stepped' ? shape.with(-1, 2 * shape.at(-1)) : shape;
}

/** Each entry is a hash of its position, so that a longer run continues a shorter one. */
export function noise(dtype, length, start = 0) {
  const values = new arrayClasses[dtype](length);
  const scale = fullScale(dtype) / 2 ** 24;
  for (let i = 0; i < length; i++) {
    let bits = Math.imul(start + i + 1, 0x9e3779b1);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    values[i] = (bits >>> 8) * scale;
  }
  return values;
}

/** Makes the file long enough for this job. The arrays of a call lie one after another. */
export function provideNoise(folder, job) {
  const path = join(folder, `noise.${job.dtype}`);
  const present = (statSync(path, { throwIfNoEntry: false })?.size ?? 0) / arrayClasses[job.dtype].BYTES_PER_ELEMENT;
  const shapes = job.takes?.filter(Array.isArray) ?? [storedShape(job)];
  const needed = shapes.reduce((sum, shape) => sum + sizeOf(shape), mostInputs * shift);
  if (needed > present) appendFileSync(path, noise(job.dtype, needed - present, present));
}

/** `length` entries of a raw file from entry `start`, read in place so that no copy lifts the peak of memory. */
export function readValues(path, dtype, length, start = 0) {
  const values = new arrayClasses[dtype](length);
  const file = openSync(path);
  const bytes = readSync(file, values, 0, values.byteLength, start * values.BYTES_PER_ELEMENT);
  closeSync(file);
  if (bytes !== values.byteLength) throw new Error(`${path} is too short`);
  return values;
}

/** The arguments of a call: each shape becomes `wrap(values, shape)` of the next noise from `read(length, start)`. */
export function inputsOf(takes, read, wrap) {
  let used = 0;
  return takes.map((shape) => {
    if (!Array.isArray(shape)) return shape;
    const values = read(sizeOf(shape), used);
    used += values.length;
    return wrap(values, shape);
  });
}
