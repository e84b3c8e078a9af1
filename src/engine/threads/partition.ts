/* Cuts a sweep into tasks. The cuts depend on the sweep alone, so results do not depend on the number of threads. */
import { nextIndex, sizeOf, type Shape } from '../../core/view.js';
import { demand } from '../plan/demand.js';
import { budgets } from '../plan/footprint.js';
import { Geometry } from '../plan/geometry.js';
import { scheduleSweep, type Schedule } from '../plan/schedule.js';
import type { Box, Scheduled, Task } from './task.js';

/** The box that each stage computes for `box`. */
export function stageBoxes({ sweep, stages }: Schedule, { from, extents }: Box): Box[] {
  const links = stages.map((own) => own.links);
  const spans = from.map((start, axis) => demand(sweep.stages, links, axis, [start, start + extents[axis]], []));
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

/** Elements that go into each position of a sweep. */
export function weightOf({ stages, sweep }: Schedule): number {
  const each = stages.map(({ nested }) =>
    nested ? sizeOf(nested.sweep.shape.slice(sweep.shape.length)) * weightOf(nested) : 0,
  );
  return Math.max(1, ...each);
}

function haloOf(geometry: Geometry, axis: number): number {
  const own = geometry.links.reduce(
    (sum, links) => sum + 2 * links.reduce((most, { margins }) => Math.max(most, margins[axis]), 0),
    0,
  );
  return [...geometry.nested.values()].reduce((most, nested) => Math.max(most, own + haloOf(nested, axis)), own);
}

/** With narrower tiles, as long as their halo stays a small part of them: threads share the last cache. */
export function narrowed(scheduled: Scheduled): Scheduled {
  const { schedule } = scheduled;
  const { sweep, order, slide, tile } = schedule;
  if (scheduled.scratchBytes <= budgets.threadScratch || schedule.stages.some(({ nested }) => nested)) return scheduled;
  const geometry = new Geometry(
    sweep,
    sweep.shape.map((extent) => [0, extent]),
  );
  const axis = order
    .slice(0, -1)
    .find((k) => k !== slide && !geometry.whole[k] && tile[k] >= Math.max(2, 8 * haloOf(geometry, k)));
  if (axis === undefined) return scheduled;
  const narrower = tile.map((extent, k) => (k === axis ? Math.ceil(extent / 2) : extent));
  return narrowed(scheduleSweep(sweep, false, { ...schedule, tile: narrower }));
}

/** `box` cut into boxes of at most `lengths`, in row-major order. */
export function boxesOf(box: Box, lengths: Shape): Box[] {
  const counts: Shape = lengths.map((length, axis) => Math.ceil(box.extents[axis] / length));
  const index = counts.map(() => 0);
  const boxes: Box[] = [];
  do {
    const from = index.map((i, axis) => box.from[axis] + i * lengths[axis]);
    boxes.push({
      from,
      extents: from.map((start, axis) => Math.min(lengths[axis], box.from[axis] + box.extents[axis] - start)),
    });
  } while (nextIndex(index, counts));
  return boxes;
}

/** Tasks are at least `halos` times as long as their halo, and grow with that, so that their rows stay whole. */
function splitBy(schedule: Schedule, box: Box, firstAxis: number, halos: number): Box[] {
  const geometry = new Geometry(
    schedule.sweep,
    box.from.map((start, axis) => [start, start + box.extents[axis]]),
  );
  const lengths = box.extents.slice();
  for (const axis of geometry.order) {
    if (axis < firstAxis || geometry.whole[axis]) continue;
    const wanted = Math.ceil(
      (budgets.task * (halos / 2) ** 2 * lengths[axis]) / (sizeOf(lengths) * weightOf(schedule)),
    );
    // A halo is copied and computed again for each task, and operands of a reduction are reused across its results.
    const least = Math.max(
      halos * haloOf(geometry, axis),
      geometry.nested.size > 0 ? Math.min(64, schedule.tile[axis]) : 1,
    );
    lengths[axis] = Math.min(lengths[axis], Math.max(wanted, least));
  }
  return boxesOf(box, lengths);
}

const enoughTasks = 32;

/** Thicker tasks repeat less work, but can be too few to keep the threads busy. */
function split(schedule: Schedule, box: Box, firstAxis: number): Box[] {
  const thick = splitBy(schedule, box, firstAxis, 4);
  return thick.length >= enoughTasks ? thick : splitBy(schedule, box, firstAxis, 2);
}

const fewResults = 4096;

/** A reduction to few results is cut along the axes that it reduces; a last, cheap task then finishes the sweep. */
export function partition(schedule: Schedule): { parts: Task[]; boxes: Task[] } {
  const { shape } = schedule.sweep;
  const all = { from: shape.map(() => 0), extents: shape };
  const oneTile = schedule.slide < 0 && shape.every((extent, axis) => extent <= schedule.tile[axis]);
  if (!oneTile || sizeOf(shape) > fewResults) return { parts: [], boxes: split(schedule, all, 0) };
  const boxes = stageBoxes(schedule, all);
  const parts = schedule.stages.flatMap(({ nested }, stage) =>
    nested && sizeOf(nested.sweep.shape) > 0
      ? split(nested, nestedBox(nested, boxes[stage]), shape.length).map((box) => ({ ...box, stage }))
      : [],
  );
  return { parts, boxes: [all] };
}
