/*
 * Real lines. One of even length n = 2h is taken as h complex numbers z[j] = x[2j] + i·x[2j + 1], at half the work.
 * Their transform Z holds those of the even and of the odd samples, which symmetry tells apart:
 *
 *     2·X[k] = (Z[k] + conj Z[h - k]) - i · exp(-2πi·k / n) · (Z[k] - conj Z[h - k])
 *
 * Two lines are never packed into one, since each would then get the rounding errors and the NaNs of the other.
 */
import { assignAll, type Float, type NdArray } from '../array/index.js';
import { bytesOf, sizeOfBlock, type Block } from './plan.js';
import { planOf } from './planner.js';
import { roots } from './roots.js';
import {
  both,
  minusTurned,
  newSplit,
  overLines,
  rows,
  scaled,
  store,
  swapped,
  times,
  withoutImaginary,
  type Split,
  type StoredSplit,
} from './split.js';

/** Transforms one block into another, and multiplies by `scale`. */
export interface Transform<From, To> {
  readonly bytes: number;
  run(source: From, target: To, scale: number): void;
}

type Reals = NdArray<Float>;

/** The length of the complex transform that does the work. */
export const complexLength = (n: number): number => (n % 2 === 0 ? n / 2 : n);

const packed = (x: Reals): StoredSplit => ({ re: x.sliceAlong(0, '::2'), im: x.sliceAlong(0, '1::2') });

/** The formula above. With the twiddles -exp(2πi·k / n), it gives 2·Z from X. */
function untangled(z: Split, mirrored: Split, twiddles: Split): Split {
  const sum = { re: z.re.add(mirrored.re), im: z.im.sub(mirrored.im) };
  const difference = { re: z.re.sub(mirrored.re), im: z.im.add(mirrored.im) };
  return minusTurned(sum, times(difference, twiddles));
}

const twiddlesOf = ({ n, lines, dtype }: Block): StoredSplit =>
  overLines(
    roots(n, [n / 2], dtype, (k) => k),
    lines.length,
  );

export function realToHalf(block: Block): Transform<Reals, StoredSplit> {
  const { n, dtype } = block;
  const plan = planOf({ ...block, n: complexLength(n) });
  if (n % 2 === 1) {
    return {
      bytes: plan.bytes,
      run(source, target, scale) {
        store(target, scaled(rows(plan.run(withoutImaginary(source)), `:${(n + 1) / 2}`), scale));
        target.im.pick(0, 0).assign(0);
      },
    };
  }
  const twiddles = rows(twiddlesOf(block), '1:');
  return {
    bytes: plan.bytes + bytesOf(n / 2, dtype),
    run(source, target, scale) {
      const z = plan.run(packed(source));
      store(rows(target, '1:-1'), scaled(untangled(rows(z, '1:'), rows(z, ':0:-1'), twiddles), scale / 2));
      const { re, im } = both(z, (part) => part.pick(0, 0));
      const [first, last] = [0, -1].map((k) => both(target, (part) => part.pick(0, k)));
      assignAll([
        [first.re, re.add(im).mul(scale)],
        [last.re, re.sub(im).mul(scale)],
        [first.im, 0],
        [last.im, 0],
      ]);
    },
  };
}

/** The imaginary parts of the first entry, and of the last for an even length, are not read. */
export function halfToReal(block: Block): Transform<StoredSplit, Reals> {
  const { n, lines, dtype } = block;
  const inner = { ...block, n: complexLength(n) };
  const plan = planOf(inner);
  const work = newSplit([inner.n, ...lines], dtype);
  const bytes = plan.bytes + bytesOf(sizeOfBlock(inner), dtype);
  if (n % 2 === 1) {
    return {
      bytes,
      run(source, target, scale) {
        const mirrored = rows(source, ':0:-1');
        store(rows(work, `:${(n + 1) / 2}`), source);
        store(rows(work, `${(n + 1) / 2}:`), { re: mirrored.re, im: mirrored.im.neg() });
        work.im.pick(0, 0).assign(0);
        target.assign(plan.run(swapped(work)).im.mul(scale));
      },
    };
  }
  const { re, im } = rows(twiddlesOf(block), '1:');
  const twiddles = { re: re.neg(), im };
  return {
    bytes: bytes + bytesOf(n / 2, dtype),
    run(source, target, scale) {
      store(rows(work, '1:'), untangled(rows(source, '1:-1'), rows(source, '-2:0:-1'), twiddles));
      const [first, last] = [rows(source, ':1').re, rows(source, '-1:').re];
      store(rows(work, ':1'), { re: first.add(last), im: first.sub(last) });
      store(packed(target), scaled(swapped(plan.run(swapped(work))), scale));
    },
  };
}
