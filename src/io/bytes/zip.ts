import { crc32 } from '../codecs/checksums.js';
import { deflateRatio, inflatePieces } from '../codecs/deflate.js';
import { decodeText, hasMagic, viewOf } from '../decode.js';
import { FormatError, quote, UnsupportedError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import { memorySource, partOf, piecesOf, readBytes, type ByteSource } from './source.js';

// The central directory is read here because fflate needs a whole archive in memory, and ignores checksums.

export interface ZipMember {
  readonly name: string;
  readonly comment: string;
  readonly size: number;
  /** The contents, with random access. A compressed member is unpacked whole, and checked. */
  open(): Promise<ByteSource>;
  /**
   * Lends the contents to `work`, which must read at rising positions only, so that nothing need be held. With
   * `verify`, they are then checked to their end.
   */
  scan<A>(work: (source: ByteSource) => Promise<A>, verify: boolean): Promise<A>;
}

export interface ZipEntry {
  readonly member: ZipMember;
  /** Its record in the directory. */
  readonly record: Uint8Array;
  /** Where its local header is. */
  readonly position: number;
}

const escape = 0xffffffff;
const damaged = (): Error => new FormatError('the directory of the zip archive is damaged');
const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

async function findDirectory(source: ByteSource): Promise<{ start: number; size: number; count: number }> {
  const tailSize = Math.min(source.size, 20 + 22 + 0xffff);
  const tail = await readBytes(source, source.size - tailSize, tailSize, 'the end of the archive');
  const view = viewOf(tail);
  let end = tailSize - 22;
  while (end >= 0 && view.getUint32(end, true) !== 0x06054b50) end--;
  if (end < 0) throw new FormatError('truncated: the zip archive has no directory');
  if (!hasMagic(tail, 'PK\x06\x07', end - 20)) {
    const count = view.getUint16(end + 10, true);
    return { count, size: view.getUint32(end + 12, true), start: view.getUint32(end + 16, true) };
  }
  const record = await readBytes(source, uint64(view, end - 12), 56, 'the Zip64 record');
  if (!hasMagic(record, 'PK\x06\x06')) throw damaged();
  const [count, size, start] = [32, 40, 48].map((at) => uint64(viewOf(record), at));
  return { count, size, start };
}

/** Replaces the escaped ones among size, packed size and position with their 64-bit forms. */
function widen(fields: readonly number[], extra: Uint8Array): number[] {
  const view = viewOf(extra);
  let at = 0;
  while (at + 4 <= extra.length && view.getUint16(at, true) !== 1) at += 4 + view.getUint16(at + 2, true);
  at -= 4;
  return fields.map((field) => {
    if (field !== escape) return field;
    if ((at += 8) + 8 > extra.length) throw damaged();
    return uint64(view, at);
  });
}

function readEntry(source: ByteSource, bytes: Uint8Array, extra: Uint8Array, name: string, comment: string): ZipEntry {
  const record = viewOf(bytes);
  const method = record.getUint16(10, true);
  const checksum = record.getUint32(16, true);
  const fields = [24, 20, 42].map((at) => record.getUint32(at, true));
  const [size, packedSize, position] = widen(fields, extra);
  const what = `the member ${quote(name)}`;

  const stored = async (): Promise<ByteSource> => {
    if (record.getUint16(8, true) & 1) throw new UnsupportedError(`${what} is encrypted`);
    if (method !== 0 && method !== 8) throw new UnsupportedError(`${what} uses zip compression method ${method}`);
    const header = await readBytes(source, position, 30, what);
    if (!hasMagic(header, 'PK\x03\x04') || (method === 0 && size !== packedSize)) throw damaged();
    const skipped = viewOf(header).getUint16(26, true) + viewOf(header).getUint16(28, true);
    return partOf(source, position + 30 + skipped, packedSize, what);
  };
  const scan: ZipMember['scan'] = async (work, verify) => {
    const part = await stored();
    if (method === 0 && !verify) return work(part);
    if (size > packedSize * deflateRatio) throw new FormatError(`${what} cannot hold the ${size} bytes that it claims`);
    const pieces = method === 0 ? piecesOf(part) : inflatePieces(piecesOf(part), 'raw');
    let [piece, end, found]: [Uint8Array, number, number] = [new Uint8Array(), 0, 0];
    const readInto = async (target: Uint8Array, position: number): Promise<void> => {
      for (;;) {
        const start = end - piece.length;
        const from = Math.max(position, start);
        if (from < end) target.set(piece.subarray(from - start, position + target.length - start), from - position);
        if (end >= position + target.length) return;
        const next = await pieces.next();
        if (next.done) throw new FormatError(`truncated: ${what} has ${end} bytes of ${size}`);
        piece = next.value;
        end += piece.length;
        if (verify) found = await crc32(piece, found);
      }
    };
    try {
      const result = await work({ size, readInto });
      if (verify) await readInto(new Uint8Array(), size);
      if (verify && (end !== size || found !== checksum)) throw new FormatError(`${what} fails its checksum`);
      return result;
    } finally {
      await pieces.return(undefined);
    }
  };
  const unpack = async (contents: ByteSource): Promise<ByteSource> =>
    memorySource(await readBytes(contents, 0, size, what));
  const member = { name, comment, size, scan, open: () => (method === 0 ? stored() : scan(unpack, true)) };
  return { member, record: bytes, position };
}

/** All that the directory lists, and where it starts. */
export async function readZipEntries(source: ByteSource): Promise<{ entries: ZipEntry[]; start: number }> {
  const { start, size, count } = await findDirectory(source);
  checkLimit('the number of members', count, limits.entries);
  const directory = await readBytes(source, start, size, 'the zip directory', 4 * limits.metadataBytes);
  const entries: ZipEntry[] = [];
  for (let i = 0, at = 0; i < count; i++) {
    if (at + 46 > size || !hasMagic(directory, 'PK\x01\x02', at)) throw damaged();
    const first = at;
    const record = viewOf(directory.subarray(at, at + 46));
    const nameEnd = at + 46 + record.getUint16(28, true);
    const extraEnd = nameEnd + record.getUint16(30, true);
    const name = decodeText(directory.subarray(at + 46, nameEnd));
    at = extraEnd + record.getUint16(32, true);
    const comment = decodeText(directory.subarray(extraEnd, at));
    const extra = directory.subarray(nameEnd, extraEnd);
    entries.push(readEntry(source, directory.subarray(first, at), extra, name, comment));
  }
  return { entries, start };
}

/** The files of a zip archive, by name. A name is only ever a key: nothing is extracted. */
export async function readZip(source: ByteSource): Promise<Map<string, ZipMember>> {
  const members = (await readZipEntries(source)).entries.map(({ member }) => member);
  // The Finder adds a shadow of every file to the archives that it makes.
  const files = members.filter(({ name }) => !name.endsWith('/') && !name.startsWith('__MACOSX/'));
  return new Map(files.map((member) => [member.name, member]));
}
