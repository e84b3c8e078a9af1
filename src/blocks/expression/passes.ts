/*
 * Orders the passes over the data. A long reduction gets one of its own, in which each block gives partial states.
 * Few states are merged in memory and travel on in the graph. Many go to the work folder, for a further pass to merge.
 *
 *     x / mean(x)   →   s = merge(sum of each block of x);  x / (s / n)
 */
import { type DType, LimitError } from '../../array/index.js';
import { scalarInfo } from '../../core/scalar.js';
import { sameShape, sizeOf, type View } from '../../core/view.js';
import {
  argumentStep,
  evaluateFresh,
  freshOutput,
  input,
  makeFold,
  makeNode,
  resultTypes,
  type Node,
} from '../internals.js';
import { copyBox, packed, seenFrom } from '../../io/box.js';
import { FormatError } from '../../io/errors.js';
import { limits } from '../limits.js';
import type { Budget } from '../run/options.js';
import { chunksFor } from '../store/chunks.js';
import { Grid } from '../store/grid.js';
import { sourceOf, type Target, writingBytes } from '../store/target.js';
import { BoxPlanner, type Work } from './evaluator.js';
import { partialShape, placeOf } from './kind.js';
import { above, type NodeOf, nodesUnder, replaced, storedNode } from './nodes.js';
import { isLongReduction } from './portable.js';
import { checkBlock, chooseBlock, type Shaping } from './shaping.js';

type Shape = readonly number[];
type Reduce = NodeOf<'reduce'>;

export interface Pass extends Work {
  readonly grid: Grid;
  readonly shaping: Shaping;
  readonly targets: readonly Target[];
  /** For a fold without targets: takes the states of all blocks, and fills the arrays that later passes read. */
  merge?(results: readonly (readonly string[])[]): void;
}

/** The store to write, as far as the user has described it. */
export interface Destination {
  readonly dtype: DType;
  readonly axes: string | null;
  readonly chunks: Shape | undefined;
  readonly compress: boolean;
}

export interface Wishes {
  readonly tolerance: number;
  /** For the passes of its rank. One number serves any rank. */
  readonly block: number | Shape | undefined;
  /** Of each pass, as an earlier attempt chose them. */
  readonly earlierBlocks: readonly Shape[] | undefined;
  /** Absent if the result stays in memory. */
  readonly destination: Destination | undefined;
}

export const resultName = 'result';

/** The partial states of all blocks are kept in memory and in the journal up to this many bytes. */
const mostHeldBytes = 2 ** 23;

const statesOf = (node: Node, shape = node.shape): Node[] =>
  node.kind === 'reduce'
    ? resultTypes(node.info.fold.merge).map((type, i) => makeNode('pick', type, shape, [node], i))
    : [];

/** The reduction that finishes `node` from partial states. */
function merging({ type, shape, info: { axes, fold } }: Reduce, partials: readonly Node[]): Node {
  const instructions = partials.map((state, index) => argumentStep(index, state.type));
  const lift = { instructions, results: [...instructions.keys()] };
  return makeNode('reduce', type, shape, partials, { axes, fold: makeFold(fold.identity, lift, fold.merge) });
}

const bytesOf = ({ data }: View): Uint8Array => new Uint8Array(data.buffer, data.byteOffset, data.byteLength);

function mergeInto(
  held: readonly View[],
  group: readonly Reduce[],
  grid: Grid,
  results: readonly (readonly string[])[],
): void {
  const { axes } = group[0].info;
  const shape = partialShape(grid, axes);
  const partials = group
    .flatMap((node) => statesOf(node))
    .map((state, i) => {
      const { view } = freshOutput([state], shape);
      const { bytes } = scalarInfo[state.type];
      results.forEach((states, block) => {
        const [place, values] = [placeOf(grid, block, axes), Buffer.from(states[i] ?? '', 'base64')];
        if (values.length !== sizeOf(place.shape) * bytes) throw new FormatError(`block ${block} gave a bad result`);
        copyBox(
          packed(values, place.shape, bytes),
          seenFrom(packed(bytesOf(view), shape, bytes), place.start),
          place.shape,
          bytes,
        );
      });
      return input(state.type, view);
    });
  const merged = group.flatMap((node) => statesOf(merging(node, partials.splice(0, node.info.fold.identity.length))));
  evaluateFresh(merged.map((state, i) => ({ nodes: [state], view: held[i], componentStride: 1 })));
}

class Planner {
  readonly #wishes: Wishes;
  readonly #budget: Budget;
  readonly passes: Pass[] = [];
  /** Their folds, which copies of a node keep. */
  readonly #merges = new Set<object>();

  constructor(wishes: Wishes, budget: Budget) {
    this.#wishes = wishes;
    this.#budget = budget;
  }

  #blockFor(shaping: Shaping, wanted: Wishes['block']): Shape {
    const { shape, unit } = shaping;
    const earlier = this.#wishes.earlierBlocks?.[this.passes.length];
    if (shape.includes(0)) return unit;
    if (earlier) return checkBlock(shaping, earlier, this.#budget, "the unfinished run's block");
    const extents = typeof wanted === 'number' ? shape.map(() => wanted) : wanted;
    if (extents?.length !== shape.length) return chooseBlock(shaping, this.#budget);
    const block = extents.map((extent, axis) => Math.min(extent, shape[axis]));
    return checkBlock(shaping, block, this.#budget, 'a block of');
  }

  /** Adds the pass, and returns the node that replaces each state. */
  #fold(group: readonly Reduce[]): Node[] {
    const [{ args, info, shape: kept }] = group;
    const { shape } = args[0];
    const work = { roots: group.flatMap((node) => statesOf(node)), folds: true, tolerance: this.#wishes.tolerance };
    const targetsFor = (block: Shape): Target[] => {
      const partial = partialShape(new Grid(shape, block), info.axes);
      const stateBytes = work.roots.reduce((bytes, { type }) => bytes + scalarInfo[type].bytes, 0);
      if (sizeOf(kept) * 8 <= limits.inlineBytes && sizeOf(partial) * stateBytes <= mostHeldBytes) return [];
      const cell = block.map((extent, axis) => (info.axes.includes(axis) ? 1 : extent));
      return work.roots.map(({ type: dtype }, i) => {
        const chunks = chunksFor(cell, { shape: partial, dtype });
        return {
          name: `states-${this.passes.length}-${i}`,
          dtype,
          shape: partial,
          chunks,
          compress: false,
          axes: null,
        };
      });
    };
    const isMerge = this.#merges.has(info.fold);
    // A merge must shorten its axes, or there would be no end of them.
    const unit = shape.map((_, axis) => (isMerge && info.axes.includes(axis) ? 2 : 1));
    const writing = (block: Shape): number => targetsFor(block).reduce((sum, target) => sum + writingBytes(target), 0);
    const shaping = { planner: new BoxPlanner(work), shape, unit, writingBytes: writing };
    const grid = new Grid(shape, this.#blockFor(shaping, isMerge ? undefined : this.#wishes.block));
    const targets = targetsFor(grid.block);
    if (targets.length === 0) {
      const held = work.roots.map((state) => freshOutput([state]).view);
      this.passes.push({ ...work, grid, shaping, targets, merge: (results) => mergeInto(held, group, grid, results) });
      return held.map((view, i) => input(work.roots[i].type, view));
    }
    this.passes.push({ ...work, grid, shaping, targets });
    const partials = targets.map((target) => storedNode(sourceOf(target), 0));
    if (sameShape(targets[0].shape, kept)) return partials;
    return group.flatMap((node) => {
      const rest = merging(node, partials.splice(0, node.info.fold.identity.length));
      if (rest.kind === 'reduce') this.#merges.add(rest.info.fold);
      return statesOf(rest);
    });
  }

  /** Gives the graph that is left once every long reduction has had its pass. */
  reductions(roots: readonly Node[]): readonly Node[] {
    const needsPass = (node: Node): node is Reduce =>
      isLongReduction(node) || (node.kind === 'reduce' && this.#merges.has(node.info.fold));
    for (;;) {
      const nodes = nodesUnder(roots);
      const waiting = above(nodes, needsPass);
      const ready = nodes.filter(needsPass).filter(({ args }) => !args.some((arg) => waiting.has(arg)));
      if (ready.length === 0) return roots;
      const keyOf = ({ args, info }: Reduce): string => `${args[0].shape} ${info.axes} ${this.#merges.has(info.fold)}`;
      const group = ready.filter((node) => keyOf(node) === keyOf(ready[0]));
      const states = this.#fold(group);
      const results = new Map<Node, Node[]>(
        group.map((node) => [node, states.splice(0, node.info.fold.identity.length)]),
      );
      const standIn = (node: Node): Node => (node.kind === 'pick' && results.get(node.args[0])?.[node.info]) || node;
      roots = replaced(roots, (node) => standIn(node) !== node, standIn);
    }
  }

  result(roots: readonly Node[], shape: Shape): void {
    const { tolerance, destination } = this.#wishes;
    const work = { roots, folds: false, tolerance };
    const targetsFor = (block: Shape): Target[] => {
      if (!destination) return [];
      const chunks = destination.chunks ?? chunksFor(block, { ...destination, shape });
      return [{ ...destination, name: resultName, shape, chunks }];
    };
    const unit = destination?.chunks ?? shape.map(() => 1);
    const writing = (block: Shape): number => targetsFor(block).reduce((sum, target) => sum + writingBytes(target), 0);
    const shaping = { planner: new BoxPlanner(work), shape, unit, writingBytes: writing };
    const grid = new Grid(shape, this.#blockFor(shaping, this.#wishes.block));
    const targets = targetsFor(grid.block);
    if (targets.some(({ chunks }) => new Grid(grid.block, chunks).size > limits.chunksPerBlock))
      throw new LimitError(`a block would hold over ${limits.chunksPerBlock} chunks: make them larger, or it smaller`);
    this.passes.push({ ...work, grid, shaping, targets });
  }
}

/** The passes, with as many threads as leave room for their blocks. The last one gives the result. */
export function planPasses(
  roots: readonly Node[],
  shape: Shape,
  wishes: Wishes,
  budgets: readonly Budget[],
): { passes: Pass[]; budget: Budget } {
  const [budget, ...smaller] = budgets;
  try {
    const planner = new Planner(wishes, budget);
    planner.result(planner.reductions(roots), shape);
    return { passes: planner.passes, budget };
  } catch (error) {
    if (!(error instanceof LimitError) || smaller.length === 0) throw error;
    return planPasses(roots, shape, wishes, smaller);
  }
}
