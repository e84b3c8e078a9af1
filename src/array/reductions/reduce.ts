/* The built-in reductions. Each builds a lazy result; over the whole array it is kept in 64 bits and read at once. */
import type { DType } from '../../../types/index.js';
import { checkOptions } from '../../core/checks.js';
import { floatOf, scalarOf, sumOf } from '../../core/dtype.js';
import { ArgumentError, describe, LimitError, ShapeError } from '../../core/errors.js';
import { isBig, isFloat } from '../../core/scalar.js';
import { range } from '../../core/view.js';
import { complexProduct } from '../../graph/fold.js';
import { broadcast, cast, constant, map, parameter, select, type Node } from '../../graph/node.js';
import { castTo, componentOf } from '../elementwise/align.js';
import { elementOf, valueOf, withDType } from '../elements/element.js';
import { workingDType } from '../elementwise/apply.js';
import { maskNames, Reduction, strand, sumStrand, type Strand } from './fold.js';
import type { Lazy } from '../lazy.js';
import { evaluate, valueNow } from '../run/run.js';

const widest = ({ element }: Lazy): DType => (element.kind === 'complex' ? 'c128' : 'f64');

function totals(name: 'sum' | 'prod', x: Lazy, over: unknown): unknown {
  const reduction = new Reduction(x, over);
  const { element, parts } = reduction.x;
  const exact = element.kind === 'int' || element.kind === 'bool';
  const asNumber = over === undefined && !isBig(element.dtype);
  const productType = exact && !asNumber ? scalarOf(sumOf(element.dtype)) : 'f64';
  const complexStrand = (i: number): Strand => ({
    fold: complexProduct(element.scalar),
    inputs: componentOf(reduction.x, i),
    neutral: [1, 0],
    isCompensated: false,
  });
  const strands =
    name === 'sum'
      ? parts.map(sumStrand)
      : element.width === 2
        ? range(parts.length / 2).map(complexStrand)
        : parts.map((part) => strand('mul', part, productType));
  const result = reduction.result(
    withDType(element, asNumber ? widest(x) : sumOf(element.dtype)),
    reduction.run(reduction.byComponent(strands)),
  );
  if (over !== undefined) return result;
  const { data } = evaluate(result).view;
  return valueOf(result.element, (part) => {
    if (!exact || !asNumber) return data[part];
    // Only a zero times an overflowed product makes NaN.
    const total = Number(data[part]) || 0;
    if (Number.isSafeInteger(total)) return total;
    throw new LimitError(
      `the ${name === 'sum' ? 'sum' : 'product'} is beyond 2^53, so a number cannot hold it: use cast('i64') first`,
    );
  });
}

const finished = (result: Lazy, over: unknown): unknown => (over === undefined ? valueNow(result) : result);

function meansOf(reduction: Reduction): Node[] {
  const sums = reduction.x.parts.map((part) => sumStrand(isBig(part.type) ? cast(part, 'f64') : part));
  const { results, counts } = reduction.runCounted(reduction.byComponent(sums));
  return results.map((sum, i) => map('div', [cast(sum, 'f64'), counts[i]]));
}

function mean(x: Lazy, over: unknown): unknown {
  const reduction = new Reduction(x, over);
  return finished(
    reduction.result(
      withDType(x.element, over === undefined ? widest(x) : floatOf(x.element.dtype)),
      meansOf(reduction),
    ),
    over,
  );
}

function spread(root: boolean, x: Lazy, over: unknown): unknown {
  const reduction = new Reduction(x, over, ['ddof']);
  const { ddof = 0 } = reduction.options;
  if (typeof ddof !== 'number' || !(ddof >= 0))
    throw new ArgumentError(`ddof must be a number from 0 up, not ${describe(ddof)}`);
  const { parts, domain, element } = reduction.x;
  const means = meansOf(reduction);
  const squares = parts.map((part, i) => {
    const distance = map('sub', [cast(part, 'f64'), broadcast(means[i], domain)]);
    return map('mul', [distance, distance]);
  });
  const perComponent =
    element.width === 1 ? squares : range(parts.length / 2).map((i) => map('add', squares.slice(2 * i, 2 * i + 2)));
  const { results, counts } = reduction.runCounted(reduction.byComponent(perComponent.map(sumStrand)));
  // With no degree of freedom left, NumPy's nanvar gives NaN, and its var divides by 0.
  const isLikeNanvar = reduction.options.skipNaN && isFloat(element.scalar);
  const none = constant(0, 'f64');
  const variances = results.map((sum, i) => {
    const freedom = map('sub', [counts[i], parameter(ddof, 'f64')]);
    const divisor = isLikeNanvar
      ? select(map('lt', [none, freedom]), freedom, constant(NaN, 'f64'))
      : map('maximum', [freedom, none]);
    return map('div', [sum, broadcast(divisor, reduction.kept)]);
  });
  const dtype = over === undefined ? 'f64' : scalarOf(floatOf(element.dtype));
  return finished(
    reduction.result(withDType(element, dtype), root ? variances.map((each) => map('sqrt', [each])) : variances),
    over,
  );
}

export const nothingIn = (name: string): ShapeError =>
  new ShapeError(`${name} needs at least one element along the reduced axes`);

/** Minima, maxima or both, in one sweep. Of floats that a mask leaves none of, they are NaN: a lazy result cannot throw. */
export function extremesOf(
  reduction: Reduction,
  names: readonly ('min' | 'max')[],
  caller?: string,
): { results: Node[]; counts: Node[] } {
  const { element, parts, mask } = reduction.x;
  workingDType('minimum', element.dtype);
  if (reduction.length === 0 && !mask) throw nothingIn(caller ?? names.join(''));
  const strands: Strand[] = [];
  for (const name of names)
    strands.push(...reduction.byComponent(parts.map((part) => strand(name === 'min' ? 'minimum' : 'maximum', part))));
  const { results, counts } = reduction.runCounted(strands);
  if (!isFloat(element.scalar) || !reduction.maskAt(0, 1)) return { results, counts };
  const orNaN = (node: Node, i: number): Node => select(cast(counts[i], 'bool'), node, constant(NaN, node.type));
  return { results: results.map(orNaN), counts };
}

function extremesNow(x: Lazy, names: readonly ('min' | 'max')[], options?: unknown): unknown[] {
  const reduction = new Reduction(x, options);
  const { results, counts } = extremesOf(reduction, names);
  const { scalar, parts } = x.element;
  const anyElement = cast(cast(counts[0], 'bool'), scalar);
  const { data } = evaluate(
    reduction.result({ ...elementOf(scalar), parts: results.length + 1 }, [...results, anyElement]),
  ).view;
  const { where, skipNaN } = reduction.options;
  if (!data[results.length] && !(isFloat(scalar) && (where !== undefined || skipNaN))) throw nothingIn(names.join(''));
  return names.map((_, i) => valueOf(x.element, (part) => data[i * parts + part]));
}

function extreme(name: 'min' | 'max', x: Lazy, over: unknown): unknown {
  if (over === undefined && x.mask) return extremesNow(x, [name])[0];
  const reduction = new Reduction(x, over);
  return finished(reduction.result(x.element, extremesOf(reduction, [name]).results), over);
}

export function minmax(x: Lazy, options?: unknown): unknown {
  const [min, max] = extremesNow(x, ['min', 'max'], checkOptions(options, maskNames));
  return { min, max };
}

function truths(name: 'any' | 'all' | 'count', x: Lazy, over: unknown): unknown {
  const reduction = new Reduction(x, over);
  const strands = castTo(reduction.x, 'bool').parts.map((part) =>
    name === 'count' ? sumStrand(part) : strand(name === 'any' ? 'maximum' : 'minimum', part),
  );
  if (name === 'count' && over !== undefined && reduction.length >= 2 ** 31)
    throw new LimitError('a count of 2^31 or more does not fit i32: use sum');
  const dtype = name !== 'count' ? 'bool' : over === undefined ? 'f64' : 'i32';
  return finished(reduction.result(withDType(x.element, dtype), reduction.run(reduction.byComponent(strands))), over);
}

/** By public name. `over` is an axis or options, for a lazy result, or undefined for a value now. */
export const reductions = {
  sum: (x, over) => totals('sum', x, over),
  prod: (x, over) => totals('prod', x, over),
  mean,
  variance: (x, over) => spread(false, x, over),
  std: (x, over) => spread(true, x, over),
  min: (x, over) => extreme('min', x, over),
  max: (x, over) => extreme('max', x, over),
  any: (x, over) => truths('any', x, over),
  all: (x, over) => truths('all', x, over),
  count: (x, over) => truths('count', x, over),
} satisfies Record<string, (x: Lazy, over?: unknown) => unknown>;
