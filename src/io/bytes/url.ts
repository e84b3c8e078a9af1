import { FileError } from '../errors.js';
import { get, HttpError, type Reply } from './http.js';
import { concat, memorySource, type ByteSource } from './source.js';

/** Small reads are served from pages of this size, since headers come in many small pieces. */
const pageBytes = 2 ** 16;
const cachedPages = 64;

const changed = (): Error => new FileError('the file changed on the server while it was read');

/** 203 is a 200 that has come through a proxy. */
const isWhole = ({ status }: Reply): boolean => status === 200 || status === 203;

/** By the entity tag where both have one, since that is finer than a date. A proxy may have made it weak. */
function isSameVersion(a: Reply, b: Reply): boolean {
  if (a.tag && b.tag) return a.tag.replace(/^W\//, '') === b.tag.replace(/^W\//, '');
  return !a.modified || !b.modified || a.modified === b.modified;
}

export async function download(url: URL, signal?: AbortSignal): Promise<ByteSource> {
  const reply = await get(url, undefined, signal);
  if (!isWhole(reply)) throw new HttpError(reply.status);
  return memorySource(reply.body);
}

/** Reads by range requests, or downloads everything once from a server that does not take them. */
export async function urlSource(url: URL, signal?: AbortSignal): Promise<ByteSource> {
  const first = await get(url, `0-${pageBytes - 1}`, signal);
  if (isWhole(first)) return memorySource(first.body);
  if (first.status !== 206 && first.status !== 416) throw new HttpError(first.status);
  const size = first.range?.total;
  if (size === undefined || first.range?.start !== 0) return download(url, signal);
  /** The longest piece from the start of the file that the server has sent: perhaps all of it. */
  let head = first.body;

  /** Some bytes from `start` on. A server may send fewer or more than it was asked for (RFC 9110, 14.2 and 15.3.7). */
  const fetchSome = async (start: number, length: number): Promise<Uint8Array> => {
    if (start < head.length) return head.subarray(start, start + length);
    const reply = await get(url, `${start}-${start + length - 1}`, signal);
    if (reply.status === 416) throw changed();
    if (reply.status !== 206 && !isWhole(reply)) throw new HttpError(reply.status);
    const range = isWhole(reply) ? { start: 0, total: reply.body.length } : reply.range;
    if ((range?.total ?? size) !== size || !isSameVersion(first, reply)) throw changed();
    const skipped = start - (range?.start ?? Infinity);
    if (skipped < 0 || skipped >= reply.body.length) throw new FileError('the server sent the wrong range');
    if (range?.start === 0) head = reply.body;
    return reply.body.subarray(skipped, skipped + length);
  };
  const fetchPage = async (start: number, length: number): Promise<Uint8Array> => {
    const parts: Uint8Array[] = [];
    for (let done = 0; done < length; done += parts[parts.length - 1].length) {
      parts.push(await fetchSome(start + done, length - done));
    }
    return concat(parts);
  };
  const pages = new Map<number, Promise<Uint8Array>>();
  const pageAt = (start: number): Promise<Uint8Array> => {
    const page = pages.get(start) ?? fetchPage(start, Math.min(pageBytes, size - start));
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
            ? await fetchSome(at, Math.min(left, 2 ** 24))
            : (await pageAt(at - (at % pageBytes))).subarray(at % pageBytes, (at % pageBytes) + left);
        target.set(part, done);
        done += part.length;
      }
    },
  };
}
