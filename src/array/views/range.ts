/* The text of a slice, `start:stop:step`. Every statement reads several, so it is scanned by hand. */
import { describe, IndexError } from '../../core/errors.js';
import { Lazy } from '../lazy.js';

export interface Range {
  readonly origin: number;
  readonly step: number;
  readonly length: number;
}

const longestText = 200;
const [plus, minus, zero, nine, colon] = Array.from('+-09:', (character) => character.charCodeAt(0));

function notASlice(text: unknown): IndexError {
  if (text instanceof Lazy)
    return new IndexError('an array is not a slice: use filter for a mask, and take for indices');
  const hint = typeof text === 'string' && text.includes(',') ? ', as one argument for each axis' : '';
  return new IndexError(`${describe(text)} is not a slice: write start:stop:step${hint}`);
}

/** Python's rule: a bound counts from the end if it is negative, and is then clamped. */
function clamped(bound: number, extent: number, least: number): number {
  const position = bound < 0 ? bound + extent : bound;
  return position < least ? least : position > extent + least ? extent + least : position;
}

function rangeOf(start: number | undefined, stop: number | undefined, step: number, extent: number): Range {
  if (step === 0) throw new IndexError('the step of a slice cannot be 0');
  const least = step > 0 ? 0 : -1;
  const first = start === undefined ? (step > 0 ? 0 : extent - 1) : clamped(start, extent, least);
  const end = stop === undefined ? (step > 0 ? extent : -1) : clamped(stop, extent, least);
  const length = step === 1 ? end - first : Math.ceil((end - first) / step);
  return { origin: length > 0 ? first : 0, step: length > 1 ? step : 1, length: length > 0 ? length : 0 };
}

/** The indices that `text` names along an axis of this extent. */
export function parseRange(text: unknown, extent: number): Range {
  if (typeof text !== 'string' || text.length > longestText) throw notASlice(text);
  let start: number | undefined;
  let stop: number | undefined;
  let value: number | undefined;
  let colons = 0;
  for (let at = 0; at < text.length;) {
    const code = text.charCodeAt(at);
    if (code === colon && colons < 2) {
      if (colons++ === 0) start = value;
      else stop = value;
      value = undefined;
      at++;
    } else if (value === undefined && ((code >= zero && code <= nine) || code === plus || code === minus)) {
      const first = code < zero ? ++at : at;
      let size = 0;
      for (; at < text.length; at++) {
        const digit = text.charCodeAt(at) - zero;
        if (digit < 0 || digit > 9) break;
        size = 10 * size + digit;
      }
      if (at === first) throw notASlice(text);
      value = code === minus ? 0 - size : size;
    } else if (text[at++].trim() !== '') throw notASlice(text);
  }
  if (colons === 0) throw notASlice(text);
  return rangeOf(start, colons === 1 ? value : stop, colons === 1 ? 1 : (value ?? 1), extent);
}
