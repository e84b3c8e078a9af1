/* The steps that work on the pieces of a block: finding their other parts, and giving them their final labels. */
import { wrap } from '../../array/index.js';
import { dot, sizeOf } from '../../core/view.js';
import { rowMajor, type Box } from '../../io/box.js';
import { FormatError } from '../../io/errors.js';
import { triple } from '../../segmentation/pipeline/volume.js';
import { tidy } from '../run/garbage.js';
import { TargetWriter } from '../store/target.js';
import { labelStore, type Context } from './context.js';
import { partOf } from './intensities.js';
import { intersection } from './layout.js';
import { bytesOf, records } from './records.js';

function piecesIn({ layout, grid, access }: Context, block: number, box: Box): Uint32Array {
  const kept = layout.keptOf(grid.boxOf(block));
  tidy();
  const pieces = wrap(records.pieces.read(access, block, sizeOf(kept.shape)), triple(kept.shape));
  return partOf(pieces, kept, box).toTypedArray();
}

const add = (counts: Map<number, number>, key: number, amount: number): void =>
  void counts.set(key, (counts.get(key) ?? 0) + amount);

/**
 * The pairs of pieces that cross a face and have an intersection over union above a half, which leaves each piece at
 * most one partner. `isBeyond` tells on which side of the face an index lies.
 */
function pairsOf(ours: Uint32Array, theirs: Uint32Array, width: number, isBeyond: (i: number) => boolean): number[][] {
  const [ourSizes, theirSizes] = [new Map<number, number>(), new Map<number, number>()];
  const shared = new Map<string, { a: number; b: number; voxels: number; sides: number }>();
  for (let start = 0, end = 1; start < ours.length; start = end++) {
    const [a, b] = [ours[start], theirs[start]];
    while (end % width !== 0 && ours[end] === a && theirs[end] === b) end++;
    add(ourSizes, a, end - start);
    add(theirSizes, b, end - start);
    if (a === 0 || b === 0) continue;
    const pair = shared.get(`${a} ${b}`) ?? { a, b, voxels: 0, sides: 0 };
    pair.voxels += end - start;
    pair.sides |= (isBeyond(start) ? 2 : 1) | (isBeyond(end - 1) ? 2 : 1);
    shared.set(`${a} ${b}`, pair);
  }
  return [...shared.values()]
    .filter(({ a, b, voxels, sides }) => sides === 3 && 3 * voxels > ourSizes.get(a)! + theirSizes.get(b)!)
    .map(({ a, b }) => [a, b]);
}

/** Compares a block with the next along each axis. Aprons reach round corners, so those need no links of their own. */
export function link(context: Context, block: number): void {
  const { layout, grid, access } = context;
  const cell = grid.cellOf(block);
  const links = cell.flatMap((index, axis) => {
    if (index + 1 === grid.counts[axis]) return [];
    const next = dot(cell.with(axis, index + 1), rowMajor(grid.counts, 1));
    const zone = intersection(layout.keptOf(grid.boxOf(block)), layout.keptOf(grid.boxOf(next)));
    const [stride, face] = [rowMajor(zone.shape, 1)[axis], grid.boxOf(next).start[axis] - zone.start[axis]];
    const isBeyond = (i: number): boolean => Math.floor(i / stride) % zone.shape[axis] >= face;
    const [ours, theirs] = [block, next].map((each) => piecesIn(context, each, zone));
    return pairsOf(ours, theirs, zone.shape[2], isBeyond).flatMap(([a, b]) => [a, next, b]);
  });
  records.links.write(access, block, Uint32Array.from(links));
}

export async function writeLabels(context: Context, block: number): Promise<void> {
  const { grid, access } = context;
  const core = grid.boxOf(block);
  const names = records.names.read(access, block);
  const labels = piecesIn(context, block, core);
  for (let i = 0; i < labels.length; i++) {
    if (labels[i] > names.length) throw new FormatError(`block ${block} has a piece without a label`);
    if (labels[i] > 0) labels[i] = names[labels[i] - 1];
  }
  await new TargetWriter(labelStore(context), access).write(context.layout.stored(core), bytesOf(labels));
}
