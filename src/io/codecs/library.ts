import { uint32At } from '../decode.js';
import { FormatError, UnsupportedError } from '../errors.js';
import { allowsWebAssembly } from '../host.js';

interface LibraryCodec {
  encode(bytes: Uint8Array): Promise<Uint8Array>;
  decode(bytes: Uint8Array): Promise<Uint8Array>;
}

type Name = 'blosc' | 'lz4' | 'zstd';

interface CodecClass {
  fromConfig(configuration: object): LibraryCodec;
}

interface Library {
  readonly registry: ReadonlyMap<Name, () => Promise<CodecClass>>;
}

async function load(name: Name): Promise<CodecClass | undefined> {
  if (!(await allowsWebAssembly())) return undefined;
  // The cast keeps zarrita's declarations, which need a newer standard library, out of the build.
  const { registry }: Library = await import('zarrita' as string);
  const Codec = await registry.get(name)!();
  // The module starts on first use. Trying that here keeps its failure from being taken for a damaged file.
  const trial = Codec.fromConfig({}).encode(new Uint8Array(16));
  return trial.then(
    () => Codec,
    () => undefined,
  );
}

/** Importing a module again, loaded though it is, takes longer than unpacking a small chunk. */
const loaded = new Map<Name, CodecClass | undefined>();

/** False under a content security policy that forbids WebAssembly or `eval`. */
export async function canRun(name: Name): Promise<boolean> {
  if (!loaded.has(name)) loaded.set(name, await load(name));
  return loaded.get(name) !== undefined;
}

/** One of the compressors that zarrita has as WebAssembly. */
export async function libraryCodec(name: Name, configuration = {}): Promise<LibraryCodec> {
  if (await canRun(name)) return loaded.get(name)!.fromConfig(configuration);
  throw new UnsupportedError(`${name} needs WebAssembly and eval, and one of them is not allowed here`);
}

/** The library trusts the size that the data states, so that is checked on both sides of it. */
export async function unpackStated(name: Name, bytes: Uint8Array, size: number, max: number): Promise<Uint8Array> {
  if (size > max) throw new FormatError(`damaged ${name} data: it unpacks to more than its stated size`);
  const codec = await libraryCodec(name);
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
