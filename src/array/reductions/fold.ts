/* What all reductions share: which axes they run over, and how their states become an expression. */
import { checkAxis, checkFlag, checkOptions, type Fields } from '../../core/checks.js';
import { ArgumentError, describe } from '../../core/errors.js';
import { isFloat, type Raw, type ScalarType } from '../../core/scalar.js';
import { range, type Shape } from '../../core/view.js';
import { identityOf, simpleFold, together, type Fold, type FoldOperation } from '../../graph/fold.js';
import {
  along,
  broadcast,
  cast,
  constant,
  fixedAt,
  fit,
  makeNode,
  map,
  mapBy,
  parameter,
  realForm,
  remap,
  select,
  type AxisMap,
  type Node,
} from '../../graph/node.js';
import { checkAxes, checkBroadcastTo } from '../checks.js';
import type { Element } from '../elements/element.js';
import { componentOf } from '../elementwise/align.js';
import { checkMask, dense } from '../indexing/selection.js';
import { Lazy, rankOf } from '../lazy.js';

/** One fold: its input nodes, and their values where a mask excludes them. */
export interface Strand {
  readonly fold: Fold;
  readonly inputs: readonly Node[];
  readonly neutral: readonly Raw[];
  /** Its states are a sum and what rounding lost, which make one result. Otherwise each state is a result. */
  readonly isCompensated: boolean;
  /** Where its inputs count, if that is not at all the reduction's places. */
  readonly mask?: Node;
}

export function strand(op: FoldOperation, input: Node, state: ScalarType = input.type, shortRuns = false): Strand {
  const fold = simpleFold(op, input.type, state, shortRuns);
  return { fold, inputs: [input], neutral: [identityOf(op, input.type)], isCompensated: fold.identity.length > 1 };
}

/** A sum in 64 bits. */
export function sumStrand(input: Node): Strand {
  const { type } = input;
  if (type === 'f32' || type === 'f64') return strand('add', input, 'f64');
  if (type === 'u32' || type === 'u64') return strand('add', input, 'u64');
  return type === 'i32' || type === 'i64'
    ? strand('add', input, 'i64')
    : strand('add', cast(input, 'i32'), 'i64', true);
}

/** Folds that have shared a sweep, as a tree: the first leads to a branch, the second from there, and so on. */
interface Branch {
  fold?: Fold;
  readonly next: WeakMap<Fold, Branch>;
}

const combined: Branch = { next: new WeakMap() };

function foldOf(strands: readonly Strand[]): Fold {
  if (strands.length === 1) return strands[0].fold;
  let branch = combined;
  for (const { fold } of strands) {
    let next = branch.next.get(fold);
    if (!next) branch.next.set(fold, (next = { next: new WeakMap() }));
    branch = next;
  }
  return (branch.fold ??= together(
    strands.map(({ fold }) => fold),
    strands.map(({ inputs }) => inputs.map(({ type }) => type)),
  ));
}

const stateType = ({ merge }: Fold, state: number): ScalarType => merge.instructions[merge.results[state]].type;

const stateOf = (node: Node, fold: Fold, state: number): Node =>
  makeNode('pick', stateType(fold, state), node.shape, [node], state);

const [adding, finite] = [realForm('add'), realForm('isFinite')];

/** The compensation for rounding is NaN when the sum is infinite, so it is added to finite sums only. */
const compensated = (sum: Node, lost: Node): Node => select(mapBy(finite, [sum]), mapBy(adding, [sum, lost]), sum);

/** The options that leave elements out. */
export const maskNames: readonly string[] = ['where', 'skipNaN'];
const optionNames = ['axes', 'keepDims', ...maskNames];
const noOptions = checkOptions(undefined, optionNames);

function optionsIn(over: unknown, extraOptions?: readonly string[]): Fields {
  if (typeof over !== 'object' || over === null) return noOptions;
  if (Array.isArray(over)) throw new ArgumentError(`give several axes as { axes: ${describe(over)} }`);
  if (over instanceof Lazy)
    throw new ArgumentError('a reduction takes axes, not an array: to compare two, use minimum or maximum');
  return checkOptions(over, extraOptions ? [...optionNames, ...extraOptions] : optionNames);
}

function axesIn(over: unknown, { axes }: Fields, rank: number): number[] {
  if (typeof over === 'number') return [checkAxis(over, rank)];
  if (over !== undefined && (typeof over !== 'object' || over === null)) return checkAxes([over], rank);
  if (axes === undefined) return range(rank);
  const listed = checkAxes(axes, rank);
  return listed.length > 1 ? listed.sort((a, b) => a - b) : listed;
}

const both = (a: Node | undefined, b: Node): Node => (a ? map('and', [a, b]) : b);

/** `x` and the places of its domain that count. A selection stays fused if `where` is one by the same mask. */
function restricted(x: Lazy, where: unknown): [Lazy, Node | undefined] {
  const given = checkMask(where, 'where');
  if (x.mask && given.mask === x.mask) return [x, both(x.mask, given.parts[0])];
  const [values, mask] = [dense(x), dense(given)];
  checkBroadcastTo(mask.domain, values.domain);
  return [values, fit(mask.parts[0], values.domain)];
}

export class Reduction {
  readonly x: Lazy;
  /** Of the domain. */
  readonly axes: readonly number[];
  readonly options: Fields;
  /** The shape with the reduced axes at length 1, which the nodes of `run` have. */
  readonly kept: Shape;
  /** How many elements go into each result, mask aside. */
  readonly length: number;
  /** The places that a selection and `where` leave. */
  readonly #mask: Node | undefined;
  readonly #skipsNaN: boolean;
  #componentMasks: readonly (Node | undefined)[] | undefined;
  readonly #shape: Shape;
  /** From the result's axes to those of `kept`. */
  readonly #maps: readonly AxisMap[];

  /** `over` is an axis, `ReduceOptions`, or undefined for all axes. */
  constructor(x: Lazy, over: unknown, extraOptions?: readonly string[]) {
    this.options = optionsIn(over, extraOptions);
    const listed = axesIn(over, this.options, rankOf(x));
    const keep = checkFlag(this.options.keepDims, 'keepDims');
    this.x = listed.length === 0 ? dense(x) : x;
    this.#mask = this.x.mask;
    if (this.options.where !== undefined) [this.x, this.#mask] = restricted(this.x, this.options.where);
    this.#skipsNaN = checkFlag(this.options.skipNaN, 'skipNaN');
    const { domain, mask } = this.x;
    const rank = domain.length;
    const axes = (this.axes = mask ? range(rank) : listed);
    const keepsAxes = keep && !mask;
    const kept = new Array<number>(rank);
    const maps = new Array<AxisMap>(rank);
    const shape = new Array<number>(keepsAxes ? rank : rank - axes.length);
    let length = 1;
    for (let axis = 0, reduced = 0, next = 0; axis < rank; axis++) {
      const isReduced = reduced < axes.length && axes[reduced] === axis;
      if (isReduced) length = domain[axes[reduced++]] && length * domain[axis];
      kept[axis] = isReduced ? 1 : domain[axis];
      maps[axis] = isReduced && !keepsAxes ? fixedAt(0) : along(next);
      if (!isReduced || keepsAxes) shape[next++] = kept[axis];
    }
    this.kept = kept;
    this.length = length;
    this.#shape = keep && mask ? [1] : shape;
    this.#maps = maps;
  }

  /** Where values count that are made of these nodes, or nothing if all do. */
  maskFor(nodes: readonly Node[]): Node | undefined {
    let mask = this.#mask;
    if (this.#skipsNaN) for (const node of nodes) if (isFloat(node.type)) mask = both(mask, map('eq', [node, node]));
    return mask;
  }

  /** The mask of entry `i` in a list of `length` that has equally many for each component of `x`, in their order. */
  maskAt(i: number, length: number): Node | undefined {
    if (!this.#skipsNaN) return this.#mask;
    const { parts, width } = this.x.element;
    this.#componentMasks ??= range(parts / width).map((k) => this.maskFor(componentOf(this.x, k)));
    return this.#componentMasks[Math.floor((i * this.#componentMasks.length) / length)];
  }

  /** Such a list of strands, each of which skips the NaNs of its own component. */
  byComponent(strands: readonly Strand[]): readonly Strand[] {
    return this.#skipsNaN ? strands.map((each, i) => ({ ...each, mask: this.maskAt(i, strands.length) })) : strands;
  }

  /** Runs the strands in one sweep, and gives their results one after the other. */
  run(strands: readonly Strand[]): Node[] {
    const { domain } = this.x;
    const operands: Node[] = [];
    for (let s = 0; s < strands.length; s++) {
      const { inputs, neutral, mask = this.#mask } = strands[s];
      for (let i = 0; i < inputs.length; i++) {
        const input = mask ? select(mask, inputs[i], constant(neutral[i], inputs[i].type)) : inputs[i];
        operands.push(broadcast(input, domain));
      }
    }
    const fold = foldOf(strands);
    const node = makeNode('reduce', stateType(fold, 0), this.kept, operands, { axes: this.axes, fold });
    const results: Node[] = [];
    for (let s = 0, state = 0; s < strands.length; s++) {
      const { fold: own, isCompensated } = strands[s];
      if (isCompensated) results.push(compensated(stateOf(node, fold, state++), stateOf(node, fold, state++)));
      else for (let i = 0; i < own.identity.length; i++) results.push(stateOf(node, fold, state++));
    }
    return results;
  }

  /** As `run`, and for each strand the number of its elements as a float64. A mask is counted in the same sweep. */
  runCounted(strands: readonly Strand[]): { results: Node[]; counts: Node[] } {
    const masks = strands.map(({ mask = this.#mask }) => mask);
    if (!masks[0]) {
      const count = parameter(this.length, 'f64');
      return { results: this.run(strands), counts: masks.map(() => count) };
    }
    const distinct = [...new Set(masks)];
    const results = this.run([...strands, ...distinct.map((mask) => ({ ...sumStrand(constant(1, 'u8')), mask }))]);
    const totals = results.splice(-distinct.length).map((total) => cast(total, 'f64'));
    return { results, counts: masks.map((mask) => totals[distinct.indexOf(mask)]) };
  }

  result(element: Element, nodes: readonly Node[]): Lazy {
    const parts = new Array<Node>(nodes.length);
    for (let i = 0; i < nodes.length; i++)
      parts[i] = remap(broadcast(cast(nodes[i], element.scalar), this.kept), this.#shape, this.#maps);
    return new Lazy(element, this.#shape, parts);
  }
}
