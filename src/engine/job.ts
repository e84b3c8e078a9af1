import type { Raw } from '../core/scalar.js';
import { sameShape, sizeOf, type Shape, type View } from '../core/view.js';
import { traverse, type Callback, type Node, type NodeInfo } from '../graph/node.js';
import { Signature } from './signature.js';

/** Where results go. Component `c` of `nodes` is stored `c · componentStride` after the view's elements. */
export interface Output {
  readonly nodes: readonly Node[];
  readonly view: View;
  readonly componentStride: number;
}

/** What a plan is run on. Plans name these by position, and hold none of them. */
export interface Bindings {
  /** The inputs, then the outputs. */
  readonly arrays: View[];
  readonly parameters: Raw[];
  readonly callbacks: Callback[];
}

/** A graph taken apart into its structure and the data that it is applied to. */
export interface Job extends Bindings {
  /** Distinct nodes, operands first. Until the next traversal, a node's `number` is its position here. */
  readonly nodes: Node[];
  readonly outputs: readonly Output[];
  readonly inputCount: number;
  /** The workspace that the kernels run in, if any. */
  readonly home: object | undefined;
  /** Equal for jobs that one plan serves. The next job overwrites it. */
  readonly signature: Signature;
}

type Leaf = Extract<Node, { kind: 'input' | 'parameter' }>;

function sameView(a: NodeInfo['input'], b: NodeInfo['input']): boolean {
  if (a.data !== b.data || a.offset !== b.offset || a.open || b.open) return false;
  return sameShape(a.shape, b.shape) && sameShape(a.strides, b.strides);
}

function sameLeaf(a: Leaf, b: Leaf): boolean {
  if (a.type !== b.type) return false;
  return a.kind === 'input' ? b.kind === 'input' && sameView(a.info, b.info) : Object.is(a.info, b.info);
}

const fewLeaves = 12;

/** Finds an earlier leaf that reads the same thing: by a scan while there are few, which is the usual case. */
class Leaves {
  private readonly first: Leaf[] = [];
  #rest: Map<unknown, Map<string, Leaf>> | undefined;

  twinOf(leaf: Leaf): Leaf | undefined {
    const { first } = this;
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

const sharedSignature = new Signature();

/** Up to this size, a recorded run that copies beats one in place. */
const worthInPlace = 64;

/** `inPlace` lets kernels work directly on arrays in a workspace. */
export function makeJob(outputs: readonly Output[], inPlace: boolean): Job {
  const nodes: Node[] = [];
  const arrays: View[] = [];
  const parameters: Raw[] = [];
  const callbacks: Callback[] = [];
  const signature = sharedSignature.clear();
  const leaves = new Leaves();

  traverse(outputs.length === 1 ? outputs[0].nodes : outputs.flatMap((output) => output.nodes), (node) => {
    const { args } = node;
    if (node.kind === 'input' || node.kind === 'parameter') {
      const twin = leaves.twinOf(node);
      if (twin) return void (node.number = twin.number);
      if (node.kind === 'input') arrays.push(node.info);
      else parameters.push(node.info);
    } else if (node.kind === 'call') callbacks.push(node.info);
    node.number = nodes.push(node) - 1;
    signature.addAttributes(node);
    // Negative, unlike the number that the next node starts with.
    for (let i = 0; i < args.length; i++) signature.add(~args[i].number);
  });

  const inputCount = arrays.length;
  let home: object | undefined;
  for (let k = 0; k < outputs.length; k++) {
    const { nodes: roots, view, componentStride } = outputs[k];
    arrays.push(view);
    home ??= view.home;
    signature.addOutput(view);
    signature.add(componentStride);
    signature.add(roots.length);
    for (let i = 0; i < roots.length; i++) signature.add(roots[i].number);
  }
  for (let i = 0; i < inputCount; i++) home ??= arrays[i].home;
  if (home && (!inPlace || arrays.every((view) => sizeOf(view.shape) <= worthInPlace))) home = undefined;
  if (home) for (const view of arrays) signature.add(+(view.home === home));
  return { nodes, outputs, inputCount, home, signature, arrays, parameters, callbacks };
}

export const shapeOf = (job: Job): Shape => job.outputs[0].view.shape;
