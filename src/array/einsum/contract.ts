import { isFloat } from '../../core/scalar.js';
import { sizeOf } from '../../core/view.js';
import { along } from '../../graph/node.js';
import { castTo, commonDType } from '../elementwise/align.js';
import { checkLimits } from '../checks.js';
import { apply } from '../elementwise/apply.js';
import { Reduction, strand } from '../reductions/fold.js';
import { Lazy } from '../lazy.js';
import { materialised } from '../views/reshape.js';
import { viewOf } from '../views/views.js';
import { contractionOrder, type Tree } from './order.js';

/** An operand, with a name for each axis. */
export interface Labelled {
  readonly x: Lazy;
  readonly labels: readonly string[];
}

const isInMemory = ({ parts }: Lazy): boolean =>
  parts.every((part) => (part.kind === 'remap' ? part.args[0] : part).args.length === 0);

/** The product of the factors, summed over all indices but `kept`. */
function sumOfProduct(
  factors: readonly Labelled[],
  kept: readonly string[],
  extentOf: (label: string) => number,
): Lazy {
  const all = [...new Set([...kept, ...factors.flatMap(({ labels }) => labels)])];
  const shape = checkLimits(all.map(extentOf));
  const spread = factors.map(({ x, labels }) => {
    // Otherwise each of its elements would be computed again for every one that it is paired with.
    const source = sizeOf(shape) > 4 * sizeOf(x.domain) && !isInMemory(x) ? materialised(x) : x;
    return viewOf(
      new Lazy(source.element, source.domain, source.parts),
      shape,
      labels.map((label) => along(all.indexOf(label))),
    );
  });
  const product = spread.reduce((a, b) => apply('mul', a, b));
  if (all.length === kept.length) return product;
  const reduction = new Reduction(product, { axes: all.slice(kept.length).map((_, i) => kept.length + i) });
  const strands = product.parts.map((part) => strand('add', part, isFloat(part.type) ? 'f64' : part.type, true));
  return reduction.result(product.element, reduction.run(strands));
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
    return { x: sumOfProduct(factors, labels, extentOf), labels };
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
