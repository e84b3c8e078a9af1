/*
 * Lengths with a large prime factor, by Bluestein's identity 2·j·k = j² + k² - (k - j)². With the chirp
 * c[j] = exp(-πi·j² / n), the transform is c times the convolution of c·x with the conjugate of c. That can be padded
 * to a length with small factors.
 */
import { fastLength } from './lengths.js';
import { bytesOf, sizeOfBlock, type Block, type Plan, type Planner } from './plan.js';
import { roots } from './roots.js';
import { both, newSplit, overLines, rows, scaled, store, swapped, times, type StoredSplit } from './split.js';

export const paddedLength = (n: number): number => fastLength(2 * n - 1);

function chirpOf({ n, dtype }: Block): StoredSplit {
  // The squares themselves can be too large for a number to hold exactly.
  let square = 0;
  return roots(2 * n, [n], dtype, (j) => (square = j === 0 ? 0 : (square + 2 * j - 1) % (2 * n)));
}

/** The transform of the conjugate chirp at the distances from 1 - n to n - 1, with the scale of the way back. */
function responseOf(chirp: StoredSplit, length: number, plan: Plan): StoredSplit {
  const [n] = chirp.re.shape;
  const conjugate = { re: chirp.re, im: chirp.im.neg() };
  const response = newSplit([length], chirp.re.dtype);
  store(rows(response, `:${n}`), conjugate);
  store(rows(response, `${length - n + 1}:`), rows(conjugate, ':0:-1'));
  store(response, scaled(plan.run(response), 1 / length));
  return response;
}

export function bluestein(block: Block, planner: Planner): Plan {
  const { n, lines, dtype } = block;
  const length = paddedLength(n);
  const padded = { n: length, lines, dtype };
  const plan = planner(padded);
  const ofOneLine = chirpOf(block);
  const chirp = overLines(ofOneLine, lines.length);
  const single = lines.length === 0 ? plan : planner({ ...padded, lines: [] });
  const response = overLines(responseOf(ofOneLine, length, single), lines.length);
  const work = newSplit([length, ...lines], dtype);
  const [head, tail] = [rows(work, `:${n}`), rows(work, `${n}:`)];
  return {
    bytes: plan.bytes + bytesOf(n + length + sizeOfBlock(padded), dtype),
    run(source) {
      store(head, times(source, chirp));
      both(tail, (part) => part.assign(0));
      store(work, times(plan.run(work), response));
      return times(rows(swapped(plan.run(swapped(work))), `:${n}`), chirp);
    },
  };
}
