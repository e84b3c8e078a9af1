import { budgets } from '../budgets.js';
import type { Conditions } from './conditions.js';
import { shapeOf, type Extents, type Numbers } from './numbers.js';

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

const shortestRow = 64;

function tileFits(numbers: Numbers, { halo, whole, depth }: Footprint, extents: Extents, share: number): boolean {
  const shape = shapeOf(numbers, extents);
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

/** Whether a tile that wastes no more than about half of its work stays within the budgets, or a share of them. */
export function fits(conditions: Conditions, footprint: Footprint, extents: Extents, share = 1): boolean {
  if (footprint.depth > budgets.depth) return false;
  return (
    (footprint.whole === 0 && !footprint.halo.some(Boolean)) || conditions.ask(tileFits, footprint, extents, share)
  );
}

/** Whether the shortest row fits a tile with all of these margins around it, also where they lie outside the array. */
export function haloFits(numbers: Numbers, margins: readonly number[], extents: Extents): boolean {
  const shape = shapeOf(numbers, extents);
  const row = Math.min(shape.at(-1) ?? 1, shortestRow);
  return (
    margins.reduce((volume, margin, axis) => volume * (2 * margin + (axis === shape.length - 1 ? row : 1)), 1) <=
    budgets.tile
  );
}

/** Whether a halo of one element on all sides takes more room than a copy of the array for each axis. */
export const haloSwells = (numbers: Numbers, extents: Extents): boolean =>
  shapeOf(numbers, extents).reduce((factor, n) => (n > 1 ? factor * (1 + 2 / n) : factor), 1) > 1.5 * extents.length;
