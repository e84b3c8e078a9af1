/* What all reductions share: which axes they run over, and how their states become an expression. */
import { checkFlag, checkOptions } from '../../core/checks.js';
import { ArgumentError, describe } from '../../core/errors.js';
import type { Raw, ScalarType } from '../../core/scalar.js';
import { range, sizeOf, type Shape } from '../../core/view.js';
import { BoundedCache } from '../../engine/cache.js';
import { identityOf, resultTypes, simpleFold, together, type Fold, type FoldOperation } from '../../graph/fold.js';
import {
  along,
  broadcast,
  cast,
  constant,
  fixedAt,
  makeNode,
  map,
  parameter,
  remap,
  select,
  type Node,
} from '../../graph/node.js';
import { checkAxes } from '../checks.js';
import type { Element } from '../elements/element.js';
import { dense } from '../indexing/selection.js';
import { Lazy, rankOf } from '../lazy.js';

/** One fold: its input nodes, their values where a mask excludes them, and how its states become the result. */
export interface Strand {
  readonly fold: Fold;
  readonly inputs: readonly Node[];
  readonly neutral: readonly Raw[];
  readonly finish: (states: Node[]) => Node[];
}

export function strand(op: FoldOperation, input: Node, state: ScalarType = input.type, shortRuns = false): Strand {
  const fold = simpleFold(op, input.type, state, shortRuns);
  // The compensation for rounding is NaN when the sum is infinite, so it is added to finite sums only.
  const finish = ([sum, lost]: Node[]): Node[] => [
    lost ? select(map('isFinite', [sum]), map('add', [sum, lost]), sum) : sum,
  ];
  return { fold, inputs: [input], neutral: [identityOf(op, input.type)], finish };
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

const combined = new BoundedCache<string, Fold>(256);

export class Reduction {
  readonly x: Lazy;
  /** Of the domain. */
  readonly axes: readonly number[];
  readonly options: Readonly<Record<string, unknown>>;
  /** The shape with the reduced axes at length 1, which the nodes of `run` have. */
  readonly kept: Shape;
  readonly #shape: Shape;
  readonly #keepsAxes: boolean;

  /** `over` is an axis, `{ axes, keepDims }`, or undefined for all axes. */
  constructor(x: Lazy, over: unknown, extraOptions: readonly string[] = []) {
    if (Array.isArray(over)) throw new ArgumentError(`give several axes as { axes: ${describe(over)} }`);
    if (over instanceof Lazy)
      throw new ArgumentError('a reduction takes axes, not an array: to compare two, use minimum or maximum');
    const named = over === undefined || (typeof over === 'object' && over !== null);
    this.options = named ? checkOptions(over, ['axes', 'keepDims', ...extraOptions]) : { axes: [over] };
    const { axes = range(rankOf(x)), keepDims } = this.options;
    const listed = checkAxes(axes, rankOf(x)).sort((a, b) => a - b);
    const keep = checkFlag(keepDims, 'keepDims');
    this.x = listed.length === 0 ? dense(x) : x;
    this.axes = this.x.mask ? range(x.domain.length) : listed;
    this.kept = this.x.domain.map((extent, axis) => (this.axes.includes(axis) ? 1 : extent));
    this.#keepsAxes = keep && !this.x.mask;
    this.#shape = this.#keepsAxes ? this.kept : keep ? [1] : this.kept.filter((_, axis) => !this.axes.includes(axis));
  }

  /** How many elements go into each result, mask aside. */
  get length(): number {
    return sizeOf(this.axes.map((axis) => this.x.domain[axis]));
  }

  /** Runs the strands in one sweep, and gives their results one after the other. */
  run(strands: readonly Strand[]): Node[] {
    const { domain, mask } = this.x;
    const operands = strands.flatMap(({ inputs, neutral }) =>
      inputs.map((input, i) => broadcast(mask ? select(mask, input, constant(neutral[i], input.type)) : input, domain)),
    );
    const folds = strands.map((each) => each.fold);
    const key = strands.length === 1 ? '' : folds.map((each) => each.key).join('\n');
    const inputTypes = (): ScalarType[][] => strands.map(({ inputs }) => inputs.map(({ type }) => type));
    const fold = key ? (combined.get(key) ?? combined.set(key, together(folds, inputTypes()), 1)) : folds[0];
    const types = resultTypes(fold.merge);
    const node = makeNode('reduce', types[0], this.kept, operands, { axes: this.axes, fold });
    const states = types.map((type, i) => makeNode('pick', type, this.kept, [node], i));
    return strands.flatMap((each) => each.finish(states.splice(0, each.fold.identity.length)));
  }

  /** As `run`, and also the number of elements as a float64, which a selection counts in the same sweep. */
  runCounted(strands: readonly Strand[]): { results: Node[]; count: Node } {
    if (!this.x.mask) return { results: this.run(strands), count: parameter(this.length, 'f64') };
    const results = this.run([...strands, sumStrand(constant(1, 'u8'))]);
    return { results: results.slice(0, -1), count: cast(results[results.length - 1], 'f64') };
  }

  result(element: Element, nodes: readonly Node[]): Lazy {
    let next = 0;
    const maps = this.kept.map((_, axis) =>
      this.#keepsAxes || !this.axes.includes(axis) ? along(next++) : fixedAt(0),
    );
    return new Lazy(
      element,
      this.#shape,
      nodes.map((node) => remap(broadcast(cast(node, element.scalar), this.kept), this.#shape, maps)),
    );
  }
}
