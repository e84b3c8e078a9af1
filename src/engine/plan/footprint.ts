import type { Shape } from '../../core/view.js';

/** What a tile of an expression needs if everything under it is fused in. Masks have one bit per axis. */
export interface Footprint {
  /** Samples beyond the tile along each axis, both sides together. Missing entries are 0. */
  readonly halo: readonly number[];
  /** Axes that a tile must cover from end to end. */
  readonly whole: number;
  /** Axes along which stages read neighbours, and which a view above them must therefore walk in unit steps. */
  readonly active: number;
  /** Stages under one another. */
  readonly depth: number;
}

export const flat: Footprint = { halo: [], whole: 0, active: 0, depth: 0 };

export function union(a: Footprint, b: Footprint): Footprint {
  if (a === b || b === flat) return a;
  if (a === flat) return b;
  const halo = Array.from({ length: Math.max(a.halo.length, b.halo.length) }, (_, k) =>
    Math.max(a.halo[k] ?? 0, b.halo[k] ?? 0),
  );
  return { halo, whole: a.whole | b.whole, active: a.active | b.active, depth: Math.max(a.depth, b.depth) };
}

/** One more stage on top of `below`. */
export function stacked(below: Footprint, extra: Partial<Omit<Footprint, 'depth'>> = {}): Footprint {
  const { halo = [], whole = 0, active = 0 } = extra;
  const length = Math.max(below.halo.length, halo.length);
  return {
    halo: Array.from({ length }, (_, k) => (below.halo[k] ?? 0) + (halo[k] ?? 0)),
    whole: below.whole | whole,
    active: below.active | active | whole,
    depth: below.depth + 1,
  };
}

export const maskOf = (flags: readonly unknown[]): number =>
  flags.reduce<number>((mask, flag, k) => (flag ? mask | (1 << k) : mask), 0);

/** Sizes at which the planner stops fusing. Tests shrink them, to reach every path with small arrays. */
export const budgets = {
  /** Elements in the smallest useful tile, with its halo. */
  tile: 2 ** 21,
  /** Elements that a tile needs for the axes that it must cover. */
  wholeAxes: 2 ** 20 + 2 ** 17,
  depth: 32,
  /** Cost of the instructions in one kernel. */
  kernel: 600,
  /** Scratch bytes that a tile may grow to. */
  scratch: 24 * 2 ** 20,
  /** The same for each of several threads, where narrower tiles cost little. */
  threadScratch: 6 * 2 ** 20,
  /** Sweeps over at most this many elements are one tile. */
  smallSweep: 2048,
  /** A stencil of n neighbours reads a workspace in place where its rows are n² times this long. */
  rowInPlace: 3,
  /** Elements that a thread takes at a time. */
  task: 2 ** 20,
};

const shortestRow = 64;

/** Whether a tile that wastes no more than about half of its work stays within the budgets, or a share of them. */
export function fits({ halo, whole, depth }: Footprint, shape: Shape, share = 1): boolean {
  if (depth > budgets.depth) return false;
  let volume = 1;
  let wholeVolume = 1;
  let sliding = true;
  shape.forEach((extent, axis) => {
    const extra = halo[axis] ?? 0;
    const least = axis === shape.length - 1 ? shortestRow : 1;
    if (whole & (1 << axis)) {
      volume *= extent;
      wholeVolume *= extent;
      return;
    }
    // Along the first axis with a halo the tile slides, and repeats no work.
    volume *= Math.min(extent, Math.max(least, sliding ? 1 : extra) + extra);
    wholeVolume *= Math.min(extent, least);
    sliding &&= extra === 0;
  });
  return wholeVolume <= budgets.wholeAxes && volume * Math.max(1, depth / 6) <= share * budgets.tile;
}

/** Whether the shortest row fits a tile with all of these margins around it, also where they lie outside the array. */
export function haloFits(margins: readonly number[], shape: Shape): boolean {
  const row = Math.min(shape.at(-1) ?? 1, shortestRow);
  return (
    margins.reduce((volume, margin, axis) => volume * (2 * margin + (axis === shape.length - 1 ? row : 1)), 1) <=
    budgets.tile
  );
}
