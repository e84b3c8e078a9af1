/* Orders the sweeps of a job, and gives each cut value a temporary array for as long as it is needed. */
import type { ScalarType } from '../../core/scalar.js';
import { isRowMajor } from '../../core/view.js';
import { callsHost } from '../../graph/expand.js';
import { resultTypes } from '../../graph/fold.js';
import type { Recurrence } from '../../graph/node.js';
import { Conditions, type Condition } from './conditions.js';
import { chooseCuts } from './cuts.js';
import { fits, union } from './footprint.js';
import type { Job } from './job.js';
import { lowerCarriedScan, lowerSweep, sinkFor } from './lower.js';
import { identityLinks, shapeOf, slotOfOne, slotsFrom, unknown, type Extents, type Numbers } from './numbers.js';
import { accessesOf, allStages, isHosted, programsOf } from './stage.js';
import type { Access, Layout, Plan, Sink, Stage, Step, Temporary } from './types.js';
import { makeVertices, type Vertex } from './vertex.js';

/** Cut values by the order in which they can be computed. Those of one level do not read each other. */
function levelsOf(vertices: readonly Vertex[]): Vertex[][] {
  const below: number[] = [];
  const levels: Vertex[][] = [];
  for (const vertex of vertices) {
    const level = vertex.args.reduce((most, arg) => Math.max(most, below[arg.id] + (arg.cut ? 1 : 0)), 0);
    below.push(level);
    if (vertex.cut) (levels[level] ??= []).push(vertex);
  }
  return levels;
}

const mostResultsPerSweep = 32;
const mostOpenGroups = 8;

const arraysReadBy = (stage: Stage): Access[] =>
  stage.role.kind === 'gather' ? [stage.role.access] : accessesOf(stage);

function arraysUsedBy({ sweep, select }: Step): number[] {
  const written = select?.into ? [select.into] : sweep.sinks.map(({ access }) => access);
  return [...allStages(sweep).flatMap(arraysReadBy), ...written].map(({ array }) => array);
}

const liesRowMajor = (numbers: Numbers, extents: Extents, strides: Extents): boolean =>
  isRowMajor(shapeOf(numbers, extents), shapeOf(numbers, strides));

/** Whether the product of these numbers is a short distance in memory. */
const isClose = (numbers: Numbers, factors: Extents): boolean =>
  Math.abs(factors.reduce((product, slot) => product * numbers[slot], 1)) <= 16;

class Planner {
  readonly steps: Step[] = [];
  readonly #conditions: Conditions;
  readonly #layouts: Layout[];
  readonly #temporaries: Temporary[] = [];
  readonly #scanResults = new Map<Vertex, Access[]>();

  /** The temporary arrays are added to `layouts`. */
  constructor(conditions: Conditions, layouts: Layout[]) {
    this.#conditions = conditions;
    this.#layouts = layouts;
  }

  #temporary(type: ScalarType, extents: Extents): Access {
    const array = this.#layouts.push({ kind: 'rowMajor', slots: extents }) - 1;
    this.#temporaries.push({ array, type, extents });
    return { array, type, links: identityLinks(extents.length) };
  }

  sweep(extents: Extents, vertices: readonly Vertex[], sinks: readonly Sink[], select?: Step['select']): void {
    this.steps.push({ sweep: lowerSweep(this.#conditions, extents, vertices, sinks), select, make: [], drop: [] });
  }

  #fitTogether(vertices: readonly Vertex[]): boolean {
    return fits(this.#conditions, vertices.map(({ footprint }) => footprint).reduce(union), vertices[0].extents);
  }

  /** Values of one shape share a sweep, and with it the work that they have in common. */
  #groupsOf(vertices: readonly Vertex[]): Vertex[][] {
    const groups: Vertex[][] = [];
    for (const vertex of vertices) {
      const group = groups
        .slice(-mostOpenGroups)
        .findLast(([first]) => this.#conditions.same(first.extents, vertex.extents));
      if (group && group.length < mostResultsPerSweep && this.#fitTogether([...group, vertex])) group.push(vertex);
      else groups.push([vertex]);
    }
    return groups;
  }

  /** Parts that alternate in memory, such as stacked colour channels, are written by one sweep, in whole runs. */
  #interleave(parts: readonly Vertex[], axis: number, { array }: Access): boolean {
    const [{ extents }, layout] = [parts[0], this.#layouts[array]];
    const stride = layout.kind === 'strided' ? [layout.slots[axis]] : layout.slots.slice(axis + 1);
    return (
      parts.length <= mostResultsPerSweep &&
      this.#conditions.ask(isClose, [extents[axis], ...stride]) &&
      parts.every((part) => this.#conditions.same(part.extents, extents)) &&
      this.#fitTogether(parts)
    );
  }

  /** Writes a concatenation or a reshape, which no sweep can read directly, to `into`. */
  rearrange({ node, args, details }: Vertex, into: Access): void {
    if (node.kind !== 'concat') {
      const { extents } = args[0];
      return this.sweep(extents, args, [sinkFor({ ...into, links: identityLinks(extents.length), denseAs: extents })]);
    }
    const axis = node.info;
    const sinks = details.map((start) =>
      sinkFor({ ...into, links: into.links.with(axis, { axis, step: 1, origin: unknown(start) }) }),
    );
    if (this.#interleave(args, axis, into)) this.sweep(args[0].extents, args, sinks);
    else args.forEach((part, i) => this.sweep(part.extents, [part], [sinks[i]]));
  }

  /** `given` holds, by result, where it goes if not to a temporary array. */
  carriedScan(vertex: Vertex, recurrence: Recurrence, given: readonly Access[] = []): void {
    const { axis, states, step } = recurrence;
    const line = vertex.extents.with(axis, slotOfOne);
    const results = resultTypes(step).map(
      (type, i) => given[i] ?? this.#temporary(type, i < states ? line : vertex.extents),
    );
    this.sweep(line, vertex.args.slice(0, states), results.slice(0, states).map(sinkFor));
    this.steps.push({ sweep: lowerCarriedScan(this.#conditions, vertex, recurrence, results), make: [], drop: [] });
    this.#scanResults.set(vertex, results);
  }

  /** False for a value that an ordinary sweep computes. */
  #storeSpecial(vertex: Vertex): boolean {
    const { node, args, extents } = vertex;
    if (node.kind === 'scan') this.carriedScan(vertex, node.info);
    else if (node.kind === 'pick' && args[0].cut) vertex.stored = this.#scanResults.get(args[0])?.[node.info];
    else if (node.kind === 'compact') {
      const into = this.#temporary(node.type, extents);
      this.sweep(args[1].extents, args, [], { into: this.#temporaries.at(-1) });
      vertex.stored = into;
    } else if (node.kind === 'concat' || node.kind === 'reshape') {
      const into = this.#temporary(node.type, extents);
      this.rearrange(vertex, into);
      vertex.stored = into;
    } else return false;
    return true;
  }

  storeCuts(vertices: readonly Vertex[]): void {
    levelsOf(vertices).forEach((level) => {
      for (const group of this.#groupsOf(level.filter((vertex) => !this.#storeSpecial(vertex)))) {
        const places = group.map(({ node, extents }) => this.#temporary(node.type, extents));
        this.sweep(group[0].extents, group, places.map(sinkFor));
        group.forEach((vertex, i) => (vertex.stored = places[i]));
      }
    });
  }

  setLifetimes(): void {
    const lifetimes = new Map<number, [Step, Step]>();
    for (const step of this.steps) {
      for (const array of arraysUsedBy(step)) lifetimes.set(array, [lifetimes.get(array)?.[0] ?? step, step]);
    }
    for (const temporary of this.#temporaries) {
      const [first, last] = lifetimes.get(temporary.array) ?? [];
      first?.make.push(temporary);
      last?.drop.push(temporary);
    }
  }
}

function lateReadsOf(inputCount: number, writing: readonly Step[], inOrder: boolean): Plan['lateReads'] {
  const reads = new Array<Plan['lateReads'][number]>(inputCount).fill('none');
  for (const { sweep, select } of writing) {
    for (const stage of select ? [] : allStages(sweep)) {
      for (const access of arraysReadBy(stage).filter(({ array }) => array < inputCount)) {
        const atWrite = inOrder && stage === sweep.stages.at(-1) && reads[access.array] === 'none';
        reads[access.array] = atWrite ? access : 'scattered';
      }
    }
  }
  return reads;
}

/**
 * With `selecting`, the last output is a mask, and the values that it selects from the first are the result. The plan
 * serves every job of this structure whose numbers meet the conditions.
 */
export function makePlan(job: Job, selecting: boolean): { plan: Plan; conditions: readonly Condition[] } {
  const conditions = new Conditions(job.numbers.values);
  const { vertices, roots, end } = makeVertices(job, conditions);
  const results = roots.flat();
  const rank = job.outputs[0].view.shape.length;
  const extents = slotsFrom(end, rank);
  chooseCuts(conditions, vertices, results);
  if (results.length > 1 && !fits(conditions, results.map((root) => root.footprint).reduce(union), extents)) {
    for (const root of results) root.cut ||= root.footprint.depth > 0;
  }

  const outputStrides = job.outputs.map((_, i) => slotsFrom(end + i * (2 * rank + 1) + rank, rank));
  const inputStrides = vertices.filter(({ node }) => node.kind === 'input').map(({ details }) => details);
  const layouts = [...inputStrides, ...outputStrides].map((slots): Layout => ({ kind: 'strided', slots }));
  const sinks = job.outputs.map(({ nodes }, i): Sink => ({
    access: { array: job.inputCount + i, type: nodes[0].type, links: identityLinks(rank) },
    components: nodes.length,
    componentStride: end + i * (2 * rank + 1) + 2 * rank,
  }));

  // These have sweeps of their own, which can write the result itself.
  const [root] = results;
  const only = results.length === 1 && !selecting ? root.node : undefined;
  const rearranged =
    only?.kind === 'concat' || (only?.kind === 'reshape' && conditions.ask(liesRowMajor, extents, outputStrides[0]));
  const under = only?.kind === 'pick' && root.args[0].cut ? root.args[0].node : undefined;
  const scan =
    only?.kind === 'pick' && under?.kind === 'scan' && only.info >= under.info.states ? under.info : undefined;

  const planner = new Planner(conditions, layouts);
  planner.storeCuts(scan ? vertices.slice(0, -2) : rearranged ? vertices.slice(0, -1) : vertices);
  const early = planner.steps.length;
  if (scan) planner.carriedScan(root.args[0], scan, Object.assign([], { [Number(only?.info)]: sinks[0].access }));
  else if (rearranged) planner.rearrange(root, sinks[0].access);
  else planner.sweep(extents, results, selecting ? [] : sinks, selecting ? {} : undefined);
  planner.setLifetimes();

  const { steps } = planner;
  const writing = steps.slice(early);
  const stagesOf = (some: readonly Step[]): Stage[] => some.flatMap(({ sweep }) => allStages(sweep));
  const plan: Plan = {
    steps,
    layouts,
    lateReads: lateReadsOf(job.inputCount, writing, !scan && !rearranged),
    fallible: !selecting && stagesOf(writing).some((stage) => stage.role.kind === 'gather' || isHosted(stage)),
    hasRareLanes: stagesOf(steps).some((stage) => programsOf(stage).some(callsHost)),
    hasCallbacks: job.callbacks.length > 0,
  };
  return { plan, conditions: conditions.noted };
}
