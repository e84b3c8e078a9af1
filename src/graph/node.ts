import type { Extension } from '../core/boundary.js';
import { toRaw, type Cells, type Raw, type ScalarType } from '../core/scalar.js';
import { sameShape, sizeOf, type Shape, type View } from '../core/view.js';
import { operations, type OperationName } from './ops/table.js';
import type { Program } from './program.js';

/** A source's index along one of its axes is `origin + step · i[axis]`. `axis` is -1 where it is fixed. */
export interface AxisMap {
  readonly axis: number;
  readonly step: number;
  readonly origin: number;
}

/** A reduction as data. Devices may merge states in any order and grouping. */
export interface Fold {
  readonly identity: readonly Raw[];
  /** Inputs to the state of one element. */
  readonly lift: Program;
  /** (states, states) to states. */
  readonly merge: Program;
  /** (inputs, inputs) to inputs: a cheaper merge that is good for runs of up to `shortRunLength` elements. */
  readonly shortRun?: Program;
  readonly key: string;
}

/** `step` takes (states, inputs) to (next states, outputs). */
export interface Recurrence {
  readonly axis: number;
  readonly reverse: boolean;
  readonly states: number;
  readonly step: Program;
  readonly key: string;
}

export type Callback = (values: readonly Raw[]) => Raw;

/** A box of an extern's values. Along an axis without reach, it has length 1 and starts at 0. */
export interface ExternTile {
  readonly start: readonly number[];
  readonly extents: Shape;
  /** Row-major: the box, grown on both sides by the reach. Beyond the ends they follow the boundary. */
  readonly samples: Cells;
  /** The shape of the whole. */
  readonly whole: Shape;
}

/** An algorithm in JavaScript that works on whole boxes. It states its footprint, so views and blocks can cut it. */
export interface Extern {
  /** How far from a result its samples lie at most, along each axis. */
  readonly reach: readonly number[];
  /** Gives the box's values, row-major. */
  readonly compute: (tile: ExternTile) => Cells;
}

/** What each kind of node carries beside its operands. */
export interface NodeInfo {
  input: View;
  /** Values outside memory. Their owner puts an `input` in their place; running them raises `refusal`. */
  external: { readonly refusal: string };
  /** A scalar that reaches the kernel as an argument. Like a constant, it fits any shape. */
  parameter: Raw;
  constant: Raw;
  /** The coordinate along this axis. */
  index: number;
  /** `part` picks the real (0) or imaginary (1) part of the complex form; -1 is the real form. The rest is from the operation's row. */
  map: { readonly op: OperationName; readonly part: number; readonly number: number; readonly givesBool: boolean };
  cast: null;
  /** One entry per axis of the operand. */
  remap: readonly AxisMap[];
  reshape: null;
  /** (source, constant): the source, continued beyond its ends. Only `shift`, `window` and `extern` read it. */
  extend: Extension;
  shift: readonly number[];
  /** Folds the `size` samples from `before` positions back. */
  window: {
    readonly axis: number;
    readonly size: number;
    readonly before: number;
    readonly op: 'add' | 'minimum' | 'maximum';
  };
  /** (source, constant): a box of the continued source that starts `before` its first sample, at any distance. */
  pad: { readonly rule: Extension; readonly before: readonly number[] };
  /** (source, ...indices): for each source axis the result axis that walks it, or -1 for the next index operand. */
  gather: readonly number[];
  call: Callback;
  /** Its operand is an `extend`. */
  extern: Extern;
  /** Keeps the reduced axes at length 1. Its states are read with `pick`. */
  reduce: { readonly axes: readonly number[]; readonly fold: Fold };
  /** (...first states, ...inputs). `pick` reads the results of the step: last states, then outputs. */
  scan: Recurrence;
  pick: number;
  concat: number;
  /** (values, mask): the selected values in row-major order. */
  compact: null;
}

export type NodeKind = keyof NodeInfo;

/** A view of a small part of a value that may be computed in full. */
export const hasCrop = 1;
/** A concatenation whose parts are so many and so small that planning them costs more than computing them. */
export const hasWideJoin = 2;

/** In elements, but for the parts. Tests lower them. */
export const thresholds = { filterToNarrow: 2 ** 16, partsOfWideJoin: 33, smallPart: 2 ** 14 };

export const hasManySmallParts = (shape: Shape, parts: readonly Node[]): boolean =>
  parts.length >= thresholds.partsOfWideJoin && sizeOf(shape) <= thresholds.smallPart * parts.length;

/** The marks of traversals are private, so that using an array leaves no trace that `toEqual` could see. */
class NodeOf<K extends NodeKind> {
  #visit = 0;
  #number = 0;
  /** The longest way down to a concatenation or a large filter, which counts 1. It is 0 where there is none. */
  readonly height: number;
  /** What lies at or under it that is worth restating before it runs: `hasCrop` and `hasWideJoin`. */
  readonly marks: number;

  constructor(
    readonly kind: K,
    readonly type: ScalarType,
    readonly shape: Shape,
    readonly args: readonly Node[],
    readonly info: NodeInfo[K],
  ) {
    let height = 0;
    let marks = 0;
    for (let i = 0; i < args.length; i++) {
      if (args[i].height > height) height = args[i].height;
      marks |= args[i].marks;
    }
    if (height > 0 && kind === 'remap' && 2 * sizeOf(shape) <= sizeOf(args[0].shape)) marks |= hasCrop;
    if (kind === 'concat' && hasManySmallParts(shape, args)) marks |= hasWideJoin;
    const mayBeCut = kind === 'concat' || (kind === 'extend' && sizeOf(shape) >= thresholds.filterToNarrow);
    this.height = height > 0 || mayBeCut ? height + 1 : 0;
    this.marks = marks;
  }

  /** The traversal that last saw this node. */
  get visit(): number {
    return this.#visit;
  }
  set visit(visit: number) {
    this.#visit = visit;
  }

  /** The number that it gave it. */
  get number(): number {
    return this.#number;
  }
  set number(number: number) {
    this.#number = number;
  }
}

/** A scalar-valued array expression. Complex, vector and matrix elements are one node per component. */
export type Node = { [K in NodeKind]: NodeOf<K> }[NodeKind];

const noAxes: Shape = new Array<number>(0);
const noArgs: readonly Node[] = [];

export function makeNode<K extends NodeKind>(
  kind: K,
  type: ScalarType,
  shape: Shape,
  args: readonly Node[],
  info: NodeInfo[K],
): Node {
  return new NodeOf(kind, type, shape, args, info) as Node;
}

export const withArgs = (node: Node, args: readonly Node[], shape = node.shape): Node =>
  makeNode(node.kind, node.type, shape, args, node.info);

export const input = (type: ScalarType, view: NodeInfo['input']): Node =>
  makeNode('input', type, view.shape, noArgs, view);
export const parameter = (value: Raw, type: ScalarType): Node =>
  makeNode('parameter', type, noAxes, noArgs, toRaw(value, type));
export const constant = (value: Raw, type: ScalarType): Node =>
  makeNode('constant', type, noAxes, noArgs, toRaw(value, type));
export const index = (shape: Shape, axis: number): Node =>
  makeNode('index', shape[axis] > 2 ** 31 ? 'u32' : 'i32', shape, noArgs, axis);

export const isScalar = (node: Node): boolean => node.kind === 'parameter' || node.kind === 'constant';

/** An operation on real numbers. */
export type RealForm = NodeInfo['map'];

const realForms = new Map<string, RealForm>(
  Object.entries(operations).map(([op, row], number) => [
    op,
    { op: op as OperationName, part: -1, number, givesBool: row.givesBool === true },
  ]),
);

export function realForm(op: OperationName): RealForm {
  const form = realForms.get(op);
  if (!form) throw new Error(`no operation ${op}`);
  return form;
}

/** As `map`, for a caller that has looked the operation up. */
export function mapBy(form: RealForm, args: readonly Node[]): Node {
  let shape: Shape = noAxes;
  for (let i = 0; i < args.length && shape.length === 0; i++) shape = args[i].shape;
  return makeNode('map', form.givesBool ? 'bool' : args[0].type, shape, args, form);
}

/** An operation on operands of one type, each a scalar or of the one shape that the others have. */
export const map = (op: OperationName, args: readonly Node[], part = -1): Node =>
  mapBy(part < 0 ? realForm(op) : { ...realForm(op), part }, args);

const selecting = realForm('select');

export const select = (condition: Node, then: Node, otherwise: Node): Node =>
  mapBy(selecting, [then, otherwise, condition]);

export const cast = (node: Node, type: ScalarType): Node =>
  node.type === type ? node : makeNode('cast', type, node.shape, [node], null);

export const fixedAt = (origin: number): AxisMap => ({ axis: -1, step: 0, origin });
export const along = (axis: number): AxisMap => ({ axis, step: 1, origin: 0 });

/** The map that applies `outer` to an index first, and `inner` to the result. */
export function compose(inner: readonly AxisMap[], outer: readonly AxisMap[]): AxisMap[] {
  return inner.map((link) => {
    if (link.axis < 0) return link;
    const { axis, step, origin } = outer[link.axis];
    return { axis, step: step * link.step, origin: link.origin + link.step * origin };
  });
}

export function remap(node: Node, shape: Shape, maps: readonly AxisMap[]): Node {
  if (node.kind === 'remap') return remap(node.args[0], shape, compose(node.info, maps));
  let unchanged = sameShape(shape, node.shape);
  for (let k = 0; unchanged && k < maps.length; k++) {
    const { axis, step, origin } = maps[k];
    unchanged = origin === 0 && ((axis === k && step === 1) || shape[k] === 1);
  }
  return unchanged ? node : makeNode('remap', node.type, shape, [node], maps);
}

/** How an array of shape `from` is read when it is broadcast to `to`. */
export function broadcastMaps(from: Shape, to: Shape): AxisMap[] {
  const lead = to.length - from.length;
  const maps = new Array<AxisMap>(from.length);
  for (let k = 0; k < from.length; k++) maps[k] = from[k] === to[lead + k] ? along(lead + k) : fixedAt(0);
  return maps;
}

export const broadcast = (node: Node, shape: Shape): Node =>
  sameShape(node.shape, shape) ? node : remap(node, shape, broadcastMaps(node.shape, shape));

/** As `broadcast`, for an operand of `map`, where scalars need none. */
export const fit = (node: Node, shape: Shape): Node =>
  node.shape === shape || isScalar(node) ? node : broadcast(node, shape);

let visits = 0;

/** Nodes are marked `done - 1` once entered. */
function listWithoutRecursion(root: Node, list: Node[], done: number): void {
  const stack = [root];
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    if (node.visit < done - 1) {
      node.visit = done - 1;
      for (let i = node.args.length - 1; i >= 0; i--) if (node.args[i].visit !== done) stack.push(node.args[i]);
    } else {
      stack.pop();
      if (node.visit !== done) list.push(node);
      node.visit = done;
    }
  }
}

/** Recursion is twice as fast, for as long as it is safe. */
function listAll(nodes: readonly Node[], list: Node[], done: number, depthLeft: number): void {
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    if (node.visit === done) continue;
    if (depthLeft === 0) listWithoutRecursion(node, list, done);
    else {
      if (node.args.length > 0) listAll(node.args, list, done, depthLeft - 1);
      node.visit = done;
      list.push(node);
    }
  }
}

/** Each node under `roots` once, operands first, at any depth. */
export function nodesUnder(roots: readonly Node[]): Node[] {
  const list: Node[] = [];
  listAll(roots, list, (visits += 2), 64);
  return list;
}
