import { viewOf } from '../decode.js';
import { checkLimit } from '../limits.js';
import { concat, memorySource, partOf, piecesOf, type ByteSource } from './source.js';
import { readZipEntries, type ZipEntry } from './zip.js';

/** Each entry with its bytes, which reach to the next entry or to the directory. */
async function spansOf(archive: ByteSource): Promise<(ZipEntry & { readonly bytes: ByteSource })[]> {
  const { entries, start } = await readZipEntries(archive);
  const positions = [...entries.map(({ position }) => position).sort((a, b) => a - b), start];
  const ends = new Map(positions.map((position, i) => [position, positions[i + 1]]));
  return entries.map((entry) => ({
    ...entry,
    bytes: partOf(archive, entry.position, ends.get(entry.position)! - entry.position, 'a member'),
  }));
}

/** An archive with the members of both. Those of `old` are copied as they are, unless `added` has their name. */
export async function* joinZips(old: ByteSource, added: Uint8Array): AsyncGenerator<Uint8Array> {
  const fresh = await spansOf(memorySource(added));
  const kept = (await spansOf(old)).filter(({ member }) => !fresh.some((each) => each.member.name === member.name));
  const all = [...kept, ...fresh];
  const size = all.reduce((sum, { bytes, record }) => sum + bytes.size + record.length, 0);
  // Beyond these an archive needs Zip64.
  checkLimit('the size of the archive', size, 2 ** 32 - 2, ': write HDF5 or Zarr');
  checkLimit('the number of members', all.length, 0xfffe, ': write HDF5 or Zarr');
  const records: Uint8Array[] = [];
  let position = 0;
  for (const { bytes, record } of all) {
    records.push(record.slice());
    viewOf(records.at(-1)!).setUint32(42, position, true);
    yield* piecesOf(bytes);
    position += bytes.size;
  }
  const end = new Uint8Array(22);
  const view = viewOf(end);
  view.setUint32(0, 0x06054b50, true);
  for (const at of [8, 10]) view.setUint16(at, all.length, true);
  view.setUint32(12, size - position, true);
  view.setUint32(16, position, true);
  yield concat([...records, end]);
}
