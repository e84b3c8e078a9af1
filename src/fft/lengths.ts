/* How a length is taken apart. */
import { checkWhole } from '../core/checks.js';
import { range } from '../core/view.js';

/** A butterfly's work grows with the square of its length. Beyond these, a convolution of three times the size wins. */
const oddRadices = [3, 5, 7, 11, 13];

/** The lengths of the butterflies whose product is `n`, or undefined if it has a large prime factor. */
export function radicesOf(n: number): number[] | undefined {
  const odd: number[] = [];
  let [rest, twos] = [n, 0];
  for (; rest % 2 === 0; rest /= 2) twos++;
  for (const radix of oddRadices) for (; rest % radix === 0; rest /= radix) odd.push(radix);
  if (rest > 1) return undefined;
  if (twos === 1) return [2, ...odd];
  // A pass of 8 takes as long as one and a half of 4, but less than one of 4 and one of 2.
  const eights = twos % 2;
  return [...range((twos - 3 * eights) / 2).fill(4), ...odd, ...range(eights).fill(8)];
}

/**
 * The least length from `least` up that has no prime factor above 5. Those are the fastest to transform, and an even
 * one halves the work of {@link rfft}.
 *
 * @throws ArgumentError unless `least` is a whole number from 0 up.
 * @example
 * ```ts
 * import { fastLength } from 'ndfuse/fft';
 * fastLength(1031); // => 1080
 * ```
 * @category Frequencies
 */
export function fastLength(least: number): number {
  checkWhole(least, 'a length', 0);
  let best = Infinity;
  for (let fives = 1; fives < best; fives *= 5) {
    for (let odd = fives; odd < best; odd *= 3) {
      let length = odd;
      while (length < least) length *= 2;
      best = Math.min(best, length);
    }
  }
  return best;
}

/** The greatest divisor of `n` up to its root. */
export function middleFactor(n: number): number {
  let factor = Math.floor(Math.sqrt(n));
  while (n % factor !== 0) factor--;
  return factor;
}
