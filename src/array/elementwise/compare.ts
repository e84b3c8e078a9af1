/* Comparisons. Where promotion would round an integer, or a number would not fit one, they still give the true answer. */
import { extremes, isBig, type Raw } from '../../core/scalar.js';
import { castTo, checkTogether, commonDType } from './align.js';
import { choose, filledLike, operator } from './apply.js';
import { isWeak, toLazy, type Lazy } from '../lazy.js';
import { broadcastShapes } from '../checks.js';
import { goesWith, isPlainLazy } from './plain.js';

export type Comparison = 'lt' | 'le' | 'gt' | 'ge' | 'eq' | 'ne';

const mirrored: Readonly<Record<Comparison, Comparison>> = {
  lt: 'gt',
  le: 'ge',
  gt: 'lt',
  ge: 'le',
  eq: 'eq',
  ne: 'ne',
};

export const isComparison = (name: string): name is Comparison => Object.hasOwn(mirrored, name);

/** JavaScript compares numbers with bigints exactly. */
export function holds(op: Comparison, a: Raw, b: Raw): boolean {
  const equal = a <= b && a >= b;
  return { lt: a < b, le: a <= b, gt: a > b, ge: a >= b, eq: equal, ne: !equal }[op];
}

const operators = { lt: operator('lt'), le: operator('le'), eq: operator('eq'), ne: operator('ne') };

function promoted(op: Comparison, a: unknown, b: unknown): Lazy {
  return op === 'gt' || op === 'ge' ? promoted(mirrored[op], b, a) : operators[op](a, b);
}

/** Restates the bound as a whole number in the type of `x`, so that nothing is converted. */
function withBound(op: Comparison, x: Lazy, bound: Raw): Lazy {
  const [least, greatest] = extremes(x.element.scalar);
  if (!(bound >= least && bound <= greatest)) return filledLike(x, holds(op, least, bound));
  if (typeof bound === 'number' && !Number.isInteger(bound)) {
    if (op === 'eq' || op === 'ne') return filledLike(x, op === 'ne');
    return withBound(op === 'lt' || op === 'le' ? 'le' : 'gt', x, Math.floor(bound));
  }
  return promoted(op, x, x.element.kind === 'bool' ? bound > 0 : BigInt(bound));
}

/** `big` holds 64-bit integers, and `other` a type that shares no integer type with it. */
function beyondDoubles(op: Comparison, big: Lazy, other: Lazy): Lazy {
  const { dtype, scalar } = big.element;
  const asIntegers = promoted(op, big, castTo(other, dtype));
  if (other.element.kind === 'int') {
    const outside = dtype === 'u64' ? promoted('lt', other, 0n) : promoted('gt', other, BigInt(extremes(scalar)[1]));
    return choose(outside, holds(op, dtype === 'u64' ? 1 : -1, 0), asIntegers);
  }
  // Rounding keeps order, so only a tie between the doubles needs the integers. At the very top the cast saturates.
  const tie = choose(promoted('eq', other, Number(extremes(scalar)[1])), holds(op, 0, 1), asIntegers);
  return choose(promoted('eq', big, other), tie, promoted(op, big, other));
}

export function compare(op: Comparison, a: unknown, b: unknown): Lazy {
  if (isPlainLazy(a) && goesWith(a, b)) {
    if (typeof b !== 'object') return a.element.kind === 'float' ? promoted(op, a, b) : withBound(op, a, b);
    if (!isBig(a.element.dtype) && !isBig(b.element.dtype)) {
      // The mirrored comparison would name shapes that do not fit in the other order.
      if (op === 'gt' || op === 'ge') broadcastShapes(a.domain, b.domain);
      return promoted(op, a, b);
    }
  }
  if (isWeak(a) && !isWeak(b)) return compare(mirrored[op], b, a);
  checkTogether([a, b]);
  const x = toLazy(a);
  if (typeof b === 'number' || typeof b === 'bigint') {
    return x.element.kind === 'int' || x.element.kind === 'bool' ? withBound(op, x, b) : promoted(op, x, b);
  }
  if (!isWeak(b) && commonDType([x, b]) === 'f64' && x.element.frame.length + toLazy(b).element.frame.length === 0) {
    if (isBig(x.element.dtype)) return beyondDoubles(op, x, toLazy(b));
    if (isBig(toLazy(b).element.dtype)) return beyondDoubles(mirrored[op], toLazy(b), x);
  }
  return promoted(op, x, b);
}
