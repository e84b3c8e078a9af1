/* Lists of numbers that one step leaves in the work folder for a later one: a file for each block, in zlib's format. */
import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, inflateSync } from 'node:zlib';
import { FormatError } from '../../io/errors.js';
import { limits } from '../limits.js';
import type { JobAccess } from '../run/access.js';

type Numbers = Uint32Array | Float32Array | Float64Array;

export const bytesOf = ({ buffer, byteOffset, byteLength }: Numbers): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

class Records<A extends Numbers> {
  readonly #name: string;
  readonly #Values: { new (length: number): A; readonly BYTES_PER_ELEMENT: number };

  constructor(
    name: string,
    Values: { new (length: number): A; readonly BYTES_PER_ELEMENT: number },
    /** The numbers in one record. */
    readonly width: number,
  ) {
    this.#name = name;
    this.#Values = Values;
  }

  write(access: JobAccess, block: number, values: A): void {
    access.writer()(`${this.#name}/${block}`, deflateSync(bytesOf(values), { level: 1 }));
  }

  /** A power cut can leave an empty file, which does not count. */
  exist(access: JobAccess, block: number): boolean {
    return Boolean(lstatSync(join(access.workFolder(), this.#name, String(block)), { throwIfNoEntry: false })?.size);
  }

  /** `count` is the number of records, if it is known. */
  read(access: JobAccess, block: number, count?: number): A {
    const name = `${this.#name}/${block}`;
    const each = this.width * this.#Values.BYTES_PER_ELEMENT;
    const packed = readFileSync(access.inWork(name));
    const maxOutputLength = count === undefined ? Math.min(access.blockBytes, limits.arrayBytes) : count * each + 1;
    let bytes: Uint8Array | undefined;
    try {
      bytes = inflateSync(packed, {
        maxOutputLength,
        chunkSize: (count && Math.max(64, maxOutputLength)) || undefined,
      });
    } catch {
      // Reported below.
    }
    if (!bytes || bytes.length !== (count ?? Math.floor(bytes.length / each)) * each)
      throw new FormatError(`${name} of the unfinished run is damaged: start afresh with the option 'restart'`);
    const values = new this.#Values((bytes.length / each) * this.width);
    bytesOf(values).set(bytes);
    return values;
  }

  *rows(access: JobAccess, block: number): Generator<Numbers> {
    const values = this.read(access, block);
    for (let at = 0; at < values.length; at += this.width) yield values.subarray(at, at + this.width);
  }
}

/** A piece is an object as one block sees it. Each block numbers its own from 1. */
export const records = {
  /** The piece of each voxel of the core and its apron, or 0. */
  pieces: new Records<Uint32Array>('pieces', Uint32Array, 1),
  /** By piece: its voxels in the core, and the flat index in the volume of the first of them. */
  tallies: new Records<Float64Array>('tallies', Float64Array, 2),
  /** By piece: the confidence in it, and 1 if its part of the core touches the edge. Runs of version 1 have none. */
  traits: new Records<Float64Array>('traits', Float64Array, 2),
  /** For those with such voxels: the piece, its centre, and 16 × 16 complex coefficients. */
  surfaces: new Records<Float32Array>('surfaces', Float32Array, 4 + 2 * 16 * 16),
  /** A piece, a neighbouring block, and the piece there that is the same object. */
  links: new Records<Uint32Array>('links', Uint32Array, 3),
  /** By piece: the label of its object, or 0. */
  names: new Records<Uint32Array>('names', Uint32Array, 1),
  /** A label, and in a part of the core its voxels, three moments, intensity and area, and 1 if it is on a face. */
  sums: new Records<Float64Array>('sums', Float64Array, 8),
};
