/* Small tools for graphs, and the nodes that a job describes in its own terms. */
import { ArgumentError } from '../../array/index.js';
import { largeMedian, medians, type Median } from '../../filters/rank/large-median.js';
import { sameShape } from '../../core/view.js';
import { allNodesUnder, elementOf, Lazy, makeNode, remap, tileFunctions, toLazy, type Node } from '../internals.js';
import type { Box } from '../../io/box.js';
import type { Source } from '../store/source.js';

export type NodeOf<K extends Node['kind']> = Extract<Node, { kind: K }>;

const refusal =
  'this needs values of a stored array now, but those come only from evalBlocks or writeBlocks: ' +
  'keep a reduction lazy, as in mean({}), and use a selection only under one';

export interface Stored {
  readonly source: Source;
  /** 1 for the imaginary part of complex numbers. */
  readonly part: number;
}

const storedInfo = new WeakMap<object, Stored>();

export function storedNode(source: Source, part: number): Node {
  const info = { refusal };
  storedInfo.set(info, { source, part });
  return makeNode('external', elementOf(source.dtype).scalar, source.shape, [], info);
}

export function storedOf({ info }: NodeOf<'external'>): Stored {
  const stored = storedInfo.get(info);
  if (!stored) throw new ArgumentError(info.refusal);
  return stored;
}

/** False for the imaginary part of a stored array of real numbers. */
export const hasItsPart = (node: Node): boolean =>
  node.kind !== 'external' || storedOf(node).part < elementOf(storedOf(node).source.dtype).parts;

/** The large median of an `extend`. It is the one extern that a job can name. */
export function medianNode(extension: Node, { offsets, cropped, percent }: Median): Node | undefined {
  const { type, shape, args } = extension;
  if (extension.kind !== 'extend' || offsets.length === 0 || offsets.some(({ length }) => length !== shape.length))
    return undefined;
  const source = new Lazy(elementOf(type), shape, [args[0]]);
  const [model] = toLazy(
    largeMedian(source, offsets, { boundary: cropped ? 'crop' : extension.info, value: 0 }, percent),
  ).parts;
  return withArgs(model, [extension]);
}

export const medianOf = (node: Node): Median | undefined =>
  node.kind === 'extern' ? medians.get(Object(tileFunctions.get(node.info))) : undefined;

/** The nodes under `roots`, operands first. `enter` can keep it from looking under a node. */
export function nodesUnder(roots: readonly Node[], enter?: (node: Node) => boolean): Node[] {
  const nodes = allNodesUnder(roots);
  if (!enter) return nodes;
  const reached = new Set(roots);
  for (const node of nodes.toReversed())
    if (reached.has(node) && enter(node)) node.args.forEach((arg) => reached.add(arg));
  return nodes.filter((node) => reached.has(node));
}

/** Those of `nodes`, which come operands first, that pass the test or have one below them that does. */
export function above(nodes: readonly Node[], test: (node: Node) => boolean): Set<Node> {
  const found = new Set<Node>();
  for (const node of nodes) if (test(node) || node.args.some((arg) => found.has(arg))) found.add(node);
  return found;
}

export const isExternal = (node: Node): node is NodeOf<'external'> => node.kind === 'external';

export const withArgs = (node: Node, args: readonly Node[], shape = node.shape): Node =>
  makeNode(node.kind, node.type, shape, args, node.info);

/** A copy of the graph in which `standIn` has replaced the nodes that pass the test. Nothing under those is looked at. */
export function replaced(roots: readonly Node[], test: (node: Node) => boolean, standIn: (node: Node) => Node): Node[] {
  const copies = new Map<Node, Node>();
  const copyOf = (node: Node): Node => copies.get(node) ?? node;
  for (const node of nodesUnder(roots, (each) => !test(each))) {
    if (test(node)) copies.set(node, standIn(node));
    else if (node.args.some((arg) => copies.has(arg))) copies.set(node, withArgs(node, node.args.map(copyOf)));
  }
  return roots.map(copyOf);
}

/** A part of a node's values: `node` has the shape of `frame`, which says where in the whole it lies. */
export interface Framed {
  readonly node: Node;
  readonly frame: Box;
}

/** The values in `box`, which lies inside the frame. A value of rank 0 fits any box. */
export function cropped({ node, frame }: Framed, box: Box): Node {
  if (node.shape.length === 0 || (sameShape(frame.start, box.start) && sameShape(frame.shape, box.shape))) return node;
  const maps = box.start.map((start, axis) => ({ axis, step: 1, origin: start - frame.start[axis] }));
  return remap(node, box.shape, maps);
}
