import type { DType, Expr, Promote, ScalarValue } from '../../../types/index.js';
import type { Allowed } from '../../../types/gates.js';
import type { EqualLengths } from '../../../types/shapes.js';
import { DTypeError, ShapeError } from '../../core/errors.js';
import { dot as dotOfElements } from '../elements/components.js';
import { castTo } from '../elementwise/align.js';
import { apply } from '../elementwise/apply.js';
import { dense } from '../indexing/selection.js';
import { rankOf, toLazy, type Lazy } from '../lazy.js';
import { valueNow } from '../run/run.js';
import { reductions } from './reduce.js';

const notLines = 'dot needs rank 1, or vector elements: use matmul(a, b) for matrices';

function dotOfLines(first: unknown, second: unknown): Lazy {
  const lines = [dense(first), dense(second)];
  for (const { element, domain } of lines) {
    if (element.frame.length > 0) throw new DTypeError(`this dot product needs scalar elements, not ${element.name}`);
    if (domain.length !== 1) throw new ShapeError(notLines);
  }
  const [[n], [m]] = lines.map(({ domain }) => domain);
  if (n !== m) throw new ShapeError(`lengths ${n} and ${m} must be equal`);
  const products = apply('mul', lines[0], lines[1]);
  return castTo(toLazy(reductions.sum(products, {})), products.element.dtype);
}

const holdsScalars = (x: Lazy): boolean => x.element.frame.length === 0;

/** Of each pair of vector elements, or of two arrays of rank 1. */
export function lazyDot(a: Lazy, b: unknown): Lazy {
  if (!holdsScalars(a)) return dotOfElements(a, b);
  if (rankOf(a) !== 1) throw new DTypeError(notLines);
  return dotOfLines(a, b);
}

/** As with `sum`, a single result is a value. */
export const dotMethod = (a: Lazy, b: unknown): unknown => (holdsScalars(a) ? valueNow(lazyDot(a, b)) : lazyDot(a, b));

/**
 * The sum of the products of two arrays of rank 1, computed now in one sweep. As in NumPy, nothing is conjugated, and
 * integers wrap in their promoted dtype. Floats add in float64.
 *
 * @signature <T extends DType, U extends DType>(a: Expr<T, 1>, b: Expr<U, 1>): ScalarValue<Promote<T, U>>
 * @throws ShapeError unless both have rank 1 and one length; DTypeError unless the elements are scalars.
 * @example
 * ```ts
 * import { array, dot } from 'ndfuse';
 * dot(array([1, 2, 3]), array([4, 5, 6])); // => 32
 * ```
 * @category Linear algebra
 */
export function dot<T extends DType, U extends DType, E extends number, F extends number, Now = unknown>(
  a: Expr<T, 1, [E]>,
  b: Allowed<EqualLengths<E, F, Now>, Expr<U, 1, [F]>, Now>,
): ScalarValue<Promote<T, U>>;
export function dot(a: unknown, b: unknown): unknown {
  return valueNow(dotOfLines(a, b));
}
