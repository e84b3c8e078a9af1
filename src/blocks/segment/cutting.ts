/* Chooses the shape of a block, and how many blocks run at a time. */
import { LimitError } from '../../array/index.js';
import { showShape, sizeOf } from '../../core/view.js';
import type { Triple } from '../../segmentation/pipeline/volume.js';
import { limits } from '../limits.js';
import { blockBytesFor, budgetsFor, defaultMemory, mebibyte, showBytes, type RunOptions } from '../run/options.js';
import { Grid } from '../store/grid.js';
import type { Layout } from './layout.js';

/** Larger blocks save little on halos, so more memory goes to more threads. */
const largestShare = 768 * mebibyte;
/** A second thread is worth this much more work on halos. */
const worthOfThread = 1.6;
/** Extents are multiples of this, so that they can be cut into chunks. */
const grain = 4;

/** The largest block that needs up to `bytes`. One that is thinner than half its halo would mostly repeat work. */
function largestWithin(layout: Layout, bytes: number): Triple | undefined {
  const { halo, lattice } = layout;
  const evenly = (extent: number, most: number): number =>
    grain * Math.ceil(extent / Math.ceil(extent / (grain * Math.floor(most / grain))) / grain);
  let block = lattice.shape;
  while (layout.bytesFor(block) > bytes) {
    const thickness = block.map((extent, axis) => (extent > grain ? extent / halo[axis] : 0));
    const axis = thickness.indexOf(Math.max(...thickness));
    if (thickness[axis] < 0.5) return undefined;
    block = block.with(axis, evenly(lattice.shape[axis], Math.max(grain, 0.95 * block[axis])));
  }
  return block;
}

/** Labels can depend on where the faces lie, so the choice rests on the memory alone and not on threads or queue. */
function chooseBlock(layout: Layout, memory: number, readingBytes: number): Triple | undefined {
  const [single, shared] = [1, 2].map((threads) =>
    largestWithin(layout, Math.min(largestShare, blockBytesFor(memory, threads) - readingBytes)),
  );
  const work = (block: Triple): number => new Grid(layout.lattice.shape, block).size * layout.windowSize(block);
  return single && shared && work(shared) < worthOfThread * work(single) ? shared : single;
}

export function cut(
  layout: Layout,
  wanted: Triple | undefined,
  readingBytes: number,
  options: RunOptions,
): { grid: Grid; threads: number } {
  const { shape } = layout.lattice;
  const { memory = defaultMemory } = options;
  const budgets = budgetsFor(options);
  const block =
    wanted?.map((extent, axis) => Math.min(extent, shape[axis])) ?? chooseBlock(layout, memory, readingBytes);
  const least = block ?? layout.halo.map((margin, axis) => Math.min(Math.ceil(margin / 2), shape[axis]));
  const [ofBlock, ofPatches] = [layout.bytesFor(least), layout.calibrationBytes].map((bytes) => bytes + readingBytes);
  const budget = budgets.find(({ blockBytes }) => Math.max(ofBlock, ofPatches) <= blockBytes);
  if (!block || !budget) {
    const what = ofPatches > ofBlock ? 'measuring a typical object' : `a block of ${showShape(least)} with its halo`;
    const sizes = `${showBytes(Math.max(ofBlock, ofPatches))}, and the option 'memory' leaves`;
    throw new LimitError(`${what} needs ${sizes} ${showBytes(blockBytesFor(memory, 1))} beside Node itself`);
  }
  const grid = new Grid(shape, block);
  if (grid.size > limits.blocks)
    throw new LimitError(`${grid.size} blocks are beyond the limit of ${limits.blocks}: make them larger`);
  const repeats = (grid.size * layout.windowSize(block)) / sizeOf(layout.bins.shape);
  if (repeats > 10)
    options.onNote?.(`with their halos, blocks of ${showShape(block)} do the work up to ${Math.round(repeats)} times`);
  return { grid, threads: budget.threads };
}
