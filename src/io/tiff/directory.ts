import { type ByteSource, checkInside, readBytes } from '../bytes/source.js';
import { decodeText, viewOf } from '../decode.js';
import { FormatError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import { fieldBytes, tagCodes, type TagName } from './tags.js';

/** A tag's type and count, and its value or where that is. */
export interface Field {
  readonly name: TagName;
  readonly type: number;
  readonly count: number;
  readonly value: Uint8Array | number;
}

export type Directory = Readonly<Partial<Record<TagName, Field>>>;

const tagNames = new Map(Object.entries(tagCodes).map(([name, code]) => [code as number, name as TagName]));

function numberAt(view: DataView, at: number, type: number, little: boolean): number {
  switch (type) {
    case 3:
      return view.getUint16(at, little);
    case 4:
    case 13:
      return view.getUint32(at, little);
    case 5:
      return view.getUint32(at, little) / view.getUint32(at + 4, little);
    case 8:
      return view.getInt16(at, little);
    case 9:
      return view.getInt32(at, little);
    case 10:
      return view.getInt32(at, little) / view.getInt32(at + 4, little);
    case 11:
      return view.getFloat32(at, little);
    case 12:
      return view.getFloat64(at, little);
    default:
      return fieldBytes[type] === 8 ? Number(view.getBigUint64(at, little)) : view.getUint8(at);
  }
}

/** The structure of a classic TIFF or BigTIFF file: its chain of directories, and the values of their tags. */
export class TiffFile {
  /** Directories may point at the same bytes over and over; this keeps the work in proportion to the file. */
  #budget: number;

  private constructor(
    readonly source: ByteSource,
    readonly littleEndian: boolean,
    private readonly big: boolean,
  ) {
    this.#budget = 4 * source.size + 2 ** 20;
  }

  static async open(source: ByteSource): Promise<TiffFile> {
    const header = await readBytes(source, 0, 4, 'the header');
    return new TiffFile(source, header[0] === 0x49, header.includes(43));
  }

  async *directories(): AsyncGenerator<Directory> {
    const [offsetType, countType] = this.big ? [16, 16] : [4, 3];
    const [offsetBytes, countBytes] = [fieldBytes[offsetType], fieldBytes[countType]];
    const entryBytes = 4 + 2 * offsetBytes;
    const seen = new Set<number>();
    let position = this.#number(await this.#metadata(offsetBytes, offsetBytes, 'the header'), 0, offsetType);
    while (position !== 0) {
      const what = `directory ${seen.size}`;
      if (seen.has(position)) throw new FormatError(`the directories form a loop: ${what} is an earlier one`);
      checkLimit('the number of directories', seen.add(position).size, limits.entries);
      const count = this.#number(await this.#metadata(position, countBytes, what), 0, countType);
      const entries = await this.#metadata(position + countBytes, count * entryBytes + offsetBytes, what);
      const directory: Partial<Record<TagName, Field>> = {};
      for (let at = 0; at < count * entryBytes; at += entryBytes) {
        const name = tagNames.get(this.#number(entries, at, 3));
        if (name) directory[name] ??= this.#field(name, entries, at, offsetType);
      }
      yield directory;
      position = this.#number(entries, count * entryBytes, offsetType);
    }
  }

  /** The numbers of a small tag. */
  async numbers(field: Field): Promise<number[]> {
    checkLimit(`the length of the tag ${field.name}`, field.count, 0xffff);
    if (typeof field.value === 'number') this.#spend(field.count * fieldBytes[field.type]);
    return this.slice(field, 0, field.count);
  }

  /** Some numbers of a tag, such as a range of strips. */
  async slice(field: Field, start: number, count: number): Promise<number[]> {
    const width = fieldBytes[field.type];
    const view = viewOf(await this.bytes(field, start * width, count * width));
    const numbers: number[] = [];
    for (let i = 0; i < count; i++) numbers.push(numberAt(view, i * width, field.type, this.littleEndian));
    return numbers;
  }

  async text(field: Field | undefined): Promise<string> {
    if (!field) return '';
    const bytes = await this.bytes(field, 0, field.count);
    this.#spend(field.count);
    return decodeText(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes);
  }

  /** Some bytes of a tag's value. */
  async bytes({ name, value }: Field, start: number, length: number): Promise<Uint8Array> {
    if (typeof value !== 'number') return value.subarray(start, start + length);
    return readBytes(this.source, value + start, length, `the tag ${name}`, limits.metadataBytes);
  }

  #field(name: TagName, entries: DataView, at: number, offsetType: number): Field {
    const offsetBytes = fieldBytes[offsetType];
    const type = this.#number(entries, at + 2, 3);
    const count = this.#number(entries, at + 4, offsetType);
    if (!fieldBytes[type]) throw new FormatError(`the tag ${name} has the unknown type ${type}`);
    const valueAt = at + 4 + offsetBytes;
    const inline = count * fieldBytes[type] <= offsetBytes;
    const value = inline
      ? new Uint8Array(entries.buffer, valueAt, offsetBytes)
      : this.#number(entries, valueAt, offsetType);
    return { name, type, count, value };
  }

  #number(view: DataView, at: number, type: number): number {
    return numberAt(view, at, type, this.littleEndian);
  }

  async #metadata(position: number, length: number, what: string): Promise<DataView> {
    checkInside(this.source, position, length, what);
    this.#spend(length);
    return viewOf(await readBytes(this.source, position, length, what, limits.metadataBytes));
  }

  #spend(bytes: number): void {
    if ((this.#budget -= bytes) < 0) throw new FormatError('the directories overlap each other many times over');
  }
}
