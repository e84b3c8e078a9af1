/*
 * Short lines, in Stockham's passes between two buffers that stay in the cache. A pass of radix r makes each of `done`
 * interleaved transforms of length r·m into r of length m, and the results end up in order:
 *
 *     to[p, j, q] = w^(j·p) · Σ from[k, p, q] · exp(-2πi·j·k / r)       for p < m, q < done, and w = exp(-2πi / (r·m))
 *
 * The lines lie side by side within q, so vectors run across them, and a twiddle factor is constant along a row.
 */
import { assignAll, kernel, zeros, type Float, type NdArray } from '../array/index.js';
import { range, sizeOf, type Shape } from '../core/view.js';
import { butterfly } from './butterfly.js';
import { bytesOf, type Block, type Plan } from './plan.js';
import { roots } from './roots.js';
import { both, pairsOf, store, times, type Part, type StoredSplit } from './split.js';

/** The most complex numbers in a block. */
export const capacity = 2 ** 15;

/** Planes and lines that are a power of two apart would fight for the same cache sets. */
const [planeLength, lineGap] = [1.25 * capacity + 144, 8];

/** About what the statements of a pass take. */
const passBytes = 2 ** 16;

/** All plans share them. */
const buffers: Partial<Record<Float, NdArray<Float>>> = {};

function buffer(which: number, shape: Shape, dtype: Float): StoredSplit {
  const all = (buffers[dtype] ??= zeros([4 * planeLength], dtype));
  const [re, im] = [2 * which, 2 * which + 1].map((plane) => {
    const start = plane * planeLength;
    return all.sliceAlong(0, `${start}:${start + sizeOf(shape)}`).reshape([...shape]);
  });
  return { re, im };
}

function passOf(number: number, radix: number, m: number, width: number, dtype: Float): [NdArray<Float>, Part][] {
  const from = buffer(number % 2, [radix, m, width], dtype);
  const to = buffer(1 - (number % 2), [m, radix, width], dtype);
  const twiddles = roots(radix * m, [m, radix, 1], dtype, (at) => Math.floor(at / radix) * (at % radix));
  return butterfly(range(radix).map((k) => both(from, (part) => part.pick(0, k)))).flatMap((sum, j) => {
    const column = (z: StoredSplit): StoredSplit => both(z, (part) => part.pick(1, j));
    return pairsOf(column(to), j === 0 || m === 1 ? sum : times(sum, column(twiddles)));
  });
}

export function stockham(block: Block, radices: readonly number[]): Plan {
  const { n, lines, dtype } = block;
  const passes = radices.map((radix, number) => {
    const done = sizeOf(radices.slice(0, number));
    return passOf(number, radix, n / (done * radix), done * sizeOf(lines), dtype);
  });
  const [first, last] = [0, radices.length % 2].map((which) => buffer(which, [n, ...lines], dtype));
  let result = last;
  if (block.lineByLine && lines.length > 0 && n >= 4 * lineGap) {
    const turned = buffer(1 - (radices.length % 2), [...lines, n + lineGap], dtype);
    result = both(turned, (part) => part.sliceAlong(-1, `:${n}`).transpose([lines.length, ...range(lines.length)]));
    passes.push(pairsOf(result, last));
  }
  const runPasses = kernel(() => passes.forEach((pairs) => assignAll(pairs)));
  return {
    bytes: bytesOf(2 * n, dtype) + passBytes * (passes.length + 1),
    run(source) {
      store(first, source);
      runPasses();
      return result;
    },
  };
}
