import { NumberList } from '../../core/number-list.js';
import type { Node } from '../../graph/node.js';
import type { Conditions } from './conditions.js';
import { flat, haloSwells, type Footprint } from './footprint.js';
import { addNumbers, inheritsExtents, type Job } from './job.js';
import { identityLinks, slotsFrom, unknown, zero, type Extents, type Link, type Slot } from './numbers.js';
import { addStructure } from './signature.js';
import type { Access } from './types.js';

type Without<T, Key extends PropertyKey> = T extends unknown ? Omit<T, Key> : never;

/** A distinct node, with what the planner learns about it. */
export interface Vertex {
  readonly id: number;
  /** Its shape is hidden, since a plan serves many. */
  readonly node: Without<Node, 'shape' | 'args'>;
  readonly args: readonly Vertex[];
  readonly extents: Extents;
  /** The slots of its further numbers: see `addNumbers`. */
  readonly details: readonly Slot[];
  /** Of a view. */
  readonly links: readonly Link[];
  /** Its position among the bound arrays, parameters, callbacks or externs. */
  readonly slot: number;
  footprint: Footprint;
  /** The size of the expression tree above the nearest stored values. */
  cost: number;
  /** The results depend on nearly all of it. Known only where a wide filter asks. */
  mostlyRead?: boolean;
  /** Computed in full by an earlier step, and read from `stored`. */
  cut: boolean;
  stored?: Access;
  /** Read by several stages, so it is computed once per tile, by a stage of its own. */
  shared: boolean;
  /** More than one stage reads it, whatever its kind. */
  severalReaders?: boolean;
  /** An `extend` of it, whose stage can be that stage. */
  extension?: Vertex;
  /** Of an `extend`: how far its readers reach along each axis, and whether it may compute at mapped positions. */
  margins?: number[];
  direct?: boolean;
  /** Of an `extend`: a reader that needs all of the halo at once. */
  wholeHaloReader?: 'window' | 'extern';
  /** Of an `extend`: its halo would be too large, so each reader gets a tile of its own. */
  far?: boolean;
}

export const isScalarVertex = ({ node }: Vertex): boolean => node.kind === 'parameter' || node.kind === 'constant';

/** Nodes alike but for their numbers are compared with this many others, which keeps the conditions few. */
const mostCompared = 8;

/** The job's nodes with equal ones merged, operands first; the vertices of each output; and the first slot after theirs. */
export function makeVertices(job: Job, conditions: Conditions): { vertices: Vertex[]; roots: Vertex[][]; end: Slot } {
  const vertices: Vertex[] = [];
  const byKey = new Map<string, Vertex[]>();
  const [structure, numbers] = [new NumberList(), new NumberList()];
  const counts = { input: 0, parameter: 0, call: 0, extern: 0 };
  numbers.add(1);

  const add = (node: Node, args: Vertex[]): Vertex => {
    const { kind } = node;
    const slot = kind === 'input' || kind === 'parameter' || kind === 'call' || kind === 'extern' ? counts[kind]++ : -1;
    const first = numbers.length;
    addNumbers(numbers, node);
    const own = slotsFrom(first, numbers.length - first);
    addStructure(structure.clear(), node);
    const key = `${slot} ${args.map((arg) => arg.id).join()} ${structure.copy().join()}`;
    const alike = byKey.get(key) ?? [];
    // The extents of a pick or a reduction follow from its operands.
    const isTwin = ({ extents, details }: Vertex): boolean =>
      inheritsExtents(node) || kind === 'pick' || kind === 'reduce' || conditions.same([...extents, ...details], own);
    const twin = alike.slice(-mostCompared).find(isTwin);
    if (twin) return twin;

    const rank = node.shape.length;
    const inherited = inheritsExtents(node) ? args.find(({ extents }) => extents.length > 0)?.extents : undefined;
    const details = own.slice(rank);
    const links = (node.kind === 'remap' ? node.info : []).map(({ axis, step, origin }, k) => ({
      axis,
      step,
      origin: origin === 0 ? zero : unknown(details[k]),
    }));
    const vertex: Vertex = {
      id: vertices.length,
      node,
      args,
      extents: inherited ?? own.slice(0, rank),
      details,
      links,
      slot,
      footprint: flat,
      cost: 0,
      cut: false,
      shared: false,
      stored: kind === 'input' ? { array: slot, type: node.type, links: identityLinks(rank) } : undefined,
    };
    alike.push(vertex);
    byKey.set(key, alike);
    vertices.push(vertex);
    return vertex;
  };

  /**
   * Along many short axes, a halo on all sides is far larger than the array. Neighbours along one axis then read an
   * extension of their own, which has a halo along that axis alone.
   */
  const alongOneAxis = new Map<string, Vertex>();
  const extensionFor = (extension: Vertex, offsets: readonly number[]): Vertex => {
    const axis = offsets.findIndex(Boolean);
    if (
      offsets.length < 3 ||
      axis < 0 ||
      offsets.findLastIndex(Boolean) !== axis ||
      !conditions.ask(haloSwells, extension.extents)
    )
      return extension;
    const key = `${extension.id} ${axis}`;
    const own = alongOneAxis.get(key) ?? vertices[vertices.push({ ...extension, id: vertices.length }) - 1];
    alongOneAxis.set(key, own);
    return own;
  };

  const byNumber: Vertex[] = [];
  for (const node of job.nodes.slice(0, job.nodeCount)) {
    const args = node.args.map((arg) => byNumber[arg.number]);
    byNumber.push(add(node, node.kind === 'shift' ? [extensionFor(args[0], node.info)] : args));
  }
  const roots = job.outputs.map(({ nodes }) => nodes.map((node) => byNumber[node.number]));
  return { vertices, roots, end: numbers.length };
}

/** Its values can be read from memory at any position. */
export function isStored(vertex: Vertex): boolean {
  return vertex.cut || vertex.node.kind === 'input' || (vertex.node.kind === 'remap' && isStored(vertex.args[0]));
}
