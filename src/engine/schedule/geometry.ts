import { range, sizeOf } from '../../core/view.js';
import { budgets } from '../budgets.js';
import {
  blockAlong,
  coversAxis,
  demand,
  dependencesOf,
  pacesAlong,
  type Dependence,
  type Pace,
  type Span,
} from './demand.js';
import { accessesOf, allStages } from '../plan/stage.js';
import type { Stage, Sweep } from './types.js';

export type Bounds = readonly (readonly [number, number])[];

/** Axes from the outermost to the innermost, as most of the arrays lie in memory. */
function axisOrder(sweep: Sweep): number[] {
  if (sweep.shape.length < 2) return range(sweep.shape.length);
  const read = allStages(sweep).flatMap(accessesOf);
  const ballots = [...read.slice(0, 64), ...sweep.sinks.flatMap(({ access }) => [access, access])].map(
    ({ strides }) => strides,
  );
  const outerBy = (a: number, b: number): number =>
    ballots.reduce(
      (votes, strides) =>
        votes + (strides[a] && strides[b] ? Math.sign(Math.abs(strides[a]) - Math.abs(strides[b])) : 0),
      0,
    );
  const order: number[] = [];
  const axes = range(sweep.shape.length);
  for (const axis of axes.filter((k) => sweep.shape[k] > 1)) {
    // Axes that no array walks together say nothing about each other, so look past them.
    let place = order.length;
    for (let i = order.length - 1; i >= 0 && outerBy(order[i], axis) <= 0; i--)
      if (outerBy(order[i], axis) < 0) place = i;
    order.splice(place, 0, axis);
  }
  return [...axes.filter((k) => sweep.shape[k] <= 1), ...order];
}

/** The sizes of a sweep's buffers, as functions of the tile. */
export class Geometry {
  readonly dependences: Dependence[][];
  readonly order: readonly number[];
  readonly whole: readonly boolean[];
  /** The axis along which stages keep their halo from one tile to the next, or -1. */
  readonly slide: number;
  readonly paces: readonly Pace[];
  readonly nested = new Map<Stage, Geometry>();
  /** By axis and stage: the spans for all of `bounds`, and for an empty tile anywhere. */
  readonly #overall: Span[][];
  readonly #around: Span[][];
  #readers: number[][] | undefined;

  constructor(
    readonly sweep: Sweep,
    readonly bounds: Bounds,
    inRowMajorOrder = false,
  ) {
    const { stages } = sweep;
    this.dependences = dependencesOf(sweep);
    this.order = inRowMajorOrder ? range(bounds.length) : axisOrder(sweep);
    this.#overall = bounds.map((bound, axis) => demand(stages, this.dependences, axis, bound, []));
    this.#around = bounds.map((_, axis) => demand(stages, this.dependences, axis, [0, 0], [], true));
    stages.forEach((stage, i) => {
      if (stage.role.kind !== 'reduce') return;
      const inner = stage.role.sweep.shape.map((extent, axis): [number, number] =>
        axis < bounds.length ? [this.#overall[axis][i].from, this.#overall[axis][i].to] : [0, extent],
      );
      this.nested.set(stage, new Geometry(stage.role.sweep, inner));
    });
    const inner = [...this.nested.values()];
    this.whole = bounds.map(
      (_, axis) => stages.some((stage) => coversAxis(stage, axis)) || inner.some(({ whole }) => whole[axis]),
    );

    const long = this.order.filter((axis) => this.length(axis) > 1);
    // A halo is kept by moving memory, so its axis comes first in the buffers, where the innermost axis must not.
    const small = sizeOf(bounds.map((_, axis) => this.length(axis))) <= budgets.smallSweep;
    // An extern takes its samples afresh for each box, so thin ones would waste its work.
    const staysPut = small || stages.some(({ role }) => role.kind === 'extern');
    const candidates = (staysPut ? [] : long.length > 1 ? long.slice(0, -1) : long).filter(
      (axis) => !this.whole[axis] && this.halo(axis) > 0,
    );
    // Tiles are thin along this axis, which would cut the rows of a transposed array into short runs.
    const accesses = [...stages.flatMap(accessesOf), ...sweep.sinks.map(({ access }) => access)];
    const crossesRows = (axis: number): boolean =>
      accesses.some(({ strides }) => Math.abs(strides[axis]) === 1 && long.every((k) => strides[k] !== 0));
    this.slide = candidates.find((axis) => !crossesRows(axis)) ?? candidates[0] ?? -1;
    this.paces =
      this.slide < 0 ? stages.map(() => ({ lead: 0, keep: 0 })) : pacesAlong(stages, this.dependences, this.slide);
  }

  readersOf(stage: number): readonly number[] {
    if (!this.#readers) {
      const readers = this.dependences.map((): number[] => []);
      this.dependences.forEach((dependences, reader) =>
        dependences.forEach(({ producer }) => readers[producer].push(reader)),
      );
      this.#readers = readers;
    }
    return this.#readers[stage];
  }

  /** At most how far the stages reach beyond a box, both sides together. Nested sweeps are not counted. */
  halo(axis: number): number {
    const widest = (own: readonly Dependence[]): number =>
      own.reduce((most, { margins }) => Math.max(most, margins[axis]), 0);
    return this.dependences.reduce((sum, own) => sum + 2 * widest(own), 0);
  }

  length(axis: number): number {
    return this.bounds[axis][1] - this.bounds[axis][0];
  }

  /** The most that a stage computes at a time along an axis. */
  computed(stage: number, axis: number, tile: number): number {
    const { from, to } = this.#around[axis][stage];
    const overall = this.#overall[axis][stage];
    const extra = axis === this.slide ? blockAlong(this.sweep.stages[stage], axis) - 1 : to - from;
    return Math.min(tile + extra, overall.to - overall.from);
  }

  /** How much of what a stage has computed along the sliding axis is still needed by the next tile. */
  retained(stage: number): number {
    if (this.slide < 0 || !this.sweep.stages[stage].varies[this.slide]) return 0;
    const { lead, keep } = this.paces[stage];
    return lead - keep + blockAlong(this.sweep.stages[stage], this.slide) - 1;
  }

  /** The length of a stage's buffer along an axis. */
  held(stage: number, axis: number, tile: number): number {
    const { heldFrom, heldTo } = this.#around[axis][stage];
    const overall = this.#overall[axis][stage];
    // Spare room along the sliding axis makes moves rare.
    const retained = this.retained(stage);
    const extra =
      axis === this.slide ? retained + (tile < 4 * retained ? Math.max(retained, 4) : 0) : heldTo - heldFrom;
    return Math.min(tile + extra, overall.heldTo - overall.heldFrom);
  }
}
