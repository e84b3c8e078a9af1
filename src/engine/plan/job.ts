/* Takes a graph apart into its structure, its extents and positions, and the data that it is applied to. */
import type { Raw } from '../../core/scalar.js';
import { sameShape, sizeOf, type View } from '../../core/view.js';
import { makeNode, traverse, type Callback, type Extern, type Node, type NodeInfo } from '../../graph/node.js';
import { addStructure, Signature } from './signature.js';

/** Where results go. Component `c` of `nodes` is stored `c · componentStride` after the view's elements. */
export interface Output {
  readonly nodes: readonly Node[];
  readonly view: View;
  readonly componentStride: number;
}

/** What a plan is run on. Plans name these by position, and hold none of them. */
export interface Bindings {
  /** The inputs, then the outputs, then temporary arrays. */
  readonly arrays: View[];
  readonly parameters: Raw[];
  readonly callbacks: Callback[];
  readonly externs: Extern[];
  readonly inputCount: number;
  /** Nothing else can see the arrays from this one on. */
  firstPrivate: number;
}

export interface Job extends Bindings {
  /** Distinct nodes, operands first. Until the next traversal, a node's `number` is its position here. */
  readonly nodes: Node[];
  readonly outputs: readonly Output[];
  /** Equal for jobs that differ at most in their data and their numbers. The next job overwrites it. */
  readonly structure: Signature;
  /** A 1, and then what `addNumbers` gives for each node and output. The next job overwrites it. */
  readonly numbers: Signature;
}

type Leaf = Extract<Node, { kind: 'input' | 'parameter' }>;

function sameView(a: NodeInfo['input'], b: NodeInfo['input']): boolean {
  if (a.data !== b.data || a.offset !== b.offset) return false;
  return sameShape(a.shape, b.shape) && sameShape(a.strides, b.strides);
}

function sameLeaf(a: Leaf, b: Leaf): boolean {
  if (a.type !== b.type) return false;
  return a.kind === 'input' ? b.kind === 'input' && sameView(a.info, b.info) : Object.is(a.info, b.info);
}

const fewLeaves = 12;

/** Finds an earlier leaf that reads the same thing: by a scan while there are few, which is the usual case. */
class Leaves {
  readonly #first: Leaf[] = [];
  #rest: Map<unknown, Map<string, Leaf>> | undefined;

  twinOf(leaf: Leaf): Leaf | undefined {
    const first = this.#first;
    for (let i = 0; i < first.length; i++) if (sameLeaf(first[i], leaf)) return first[i];
    return first.length < fewLeaves ? void first.push(leaf) : this.#twinAmongMany(leaf);
  }

  #twinAmongMany(leaf: Leaf): Leaf | undefined {
    this.#rest ??= new Map();
    const holder = leaf.kind === 'input' ? leaf.info.data : leaf.info;
    const detail =
      leaf.kind === 'input' ? `${leaf.info.offset} ${leaf.shape.join()} ${leaf.info.strides.join()}` : leaf.type;
    const alike = this.#rest.get(holder) ?? new Map<string, Leaf>();
    const earlier = alike.get(detail);
    if (earlier && sameLeaf(earlier, leaf)) return earlier;
    this.#rest.set(holder, alike.set(detail, leaf));
    return undefined;
  }
}

/** Whether a node has the extents of its first operand that is no scalar, and so adds none to the numbers. */
export function inheritsExtents({ kind }: Node): boolean {
  return kind === 'map' || kind === 'cast' || kind === 'shift' || kind === 'window' || kind === 'extend';
}

/** The extents, and then an input's strides, the origins of a view, the margins of a pad, or where each part starts. */
export function addNumbers(numbers: Signature, node: Node): void {
  if (inheritsExtents(node)) return;
  numbers.addAll(node.shape);
  if (node.kind === 'input') numbers.addAll(node.info.strides);
  else if (node.kind === 'remap') for (const { origin } of node.info) numbers.add(origin);
  else if (node.kind === 'pad') numbers.addAll(node.info.before);
  else if (node.kind === 'concat')
    node.args.reduce((start, { shape }) => (numbers.add(start), start + shape[node.info]), 0);
}

/**
 * A view that picks, steps or reverses a small part of a computed value, restated on a crop of it. Where the view
 * takes another sweep, that sweep then computes the crop alone.
 */
function cropUnder({ type, shape, args, info }: Extract<Node, { kind: 'remap' }>): Node | undefined {
  const [source] = args;
  if (source.args.length === 0 || sizeOf(source.shape) < 2 * sizeOf(shape) || sizeOf(shape) === 0) return undefined;
  if (info.every(({ step }) => step === 1)) return undefined;
  const reaches = info.map(({ axis, step }) => step && step * (shape[axis] - 1));
  const extents = reaches.map((reach) => Math.abs(reach) + 1);
  if (2 * sizeOf(extents) > sizeOf(source.shape)) return undefined;
  const box = info.map(({ origin }, axis) => ({ axis, step: 1, origin: origin + Math.min(0, reaches[axis]) }));
  const inBox = info.map((link, k) => ({ ...link, origin: link.origin - box[k].origin }));
  return makeNode('remap', type, shape, [makeNode('remap', type, extents, args, box)], inBox);
}

const structure = new Signature();
const numbers = new Signature();

function addNode(nodes: Node[], node: Node): number {
  const { args } = node;
  addStructure(structure, node);
  // Negative, unlike the number that the next node starts with.
  for (let i = 0; i < args.length; i++) structure.add(~args[i].number);
  addNumbers(numbers, node);
  return (node.number = nodes.push(node) - 1);
}

export function makeJob(outputs: readonly Output[]): Job {
  const nodes: Node[] = [];
  const arrays: View[] = [];
  const parameters: Raw[] = [];
  const callbacks: Callback[] = [];
  const externs: Extern[] = [];
  const leaves = new Leaves();
  structure.clear();
  numbers.clear().add(1);

  traverse(outputs.length === 1 ? outputs[0].nodes : outputs.flatMap((output) => output.nodes), (node) => {
    if (node.kind === 'input' || node.kind === 'parameter') {
      const twin = leaves.twinOf(node);
      if (twin) return void (node.number = twin.number);
      if (node.kind === 'input') arrays.push(node.info);
      else parameters.push(node.info);
    } else if (node.kind === 'call') callbacks.push(node.info);
    else if (node.kind === 'extern') externs.push(node.info);
    const restated = node.kind === 'remap' ? cropUnder(node) : undefined;
    if (restated) addNode(nodes, restated.args[0]);
    node.number = addNode(nodes, restated ?? node);
  });

  const inputCount = arrays.length;
  for (let k = 0; k < outputs.length; k++) {
    const { nodes: roots, view, componentStride } = outputs[k];
    arrays.push(view);
    // No node starts with a fraction.
    structure.add(view.shape.length + 0.5);
    for (let i = 0; i < roots.length; i++) structure.add(roots[i].number);
    numbers.addAll(view.shape);
    numbers.addAll(view.strides);
    numbers.add(componentStride);
  }
  const firstPrivate = arrays.length;
  return { nodes, outputs, inputCount, structure, numbers, arrays, parameters, callbacks, externs, firstPrivate };
}
