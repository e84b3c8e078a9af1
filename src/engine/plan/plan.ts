/* Orders the sweeps of a job, and gives each cut value a temporary array for as long as it is needed. */
import type { ScalarType } from '../../core/scalar.js';
import { isRowMajor, rowMajorStrides, sameShape, sizeOf, type Shape } from '../../core/view.js';
import { resultTypes } from '../../graph/fold.js';
import { isScalar } from '../../graph/node.js';
import { shapeOf, type Job } from '../job.js';
import { scalarSource, storageOf } from './access.js';
import { chooseCuts } from './cuts.js';
import { fits, union } from './footprint.js';
import { lowerSweep } from './lower.js';
import { accessesOf, allStages, neighboursOf } from './stage.js';
import type { Access, Plan, Sink, Source, Step, Temporary, Work } from './types.js';
import { makeVertices, type Vertex } from './vertex.js';

const sinkFor = (access: Access): Sink => ({ access, components: 1, componentStride: 0 });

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

/** Values of one shape share a sweep, and with it the work that they have in common. */
function groupsOf(vertices: readonly Vertex[]): Vertex[][] {
  const groups: Vertex[][] = [];
  const open = new Map<string, Vertex[]>();
  for (const vertex of vertices) {
    const { shape } = vertex.node;
    const group = open.get(shape.join());
    const roomy = group && group.length < mostResultsPerSweep;
    if (roomy && fits(group.map((member) => member.footprint).reduce(union, vertex.footprint), shape))
      group.push(vertex);
    else open.set(shape.join(), groups[groups.push([vertex]) - 1]);
  }
  return groups;
}

/** Parts that alternate in memory, such as stacked colour channels, are written by one sweep, in whole runs. */
function interleaves(parts: readonly Vertex[], axis: number, { strides }: Access): boolean {
  const { shape } = parts[0].node;
  return (
    parts.length <= mostResultsPerSweep &&
    shape[axis] * Math.abs(strides[axis]) <= 16 &&
    parts.every(({ node }) => sameShape(node.shape, shape)) &&
    fits(parts.map(({ footprint }) => footprint).reduce(union), shape)
  );
}

function arraysUsedBy(work: Work): number[] {
  if (work.kind === 'longScan') {
    const read = work.operands.flatMap(({ source }) => (source.kind === 'array' ? [source.access] : []));
    return [...read, ...work.results].map(({ array }) => array);
  }
  const read = allStages(work.sweep).flatMap((stage) =>
    stage.role.kind === 'gather' ? [stage.role.access] : accessesOf(stage),
  );
  const written =
    work.kind === 'select' ? (work.into ? [work.into] : []) : work.sweep.sinks.map(({ access }) => access);
  return [...read, ...written].map(({ array }) => array);
}

class Planner {
  readonly works: Work[] = [];
  readonly temporaries: Temporary[] = [];
  readonly #scanResults = new Map<Vertex, Access[]>();

  constructor(private readonly firstTemporary: number) {}

  #temporary(type: ScalarType, shape: Shape): Access {
    const array = this.firstTemporary + this.temporaries.length;
    this.temporaries.push({ array, type, shape });
    return { array, type, origin: 0, strides: rowMajorStrides(shape), resident: false };
  }

  sweep(shape: Shape, vertices: readonly Vertex[], sinks: readonly Sink[]): void {
    if (sizeOf(shape) > 0) this.works.push({ kind: 'sweep', sweep: lowerSweep(shape, vertices, sinks) });
  }

  /** Writes a concatenation or a reshape, which no sweep can read directly, to `into`. */
  rearrange({ node, args }: Vertex, into: Access): void {
    if (node.kind === 'concat' && interleaves(args, node.info, into)) {
      const { shape } = args[0].node;
      const componentStride = shape[node.info] * into.strides[node.info];
      this.sweep(shape, args, [{ access: into, components: args.length, componentStride }]);
    } else if (node.kind === 'concat') {
      let { origin } = into;
      for (const part of args) {
        this.sweep(part.node.shape, [part], [sinkFor({ ...into, origin })]);
        origin += part.node.shape[node.info] * into.strides[node.info];
      }
    } else {
      this.sweep(args[0].node.shape, args, [sinkFor({ ...into, strides: rowMajorStrides(args[0].node.shape) })]);
    }
  }

  /** False for a value that an ordinary sweep computes. */
  #storeSpecial(vertex: Vertex): boolean {
    const { node, args } = vertex;
    if (node.kind === 'scan') {
      const { axis, states, step } = node.info;
      const line = node.shape.map((extent, k) => (k === axis ? 1 : extent));
      const results = resultTypes(step).map((type, i) => this.#temporary(type, i < states ? line : node.shape));
      const sourceOf = (arg: Vertex): Source =>
        isScalar(arg.node) ? scalarSource(arg) : { kind: 'array', access: storageOf(arg) };
      const operands = args.map((arg) => ({ source: sourceOf(arg), type: arg.node.type }));
      this.works.push({ kind: 'longScan', recurrence: node.info, shape: node.shape, operands, results });
      this.#scanResults.set(vertex, results);
    } else if (node.kind === 'pick' && args[0].cut) {
      vertex.stored = this.#scanResults.get(args[0])?.[node.info];
    } else if (node.kind === 'compact') {
      const sweep = lowerSweep(args[1].node.shape, args, []);
      vertex.stored = this.#temporary(node.type, node.shape);
      this.works.push({ kind: 'select', sweep, into: { array: vertex.stored.array, count: node.shape[0] } });
    } else if (node.kind === 'concat' || node.kind === 'reshape') {
      const into = this.#temporary(node.type, node.shape);
      this.rearrange(vertex, into);
      vertex.stored = into;
    } else return false;
    return true;
  }

  storeCuts(vertices: readonly Vertex[]): void {
    levelsOf(vertices).forEach((level) => {
      for (const group of groupsOf(level.filter((vertex) => !this.#storeSpecial(vertex)))) {
        const places = group.map(({ node }) => this.#temporary(node.type, node.shape));
        this.sweep(group[0].node.shape, group, places.map(sinkFor));
        group.forEach((vertex, i) => (vertex.stored = places[i]));
      }
    });
  }

  steps(): Step[] {
    const steps = this.works.map((work): Step => ({ work, make: [], drop: [] }));
    const lifetimes = new Map<number, [Step, Step]>();
    for (const step of steps) {
      for (const array of arraysUsedBy(step.work)) lifetimes.set(array, [lifetimes.get(array)?.[0] ?? step, step]);
    }
    for (const temporary of this.temporaries) {
      const [first, last] = lifetimes.get(temporary.array) ?? [];
      first?.make.push(temporary);
      last?.drop.push(temporary);
    }
    return steps;
  }
}

function lateReadsOf(inputCount: number, writing: readonly Work[]): Plan['lateReads'] {
  const reads = new Array<Plan['lateReads'][number]>(inputCount).fill('none');
  for (const work of writing) {
    if (work.kind !== 'sweep') continue;
    const { stages } = work.sweep;
    for (const stage of allStages(work.sweep)) {
      const atEdges = neighboursOf(stage);
      for (const access of stage.role.kind === 'gather' ? [stage.role.access] : accessesOf(stage)) {
        const atWrite =
          writing.length === 1 &&
          stage === stages[stages.length - 1] &&
          reads[access.array] === 'none' &&
          !atEdges.includes(access);
        if (access.array < inputCount) reads[access.array] = atWrite ? access : 'scattered';
      }
    }
  }
  return reads;
}

/** With `selecting`, the last output is a mask, and the values that it selects from the first are the result. */
export function makePlan(job: Job, selecting: boolean): Plan {
  const { vertices, roots } = makeVertices(job);
  const results = roots.flat();
  const shape = shapeOf(job);
  chooseCuts(vertices, results);
  if (!fits(results.map((root) => root.footprint).reduce(union), shape) && results.length > 1) {
    for (const root of results) root.cut ||= root.footprint.depth > 0;
  }
  const sinks = job.outputs.map(({ nodes, view, componentStride }, i): Sink => {
    const resident = job.home !== undefined && view.home === job.home;
    const access = { array: job.inputCount + i, type: nodes[0].type, origin: 0, strides: view.strides, resident };
    return { access, components: nodes.length, componentStride };
  });

  const [root] = results;
  const rearranged =
    root.node.kind === 'concat' || (root.node.kind === 'reshape' && isRowMajor(shape, sinks[0].access.strides));
  const writesDirectly = rearranged && results.length === 1 && !selecting;
  const planner = new Planner(job.arrays.length);
  planner.storeCuts(writesDirectly ? vertices.slice(0, -1) : vertices);
  const early = planner.works.length;
  if (selecting) planner.works.push({ kind: 'select', sweep: lowerSweep(shape, results, []) });
  else if (writesDirectly) planner.rearrange(root, sinks[0].access);
  else planner.sweep(shape, results, sinks);

  const writing = planner.works.slice(early);
  const canFail = (work: Work): boolean =>
    work.kind === 'sweep' && allStages(work.sweep).some(({ role }) => role.kind === 'gather' || role.kind === 'call');
  const lateReads = lateReadsOf(job.inputCount, writing).map((read) =>
    writesDirectly && read !== 'none' ? 'scattered' : read,
  );
  return { steps: planner.steps(), lateReads, fallible: writing.some(canFail) };
}
