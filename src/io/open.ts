import { ArgumentError, type Progress } from '../array/index.js';
import { fileSource } from './bytes/file.js';
import { HttpError } from './bytes/http.js';
import { blobSource, memorySource, type ByteSource } from './bytes/source.js';
import { urlSource } from './bytes/url.js';
import { openByContent } from './detect.js';
import { bytesOf } from './elements.js';
import { FormatError, UnsupportedError } from './errors.js';
import { inNode, nodeModules } from './host.js';
import { isPattern } from './sequence/names.js';
import { openSequence } from './sequence/read.js';
import type { Container } from './stored.js';
import type { TableOptions } from './table/read.js';
import { unfinishedName } from './zarr/occupant.js';
import { openZarr } from './zarr/read.js';
import { folderStore, urlStore } from './zarr/store.js';

/**
 * A path, a URL (`http:`, `https:` or `file:`, also as a string), or the bytes of a file. In a browser, a string is
 * a URL relative to the page. A folder of images, or a pattern such as `'planes/z*.tif'`, is read as one stack.
 *
 * @category Reading files
 */
export type Source = string | URL | ArrayBuffer | ArrayBufferView | Blob;

/** A single letter is a drive. */
const hasScheme = (text: string): boolean => /^[a-z][a-z\d]+:\/\//i.test(text);

/** What messages call a source. A URL loses its query and password, which may be secrets. */
export function nameOf(source: Source): string {
  const url = source instanceof URL || (typeof source === 'string' && hasScheme(source));
  if (url)
    return String(source)
      .replace(/^([^/]*\/\/)[^/]*@/, '$1')
      .replace(/[?#].*|(?<=^data:).*/s, '');
  if (typeof source === 'string') return source;
  return source instanceof Blob && 'name' in source ? String(source.name) : '<bytes>';
}

/** A path, or a URL to fetch. */
async function locate(source: string | URL): Promise<string | URL> {
  if (typeof source === 'string' && inNode && !hasScheme(source)) return source;
  const base = inNode ? undefined : globalThis.location?.href;
  if (!URL.canParse(source, base)) throw new ArgumentError('not a valid URL');
  const url = new URL(source, base);
  if (url.protocol === 'file:') return (await nodeModules()).url.fileURLToPath(url);
  if (['http:', 'https:', 'blob:', 'data:'].includes(url.protocol)) return url;
  throw new UnsupportedError(`${url.protocol} URLs are not supported`);
}

/** The path to write to. */
export async function toPath(target: string | URL): Promise<string> {
  if (typeof target !== 'string' && !(target instanceof URL)) throw new ArgumentError('the path comes first');
  const path = await locate(target);
  if (typeof path === 'string') return path;
  throw new UnsupportedError('only a path or a file: URL can be written: use encodeImage for the bytes');
}

export async function openBytes(source: Source, signal?: AbortSignal): Promise<ByteSource> {
  if (ArrayBuffer.isView(source)) return memorySource(bytesOf(source));
  if (source instanceof ArrayBuffer) return memorySource(new Uint8Array(source));
  if (source instanceof Blob) return blobSource(source);
  if (typeof source !== 'string' && !(source instanceof URL)) {
    throw new ArgumentError('a source is a path, a URL, an ArrayBuffer, a typed array or a Blob');
  }
  const place = await locate(source);
  return typeof place === 'string' ? fileSource(place) : urlSource(place, signal);
}

async function openFile(source: Source, options: TableOptions & Progress): Promise<Container> {
  const bytes = await openBytes(source, options.signal);
  try {
    const container = await openByContent(bytes, options);
    const close = (): void => {
      try {
        container.close?.();
      } finally {
        bytes.close?.();
      }
    };
    return { ...container, close };
  } catch (error) {
    bytes.close?.();
    throw error;
  }
}

/** A server has no folders, so a store is recognised by trying: first if its name suggests one, else last. */
async function openUrl(url: URL, options: TableOptions & Progress): Promise<Container> {
  const asStore = (): Promise<Container | undefined> => openZarr(urlStore(url, options.signal));
  if (/\.zarr(\/|$)|\/$/.test(url.pathname)) return (await asStore()) ?? openFile(url, options);
  try {
    return await openFile(url, options);
  } catch (error) {
    const mayBeStore =
      error instanceof UnsupportedError || (error instanceof HttpError && error.status < 500 && error.status !== 429);
    const store = mayBeStore ? await asStore().catch(() => undefined) : undefined;
    if (store) return store;
    throw error;
  }
}

/** Opens `source` in the format that its content shows. */
export async function openContainer(source: Source, options: TableOptions & Progress): Promise<Container> {
  const place = typeof source === 'string' || source instanceof URL ? await locate(source) : source;
  if (place instanceof URL) return openUrl(place, options);
  if (typeof place !== 'string') return openFile(place, options);
  const { fs, path } = await nodeModules();
  const asSequence = (): Promise<Container> => openSequence(place, (file) => openFile(file, options), options.signal);
  if (isPattern(place) && !fs.existsSync(place)) return asSequence();
  if (!fs.statSync(place).isDirectory()) return openFile(place, options);
  const store = await openZarr(await folderStore(place));
  if (store) return store;
  if (fs.existsSync(path.join(place, unfinishedName))) {
    throw new FormatError('this store was left unfinished: run the command that made it again to finish it');
  }
  return asSequence();
}
