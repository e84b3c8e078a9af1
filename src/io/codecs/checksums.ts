import { inNode, nodeModules } from '../host.js';

function reflectedCrc(polynomial: number): (bytes: Uint8Array, previous?: number) => number {
  const table = Int32Array.from({ length: 256 }, (_, value) => {
    for (let bit = 0; bit < 8; bit++) value = value & 1 ? polynomial ^ (value >>> 1) : value >>> 1;
    return value;
  });
  return (bytes, previous = 0) => {
    let crc = ~previous;
    for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
    return ~crc >>> 0;
  };
}

/** Castagnoli's, as in Zarr. */
export const crc32c = reflectedCrc(0x82f63b78);

const portableCrc32 = reflectedCrc(0xedb88320);

/** As in zip, gzip and PNG. */
export async function crc32(bytes: Uint8Array, previous = 0): Promise<number> {
  // Node has its own from 20.15 on.
  const native = inNode && bytes.length > 256 ? (await nodeModules()).zlib.crc32 : undefined;
  return (native ?? portableCrc32)(bytes, previous);
}

/** As in zlib. */
export function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  // In this many steps the sums stay below 2^31.
  for (let start = 0; start < bytes.length; start += 2048) {
    for (let i = start, end = Math.min(start + 2048, bytes.length); i < end; i++) high += low += bytes[i];
    low %= 65521;
    high %= 65521;
  }
  return high * 65536 + low;
}

/** As in HDF5 and numcodecs: over big-endian words, with sums that stay at 65535 where a remainder would be 0. */
export function fletcher32(bytes: Uint8Array): number {
  const fold = (sum: number): number => (sum === 0 ? 0 : ((sum - 1) % 65535) + 1);
  let [low, high] = [0, 0];
  for (let start = 0; start < bytes.length; start += 2048) {
    for (let i = start, end = Math.min(start + 2048, bytes.length); i < end; i += 2) {
      high += low += 256 * bytes[i] + (bytes[i + 1] ?? 0);
    }
    [low, high] = [fold(low), fold(high)];
  }
  return high * 65536 + low;
}
