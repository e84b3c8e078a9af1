import { checkInside, type LocalSource } from '../bytes/source.js';
import { hasMagic } from '../decode.js';
import { FormatError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';

// What h5wasm does not tell about a dataset, read from its object header as the HDF5 file format specification lays
// that out (section IV.A). The library has parsed the same bytes before we do.

export const hdf5Magic = '\x89HDF\r\n\x1a\n';

/** HDF5 lets other data, such as MATLAB's header, come first. Its own then starts at 512 bytes or a doubling. */
export function* signaturePositions(size: number): Generator<number> {
  for (let at = 0; at + hdf5Magic.length <= size; at = at ? 2 * at : 512) yield at;
}

/** Which bits of an integer hold its value. */
export interface BitRange {
  readonly offset: number;
  readonly precision: number;
}

export interface DatasetHeader {
  /** Where the elements are, if they lie in the file in one run. */
  readonly position: number | undefined;
  /** Undefined where all of them do. */
  readonly bits: BitRange | undefined;
  /** A float that is not one of IEEE 754's, such as bfloat16. */
  readonly customFloat: boolean;
  readonly messages: readonly Message[];
  /** How many names it has. */
  readonly links: number;
  /** The first block of the header. It has no room for another one where addresses are not of the usual size. */
  readonly place: { readonly position: number; readonly room: number };
}

export interface Message {
  readonly type: number;
  readonly shared: boolean;
  readonly data: Uint8Array;
}

const messageTypes = { datatype: 3, layout: 8, continuation: 16, links: 22 } as const;

/** The bits of exponent and fraction, and the bias, by size in bytes. */
const ieeeFloats: Readonly<Record<number, string>> = { 2: '5,10,15', 4: '8,23,127', 8: '11,52,1023' };

const numberAt = (bytes: Uint8Array, at: number, width: number): number =>
  bytes.subarray(at, at + width).reduceRight((value, byte) => value * 256 + byte, 0);

export class HeaderReader {
  readonly #source: LocalSource;
  /** Addresses count from here. */
  readonly #base: number = 0;
  readonly #addressBytes: number;
  readonly #lengthBytes: number;

  constructor(source: LocalSource) {
    this.#source = source;
    this.#base = [...signaturePositions(source.size)].find((at) => hasMagic(this.#read(at, 8), hdf5Magic)) ?? 0;
    const superblock = this.#read(0, 15);
    [this.#addressBytes, this.#lengthBytes] = superblock.subarray(superblock[8] < 2 ? 13 : 9);
  }

  /** `reference` is the address of a dataset of numbers, as its little-endian bytes. */
  dataset(reference: readonly number[]): DatasetHeader {
    const start = numberAt(Uint8Array.from(reference), 0, this.#addressBytes);
    const { messages, links, room } = this.#header(start);
    const layout = messages.find(({ type }) => type === messageTypes.layout)?.data;
    const address =
      layout && layout[0] >= 3 && layout[1] === 1 ? layout.subarray(2, 2 + this.#addressBytes) : undefined;
    // All ones mean that nothing was written, or that the elements are in another file.
    const stored = address?.some((byte) => byte !== 255);
    const position = address && stored ? this.#base + numberAt(address, 0, address.length) : undefined;

    const datatype = this.#datatype(messages) ?? new Uint8Array();
    const [typeClass, size] = [datatype[0] & 15, numberAt(datatype, 4, 4)];
    const bits = { offset: numberAt(datatype, 8, 2), precision: numberAt(datatype, 10, 2) };
    const partial = bits.precision > 0 && bits.precision < 8 * size;
    const fields = [datatype[13], datatype[15], numberAt(datatype, 16, 4)].join();
    return {
      position,
      messages,
      links,
      place: { position: this.#base + start, room: this.#addressBytes === 8 && this.#lengthBytes === 8 ? room : 0 },
      bits: partial && (typeClass === 0 || typeClass === 4) ? bits : undefined,
      customFloat: typeClass === 1 && fields !== ieeeFloats[size],
    };
  }

  /** A named type has a header of its own. Undefined for one in the file's table of shared messages. */
  #datatype(messages: readonly Message[], followed = false): Uint8Array | undefined {
    const message = messages.find(({ type }) => type === messageTypes.datatype);
    if (!message?.shared) return message?.data;
    const [version, place] = message.data;
    if (followed || version < 2 || (version > 2 && place !== 2)) return undefined;
    return this.#datatype(this.#header(numberAt(message.data, 2, this.#addressBytes)).messages, true);
  }

  #header(address: number): { messages: Message[]; links: number; room: number } {
    const start = this.#read(address, 8);
    const [recent, flags] = [hasMagic(start, 'OHDR'), start[5]];
    // The size of the first block comes after optional times and thresholds, or at a fixed place in version 1.
    const sizeAt = recent ? 6 + (flags & 32 ? 16 : 0) + (flags & 16 ? 4 : 0) : 8;
    const sizeBytes = recent ? 2 ** (flags & 3) : 4;
    const size = numberAt(this.#read(address + sizeAt, sizeBytes), 0, sizeBytes);
    const blocks = [this.#read(address + (recent ? sizeAt + sizeBytes : 16), size)];
    const [typeBytes, prefixBytes] = recent ? [1, flags & 4 ? 6 : 4] : [2, 8];
    const messages: Message[] = [];
    let total = size;
    for (const block of blocks) {
      for (let at = 0; at + prefixBytes <= block.length;) {
        const type = numberAt(block, at, typeBytes);
        const shared = (block[at + typeBytes + 2] & 2) !== 0;
        const data = block.subarray(at + prefixBytes, (at += prefixBytes + numberAt(block, at + typeBytes, 2)));
        messages.push({ type, shared, data });
        if (type !== messageTypes.continuation) continue;
        const length = numberAt(data, this.#addressBytes, this.#lengthBytes);
        if ((total += length) > this.#source.size) throw new FormatError('the blocks of an HDF5 header form a loop');
        const next = this.#read(numberAt(data, 0, this.#addressBytes), length);
        // A signature and a checksum surround it.
        blocks.push(recent ? next.subarray(4, -4) : next);
      }
    }
    if (!recent) return { messages, links: numberAt(start, 4, 4), room: 16 + size };
    const count = messages.find(({ type }) => type === messageTypes.links)?.data;
    return { messages, links: count ? numberAt(count, 1, 4) : 1, room: sizeAt + sizeBytes + size + 4 };
  }

  #read(address: number, length: number): Uint8Array {
    checkInside(this.#source, this.#base + address, length, 'an HDF5 header');
    checkLimit('the size of an HDF5 header', length, limits.metadataBytes);
    const bytes = new Uint8Array(length);
    this.#source.readIntoSync(bytes, this.#base + address);
    return bytes;
  }
}
