/* Ways to run one long launch: in pieces, each a stretch of one of its three loops, and with stores that suit its size. */
import { infoOf } from '../../../core/scalar.js';
import { ownScratch, type Command, type Launch } from '../commands.js';
import type { Loop } from '../kernel.js';
import { copyLoop } from '../kernels.js';

/** 0 for the planes, 1 for the rows and 2 for the elements. */
export type Level = 0 | 1 | 2;

export const lengthOf = ({ nest }: Launch, level: Level): number =>
  level === 0 ? nest.planes : level === 1 ? nest.rows : nest.count;

/** The outermost loop of at least this length, or else the longest. */
export function outermostLevel({ nest: { planes, rows, count } }: Launch, least: number): Level {
  if (planes >= least || rows >= least) return planes >= least ? 0 : 1;
  return count >= 64 * least || count >= Math.max(planes, rows) ? 2 : planes > rows ? 0 : 1;
}

/** Whether no stream jumps about in memory as the loops go on, and none is read many times over from far away. */
export function streamsThrough({ nest: { loop, planes, rows, count, steps } }: Launch): boolean {
  for (let s = 0; s < steps.length; s += 3) {
    const [plane, row, step] = [Math.abs(steps[s]), Math.abs(steps[s + 1]), Math.abs(steps[s + 2])];
    const isNear = step * count <= 2 ** 17;
    if (rows > 1 && !isNear && row < step) return false;
    if (planes > 1 && plane < Math.max(row, step) && Math.max(row * rows, step * count) > 2 ** 18) return false;
    if (loop.steps[s / 3] === 'crossed' && step >= 1024) return false;
  }
  return true;
}

/** Stretches of `length`, and a shorter one at the end. */
export function stretchesOf(launch: Launch, level: Level, length: number): Launch[] {
  const { nest, buffers, offsets, scalars } = launch;
  const { loop, steps, planes, rows, count } = nest;
  const pieces: Launch[] = [];
  for (let start = 0, all = lengthOf(launch, level); start < all; start += length) {
    const own = Math.min(length, all - start);
    pieces.push({
      kind: 'launch',
      nest: {
        loop,
        planes: level === 0 ? own : planes,
        rows: level === 1 ? own : rows,
        count: level === 2 ? own : count,
        steps,
      },
      buffers,
      offsets: offsets.map((offset, s) => offset + start * steps[3 * s + level]),
      scalars,
    });
  }
  return pieces;
}

/** Elements are cut at whole cache lines, which also keeps each in the same part of the unrolled loop. */
export function cutInto(launch: Launch, level: Level, pieces: number): Launch[] {
  const unit = level === 2 ? 64 : 1;
  return stretchesOf(launch, level, Math.ceil(lengthOf(launch, level) / pieces / unit) * unit);
}

const slab = { leastBytes: 2 ** 16, mostBytes: 2 ** 22, most: 128 };

/**
 * For an assignment whose operands overlap its target, the last stream, at most `reach` bytes away. Each slab is
 * computed into scratch memory, from `scratch` on, and written only after the next has been computed:
 *
 *     a[1:] = f(a[1:], a[:-1])   →   s0 = f(…);  s1 = f(…);  a[…] = s0;  s0 = f(…);  a[…] = s1;  …
 *
 * Undefined where the target does not lie in order, or the slabs would be too large.
 */
export function delayWrites(
  launch: Launch,
  reach: number,
  scratch: number,
): { script: Command[]; end: number } | undefined {
  const { loop, planes, rows, count, steps } = launch.nest;
  const target = launch.buffers.length - 1;
  const type = loop.kernel.streams[target];
  const { bytes } = infoOf(type);
  const [planeStep, rowStep] = [steps[3 * target], steps[3 * target + 1]];
  const rowSpan = (rows - 1) * rowStep + count * bytes;
  const inOrder = (rows === 1 || rowStep >= count * bytes) && (planes === 1 || planeStep >= rowSpan);
  if (loop.steps[target] !== 'unit' || !inOrder) return undefined;
  const level = planes > 1 ? 0 : rows > 1 ? 1 : 2;
  const dense = [rows * count * bytes, count * bytes, bytes];
  const all = lengthOf(launch, level);
  const length = Math.min(
    all,
    Math.ceil(Math.max(reach / steps[3 * target + level], slab.leastBytes / dense[level], all / slab.most)),
  );
  const slabBytes = Math.ceil((length * dense[level]) / 64) * 64;
  if (slabBytes > slab.mostBytes) return undefined;

  const computing = steps.slice();
  for (let k = 0; k < 3; k++) computing[3 * target + k] = dense[k];
  const copying = [dense[0], dense[1], bytes, planeStep, rowStep, bytes];
  const buffers = launch.buffers.slice();
  const copyBuffers = [ownScratch, buffers[target]];
  buffers[target] = ownScratch;
  const slabs = length === all ? [launch] : stretchesOf(launch, level, length);
  const script = new Array<Command>(2 * slabs.length);
  for (let k = 0; k < slabs.length; k++) {
    const { planes, rows, count } = slabs[k].nest;
    const offsets = slabs[k].offsets.slice();
    const ends = [scratch + (k % 2) * slabBytes, offsets[target]];
    offsets[target] = ends[0];
    const [compute, copy] = [
      { loop, planes, rows, count, steps: computing },
      { loop: copyLoop(type), planes, rows, count, steps: copying },
    ];
    script[Math.max(0, 2 * k - 1)] = { kind: 'launch', nest: compute, buffers, offsets, scalars: launch.scalars };
    script[Math.min(2 * k + 2, script.length - 1)] = {
      kind: 'launch',
      nest: copy,
      buffers: copyBuffers,
      offsets: ends,
      scalars: 0,
    };
  }
  return { script, end: scratch + 2 * slabBytes };
}

/** Aligning costs a vector for each row. A result larger than the last cache would only push the operands out of it. */
const [longRow, beyondCache] = [2 ** 10, 24 * 2 ** 20];
const variants = { aligned: new WeakMap<Loop, Loop>(), streamed: new WeakMap<Loop, Loop>() };

/** A long launch, with the stores that suit the size of its result. */
export function withBulkStores(launch: Launch): Launch {
  const { loop, planes, rows, count } = launch.nest;
  const [target] = loop.kernel.stores;
  if (loop.mode !== 'map' || count < longRow || loop.steps[target] !== 'unit' || loop.steps.includes('crossed'))
    return launch;
  const stores =
    planes * rows * count * infoOf(loop.kernel.streams[target]).bytes >= beyondCache ? 'streamed' : 'aligned';
  const variant = variants[stores].get(loop) ?? { ...loop, stores, key: `${stores} ${loop.key}` };
  variants[stores].set(loop, variant);
  return { ...launch, nest: { ...launch.nest, loop: variant } };
}
