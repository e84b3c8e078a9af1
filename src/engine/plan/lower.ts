/*
 * Turns the graph between two cuts into the stages of one sweep. Views are pushed down to the arrays that they read,
 * elementwise operations are inlined, and each neighbourhood, scan, reduction or host operation opens a stage.
 *
 *     shift(extend(a * b), 1) - c   →   s0 = extend(a[p] * b[p]);  s1 = s0[p + 1] - c[p]
 */
import type { Extension } from '../../core/boundary.js';
import { range } from '../../core/view.js';
import { resultTypes } from '../../graph/fold.js';
import type { NodeInfo, Recurrence } from '../../graph/node.js';
import { operationStep, ProgramBuilder, type Instruction, type Program } from '../../graph/program.js';
import { scalarSource, storageOf, through } from './access.js';
import type { Conditions } from './conditions.js';
import { paddedAxes } from './cuts.js';
import {
  chain,
  identityLinks,
  known,
  linksKey,
  plus,
  standing,
  unknown,
  walking,
  zero,
  type Extents,
  type Link,
  type Offset,
  type Slot,
} from './numbers.js';
import { splitStage } from './split.js';
import { makeStage, orderStages } from './stage.js';
import type { Access, Edge, Planned, Role, Sink, Source, Stage, StageSource, Sweep } from './types.js';
import { isScalarVertex, type Vertex } from './vertex.js';

/** A vertex, and where it is read for each position of the sweep. */
interface Read {
  readonly vertex: Vertex;
  readonly links: readonly Link[];
  /** Equal for equal links. */
  readonly view: string;
}

const readOf = (vertex: Vertex, links: readonly Link[]): Read => ({ vertex, links, view: linksKey(links) });
const keyOf = ({ vertex, view }: Read): string =>
  vertex.extents.length === 0 ? `${vertex.id}` : `${vertex.id}@${view}`;
const operand = (read: Read, vertex: Vertex): Read => ({ vertex, links: read.links, view: read.view });

const domainOf = ({ axis, origin }: Link, extent: Slot, before = zero): Planned['domain'] => ({
  axis,
  from: plus(before, origin, -1),
  extent,
});

const isPlainWalk = (links: readonly Link[]): boolean =>
  links.every(({ step }) => step === 1) && new Set(links.map(({ axis }) => axis)).size === links.length;

const instructionOf = ({ node }: Vertex, args: readonly number[]): Instruction =>
  node.kind === 'map'
    ? operationStep(node.info.op, node.type, args, node.info.part)
    : { kind: 'cast', type: node.type, args };

const noProgram: Program = { instructions: [], results: [] };

/** Scans come in twos and threes. What they all read is fetched, or turned for a walk along the last axis, only once. */
function worthCopying(vertex: Vertex, axis: number): boolean {
  const { node, args, stored, severalReaders, shared, extents } = vertex;
  if (!severalReaders || shared || isScalarVertex(vertex) || node.kind === 'remap' || node.kind === 'index')
    return false;
  if (stored || node.kind !== 'pick') return true;
  return axis === extents.length - 1 && !(args[0].node.kind === 'scan' && args[0].node.info.axis === axis);
}

interface Manner {
  /** Keeps shared values from becoming stages. */
  readonly inlineAll?: boolean;
  readonly everywhere?: boolean;
  /** A shared value that this stage is there to compute. */
  readonly own?: Vertex;
  readonly viaCopy?: readonly Vertex[];
}

class Lowering {
  readonly #stages = new Map<string, Stage>();
  readonly #conditions: Conditions;
  readonly #extents: Extents;
  readonly #here: readonly number[];

  constructor(conditions: Conditions, extents: Extents) {
    this.#conditions = conditions;
    this.#extents = extents;
    this.#here = extents.map(() => 0);
  }

  get #rank(): number {
    return this.#extents.length;
  }

  sweep(role: Role, reads: readonly Read[], sinks: readonly Sink[]): Sweep {
    return { shape: this.#extents, stages: orderStages(this.#computing(role, reads, { everywhere: true })), sinks };
  }

  /** `sinks` begin with the arrays that hold the states. */
  carriedScan(recurrence: Recurrence, inputs: readonly Read[], sinks: readonly Sink[]): Sweep {
    const { program, sources } = this.#computing({ kind: 'map' }, inputs);
    const states = sinks.slice(0, recurrence.states).map(({ access }): Source => ({ kind: 'array', access }));
    const types = resultTypes(recurrence.step);
    const last = makeStage({ kind: 'carry', recurrence }, program, [...sources, ...states], this.#rank, true, types);
    return { shape: this.#extents, stages: orderStages(last), sinks };
  }

  /** A stage whose program computes `reads`. */
  #computing(role: Role, reads: readonly Read[], how: Manner = {}): Stage {
    const builder = new ProgramBuilder();
    const sources: Source[] = [];
    const positions = new Map<string, number>();
    const stack = reads.slice().reverse();
    const entered = new Map<string, Read[]>();
    while (stack.length > 0) {
      const read = stack[stack.length - 1];
      const { vertex } = read;
      const key = keyOf(read);
      const operands = entered.get(key);
      if (positions.has(key)) stack.pop();
      else if (operands) {
        const args = operands.map((arg) => positions.get(keyOf(arg)) ?? -1);
        positions.set(key, vertex.node.kind === 'remap' ? args[0] : builder.push(instructionOf(vertex, args)));
        entered.delete(key);
      } else {
        const source = how.viaCopy?.includes(vertex)
          ? this.#copyOf(read)
          : this.#sourceOf(read, how.inlineAll === true || vertex === how.own);
        if (source?.kind === 'constant') positions.set(key, builder.constant(source.value, vertex.node.type));
        else if (source) positions.set(key, builder.argument(sources.push(source) - 1, vertex.node.type));
        else {
          const next =
            vertex.node.kind === 'remap'
              ? [readOf(vertex.args[0], chain(vertex.links, read.links))]
              : vertex.args.map((arg) => operand(read, arg));
          entered.set(key, next);
          for (let i = next.length - 1; i >= 0; i--) stack.push(next[i]);
        }
      }
    }
    const program = builder.finish(reads.map((read) => positions.get(keyOf(read)) ?? -1));
    const stage = makeStage(role, program, sources, this.#rank, how.everywhere);
    return how.inlineAll ? stage : splitStage(stage, this.#rank);
  }

  /** Distances along the axes of a vertex, restated along those of the sweep. */
  #alongSweep(distances: readonly number[], links: readonly Link[]): number[] {
    const offsets = this.#here.slice();
    links.forEach(({ axis, step }, k) => axis < 0 || (offsets[axis] += distances[k] * step));
    return offsets;
  }

  /** What a kernel loads for `read`, or undefined if it computes it from its operands. */
  #sourceOf(read: Read, inline: boolean): Source | undefined {
    const { vertex, links } = read;
    const { node, args } = vertex;
    if (vertex.stored) return { kind: 'array', access: through(vertex.stored, links) };
    switch (node.kind) {
      case 'parameter':
      case 'constant':
        return scalarSource(vertex);
      case 'index':
        return { kind: 'index', index: { link: links[node.info] } };
      case 'map':
      case 'cast':
        if (!vertex.shared || inline) return undefined;
        return this.#load(vertex.extension && isPlainWalk(links) ? operand(read, vertex.extension) : read);
      case 'remap':
        return undefined;
      case 'shift':
        if (args[0].far) return this.#load(read);
        return this.#load(operand(read, args[0]), 0, this.#alongSweep(node.info, links));
      case 'pick':
        return this.#load(operand(read, args[0]), node.info);
      case 'window':
      case 'extern':
      case 'pad':
      case 'gather':
      case 'call':
        return this.#load(read);
      case 'input':
      case 'external':
      case 'extend':
      case 'reduce':
      case 'scan':
      case 'reshape':
      case 'concat':
      case 'compact':
        throw new Error(`a kernel cannot read a ${node.kind} that is not stored`);
    }
  }

  #load(read: Read, output = 0, offsets = this.#here): StageSource {
    const key = keyOf(read);
    let stage = this.#stages.get(key);
    if (!stage) this.#stages.set(key, (stage = this.#stageFor(read)));
    return { kind: 'stage', stage, output, offsets };
  }

  /** A tile of `read` in a buffer of its own, which is laid out to suit its readers. */
  #copyOf(read: Read): StageSource {
    const key = `copy ${keyOf(read)}`;
    const stage = this.#stages.get(key) ?? this.#computing({ kind: 'map' }, [read]);
    this.#stages.set(key, stage);
    return { kind: 'stage', stage, output: 0, offsets: this.#here };
  }

  /** `reads`, computed into buffers by a stage of their own: along `fixedAxis`, at position 0 only. */
  #buffered(reads: readonly Read[], fixedAxis = -1): StageSource[] {
    const full = this.#computing({ kind: 'map' }, reads);
    const stage = { ...full, varies: full.varies.map((varies, axis) => varies && axis !== fixedAxis) };
    return reads.map((_, output) => ({ kind: 'stage', stage, output, offsets: this.#here }));
  }

  #withoutProgram(role: Role, sources: Source[], { node }: Vertex): Stage {
    return makeStage(role, noProgram, sources, this.#rank, false, [node.type]);
  }

  /** A box of the continued source, computed at the mapped positions however far away. It is moved along `axes`. */
  #padding(
    links: readonly Link[],
    [source, fill]: readonly Vertex[],
    rule: Extension,
    before: readonly Offset[],
    axes: readonly boolean[],
  ): Stage {
    const edges = links.flatMap((link, k): Edge[] =>
      axes[k] ? [{ ...domainOf(link, source.extents[k], before[k]), method: 'direct' }] : [],
    );
    const inside = links.map((link, k) => (axes[k] ? { ...link, origin: plus(link.origin, before[k], -1) } : link));
    const role: Role = { kind: 'extend', rule, fill: scalarSource(fill), edges };
    return this.#computing(role, [readOf(source, inside)], { inlineAll: true });
  }

  #extension(read: Read, rule: Extension): Stage {
    const { vertex, links } = read;
    const [source, fill] = vertex.args;
    const method = rule !== 'cyclic' ? 'near' : vertex.direct ? 'direct' : 'whole';
    const axes = range(links.length).filter((k) => vertex.margins?.[k]);
    const edges = axes.map((k): Edge => ({ ...domainOf(links[k], vertex.extents[k]), method }));
    return this.#computing({ kind: 'extend', rule, fill: scalarSource(fill), edges }, [operand(read, source)], {
      inlineAll: vertex.direct,
      own: source.extension === vertex ? source : undefined,
    });
  }

  #farShift({ vertex, links }: Read, offsets: readonly number[]): Stage {
    const { node, args } = vertex.args[0];
    if (node.kind !== 'extend') throw new Error('a shift reads an extend');
    const before = offsets.map((offset) => known(-offset));
    return this.#padding(links, args, node.info, before, offsets.map(Boolean));
  }

  #window(read: Read, { axis, size, before, op }: NodeInfo['window']): Stage {
    const { vertex, links } = read;
    const domain = domainOf(links[axis], vertex.extents[axis]);
    const taps = [-before, size - 1 - before].map((offset) =>
      this.#load(operand(read, vertex.args[0]), 0, this.#here.with(domain.axis, offset)),
    );
    return this.#withoutProgram({ kind: 'window', size, before, op, domain }, taps, vertex);
  }

  #extern(read: Read, reach: readonly number[]): Stage {
    const { vertex, links } = read;
    const domains = links.map((link, k) => (reach[k] > 0 ? domainOf(link, vertex.extents[k]) : undefined));
    const corner = this.#load(operand(read, vertex.args[0]), 0, this.#alongSweep(reach, links));
    return this.#withoutProgram({ kind: 'extern', slot: vertex.slot, reach, domains }, [corner], vertex);
  }

  #scan(read: Read, recurrence: Recurrence): Stage {
    const { vertex, links } = read;
    const { axis, states, step } = recurrence;
    const first = links.with(axis, walking(links[axis].axis));
    const startReads = vertex.args.slice(0, states).map((arg) => readOf(arg, first));
    const starts = this.#buffered(startReads, links[axis].axis);
    const inputs = vertex.args.slice(states);
    const { program, sources } = this.#computing(
      { kind: 'map' },
      inputs.map((arg) => operand(read, arg)),
      { viaCopy: inputs.filter((arg) => worthCopying(arg, axis)) },
    );
    const role: Role = { kind: 'scan', recurrence, domain: domainOf(links[axis], vertex.extents[axis]) };
    return makeStage(role, program, [...sources, ...starts], this.#rank, false, resultTypes(step));
  }

  #reduction({ vertex: { args }, links }: Read, { axes, fold }: NodeInfo['reduce']): Stage {
    const inner = links.map((link, k) => (axes.includes(k) ? walking(this.#rank + axes.indexOf(k)) : link));
    const nested = new Lowering(this.#conditions, [...this.#extents, ...axes.map((k) => args[0].extents[k])]);
    const reads = args.map((arg) => readOf(arg, inner));
    const sweep = nested.sweep({ kind: 'accumulate', fold }, reads, []);
    return makeStage({ kind: 'reduce', sweep, fold }, noProgram, [], this.#rank, true, resultTypes(fold.merge));
  }

  #gather(read: Read, walks: readonly number[]): Stage {
    const { vertex, links } = read;
    const [array, ...indices] = vertex.args;
    const source = storageOf(array);
    const atZero = walks.map((axis) => (axis < 0 ? standing : links[axis]));
    const indexed = range(walks.length).filter((k) => walks[k] < 0);
    const role: Role = {
      kind: 'gather',
      access: through(source, atZero),
      axes: { source, extents: array.extents, indexed },
    };
    return this.#withoutProgram(role, this.#buffered(indices.map((arg) => operand(read, arg))), vertex);
  }

  #stageFor(read: Read): Stage {
    const { vertex, links } = read;
    const { node, args } = vertex;
    switch (node.kind) {
      case 'map':
      case 'cast':
        return this.#computing({ kind: 'map' }, [read], { own: vertex });
      case 'extend':
        return this.#extension(read, node.info);
      case 'pad':
        return this.#padding(
          links,
          args,
          node.info.rule,
          vertex.details.map(unknown),
          paddedAxes(this.#conditions, vertex),
        );
      case 'shift':
        return this.#farShift(read, node.info);
      case 'window':
        return this.#window(read, node.info);
      case 'extern':
        return this.#extern(read, node.info.reach);
      case 'scan':
        return this.#scan(read, node.info);
      case 'reduce':
        return this.#reduction(read, node.info);
      case 'gather':
        return this.#gather(read, node.info);
      case 'call': {
        const operands = this.#buffered(args.map((arg) => operand(read, arg)));
        return this.#withoutProgram({ kind: 'call', slot: vertex.slot }, operands, vertex);
      }
      case 'input':
      case 'external':
      case 'parameter':
      case 'constant':
      case 'index':
      case 'remap':
      case 'pick':
      case 'reshape':
      case 'concat':
      case 'compact':
        throw new Error(`a ${node.kind} opens no stage`);
    }
  }
}

/** The sweep that computes `vertices`, each a scalar or of these extents, into `sinks`. */
export function lowerSweep(
  conditions: Conditions,
  extents: Extents,
  vertices: readonly Vertex[],
  sinks: readonly Sink[],
): Sweep {
  const identity = identityLinks(extents.length);
  const reads = vertices.map((vertex) => readOf(vertex, identity));
  return new Lowering(conditions, extents).sweep({ kind: 'map' }, reads, sinks);
}

export const sinkFor = (access: Access): Sink => ({ access, components: 1, componentStride: 0 });

/** The sweep of a scan that is cut. `results` are its states, which hold the first ones, and then its outputs. */
export function lowerCarriedScan(
  conditions: Conditions,
  { extents, args }: Vertex,
  recurrence: Recurrence,
  results: readonly Access[],
): Sweep {
  const { axis, reverse, states } = recurrence;
  const backwards: Link = { axis, step: -1, origin: plus(known(-1), unknown(extents[axis])) };
  const links = identityLinks(extents.length).with(axis, reverse ? backwards : walking(axis));
  const sinks = results.map((access, i) => sinkFor(through(access, i < states ? links.with(axis, standing) : links)));
  const inputs = args.slice(states).map((arg) => readOf(arg, links));
  return new Lowering(conditions, extents).carriedScan(recurrence, inputs, sinks);
}
