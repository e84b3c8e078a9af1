import { FormatError } from '../errors.js';

interface LibraryCodec {
  encode(bytes: Uint8Array): Promise<Uint8Array>;
  decode(bytes: Uint8Array): Promise<Uint8Array>;
}

/** One of the compressors that zarrita has as WebAssembly. */
export async function libraryCodec(name: 'blosc' | 'lz4' | 'zstd', configuration = {}): Promise<LibraryCodec> {
  // The cast keeps zarrita's declarations, which need a newer standard library, out of the build.
  const { registry } = await import('zarrita' as string);
  return (await registry.get(name)()).fromConfig(configuration);
}

/** The library trusts the size that the data states, so that is checked on both sides of it. */
export async function unpackStated(
  name: 'blosc' | 'lz4' | 'zstd',
  bytes: Uint8Array,
  size: number,
  max: number,
): Promise<Uint8Array> {
  if (size > max) throw new FormatError(`damaged ${name} data: it unpacks to more than its stated size`);
  const codec = await libraryCodec(name);
  const result = await codec.decode(bytes).catch(() => undefined);
  if (!result || result.length < size) throw new FormatError(`damaged ${name} data`);
  return result;
}
