import { range, sizeOf, type Shape } from '../../core/view.js';
import { along, type AxisMap } from '../../graph/node.js';
import { castTo, commonDType } from '../elementwise/align.js';
import { checkLimits } from '../checks.js';
import { operator } from '../elementwise/apply.js';
import { Reduction, strand } from '../reductions/fold.js';
import { Lazy, Stored } from '../lazy.js';
import { materialised } from '../views/reshape.js';
import { lazyView } from '../views/views.js';
import { contractionOrder, type Tree } from './order.js';

/** An operand, with a name for each axis. */
export interface Labelled {
  readonly x: Lazy;
  readonly labels: readonly string[];
}

const multiply = operator('mul');

const isInMemory = (x: Lazy): boolean =>
  x instanceof Stored || x.parts.every((part) => (part.kind === 'remap' ? part.args[0] : part).args.length === 0);

/** In which type floats are summed. */
export type Accumulation = 'f32' | 'f64';

/** A factor as a view over all the axes of the products. */
export function spread(x: Lazy, shape: Shape, maps: readonly AxisMap[]): Lazy {
  // Otherwise each of its elements would be computed again for every one that it is paired with.
  const source = sizeOf(shape) > 4 * sizeOf(x.domain) && !isInMemory(x) ? materialised(x) : x;
  return lazyView(source, shape, maps);
}

/** The product of factors of one shape, summed over all axes but the first `kept`. */
export function sumOfProduct(factors: readonly Lazy[], kept: number, accumulation: Accumulation): Lazy {
  const product = factors.reduce((a, b) => multiply(a, b));
  if (product.domain.length === kept) return product;
  const reduction = new Reduction(
    product,
    kept === product.domain.length - 1 ? kept : { axes: range(product.domain.length).slice(kept) },
  );
  const strands = product.parts.map((part) =>
    strand('add', part, part.type === 'f32' ? accumulation : part.type, true),
  );
  return reduction.result(product.element, reduction.run(strands));
}

/** The product of the factors, summed over all indices but `kept`. */
function contracted(factors: readonly Labelled[], kept: readonly string[], extentOf: (label: string) => number): Lazy {
  const all = [...new Set([...kept, ...factors.flatMap(({ labels }) => labels)])];
  const shape = checkLimits(all.map(extentOf));
  const views = factors.map(({ x, labels }) =>
    spread(
      x,
      shape,
      labels.map((label) => along(all.indexOf(label))),
    ),
  );
  return sumOfProduct(views, kept.length, 'f64');
}

export function contract(
  given: readonly Labelled[],
  output: readonly string[],
  extentOf: (label: string) => number,
): Lazy {
  const dtype = commonDType(given.map(({ x }) => x));
  const operands = given.map(({ x, labels }) => ({ x: castTo(x, dtype), labels }));
  const membersOf = (tree: Tree): number[] => (typeof tree === 'number' ? [tree] : tree.flatMap(membersOf));
  const build = (tree: Tree, final?: readonly string[]): Labelled => {
    const factors = typeof tree === 'number' ? [operands[tree]] : tree.map((branch) => build(branch));
    const members = membersOf(tree);
    const needed = (label: string): boolean =>
      output.includes(label) || operands.some(({ labels }, i) => !members.includes(i) && labels.includes(label));
    const labels = final ?? [...new Set(factors.flatMap((factor) => factor.labels))].filter(needed);
    return { x: contracted(factors, labels, extentOf), labels };
  };
  return build(
    contractionOrder(
      operands.map(({ labels }) => labels),
      output,
      extentOf,
    ),
    output,
  ).x;
}
