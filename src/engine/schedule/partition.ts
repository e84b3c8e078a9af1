/*
 * Cuts a sweep into tasks: boxes that one thread does at a time. Where floats are reduced, the cuts depend on the sweep
 * alone, so that results do not depend on the number of threads.
 */
import { nextIndex, range, sizeOf, type Shape } from '../../core/view.js';
import { budgets } from '../budgets.js';
import { demand } from './demand.js';
import { timePerElement } from './effort.js';
import type { Placed, Schedule } from './place.js';
import type { Costs } from './types.js';

export interface Box {
  readonly from: readonly number[];
  readonly extents: Shape;
}

export const wholeBox = ({ sweep }: Schedule): Box => ({ from: sweep.shape.map(() => 0), extents: sweep.shape });

/** `box` cut into boxes of at most `lengths`, in row-major order. */
export function* boxesOf(box: Box, lengths: Shape): Generator<Box> {
  const counts = lengths.map((length, axis) => Math.ceil(box.extents[axis] / length));
  const index = counts.map(() => 0);
  do {
    const from = index.map((i, axis) => box.from[axis] + i * lengths[axis]);
    yield { from, extents: index.map((i, axis) => Math.min(lengths[axis], box.extents[axis] - i * lengths[axis])) };
  } while (nextIndex(index, counts));
}

export const countOfBoxes = (extents: Shape, lengths: Shape): number =>
  sizeOf(lengths.map((length, axis) => Math.ceil(extents[axis] / length)));

/** The box that each stage computes for `box`. */
export function stageBoxes({ sweep, stages }: Schedule, { from, extents }: Box): Box[] {
  const dependences = stages.map((own) => own.dependences);
  const spans = from.map((start, axis) => demand(sweep.stages, dependences, axis, [start, start + extents[axis]], []));
  return stages.map((_, i) => ({
    from: spans.map((along) => along[i].from),
    extents: spans.map((along) => along[i].to - along[i].from),
  }));
}

/** The box of the sweep under a reducing stage that computes `box`. */
export function nestedBox({ sweep }: Schedule, { from, extents }: Box): Box {
  return {
    from: sweep.shape.map((_, axis) => from[axis] ?? 0),
    extents: sweep.shape.map((extent, axis) => extents[axis] ?? extent),
  };
}

const nestedIn = ({ stages }: Schedule): Schedule[] => stages.flatMap(({ nested }) => nested ?? []);
const reducedSize = (outer: Schedule, nested: Schedule): number =>
  sizeOf(nested.sweep.shape.slice(outer.sweep.shape.length));

/** Elements that go into each position of a sweep. */
export const weightOf = (schedule: Schedule): number =>
  nestedIn(schedule).reduce((most, nested) => Math.max(most, reducedSize(schedule, nested) * weightOf(nested)), 1);

/** Nanoseconds for each position of a sweep. */
function timeOf(schedule: Schedule, costs: Costs): number {
  const own = schedule.stages.reduce((sum, { stage }) => sum + timePerElement(stage, costs), 0);
  return nestedIn(schedule).reduce((sum, nested) => sum + reducedSize(schedule, nested) * timeOf(nested, costs), own);
}

/** With the sweeps nested in it. */
export const haloOf = (schedule: Schedule, axis: number): number =>
  schedule.halo[axis] + nestedIn(schedule).reduce((most, nested) => Math.max(most, haloOf(nested, axis)), 0);

/** Each thread gets several tasks, so that none waits long for another. */
const tasksPerThread = 8;
/** A cut across a halo repeats its work, so tasks are at least this many halos long. */
const halosPerTask = 6;

/** Who a sweep is cut for. */
export interface Crew {
  readonly threads: number;
  /** Progress is reported, or events are let through, between tasks. */
  readonly isWatched: boolean;
}

/** Reductions are cut the same way for everyone. */
const nominalCrew: Crew = { threads: 8, isWatched: false };
const watched = { tasks: 32, elementsPerTask: 2 ** 13 };

export const isBrief = (nanoseconds: number): boolean => nanoseconds < 16 * budgets.taskTime;

/** Whether several threads would gain. */
export const isLong = (nanoseconds: number): boolean => nanoseconds >= 3 * budgets.taskTime;

/** Into how many tasks work of this time and size is best cut. */
export function taskCount(nanoseconds: number, elements: number, { threads, isWatched }: Crew): number {
  const reported = isWatched ? Math.min(watched.tasks, Math.floor(elements / watched.elementsPerTask)) : 1;
  const worthwhile = Math.min(tasksPerThread * threads, Math.floor(nanoseconds / budgets.taskTime));
  return Math.max(
    Math.ceil(elements / budgets.task),
    reported,
    threads > 1 && isLong(nanoseconds) ? worthwhile & ~1 : 1,
  );
}

/** The extents of tasks for a box, cut from `firstAxis` on into about `wanted` of them. */
function taskExtents(
  schedule: Schedule,
  extents: Shape,
  firstAxis: number,
  wanted: number,
  { threads, isWatched }: Crew,
): Shape {
  const { order, tile, whole, slide } = schedule;
  const lengths = extents.slice();
  const free = order.filter((axis) => axis >= firstAxis && !whole[axis]);
  const innermost = [schedule, ...nestedIn(schedule)].map((each) => each.order.at(-1));
  const cut = (axis: number, count: number, least: number, unit: number): void => {
    const others = countOfBoxes(extents, lengths.with(axis, extents[axis]));
    const pieces = Math.min(Math.ceil(count / others), Math.max(1, Math.floor(extents[axis] / least)));
    lengths[axis] = Math.min(lengths[axis], Math.ceil(extents[axis] / pieces / unit) * unit);
  };
  // First where it repeats no work: between tiles, and anywhere along an axis without a halo.
  for (const axis of free) {
    const isInner = innermost.includes(axis);
    if (haloOf(schedule, axis) === 0)
      cut(axis, wanted, isInner ? Math.min(tile[axis], 256) : 1, isInner && tile[axis] >= 64 ? 64 : 1);
    else if (axis !== slide) cut(axis, wanted, 1, tile[axis]);
  }
  // Then across halos, if threads would idle or the commands of a task would be too many.
  const needed = Math.max(Math.ceil(wanted / 16), threads > 1 || isWatched ? Math.min(wanted, 3 * threads) : 1);
  for (const axis of free) {
    const halo = haloOf(schedule, axis);
    if (halo === 0 || countOfBoxes(extents, lengths) >= needed) continue;
    cut(axis, Math.ceil(needed / threads) * threads, halosPerTask * halo, 1);
  }
  return lengths;
}

/** A reduction that is cut along the axes that it reduces. Its parts fold into rows of states, which are then merged. */
export interface Parts {
  readonly stage: number;
  /** Of a part, in the nested sweep. */
  readonly extents: Shape;
  readonly rows: number;
}

export interface Partition {
  /** Of a box of the sweep. With parts, that is at most one tile. */
  readonly extents: Shape;
  readonly parts: readonly Parts[];
  /** Of the whole sweep on one thread, in nanoseconds. */
  readonly time: number;
}

const fewResults = 4096;
const mostRows = 256;
const mostStates = 2 ** 18;

function isCutInParts(schedule: Schedule): boolean {
  const { sweep, halo } = schedule;
  const size = sizeOf(sweep.shape);
  const startsWithReduced = ({ order, sweep: { shape } }: Schedule): boolean =>
    (order.find((axis) => shape[axis] > 1) ?? 0) >= sweep.shape.length;
  if (nestedIn(schedule).length === 0 || halo.some(Boolean)) return false;
  if (weightOf(schedule) > 4 * budgets.task) return true;
  return size < 2 * nominalCrew.threads || (size <= fewResults && nestedIn(schedule).some(startsWithReduced));
}

function partsOf({ schedule, costs }: Placed): Parts[] {
  const tile = schedule.tile.map((length, axis) => Math.min(length, schedule.sweep.shape[axis]));
  const boxes = stageBoxes(schedule, { from: tile.map(() => 0), extents: tile });
  return range(boxes.length).flatMap((stage) => {
    const { nested } = schedule.stages[stage];
    if (!nested || sizeOf(nested.sweep.shape) === 0) return [];
    const { extents: all } = nestedBox(nested, boxes[stage]);
    const size = sizeOf(all);
    // Each part also reads and writes all the states.
    const most = Math.ceil(reducedSize(schedule, nested) / 64);
    const wanted = Math.min(most, taskCount(size * timeOf(nested, costs), size * weightOf(nested), nominalCrew));
    const extents = taskExtents(nested, all, tile.length, wanted, nominalCrew);
    const count = countOfBoxes(all, extents);
    const rows = Math.min(count, mostRows, Math.ceil(mostStates / sizeOf(boxes[stage].extents)));
    return count > 1 ? [{ stage, extents, rows }] : [];
  });
}

export function partition(placed: Placed, given: Crew): Partition {
  const { schedule, costs } = placed;
  const { shape } = schedule.sweep;
  const time = sizeOf(shape) * timeOf(schedule, costs);
  const parts = isCutInParts(schedule) ? partsOf(placed) : [];
  if (parts.length > 0) return { extents: schedule.tile, parts, time };
  const crew = nestedIn(schedule).length > 0 ? nominalCrew : given;
  const wanted = taskCount(time, sizeOf(shape) * weightOf(schedule), crew);
  return { extents: wanted > 1 ? taskExtents(schedule, shape, 0, wanted, crew) : shape, parts, time };
}
