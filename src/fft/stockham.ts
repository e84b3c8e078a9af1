/*
 * Lines of moderate length, in Stockham's passes between two buffers that stay in the cache. A pass of radix r makes each of `done`
 * interleaved transforms of length r·m into r of length m, and the results end up in order:
 *
 *     to[p, j, q] = w^(j·p) · Σ from[k, p, q] · exp(-2πi·j·k / r)       for p < m, q < done, and w = exp(-2πi / (r·m))
 *
 * The lines lie side by side within q, so vectors run across them, and a twiddle factor is constant along a row.
 */
import { assignAll, kernel, type Float, type NdArray } from '../array/index.js';
import { range, sizeOf } from '../core/view.js';
import { buffersOf } from './buffers.js';
import { butterfly } from './butterfly.js';
import { bytesOf, type Block, type Plan } from './plan.js';
import { roots } from './roots.js';
import { both, pairsOf, store, times, type Part, type StoredSplit } from './split.js';

/** The complex numbers in a block of short lines. Smaller blocks would suit the cache, but each costs some JavaScript. */
export const capacity = 2 ** 16;

/** Lines that are a power of two apart would fight for the same cache sets. */
const lineGap = 8;

/** About what the statements of a pass take. */
const passBytes = 2 ** 16;

/** From [r, m, q] to [m, r, q]. */
function passOf(from: StoredSplit, to: StoredSplit): [NdArray<Float>, Part][] {
  const [radix, m] = from.re.shape;
  const twiddles = roots(radix * m, [radix, m, 1], from.re.dtype, (at) => Math.floor(at / m) * (at % m));
  const entry = (z: StoredSplit, axis: number, k: number): StoredSplit => both(z, (part) => part.pick(axis, k));
  return butterfly(range(radix).map((k) => entry(from, 0, k))).flatMap((sum, j) =>
    pairsOf(entry(to, 1, j), j === 0 || m === 1 ? sum : times(sum, entry(twiddles, 0, j))),
  );
}

export function stockham(block: Block, radices: readonly number[]): Plan {
  const { n, lines, dtype } = block;
  // Whole vectors keep every row aligned. The lines that this adds are never read.
  const count = sizeOf(lines) < 32 ? sizeOf(lines) : 8 * Math.ceil(sizeOf(lines) / 8);
  const linesIn = (which: number): StoredSplit =>
    both(buffers.view(which, [n, count]), (part) => part.sliceAlong(1, `:${sizeOf(lines)}`).reshape([n, ...lines]));
  const isTurned = block.lineByLine && count > 1 && n >= 4 * lineGap;
  const buffers = buffersOf(count * (isTurned ? n + lineGap : n), dtype);
  const passes = radices.map((radix, number) => {
    const done = sizeOf(radices.slice(0, number));
    const m = n / (done * radix);
    return passOf(
      buffers.view(number % 2, [radix, m, done * count]),
      buffers.view(1 - (number % 2), [m, radix, done * count]),
    );
  });
  const first = linesIn(0);
  let result = linesIn(radices.length % 2);
  if (isTurned) {
    // Stored straight from here, each vector would go to lines that are far apart.
    const spaced = buffers.view(1 - (radices.length % 2), [...lines, n + lineGap]);
    const turned = both(spaced, (part) =>
      part.sliceAlong(-1, `:${n}`).transpose([lines.length, ...range(lines.length)]),
    );
    passes.push(pairsOf(turned, result));
    result = turned;
  }
  const runPasses = kernel(() => passes.forEach((pairs) => assignAll(pairs)));
  return {
    bytes: buffers.bytes + bytesOf(2 * n, dtype) + passBytes * (passes.length + 1),
    run(source) {
      store(first, source);
      runPasses();
      return result;
    },
  };
}
