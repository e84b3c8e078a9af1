import { NdError } from '../../array/index.js';
import { FileError, messageOf } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import { checkAborted } from '../task.js';
import { type ByteSource, concat, memorySource } from './source.js';

/** Small reads are served from pages of this size, since headers come in many small pieces. */
const pageBytes = 2 ** 16;
const cachedPages = 64;
const silenceSeconds = 60;

interface Reply {
  readonly status: number;
  readonly body: Uint8Array;
  /** From Content-Range, where the server sends it and a browser lets us see it. */
  readonly range?: { readonly start: number; readonly total: number };
}

async function get(url: URL, range: string | undefined, limit: number, signal?: AbortSignal): Promise<Reply> {
  checkAborted(signal);
  if (url.username || url.password) throw new FileError('a URL with a user name or password is not supported');
  const controller = new AbortController();
  const stop = (): void => controller.abort(new Error(`no answer for ${silenceSeconds} seconds`));
  let timer = setTimeout(stop, silenceSeconds * 1000);
  signal?.addEventListener('abort', stop);
  try {
    const response = await fetch(url, { headers: range ? { Range: `bytes=${range}` } : {}, signal: controller.signal });
    const { status, headers } = response;
    if (!response.ok) return { status, body: new Uint8Array() };
    checkLimit('the size of the download', Number(headers.get('content-length')), limit);
    const parts: Uint8Array[] = [];
    const reader = response.body?.getReader();
    for (let size = 0, next = await reader?.read(); next && !next.done; next = await reader?.read()) {
      checkLimit('the size of the download', (size += next.value.length), limit);
      parts.push(next.value);
      clearTimeout(timer);
      timer = setTimeout(stop, silenceSeconds * 1000);
    }
    const [, start, total] = /^bytes (\d+)-\d+\/(\d+)$/.exec(headers.get('content-range') ?? '') ?? [];
    return { status, body: concat(parts), ...(total && { range: { start: Number(start), total: Number(total) } }) };
  } catch (error) {
    checkAborted(signal);
    if (error instanceof NdError) throw error;
    const cause = error instanceof Error && error.cause ? error.cause : error;
    throw new FileError(`the download failed: ${messageOf(cause)}`, { cause });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
    controller.abort();
  }
}

export class HttpError extends FileError {
  constructor(readonly status: number) {
    super(`the server answered with status ${status}`);
  }
}

export async function download(url: URL, signal?: AbortSignal): Promise<ByteSource> {
  const { status, body } = await get(url, undefined, limits.pieceBytes, signal);
  if (status !== 200) throw new HttpError(status);
  return memorySource(body);
}

/** Reads by range requests, or downloads everything once from a server that does not take them. */
export async function urlSource(url: URL, signal?: AbortSignal): Promise<ByteSource> {
  const first = await get(url, `0-${pageBytes - 1}`, limits.pieceBytes, signal);
  if (first.status === 200) return memorySource(first.body);
  if (first.status !== 206 && first.status !== 416) throw new HttpError(first.status);
  const size = first.range?.total;
  if (size === undefined || first.range?.start !== 0 || first.body.length !== Math.min(size, pageBytes)) {
    return download(url, signal);
  }

  const fetchRange = async (start: number, length: number): Promise<Uint8Array> => {
    const { status, body, range } = await get(url, `${start}-${start + length - 1}`, limits.pieceBytes, signal);
    if (status !== 206) throw new HttpError(status);
    if (range?.total !== size) throw new FileError('the file changed on the server while it was read');
    if (range.start !== start || body.length !== length) throw new FileError('the server sent the wrong range');
    return body;
  };
  const pages = new Map([[0, Promise.resolve(first.body)]]);
  const pageAt = (start: number): Promise<Uint8Array> => {
    const page = pages.get(start) ?? fetchRange(start, Math.min(pageBytes, size - start));
    pages.delete(start);
    pages.set(start, page);
    page.catch(() => pages.delete(start));
    if (pages.size > cachedPages) pages.delete(pages.keys().next().value!);
    return page;
  };
  return {
    size,
    async readInto(target, position) {
      for (let done = 0; done < target.length;) {
        const at = position + done;
        const left = target.length - done;
        const part =
          left > pageBytes
            ? await fetchRange(at, Math.min(left, 2 ** 24))
            : (await pageAt(at - (at % pageBytes))).subarray(at % pageBytes, (at % pageBytes) + left);
        target.set(part, done);
        done += part.length;
      }
    },
  };
}
