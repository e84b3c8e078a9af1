/*
 * Long lines, as matrices of [height, width] whose columns are short lines:
 *
 *     transform the columns  →  multiply [k, j] by exp(-2πi·k·j / n)  →  transpose  →  transform the columns
 *
 * The first three steps are done on a few columns at a time, so the data goes through memory twice.
 */
import { isNdArray } from '../array/index.js';
import { sizeOf } from '../core/view.js';
import { middleFactor } from './lengths.js';
import { bytesOf, sizeOfBlock, type Block, type Plan, type Planner } from './plan.js';
import { roots } from './roots.js';
import { both, newSplit, overLines, store, times, type Split, type StoredSplit } from './split.js';
import { capacity } from './stockham.js';

/** Some columns of a matrix, which lie within one group. */
interface Strip {
  readonly columns: string;
  readonly group: number;
  readonly inGroup: string;
  readonly plan: Plan;
}

/** As many columns as fill a block where there is one line. More lines make narrower strips, but round alike. */
function groupWidth(height: number, width: number): number {
  const fitting = Math.max(1, Math.floor(capacity / height));
  return Math.min(width, fitting > 8 ? fitting - (fitting % 8) : fitting);
}

function stripsOf(height: number, width: number, { lines, dtype }: Block, planner: Planner): Strip[] {
  const step = groupWidth(height, width);
  const most = Math.max(1, Math.floor(step / sizeOf(lines)));
  const plans = new Map<number, Plan>();
  const strips: Strip[] = [];
  for (let start = 0; start < width;) {
    const offset = start % step;
    const count = Math.min(most, step - offset, width - start);
    const plan = plans.get(count) ?? planner({ n: height, lines: [count, ...lines], dtype });
    plans.set(count, plan);
    const [columns, inGroup] = [start, offset].map((first) => `${first}:${first + count}`);
    strips.push({ columns, group: Math.floor(start / step), inGroup, plan });
    start += count;
  }
  return strips;
}

export function fourStep(block: Block, planner: Planner): Plan {
  const { n, lines, dtype } = block;
  const height = middleFactor(n);
  const width = n / height;
  const [before, after] = [stripsOf(height, width, block, planner), stripsOf(width, height, block, planner)];

  // A factor is that of the first column of its group, times that of the distance from there.
  const step = groupWidth(height, width);
  const groups = Math.ceil(width / step);
  const table = (columns: number, apart: number): StoredSplit =>
    overLines(
      roots(n, [columns, height], dtype, (at) => Math.floor(at / height) * apart * (at % height)),
      lines.length,
    );
  const [ofGroups, ofDistances] = [table(groups, step), table(step, 1)];

  const result = newSplit([n, ...lines], dtype);
  const turned = both(result, (part) => part.reshape([width, height, ...lines]));
  const exchange = [1, 0, ...lines.map((_, axis) => axis + 2)];
  let copy: StoredSplit | undefined;

  /** Only what is stored can be reshaped for free. */
  function stored(source: Split): Split {
    if (isNdArray(source.re) && isNdArray(source.im)) return source;
    store((copy ??= newSplit([n, ...lines], dtype)), source);
    return copy;
  }

  const plans = new Set([...before, ...after].map(({ plan }) => plan));
  return {
    bytes: [...plans].reduce(
      (sum, { bytes }) => sum + bytes,
      bytesOf(2 * sizeOfBlock(block) + (groups + step) * height, dtype),
    ),
    run(source) {
      const matrix = both(stored(source), (part) => part.reshape([height, width, ...lines]));
      for (const { columns, group, inGroup, plan } of before) {
        const sums = plan.run(both(matrix, (part) => part.sliceAlong(1, columns)));
        const factors = times(
          both(ofGroups, (part) => part.pick(0, group)),
          both(ofDistances, (part) => part.sliceAlong(0, inGroup)),
        );
        store(
          both(turned, (part) => part.sliceAlong(0, columns)),
          times(
            both(sums, (part) => part.transpose(exchange)),
            factors,
          ),
        );
      }
      for (const { columns, plan } of after) {
        const strip = both(turned, (part) => part.sliceAlong(1, columns));
        store(strip, plan.run(strip));
      }
      return result;
    },
  };
}
