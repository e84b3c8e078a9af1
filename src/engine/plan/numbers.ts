/* A plan knows no extent, stride or origin. It names them by their slots in the job's list of numbers. */
import { range } from '../../core/view.js';
import type { AxisMap } from '../../graph/node.js';

export type Numbers = readonly number[];
export type Slot = number;
export type Extents = readonly Slot[];

/** Holds 1 in every job. */
export const slotOfOne: Slot = 0;

export const slotsFrom = (first: Slot, count: number): Slot[] => range(count).map((k) => first + k);

export function shapeOf(numbers: Numbers, extents: Extents): number[] {
  const shape = new Array<number>(extents.length);
  for (let k = 0; k < extents.length; k++) shape[k] = numbers[extents[k]];
  return shape;
}

/** `constant + Σ factor · numbers[slot]`. */
export interface Offset {
  readonly constant: number;
  readonly terms: readonly (readonly [slot: Slot, factor: number])[];
}

export const known = (constant: number): Offset => ({ constant, terms: [] });
export const unknown = (slot: Slot): Offset => ({ constant: 0, terms: [[slot, 1]] });
export const zero = known(0);

/** `a + factor · b`. */
export function plus(a: Offset, b: Offset, factor = 1): Offset {
  if (factor === 0 || b === zero) return a;
  const sums = new Map(a.terms);
  for (const [slot, own] of b.terms) sums.set(slot, (sums.get(slot) ?? 0) + factor * own);
  const terms = [...sums].filter(([, sum]) => sum !== 0).sort(([p], [q]) => p - q);
  return { constant: a.constant + factor * b.constant, terms };
}

export function valueOf(numbers: Numbers, { constant, terms }: Offset): number {
  let value = constant;
  for (let i = 0; i < terms.length; i++) value += terms[i][1] * numbers[terms[i][0]];
  return value;
}

/** An `AxisMap` whose origin is not yet known. */
export interface Link extends Omit<AxisMap, 'origin'> {
  readonly origin: Offset;
}

export const walking = (axis: number): Link => ({ axis, step: 1, origin: zero });
export const standing: Link = { axis: -1, step: 0, origin: zero };
export const identityLinks = (rank: number): Link[] => range(rank).map(walking);

/** The links that apply `outer` to a position first, and `inner` to the result. */
export function chain(inner: readonly Link[], outer: readonly Link[]): Link[] {
  return inner.map((link) => {
    if (link.axis < 0) return link;
    const { axis, step, origin } = outer[link.axis];
    return { axis, step: step * link.step, origin: plus(link.origin, origin, link.step) };
  });
}

/** Equal for equal links. */
export const linksKey = (links: readonly Link[]): string =>
  links.map(({ axis, step, origin }) => `${axis},${step},${origin.constant},${origin.terms.join()}`).join(' ');
