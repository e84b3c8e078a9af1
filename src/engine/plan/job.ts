/* Takes a graph apart into its structure, its extents and positions, and the data that it is applied to. */
import { NumberList } from '../../core/number-list.js';
import type { Raw } from '../../core/scalar.js';
import { sameShape, sizeOf, type View } from '../../core/view.js';
import { makeNode, nodesUnder, type Callback, type Extern, type Node } from '../../graph/node.js';
import { addStructure, headOfLeaf, headOfMap, headOfOutput } from './signature.js';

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
  readonly callbacks: readonly Callback[];
  readonly externs: readonly Extern[];
  readonly inputCount: number;
  /** Nothing else can see the arrays from this one on. */
  firstPrivate: number;
}

export interface Job extends Bindings {
  /** Starts with the distinct nodes, operands first. Until the next job, a node's `number` is its position here. */
  readonly nodes: readonly Node[];
  readonly nodeCount: number;
  readonly outputs: readonly Output[];
  /** Equal for jobs that differ at most in their data and their numbers. The next job overwrites it. */
  readonly structure: NumberList;
  /** A 1, and then what `addNumbers` gives for each node and output. The next job overwrites it. */
  readonly numbers: NumberList;
}

type Leaf = Extract<Node, { kind: 'input' | 'parameter' }>;

const sameView = (a: View, b: View): boolean =>
  a.data === b.data && a.offset === b.offset && sameShape(a.shape, b.shape) && sameShape(a.strides, b.strides);

function sameLeaf(a: Node, b: Leaf): boolean {
  if (a.type !== b.type) return false;
  return b.kind === 'input' ? a.kind === 'input' && sameView(a.info, b.info) : Object.is(a.info, b.info);
}

/** So many of each kind are found by a scan, which is the usual case. */
const fewLeaves = 12;
/** The numbers of those in the job that is being made. */
const [firstInputs, firstParameters] = [new Int32Array(fewLeaves), new Int32Array(fewLeaves)];

/** Finds an earlier leaf that reads the same thing, among any number. */
class ManyLeaves {
  readonly #byHolder = new Map<unknown, Map<string, Leaf>>();

  twinOf(leaf: Leaf): number {
    const holder = leaf.kind === 'input' ? leaf.info.data : leaf.info;
    const detail =
      leaf.kind === 'input' ? `${leaf.info.offset} ${leaf.shape.join()} ${leaf.info.strides.join()}` : leaf.type;
    const alike = this.#byHolder.get(holder) ?? new Map<string, Leaf>();
    const earlier = alike.get(detail);
    if (earlier && sameLeaf(earlier, leaf)) return earlier.number;
    this.#byHolder.set(holder, alike.set(detail, leaf));
    return -1;
  }
}

/** Whether a node has the extents of its first operand that is no scalar, and so adds none to the numbers. */
export function inheritsExtents({ kind }: Node): boolean {
  return kind === 'map' || kind === 'cast' || kind === 'shift' || kind === 'window' || kind === 'extend';
}

/** The extents, and then an input's strides, the origins of a view, the margins of a pad, or where each part starts. */
export function addNumbers(numbers: NumberList, node: Node): void {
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

const structure = new NumberList();
const numbers = new NumberList();

const noCallbacks: readonly never[] = [];

/** Gives it the next number. */
function addNode(nodes: Node[], count: number, node: Node): void {
  const { args } = node;
  addStructure(structure, node);
  // Negative, unlike the number that the next node starts with.
  for (let i = 0; i < args.length; i++) structure.add(~args[i].number);
  addNumbers(numbers, node);
  nodes[(node.number = count)] = node;
}

/** Every statement runs this, so the commonest kinds of node take a short way. */
export function makeJob(outputs: readonly Output[]): Job {
  const listed = nodesUnder(outputs.length === 1 ? outputs[0].nodes : outputs.flatMap((output) => output.nodes));
  const arrays: View[] = [];
  const parameters: Raw[] = [];
  let callbacks: Callback[] | undefined;
  let externs: Extern[] | undefined;
  let many: ManyLeaves | undefined;
  // Twins are dropped from the list in place, until a node has to be added to it.
  let nodes = listed;
  let count = 0;
  structure.clear();
  numbers.clear().add(1);

  for (let n = 0; n < listed.length; n++) {
    const node = listed[n];
    if (node.kind === 'map') {
      const { args } = node;
      structure.add(headOfMap(node));
      for (let i = 0; i < args.length; i++) structure.add(~args[i].number);
    } else if (node.kind === 'input' || node.kind === 'parameter') {
      const isInput = node.kind === 'input';
      const known = isInput ? arrays.length : parameters.length;
      const first = isInput ? firstInputs : firstParameters;
      let twin = -1;
      for (let i = 0; twin < 0 && i < known && i < fewLeaves; i++) {
        const mayBeTwin = isInput ? arrays[i].data === node.info.data : Object.is(parameters[i], node.info);
        if (mayBeTwin && sameLeaf(nodes[first[i]], node)) twin = first[i];
      }
      if (twin < 0 && known >= fewLeaves) twin = (many ??= new ManyLeaves()).twinOf(node);
      if (twin >= 0) {
        node.number = twin;
        continue;
      }
      if (known < fewLeaves) first[known] = count;
      structure.add(headOfLeaf(node));
      if (isInput) {
        arrays.push(node.info);
        numbers.addAll(node.shape);
        numbers.addAll(node.info.strides);
      } else parameters.push(node.info);
    } else {
      if (node.kind === 'call') (callbacks ??= []).push(node.info);
      else if (node.kind === 'extern') (externs ??= []).push(node.info);
      const restated = node.kind === 'remap' ? cropUnder(node) : undefined;
      if (restated && nodes === listed) nodes = listed.slice(0, count);
      if (restated) addNode(nodes, count++, restated.args[0]);
      addNode(nodes, count, restated ?? node);
      node.number = count++;
      continue;
    }
    nodes[(node.number = count++)] = node;
  }

  const inputCount = arrays.length;
  for (let k = 0; k < outputs.length; k++) {
    const { nodes: roots, view, componentStride } = outputs[k];
    arrays.push(view);
    structure.add(headOfOutput(view.shape.length, roots.length));
    for (let i = 0; i < roots.length; i++) structure.add(roots[i].number);
    numbers.addAll(view.shape);
    numbers.addAll(view.strides);
    numbers.add(componentStride);
  }
  return {
    nodes,
    nodeCount: count,
    outputs,
    inputCount,
    structure,
    numbers,
    arrays,
    parameters,
    callbacks: callbacks ?? noCallbacks,
    externs: externs ?? noCallbacks,
    firstPrivate: arrays.length,
  };
}
