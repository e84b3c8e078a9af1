/*
 * Turns the graph between two cuts into the stages of one sweep. Views are pushed down to the arrays that they read,
 * elementwise operations are inlined, and each neighbourhood, scan, reduction or host operation opens a stage.
 *
 *     shift(extend(a * b), 1) - c   →   s0 = extend(a[p] * b[p]);  s1 = s0[p + 1] - c[p]
 */
import type { Extension } from '../../core/boundary.js';
import { range, type Shape } from '../../core/view.js';
import { resultTypes } from '../../graph/fold.js';
import { along, compose, fixedAt, isScalar, type AxisMap } from '../../graph/node.js';
import { ProgramBuilder } from '../../graph/program.js';
import { instructionFor } from '../../graph/trace.js';
import { linear, scalarSource, storageOf, through } from './access.js';
import { orderStages, reuseCopies } from './arrange.js';
import { readInPlace } from './in-place.js';
import { splitStage } from './split.js';
import { makeStage } from './stage.js';
import type { Domain, Edge, Role, Sink, Source, Stage, StageSource, Sweep } from './types.js';
import { type Vertex } from './vertex.js';

/** A vertex, and where it is read for each position of the sweep. */
interface Read {
  readonly vertex: Vertex;
  readonly maps: readonly AxisMap[];
  /** Equal for equal maps. */
  readonly view: string;
}

const readOf = (vertex: Vertex, maps: readonly AxisMap[]): Read => ({
  vertex,
  maps,
  view: maps.map(({ axis, step, origin }) => `${axis},${step},${origin}`).join(' '),
});
const keyOf = ({ vertex, view }: Read): string =>
  vertex.node.shape.length === 0 ? `${vertex.id}` : `${vertex.id}@${view}`;
const operand = (read: Read, vertex: Vertex): Read => ({ vertex, maps: read.maps, view: read.view });

const domainOf = ({ axis, origin }: AxisMap, extent: number, before = 0): Domain => ({
  axis,
  from: before - origin,
  to: before - origin + extent,
});

const isPlainWalk = (maps: readonly AxisMap[]): boolean =>
  maps.every(({ step }) => step === 1) && new Set(maps.map(({ axis }) => axis)).size === maps.length;

/** Scans come in twos and threes. What they all read is fetched, or turned for a walk along the last axis, only once. */
function worthCopying({ node, args, stored, severalReaders, shared }: Vertex, axis: number): boolean {
  if (!severalReaders || shared || isScalar(node) || node.kind === 'remap' || node.kind === 'index') return false;
  if (stored || node.kind !== 'pick') return true;
  return axis === node.shape.length - 1 && !(args[0].node.kind === 'scan' && args[0].node.info.axis === axis);
}

class Lowering {
  readonly #stages = new Map<string, Stage>();
  readonly #here: readonly number[];

  constructor(private readonly shape: Shape) {
    this.#here = shape.map(() => 0);
  }

  sweep(role: Role, reads: readonly Read[], sinks: readonly Sink[]): Sweep {
    const last = this.#computing(role, reads, { everywhere: true });
    return { shape: this.shape, stages: reuseCopies(readInPlace(orderStages(last), this.shape)), sinks };
  }

  /** A stage whose program computes `reads`. `inlineAll` keeps shared values from becoming stages. */
  #computing(
    role: Role,
    reads: readonly Read[],
    how: { inlineAll?: boolean; everywhere?: boolean; own?: Vertex; viaCopy?: readonly Vertex[] } = {},
  ): Stage {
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
        positions.set(key, vertex.node.kind === 'remap' ? args[0] : builder.push(instructionFor(vertex.node, args)));
        entered.delete(key);
      } else {
        const source = how.viaCopy?.includes(vertex)
          ? this.#copyOf(read)
          : this.#sourceOf(read, how.inlineAll === true || vertex === how.own);
        if (source?.kind === 'constant') positions.set(key, builder.constant(source.value, vertex.node.type));
        else if (source) positions.set(key, builder.argument(sources.push(source) - 1, vertex.node.type));
        else {
          const { node, args } = vertex;
          const next =
            node.kind === 'remap'
              ? [readOf(args[0], compose(node.info, read.maps))]
              : args.map((arg) => operand(read, arg));
          entered.set(key, next);
          for (let i = next.length - 1; i >= 0; i--) stack.push(next[i]);
        }
      }
    }
    const program = builder.finish(reads.map((read) => positions.get(keyOf(read)) ?? -1));
    const stage = makeStage(role, program, sources, this.shape, how.everywhere);
    return how.inlineAll ? stage : splitStage(stage, this.shape);
  }

  /** What a kernel loads for `read`, or undefined if it computes it from its operands. */
  #sourceOf(read: Read, inline: boolean): Source | undefined {
    const { vertex, maps } = read;
    const { node, args } = vertex;
    const rank = this.shape.length;
    if (vertex.stored) return { kind: 'array', access: through(vertex.stored, maps, rank) };
    switch (node.kind) {
      case 'parameter':
      case 'constant':
        return scalarSource(vertex);
      case 'index':
        return { kind: 'index', ...linear([1], [maps[node.info]], rank) };
      case 'map':
      case 'cast':
        if (!vertex.shared || inline) return undefined;
        return this.#load(vertex.extension && isPlainWalk(maps) ? operand(read, vertex.extension) : read);
      case 'remap':
        return undefined;
      case 'shift':
        if (args[0].far) return this.#load(read);
        return this.#load(operand(read, args[0]), 0, linear(node.info, maps, rank).strides);
      case 'pick':
        return this.#load(operand(read, args[0]), node.info);
      default:
        return this.#load(read);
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
    return makeStage(role, { instructions: [], results: [] }, sources, this.shape, false, [node.type]);
  }

  /** A box of the continued source, computed at the mapped positions however far away they are. */
  #padding(
    { vertex, maps }: Read,
    [source, fill]: readonly Vertex[],
    rule: Extension,
    before: readonly number[],
  ): Stage {
    const { shape } = source.node;
    const axes = range(shape.length).filter((k) => before[k] !== 0 || shape[k] !== vertex.node.shape[k]);
    const edges = axes.map((k): Edge => ({ ...domainOf(maps[k], shape[k], before[k]), method: 'direct' }));
    const inside = readOf(
      source,
      maps.map((link, k) => ({ ...link, origin: link.origin - before[k] })),
    );
    return this.#computing({ kind: 'extend', rule, fill: scalarSource(fill), edges }, [inside], { inlineAll: true });
  }

  #stageFor(read: Read): Stage {
    const { vertex, maps } = read;
    const { node, args } = vertex;
    const operands = args.map((arg) => operand(read, arg));
    switch (node.kind) {
      case 'extend': {
        const method = node.info !== 'cyclic' ? 'near' : vertex.direct ? 'direct' : 'whole';
        const axes = range(maps.length).filter((k) => vertex.margins?.[k]);
        const edges = axes.map((k): Edge => ({ ...domainOf(maps[k], node.shape[k]), method }));
        const role: Role = { kind: 'extend', rule: node.info, fill: scalarSource(args[1]), edges };
        return this.#computing(role, [operands[0]], {
          inlineAll: vertex.direct,
          own: args[0].extension === vertex ? args[0] : undefined,
        });
      }
      case 'pad':
        return this.#padding(read, args, node.info.rule, node.info.before);
      case 'shift': {
        const { node: extension, args: extended } = args[0];
        if (extension.kind !== 'extend') throw new Error('a shift reads an extend');
        return this.#padding(
          read,
          extended,
          extension.info,
          node.info.map((offset) => -offset),
        );
      }
      case 'window': {
        const { axis, size, before, op } = node.info;
        const domain = domainOf(maps[axis], node.shape[axis]);
        const tap = (offset: number): Source =>
          this.#load(
            operands[0],
            0,
            this.#here.map((_, k) => (k === domain.axis ? offset : 0)),
          );
        return this.#withoutProgram(
          { kind: 'window', size, before, op, ...domain },
          [tap(-before), tap(size - 1 - before)],
          vertex,
        );
      }
      case 'scan': {
        const { axis, states, step } = node.info;
        const first = maps.map((link, k) => (k === axis ? along(link.axis) : link));
        const starts = this.#buffered(
          args.slice(0, states).map((arg) => readOf(arg, first)),
          maps[axis].axis,
        );
        const role: Role = { kind: 'scan', recurrence: node.info, ...domainOf(maps[axis], node.shape[axis]) };
        const { program, sources } = this.#computing({ kind: 'map' }, operands.slice(states), {
          viaCopy: args.slice(states).filter((arg) => worthCopying(arg, axis)),
        });
        return makeStage(role, program, [...sources, ...starts], this.shape, false, resultTypes(step));
      }
      case 'reduce': {
        const { axes, fold } = node.info;
        const inner = maps.map((link, k) => (axes.includes(k) ? along(this.shape.length + axes.indexOf(k)) : link));
        const nested = new Lowering([...this.shape, ...axes.map((k) => args[0].node.shape[k])]);
        const sweep = nested.sweep(
          { kind: 'accumulate', fold },
          args.map((arg) => readOf(arg, inner)),
          [],
        );
        return makeStage(
          { kind: 'reduce', sweep, fold },
          { instructions: [], results: [] },
          [],
          this.shape,
          true,
          resultTypes(fold.merge),
        );
      }
      case 'gather': {
        const source = storageOf(args[0]);
        const indexed = range(node.info.length).filter((k) => node.info[k] < 0);
        const access = through(
          source,
          node.info.map((axis) => (axis < 0 ? fixedAt(0) : maps[axis])),
          this.shape.length,
        );
        const role: Role = {
          kind: 'gather',
          access,
          strides: indexed.map((k) => source.strides[k]),
          extents: indexed.map((k) => args[0].node.shape[k]),
        };
        return this.#withoutProgram(role, this.#buffered(operands.slice(1)), vertex);
      }
      case 'call':
        return this.#withoutProgram({ kind: 'call', slot: vertex.slot }, this.#buffered(operands), vertex);
      default:
        return this.#computing({ kind: 'map' }, [read], { own: vertex });
    }
  }
}

/** The sweep that computes `vertices`, each a scalar or of `shape`, into `sinks`. */
export function lowerSweep(shape: Shape, vertices: readonly Vertex[], sinks: readonly Sink[]): Sweep {
  const identity = range(shape.length).map(along);
  return new Lowering(shape).sweep(
    { kind: 'map' },
    vertices.map((vertex) => readOf(vertex, identity)),
    sinks,
  );
}
