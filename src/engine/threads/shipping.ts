/*
 * Workers cannot see ordinary arrays, so a task travels with copies of the boxes that it reads. The sweep is planned a
 * second time, on the dense layout of those copies.
 */
import { scalarInfo } from '../../core/scalar.js';
import { dot, sizeOf, type Shape } from '../../core/view.js';
import { costOf } from '../../graph/expand.js';
import { leadIn } from '../commands/streams.js';
import { Copy } from '../devices/host/copy.js';
import type { Bindings } from '../plan/job.js';
import { accessesOf, allStages, isHosted } from '../plan/stage.js';
import { nestedBox, stageBoxes, type Box } from '../schedule/partition.js';
import { place, type Placed, type Schedule } from '../schedule/place.js';
import { stagingFor, type Staging } from '../schedule/staging.js';
import type { Access, Stage, Sweep } from '../schedule/types.js';
import type { Parcel, PortableTarget, Task } from './parcel.js';
import { takeBuffer } from './pool.js';
import { slabBoxes } from './slabs.js';

/** Adds the box of each array that `box` reads. False if it reaches round to the far side of an axis that it does not cover. */
function addReads(schedule: Schedule, box: Task, reads: Map<Access, Box>): boolean {
  return (box.slab ? slabBoxes : stageBoxes)(schedule, box).every((computed, i) => {
    const { stage, nested } = schedule.stages[i];
    if (box.slab && sizeOf(computed.extents) === 0) return true;
    if (nested) return sizeOf(nested.sweep.shape) === 0 || addReads(nested, nestedBox(nested, computed), reads);
    const [from, extents] = [computed.from.slice(), computed.extents.slice()];
    for (const edge of stage.role.kind === 'extend' ? stage.role.edges : []) {
      const [start, end] = [from[edge.axis], from[edge.axis] + extents[edge.axis]];
      if (start >= edge.from && end <= edge.to) continue;
      if (start > edge.from || end < edge.to || edge.to === edge.from) return false;
      [from[edge.axis], extents[edge.axis]] = [edge.from, edge.to - edge.from];
    }
    for (const access of accessesOf(stage)) reads.set(access, { from, extents });
    return true;
  });
}

function withAccesses(
  sweep: Sweep,
  moved: (access: Access) => Access,
  strideOfComponents: (access: Access) => number,
): Sweep {
  const copies = new Map<Stage, Stage>();
  for (const stage of sweep.stages) {
    const sources = stage.sources.map((source) => {
      if (source.kind === 'array') return { ...source, access: moved(source.access) };
      return source.kind === 'stage' ? { ...source, stage: copies.get(source.stage) ?? source.stage } : source;
    });
    const role =
      stage.role.kind === 'reduce'
        ? { ...stage.role, sweep: withAccesses(stage.role.sweep, moved, strideOfComponents) }
        : stage.role;
    copies.set(stage, { ...stage, sources, role });
  }
  const sinks = sweep.sinks.map((sink) => ({
    ...sink,
    access: moved(sink.access),
    componentStride: strideOfComponents(sink.access),
  }));
  return { shape: sweep.shape, stages: [...copies.values()], sinks };
}

/** Below this many primitives for each array, copying for a worker takes as long as doing the work. */
const worthShipping = 6;

export function isWorthShipping(sweep: Sweep): boolean {
  const stages = allStages(sweep);
  if (stages.some((stage) => stage.role.kind === 'gather' || stage.role.kind === 'carry' || isHosted(stage)))
    return false;
  const work = stages.reduce(
    (sum, { program, role }) =>
      program.instructions.reduce((more, step) => more + costOf(step), sum + (role.kind === 'map' ? 0 : 4)),
    0,
  );
  const reused = stages.some(
    (stage) =>
      stage.role.kind === 'accumulate' &&
      accessesOf(stage).some(({ strides }) => strides.filter(Boolean).length > 1 && strides.includes(0)),
  );
  return reused || work > worthShipping * (stages.flatMap(accessesOf).length + sweep.sinks.length);
}

/** A place in the parcel. Strides end with that of the components. */
interface Slot {
  readonly access: Access;
  readonly strides: readonly number[];
  readonly components: number;
  readonly written: boolean;
  readonly staging: Staging;
  /** In elements. */
  readonly start: number;
}

let shipments = 0;

export class Shipment {
  readonly placed: Placed;
  readonly #key = shipments++;
  readonly #boxes = new Map<Task, Map<Access, Box>>();
  readonly #slots = new Map<Access, Slot>();
  #bytes = 0;

  constructor({ schedule, costs }: Placed, tasks: readonly Task[]) {
    const { sweep } = schedule;
    const largest = new Map<Access, Shape>();
    for (const task of tasks.flatMap((each) => (each.resumed ? [each, each.resumed] : each))) {
      const boxes = new Map<Access, Box>(
        task.stage === undefined ? sweep.sinks.map(({ access }) => [access, task]) : [],
      );
      if (!addReads((task.stage !== undefined && schedule.stages[task.stage].nested) || schedule, task, boxes))
        continue;
      this.#boxes.set(task, boxes);
      for (const [access, { extents }] of boxes)
        largest.set(
          access,
          extents.map((extent, axis) => Math.max(extent, largest.get(access)?.[axis] ?? 0)),
        );
    }
    const slotOf = (access: Access): Slot =>
      this.#slots.get(access) ?? this.#addSlot(access, largest.get(access) ?? access.strides.map(() => 1), sweep);
    const moved = (access: Access): Access => {
      const strides = slotOf(access).staging.strides.slice(0, -1);
      return { ...access, array: [...this.#slots.keys()].indexOf(access), origin: 0, strides };
    };
    this.placed = place(
      withAccesses(sweep, moved, (access) => slotOf(access).staging.strides.at(-1) ?? 0),
      costs,
      false,
      schedule.tile,
    );
  }

  #addSlot(access: Access, extents: Shape, { sinks }: Sweep): Slot {
    const sink = sinks.find((each) => each.access === access);
    const [strides, components] = [[...access.strides, sink?.componentStride ?? 0], sink?.components ?? 1];
    const staging = stagingFor(strides, [...extents, components], false);
    const { bytes } = scalarInfo[access.type];
    const slot = { access, strides, components, written: sink !== undefined, staging, start: this.#bytes / bytes };
    this.#bytes += Math.ceil((staging.size * bytes) / 64) * 64;
    this.#slots.set(access, slot);
    return slot;
  }

  carries(task: Task): boolean {
    return this.#boxes.has(task);
  }

  /** Copies what is read into the buffer, or what was written out of it, and gives each array's offset there. */
  #transfer(task: Task, { arrays }: Bindings, buffer: ArrayBuffer, written: boolean): Parcel['arrays'] {
    return [...this.#slots.values()].map((slot) => {
      const { access, staging } = slot;
      const box = this.#boxes.get(task)?.get(access);
      if (!box) return { type: access.type, offset: 0 };
      const extents = [...box.extents, slot.components];
      const first = slot.start + leadIn(staging.strides, extents);
      const { data, offset } = arrays[access.array];
      const [cells, position] = [
        new scalarInfo[access.type].Cells(buffer),
        offset + access.origin + dot(box.from, access.strides),
      ];
      if (slot.written && written) new Copy(extents, staging.strides, slot.strides).apply(cells, first, data, position);
      if (!slot.written && !written)
        new Copy(extents, slot.strides, staging.strides).apply(data, position, cells, first);
      return { type: access.type, offset: first - dot(box.from, staging.strides) };
    });
  }

  pack(task: Task, bindings: Bindings, target: PortableTarget): Parcel {
    const buffer = takeBuffer(this.#bytes);
    const arrays = this.#transfer(task, bindings, buffer, false);
    return {
      key: this.#key,
      placed: this.placed,
      task,
      target,
      parameters: bindings.parameters,
      buffer,
      arrays,
    };
  }

  unpack(task: Task, bindings: Bindings, buffer: ArrayBuffer): void {
    this.#transfer(task, bindings, buffer, true);
  }
}
