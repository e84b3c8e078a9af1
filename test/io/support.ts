import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';
import { wrap } from '../../src/index.js';
import { elements } from '../../src/io/elements.js';

export const numpyTypes = {
  ...{ bool: 'bool', int8: 'i8', uint8: 'u8', int16: 'i16', uint16: 'u16', int32: 'i32', uint32: 'u32' },
  ...{ int64: 'i64', uint64: 'u64', float16: 'f32', float32: 'f32', float64: 'f64' },
  ...{ complex64: 'c64', complex128: 'c128' },
};

export const here = (...parts) => join(fileURLToPath(new URL('.', import.meta.url)), ...parts);
export const fixture = (name) => here('../fixtures/io', name);

/** Gives paths in a folder that lasts as long as the suite. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'ndfuse-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...parts) => join(folder, ...parts);
}

export function bytesOf(data) {
  const values = data.toTypedArray();
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
}

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** Seeded whole numbers below a bound. */
export function randomSource(seed) {
  return (bound) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound);
}

/** An array whose elements tell their positions apart. */
export function ramp(dtype, shape) {
  const { Values, bytes, kind } = elements[dtype];
  const values = new Values(new ArrayBuffer(shape.reduce((size, extent) => size * extent, bytes)));
  for (let i = 0; i < values.length; i++) {
    const value = (i * 7919 + (i >> 8)) % 65521;
    if (kind === 'b') values[i] = Number(value % 3 === 0);
    else if (kind === 'f' || kind === 'c') values[i] = value / 7 - 300;
    else values[i] = bytes === 8 ? BigInt(value - 300) * 2n ** 45n + 1n : value - 300;
  }
  return wrap(values, shape, dtype);
}

/** The bytes of a region of `data`, found element by element. */
export function cut(data, region) {
  const bytes = bytesOf(data);
  const width = elements[data.dtype].bytes;
  let offsets = [0];
  region.forEach(([start, stop], axis) => {
    offsets = offsets.flatMap((at) =>
      Array.from({ length: stop - start }, (_, i) => at * data.shape[axis] + start + i),
    );
  });
  return Buffer.concat(offsets.map((at) => bytes.subarray(at * width, (at + 1) * width)));
}

/** Checks some seeded regions of an open file against the whole array. */
export async function expectRegionsToMatch(file, data, seed) {
  const random = randomSource(seed);
  for (let trial = 0; trial < 3 && !file.shape.includes(0); trial++) {
    const region = file.shape.map((extent) => {
      const start = random(3) === 0 ? 0 : random(extent);
      return [start, start === 0 ? extent : start + 1 + random(extent - start)];
    });
    const part = await file.read({ region });
    expect(bytesOf(part.data).equals(cut(data, region)), `region ${JSON.stringify(region)}`).toBe(true);
  }
}

/** Checks a voxel size given by axis letter, or for the last axes where the image has no letters. */
export function expectVoxelSize(image, sizes) {
  if (!sizes) return expect(image.spacing).toBeUndefined();
  const rank = image.data.shape.length;
  expect(image.spacing).toHaveLength(rank);
  for (const [letter, size] of Object.entries(sizes)) {
    const axis = (image.axes ?? 'ZYX'.padStart(rank).slice(-rank)).indexOf(letter.toUpperCase());
    expect(image.spacing[axis] / size, letter).toBeCloseTo(1, 9);
  }
}
