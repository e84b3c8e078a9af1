import { uint32At } from '../decode.js';
import { FormatError } from '../errors.js';

interface LibraryCodec {
  encode(bytes: Uint8Array): Promise<Uint8Array>;
  decode(bytes: Uint8Array): Promise<Uint8Array>;
}

type Name = 'blosc' | 'lz4' | 'zstd';

interface Library {
  readonly registry: ReadonlyMap<Name, () => Promise<{ fromConfig(configuration: object): LibraryCodec }>>;
}

/** One of the compressors that zarrita has as WebAssembly. */
export async function libraryCodec(name: Name, configuration = {}): Promise<LibraryCodec> {
  // The cast keeps zarrita's declarations, which need a newer standard library, out of the build.
  const { registry }: Library = await import('zarrita' as string);
  return (await registry.get(name)!()).fromConfig(configuration);
}

/** Importing a module again, loaded though it is, takes longer than unpacking a small chunk. */
const decoders: Partial<Record<Name, LibraryCodec>> = {};

/** The library trusts the size that the data states, so that is checked on both sides of it. */
export async function unpackStated(name: Name, bytes: Uint8Array, size: number, max: number): Promise<Uint8Array> {
  if (size > max) throw new FormatError(`damaged ${name} data: it unpacks to more than its stated size`);
  const codec = (decoders[name] ??= await libraryCodec(name));
  const result = await codec.decode(bytes).catch(() => undefined);
  if (!result || result.length < size) throw new FormatError(`damaged ${name} data`);
  return result;
}

/** Unpacks a Blosc 1 frame to at most `max` bytes. */
export async function unblosc(bytes: Uint8Array, max: number): Promise<Uint8Array> {
  if (uint32At(bytes, 12) > bytes.length) throw new FormatError('truncated blosc data');
  return unpackStated('blosc', bytes, uint32At(bytes, 4), max);
}

/** Unpacks an LZ4 block that has its size in four little-endian bytes before it. */
export const unlz4 = (bytes: Uint8Array, max: number): Promise<Uint8Array> =>
  unpackStated('lz4', bytes, uint32At(bytes, 0), max);
