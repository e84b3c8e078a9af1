/* One GET, repeated a few times if the failure is of a kind that passes. */
import { NdError } from '../../array/index.js';
import { FileError, messageOf } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import { checkAborted } from '../task.js';
import { concat } from './source.js';

const silenceSeconds = 60;
/** The first pause doubles with each attempt. A server that asks for more than the longest is not waited for. */
const retries = { attempts: 5, firstMilliseconds: 200, longestMilliseconds: 30_000 };
const passingStatuses = [408, 429, 500, 502, 503, 504];

/** Headers are absent where the server does not send them, or a browser does not let us see them. */
export interface Reply {
  readonly status: number;
  readonly body: Uint8Array;
  /** From Content-Range. The server need not know the total. */
  readonly range?: { readonly start: number; readonly total: number | undefined } | undefined;
  readonly tag?: string | null;
  readonly modified?: string | null;
  readonly retryAfter?: string | null;
}

export class HttpError extends FileError {
  constructor(readonly status: number) {
    super(`the server answered with status ${status}`);
  }
}

/** The connection could not be made, or broke. */
class Interruption extends FileError {}

function rangeOf(headers: Headers, body: Uint8Array): Reply['range'] {
  const [, start, end, total] = /^bytes (\d+)-(\d+)\/(\d+|\*)$/i.exec(headers.get('content-range') ?? '') ?? [];
  if (total === undefined) return undefined;
  const stated = Number(end) - Number(start) + 1;
  if (body.length !== stated) throw new Interruption(`the server sent ${body.length} bytes for a range of ${stated}`);
  return { start: Number(start), total: total === '*' ? undefined : Number(total) };
}

async function getOnce(url: URL, range: string | undefined, signal: AbortSignal | undefined): Promise<Reply> {
  checkAborted(signal);
  const controller = new AbortController();
  const stop = (): void => controller.abort(new Error(`no answer for ${silenceSeconds} seconds`));
  let timer = setTimeout(stop, silenceSeconds * 1000);
  signal?.addEventListener('abort', stop);
  try {
    const response = await fetch(url, { headers: range ? { Range: `bytes=${range}` } : {}, signal: controller.signal });
    const { status, headers } = response;
    if (!response.ok) return { status, body: new Uint8Array(), retryAfter: headers.get('retry-after') };
    checkLimit('the size of the download', Number(headers.get('content-length')), limits.pieceBytes);
    const parts: Uint8Array[] = [];
    const reader = response.body?.getReader();
    for (let size = 0, next = await reader?.read(); next && !next.done; next = await reader?.read()) {
      checkLimit('the size of the download', (size += next.value.length), limits.pieceBytes);
      parts.push(next.value);
      clearTimeout(timer);
      timer = setTimeout(stop, silenceSeconds * 1000);
    }
    const body = concat(parts);
    const [tag, modified] = ['etag', 'last-modified'].map((name) => headers.get(name));
    return { status, body, tag, modified, range: status === 206 ? rangeOf(headers, body) : undefined };
  } catch (error) {
    checkAborted(signal);
    if (error instanceof NdError) throw error;
    const cause = error instanceof Error && error.cause ? error.cause : error;
    // A server that has been silent for so long is not asked again.
    throw new (controller.signal.aborted ? FileError : Interruption)(`the download failed: ${messageOf(cause)}`, {
      cause,
    });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
    controller.abort();
  }
}

/** Retry-After holds seconds or a date (RFC 9110, 10.2.3). */
const askedPause = (text: string): number =>
  /^\d+$/.test(text) ? 1000 * Number(text) : Date.parse(text) - Date.now() || 0;

/** It ends early if `signal` is aborted. */
function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, milliseconds);
    signal?.addEventListener('abort', end);
  });
}

/** `range` is as in the header, such as '0-99'. A status that means failure is a reply like any other. */
export async function get(url: URL, range: string | undefined, signal?: AbortSignal): Promise<Reply> {
  if (url.username || url.password) throw new FileError('a URL with a user name or password is not supported');
  for (let attempt = 1; attempt < retries.attempts; attempt++) {
    const reply = await getOnce(url, range, signal).catch((error: unknown) =>
      error instanceof Interruption ? undefined : Promise.reject(error),
    );
    const asked = askedPause(reply?.retryAfter ?? '');
    if (reply && (!passingStatuses.includes(reply.status) || asked > retries.longestMilliseconds)) return reply;
    // The random part keeps requests that failed together from coming back together.
    const usual = retries.firstMilliseconds * 2 ** (attempt - 1) * (0.5 + Math.random() / 2);
    await pause(Math.max(asked, usual), signal);
  }
  return getOnce(url, range, signal);
}
