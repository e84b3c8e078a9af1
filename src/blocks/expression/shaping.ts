/* Chooses the shape of a block: it grows along whichever axis saves most, for as long as it fits the memory. */
import { LimitError } from '../../array/index.js';
import { sameShape, showShape, sizeOf } from '../../core/view.js';
import { cellsUnder } from '../../io/box.js';
import { limits } from '../limits.js';
import { type Budget, showBytes } from '../run/options.js';
import { Grid } from '../store/grid.js';
import type { BoxPlan, BoxPlanner } from './evaluator.js';
import { isExternal, storedOf } from './nodes.js';

type Shape = readonly number[];

export interface Shaping {
  readonly planner: BoxPlanner;
  readonly shape: Shape;
  /** A block is a multiple of this, or spans its axis. */
  readonly unit: Shape;
  /** The cost of writing a block of one shape. */
  writingBytes(block: Shape): number;
}

/** In the time that one element takes. */
const costs = { block: 2 ** 18, row: 24, chunk: 2 ** 13 };
/** Beyond this, a larger block saves little, and more is lost when one is interrupted. */
const mostElements = 2 ** 25;

function costOf({ reads, shape }: BoxPlan): number {
  const inRows = (extents: Shape): number => sizeOf(extents) * (1 + costs.row / (extents.at(-1) ?? 1));
  return reads.reduce(
    (cost, { source: { chunks }, box }) => {
      const touched = chunks ? sizeOf(cellsUnder(box, chunks).shape) : 0;
      // Whether a chunk must be unpacked whole is not known here, so it counts in part.
      return cost + inRows(box.shape) + touched * (costs.chunk + sizeOf(chunks ?? []) / 4);
    },
    costs.block + inRows(shape),
  );
}

/** The blocks that are likely to need most: in the middle, and at and near the corners, where boundaries act. */
function probes({ planner, shape }: Shaping, block: Shape): BoxPlan[] {
  const grid = new Grid(shape, block);
  const picks = [(n: number) => n >> 1, () => 0, () => 1, (n: number) => n - 2, (n: number) => n - 1];
  const cells = picks.map((pick) => grid.counts.map((count) => Math.max(0, Math.min(pick(count), count - 1))));
  const distinct = cells.filter((cell, i) => cells.findIndex((other) => sameShape(other, cell)) === i);
  return distinct.map((cell) => planner.plan(grid.boxAt(cell)));
}

/** The memory for one block of this shape. It stops counting once that is beyond `limit`. */
export function bytesFor(shaping: Shaping, block: Shape, limit = Infinity): number {
  const plans = probes(shaping, block);
  let most = Math.max(...plans.map(({ leastBytes }) => leastBytes));
  const writing = shaping.writingBytes(block);
  for (const plan of plans) if (most + writing <= limit) most = Math.max(most, plan.bytes());
  return most + writing;
}

/** A block that is not cut short by an end, and has neighbours on all sides if any has. */
export function typicalBlock({ planner, shape }: Shaping, block: Shape): BoxPlan {
  const grid = new Grid(shape, block);
  return planner.plan(grid.boxAt(grid.counts.map((count) => (count - 1) >> 1)));
}

interface Candidate {
  readonly block: Shape;
  /** Of one block. */
  readonly cost: number;
  readonly count: number;
  readonly leastBytes: number;
}

/** From the unit up, each about twice the one before. */
function candidates(shaping: Shaping, blockBytes: number): Candidate[] {
  const { planner, shape, unit } = shaping;
  const sources = planner.localiser.nodes.filter(isExternal).map((node) => storedOf(node).source);
  const stored = sources
    .find((source) => source.chunks && source.shape.length >= shape.length)
    ?.chunks?.slice(-shape.length);
  const measured = (block: Shape): Candidate => {
    const plan = typicalBlock(shaping, block);
    return { block, cost: costOf(plan), count: new Grid(shape, block).size, leastBytes: plan.leastBytes };
  };
  const doubled = (block: Shape, axis: number): Shape => {
    const chunk = stored?.[axis] ?? 0;
    // Stepping onto the input's chunks keeps the blocks in line with them from there on.
    const onChunk = chunk > block[axis] && chunk < 3 * block[axis] && chunk % unit[axis] === 0;
    return block.with(axis, Math.min(shape[axis], onChunk ? chunk : 2 * block[axis]));
  };
  // Gains are compared by their rate, as not every step is a whole doubling.
  const gain = (from: Candidate, to: Candidate): number =>
    Math.log(to.cost / from.cost) / Math.log(sizeOf(to.block) / sizeOf(from.block));
  const path = [measured(unit.map((extent, axis) => Math.min(extent, shape[axis])))];
  for (let last = path[0]; sizeOf(last.block) < mostElements || last.count > limits.blocks;) {
    const open = [...shape.keys()].filter((axis) => last.block[axis] < shape[axis]).reverse();
    const steps = open
      .map((axis) => measured(doubled(last.block, axis)))
      .filter((step) => step.leastBytes <= blockBytes);
    if (steps.length === 0) break;
    path.push((last = steps.reduce((best, step) => (gain(last, step) < gain(last, best) ? step : best))));
  }
  return path;
}

/** Blocks that read this many times their own size are too slow to be of use. */
const hopelessWaste = 2 ** 12;

export function chooseBlock(shaping: Shaping, { blockBytes, lanes }: Budget): Shape {
  // The last blocks of a pass leave some lanes idle.
  const time = ({ cost, count }: Candidate): number => cost * (count + lanes - 1);
  const path = candidates(shaping, blockBytes);
  const ranked = path.filter(({ count }) => count <= limits.blocks).sort((a, b) => time(a) - time(b));
  const isBearable = ({ cost, count }: Candidate): boolean =>
    (cost - costs.block) * count <= hopelessWaste * Math.max(sizeOf(shaping.shape), costs.block) ||
    count <= hopelessWaste;
  const best = ranked.filter(isBearable).find(({ block }) => bytesFor(shaping, block, blockBytes) <= blockBytes);
  if (best) return best.block;
  throw new LimitError(
    `no useful block of ${showShape(shaping.shape)} fits the ${showBytes(blockBytes)} that the memory leaves for one: ` +
      "raise the option 'memory'. Wide filters, running totals, computed indices and large chunks need the most",
  );
}

export function checkBlock(shaping: Shaping, block: Shape, { blockBytes }: Budget, what: string): Shape {
  const { size } = new Grid(shaping.shape, block);
  if (size > limits.blocks)
    throw new LimitError(`${size} blocks are beyond the limit of ${limits.blocks}: make them larger`);
  const bytes = bytesFor(shaping, block, blockBytes);
  if (bytes <= blockBytes) return block;
  const needs = bytes < Infinity ? `at least ${showBytes(bytes)}` : `over ${showBytes(limits.arrayBytes)}`;
  throw new LimitError(
    `${what} ${showShape(block)} needs ${needs} with its halo, and the option 'memory' leaves ${showBytes(blockBytes)} for one`,
  );
}
