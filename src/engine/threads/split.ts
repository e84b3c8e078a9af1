/*
 * Cuts a sweep into tasks for workers that get copies, which are larger than those of threads that share the arrays.
 * The cuts depend on the sweep alone, so results do not depend on the number of threads.
 */
import { sizeOf } from '../../core/view.js';
import { budgets } from '../budgets.js';
import { boxesOf, haloOf, nestedBox, stageBoxes, weightOf, wholeBox, type Box } from '../schedule/partition.js';
import { place, type Placed, type Schedule } from '../schedule/place.js';
import type { Task } from './parcel.js';

const reduces = ({ stages }: Schedule): boolean => stages.some(({ nested }) => nested);

/** With narrower tiles, as long as their halo stays a small part of them: threads share the last cache. */
export function narrowed(placed: Placed): Placed {
  const { schedule, costs } = placed;
  const { sweep, order, slide, tile, whole, halo } = schedule;
  if (placed.scratchBytes <= budgets.threadScratch || reduces(schedule)) return placed;
  const axis = order.slice(0, -1).find((k) => k !== slide && !whole[k] && tile[k] >= Math.max(2, 8 * halo[k]));
  return axis === undefined ? placed : narrowed(place(sweep, costs, false, tile.with(axis, Math.ceil(tile[axis] / 2))));
}

/** Tasks are at least `halos` times as long as their halo, and grow with that, so that their rows stay whole. */
function splitBy(schedule: Schedule, box: Box, firstAxis: number, halos: number): Box[] {
  const lengths = box.extents.slice();
  for (const axis of schedule.order) {
    if (axis < firstAxis || schedule.whole[axis]) continue;
    const wanted = Math.ceil(
      (budgets.task * (halos / 2) ** 2 * lengths[axis]) / (sizeOf(lengths) * weightOf(schedule)),
    );
    // A halo is copied and computed again for each task, and operands of a reduction are reused across its results.
    const least = Math.max(halos * haloOf(schedule, axis), reduces(schedule) ? Math.min(64, schedule.tile[axis]) : 1);
    lengths[axis] = Math.min(lengths[axis], Math.max(wanted, least));
  }
  return [...boxesOf(box, lengths)];
}

const enoughTasks = 32;

/** Thicker tasks repeat less work, but can be too few to keep the threads busy. */
function split(schedule: Schedule, box: Box, firstAxis: number): Box[] {
  const thick = splitBy(schedule, box, firstAxis, 4);
  return thick.length >= enoughTasks ? thick : splitBy(schedule, box, firstAxis, 2);
}

const fewResults = 4096;

/** A reduction to few results is cut along the axes that it reduces; a last, cheap task then finishes the sweep. */
export function splitForWorkers(schedule: Schedule): { parts: Task[]; boxes: Task[] } {
  const { shape } = schedule.sweep;
  const all = wholeBox(schedule);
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
