import { checkInside, readBytes, type ByteSource } from '../bytes/source.js';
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
  /** The same tag, if the directory has it a second time. */
  readonly again?: Field;
}

/** The bytes from `start` up to `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The pixels can be read without these, so one of an unknown type is passed over, as in libtiff. */
const dispensable = /^(ImageDescription|Software|.?Resolution.*|ImageJ.*)$/;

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
  readonly #big: boolean;
  /** Directories may point at the same bytes over and over; this keeps the work in proportion to the file. */
  #budget: number;

  private constructor(
    readonly source: ByteSource,
    readonly littleEndian: boolean,
    big: boolean,
  ) {
    this.#big = big;
    this.#budget = 4 * source.size + 2 ** 20;
  }

  static async open(source: ByteSource): Promise<TiffFile> {
    const header = await readBytes(source, 0, 4, 'the header');
    return new TiffFile(source, header[0] === 0x49, header.includes(43));
  }

  async firstPosition(): Promise<number> {
    const type = this.#big ? 16 : 4;
    return this.#number(await this.#metadata(fieldBytes[type], fieldBytes[type], 'the header'), 0, type);
  }

  /** `spans` are the bytes of the directory and of the values of all its tags. `next` is 0 after the last one. */
  async directoryAt(position: number, what: string): Promise<{ directory: Directory; spans: Span[]; next: number }> {
    const [offsetType, countType] = this.#big ? [16, 16] : [4, 3];
    const [offsetBytes, countBytes] = [fieldBytes[offsetType], fieldBytes[countType]];
    const entryBytes = 4 + 2 * offsetBytes;
    const count = this.#number(await this.#metadata(position, countBytes, what), 0, countType);
    const entries = await this.#metadata(position + countBytes, count * entryBytes + offsetBytes, what);
    const directory: Partial<Record<TagName, Field>> = {};
    const spans = [{ start: position, end: position + countBytes + entries.byteLength }];
    for (let at = 0; at < count * entryBytes; at += entryBytes) {
      const name = tagNames.get(this.#number(entries, at, 3));
      const field = this.#field(entries, at, offsetType);
      const size = field.count * fieldBytes[field.type];
      if (typeof field.value === 'number' && size > 0) spans.push({ start: field.value, end: field.value + size });
      if (!name || (!fieldBytes[field.type] && dispensable.test(name))) continue;
      if (!fieldBytes[field.type]) throw new FormatError(`the tag ${name} has the unknown type ${field.type}`);
      const earlier = directory[name];
      directory[name] = earlier ? { ...earlier, again: { ...field, name, again: earlier.again } } : { ...field, name };
    }
    return { directory, spans, next: this.#number(entries, count * entryBytes, offsetType) };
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

  /** Every string of a tag, which may have several, and may be there more than once. */
  async texts(first: Field | undefined): Promise<string[]> {
    const texts: string[] = [];
    for (let field = first; field; field = field.again) {
      const bytes = await this.bytes(field, 0, field.count);
      this.#spend(field.count);
      texts.push(...decodeText(bytes).split(/\0+/, 16).filter(Boolean));
    }
    return texts;
  }

  async text(field: Field | undefined): Promise<string> {
    return (await this.texts(field)).at(0) ?? '';
  }

  /** Some bytes of a tag's value. */
  async bytes({ name, value }: Field, start: number, length: number): Promise<Uint8Array> {
    if (typeof value !== 'number') return value.subarray(start, start + length);
    return readBytes(this.source, value + start, length, `the tag ${name}`, limits.metadataBytes);
  }

  #field(entries: DataView, at: number, offsetType: number): Omit<Field, 'name'> {
    const offsetBytes = fieldBytes[offsetType];
    const type = this.#number(entries, at + 2, 3);
    const count = this.#number(entries, at + 4, offsetType);
    const valueAt = at + 4 + offsetBytes;
    const inline = count * fieldBytes[type] <= offsetBytes;
    const value = inline
      ? new Uint8Array(entries.buffer, valueAt, offsetBytes)
      : this.#number(entries, valueAt, offsetType);
    return { type, count, value };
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
