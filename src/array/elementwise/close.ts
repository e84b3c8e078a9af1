/* Comparisons of whole arrays, and with a tolerance. */
import type { Allowed, IfFitting, Seen } from '../../../types/gates.js';
import type { Dims, DType, Expr, ExprOf, Ok, Operand, Rank } from '../../../types/index.js';
import type { List } from '../../../types/literals.js';
import type { Compared } from '../../../types/operands.js';
import { checkFlag, checkOptions } from '../../core/checks.js';
import { isWholeType } from '../../core/dtype.js';
import { ArgumentError, describe } from '../../core/errors.js';
import { sameShape } from '../../core/view.js';
import { componentsIn, total } from '../elements/components.js';
import { dense } from '../indexing/selection.js';
import { isWeak, toLazy, type Lazy } from '../lazy.js';
import { reductions } from '../reductions/reduce.js';
import { castTo, checkTogether, commonDType, operandIn } from './align.js';
import { apply } from './apply.js';
import { compare } from './compare.js';

/** How near two numbers must be: `|a - b| <= atol + rtol · |b|`. @category Compare */
export interface CloseOptions {
  /** The relative tolerance, 1e-5 by default. */
  readonly rtol?: number;
  /** The absolute tolerance, 1e-8 by default. Set it to 0 for numbers that are small themselves. */
  readonly atol?: number;
  /** Whether NaN matches NaN, which by default it does not. */
  readonly equalNaN?: boolean;
}

function checkTolerance(value: unknown, name: string): number {
  if (typeof value === 'number' && value >= 0) return value;
  throw new ArgumentError(`${name} must be a number from 0 up, not ${describe(value)}`);
}

/** The difference of integers could wrap. */
function inexact(operand: unknown): unknown {
  if (isWeak(operand)) return typeof operand === 'bigint' ? Number(operand) : operand;
  const x = toLazy(operand);
  return isWholeType(x.element.dtype) ? castTo(x, 'f64') : x;
}

const orBothNaN = (matches: Lazy, a: unknown, b: unknown, equalNaN: unknown): Lazy =>
  checkFlag(equalNaN, 'equalNaN') ? apply('or', matches, apply('and', apply('isNaN', a), apply('isNaN', b))) : matches;

function closeness(first: unknown, second: unknown, options: unknown): Lazy {
  const { rtol = 1e-5, atol = 1e-8, equalNaN } = checkOptions(options, ['rtol', 'atol', 'equalNaN']);
  checkTogether([first, second]);
  const operands = [inexact(first), inexact(second)];
  const [a, b] = operands.map((operand) => operandIn(operand, commonDType(operands)));
  const limit = apply('add', apply('mul', apply('abs', b), checkTolerance(rtol, 'rtol')), checkTolerance(atol, 'atol'));
  const isNear = apply('and', compare('le', apply('abs', apply('sub', a, b)), limit), apply('isFinite', b));
  return orBothNaN(apply('or', isNear, compare('eq', a, b)), a, b, equalNaN);
}

const holdsEverywhere = (x: Lazy): boolean => reductions.all(total(componentsIn(x), 'minimum'), undefined) === true;

/**
 * Where `a` is within a tolerance of `b`. An infinity is close only to itself. It is lazy.
 *
 * @signature (a: Operand, b: Operand, options?: CloseOptions): Expr<'bool'>
 * @throws ShapeError if the shapes do not broadcast; ArgumentError for a negative tolerance.
 * @example
 * ```ts
 * import { array, isClose } from 'ndfuse';
 * isClose(array([0.1 + 0.2, 0.31]), 0.3).toArray(); // => [true, false]
 * ```
 * @category Compare
 */
export function isClose<N extends Rank, S extends Dims<N>, const A = never, const B = never, Extra = []>(
  a: Expr<DType, N, S> | Seen<A>,
  b: NoInfer<Expr<DType, N, S>> | number | Seen<B>,
  options?: CloseOptions,
  ...gate: IfFitting<[A, B], [Expr<DType, N, S>, Expr<DType, N, S> | number], Extra>
): Expr<'bool', N, S>;
export function isClose<const A extends Operand | List, const B extends Operand | List>(
  a: A,
  b: Ok<Compared<A, B>, B>,
  options?: CloseOptions,
): ExprOf<Compared<A, B>>;
export function isClose(a: unknown, b: unknown, options?: unknown): unknown {
  return closeness(a, b, options);
}

/**
 * Whether `isClose` holds for every element, found in one sweep. The operands are broadcast, as in NumPy.
 *
 * @signature (a: Operand, b: Operand, options?: CloseOptions): boolean
 * @throws ShapeError if the shapes do not broadcast; ArgumentError for a negative tolerance.
 * @example
 * ```ts
 * import { allClose, array } from 'ndfuse';
 * allClose(array([2, 3]).sqrt().square(), [2, 3], { rtol: 1e-12 }); // => true
 * ```
 * @category Compare
 */
export function allClose<const A extends Operand | List, const B extends Operand | List, Now = unknown>(
  a: A,
  b: Allowed<Compared<A, B>, B, Now>,
  options?: CloseOptions,
): boolean;
export function allClose(a: unknown, b: unknown, options?: unknown): boolean {
  return holdsEverywhere(closeness(a, b, options));
}

/**
 * Whether two arrays have the same shape and equal elements. The dtypes may differ, and nothing is broadcast.
 *
 * @signature (a: Operand, b: Operand, options?: { equalNaN?: boolean }): boolean
 * @param options - With `equalNaN`, NaN equals NaN.
 * @throws DTypeError for anything but an array, an expression, a list or a value.
 * @example
 * ```ts
 * import { array, arrayEqual } from 'ndfuse';
 * arrayEqual(array([1, 2], 'u8'), [1, 2]); // => true
 * arrayEqual(array([1, 1]), [1]); // => false
 * ```
 * @category Compare
 */
export function arrayEqual(a: Operand | List, b: Operand | List, options?: { readonly equalNaN?: boolean }): boolean {
  const { equalNaN } = checkOptions(options, ['equalNaN']);
  const [x, y] = [dense(a), dense(b)];
  if (!sameShape(x.domain, y.domain) || !sameShape(x.element.frame, y.element.frame)) return false;
  return holdsEverywhere(orBothNaN(compare('eq', x, y), x, y, equalNaN));
}
