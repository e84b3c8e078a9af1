/*
 * Cuts a sliding sweep into thin slabs of its tiles. A thread that takes one slab after another goes on sliding with
 * what its buffers hold, so that a halo is neither sent nor computed again.
 */
import { sizeOf } from '../../core/view.js';
import { budgets } from '../budgets.js';
import { keptBytes } from '../devices/arena.js';
import { boxesOf, stageBoxes, type Box } from '../schedule/partition.js';
import type { Placed, Schedule } from '../schedule/place.js';
import type { Task } from './parcel.js';

/** Tile by tile, in the order of sliding. None where sliding on saves nothing, or the buffers would not last. */
export function slabsOf({ schedule, scratchBytes }: Placed): Task[] {
  const { sweep, stages, tile, slide } = schedule;
  const lead = stages.reduce((most, stage) => Math.max(most, stage.lead), 0);
  if (lead === 0 || scratchBytes > keptBytes || stages.some(({ nested }) => nested)) return [];
  const [length, step] = [sweep.shape[slide], tile[slide]];
  const wanted = budgets.task / 2 / (sizeOf(tile) / step);
  if (length < wanted) return [];
  const thickness = Math.ceil(Math.max(wanted, lead) / step) * step;
  const all = { from: tile.map(() => 0), extents: sweep.shape };
  return [...boxesOf(all, tile.with(slide, length))]
    .flatMap((column) => [...boxesOf(column, tile.with(slide, thickness))])
    .map((box): Task => ({
      ...box,
      slab: 'starts',
      resumed: box.from[slide] > 0 ? { ...box, slab: 'resumes' } : undefined,
    }));
}

/** A slab, and all that its tile has yet to slide over. */
export const onwardFrom = ({ sweep, slide }: Schedule, { from, extents }: Box): Box => ({
  from,
  extents: extents.map((extent, axis) => (axis === slide ? sweep.shape[axis] - from[axis] : extent)),
});

/** The box that each stage that reads arrays computes for a slab. It can be empty. */
export function slabBoxes(schedule: Schedule, task: Task): Box[] {
  const { slide, stages } = schedule;
  return stageBoxes(schedule, onwardFrom(schedule, task)).map((box, i) => {
    const { stage, lead } = stages[i];
    if (!stage.varies[slide]) return box;
    const [from, extents] = [box.from.slice(), box.extents.slice()];
    const end = Math.min(from[slide] + extents[slide], task.from[slide] + task.extents[slide] + lead);
    if (task.slab === 'resumes') from[slide] = Math.max(from[slide], task.from[slide] + lead);
    extents[slide] = Math.max(0, end - from[slide]);
    return { from, extents };
  });
}

/** Whether the slabs of one schedule suit the other, which is for the same sweep on another layout. */
export const slideAlike = (own: Placed, other: Placed): boolean =>
  other.schedule.slide === own.schedule.slide &&
  other.schedule.stages.every(({ lead }, i) => lead === own.schedule.stages[i].lead) &&
  other.scratchBytes <= keptBytes;
