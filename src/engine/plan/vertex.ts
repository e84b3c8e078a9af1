import { sizeOf } from '../../core/view.js';
import { makeNode, type Node } from '../../graph/node.js';
import type { Job } from '../job.js';
import { Signature } from '../signature.js';
import { flat, type Footprint } from './footprint.js';
import type { Access } from './types.js';

/** A distinct node, with what the planner learns about it. */
export interface Vertex {
  readonly id: number;
  readonly node: Node;
  readonly args: readonly Vertex[];
  /** Its position among the bound arrays, parameters or callbacks. */
  readonly slot: number;
  footprint: Footprint;
  /** The size of the expression tree above the nearest stored values. */
  cost: number;
  /** The largest part of it that a result depends on, from 0 to 1. */
  shareRead: number;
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
  /** Of an `extend`: a window reads it. */
  windowed?: boolean;
  /** Of an `extend`: its halo would be too large, so each reader gets a tile of its own. */
  far?: boolean;
}

/**
 * A view that picks, steps or reverses a small part of a computed value, restated on a crop of it. Where the view
 * takes another sweep, that sweep then computes the crop alone.
 */
function cropUnder(node: Node): Node | undefined {
  if (node.kind !== 'remap' || node.args[0].args.length === 0 || node.info.every(({ step }) => step === 1))
    return undefined;
  const { type, shape, args, info } = node;
  const reaches = info.map(({ axis, step }) => step && step * (shape[axis] - 1));
  const extents = reaches.map((reach) => Math.abs(reach) + 1);
  if (sizeOf(shape) === 0 || 2 * sizeOf(extents) > sizeOf(args[0].shape)) return undefined;
  const box = info.map(({ origin }, axis) => ({ axis, step: 1, origin: origin + Math.min(0, reaches[axis]) }));
  const inBox = info.map((link, k) => ({ ...link, origin: link.origin - box[k].origin }));
  return makeNode('remap', type, shape, [makeNode('remap', type, extents, args, box)], inBox);
}

/** The job's nodes with equal ones merged, operands first, and the vertices of each output. */
export function makeVertices(job: Job): { vertices: Vertex[]; roots: Vertex[][] } {
  const vertices: Vertex[] = [];
  const byNumber: Vertex[] = [];
  const byKey = new Map<string, Vertex>();
  const signature = new Signature();
  const slots = { input: 0, parameter: 0, call: 0 };
  const add = (node: Node, args: Vertex[]): Vertex => {
    const slot = node.kind === 'input' || node.kind === 'parameter' || node.kind === 'call' ? slots[node.kind]++ : -1;
    signature.clear().addAll([slot, ...args.map((arg) => arg.id)]);
    signature.addAttributes(node);
    const key = signature.toString();
    let vertex = byKey.get(key);
    if (!vertex) {
      vertex = {
        id: vertices.length,
        node,
        args,
        slot,
        footprint: flat,
        cost: 0,
        shareRead: 0,
        cut: false,
        shared: false,
      };
      if (node.kind === 'input') {
        const resident = job.home !== undefined && node.info.home === job.home;
        vertex.stored = { array: slot, type: node.type, origin: 0, strides: node.info.strides, resident };
      }
      byKey.set(key, vertex);
      vertices.push(vertex);
    }
    return vertex;
  };
  for (const node of job.nodes) {
    const args = node.args.map((arg) => byNumber[arg.number]);
    const inner = cropUnder(node);
    byNumber.push(inner ? add(inner, [add(inner.args[0], args)]) : add(node, args));
  }
  return { vertices, roots: job.outputs.map(({ nodes }) => nodes.map((node) => byNumber[node.number])) };
}

/** Its values can be read from memory at any position. */
export function isStored(vertex: Vertex): boolean {
  return vertex.cut || vertex.node.kind === 'input' || (vertex.node.kind === 'remap' && isStored(vertex.args[0]));
}
