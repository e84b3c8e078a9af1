/* Questions about dtypes. */
import type { Complex, DType, Float, Int, Numeric, Signed, Unsigned } from '../../../types/index.js';
import type { CanCast, Operand, ResultType } from '../../../types/operands.js';
import { checkChoice } from '../../core/checks.js';
import { checkDType, kindOf, promote } from '../../core/dtype.js';
import { ArgumentError } from '../../core/errors.js';
import { commonDType } from '../elementwise/align.js';
import { scalarLazy } from '../lazy.js';
import { elementOf } from './element.js';

/**
 * The dtype that `add` gives for these dtypes, arrays and values. A number is a weak float, and a bigint a weak integer.
 *
 * @signature (...operands: (DType | Operand)[]): DType
 * @throws DTypeError for an unknown dtype; ArgumentError if there is no operand.
 * @example
 * ```ts
 * import { resultType, zeros } from 'ndfuse';
 * resultType('u8', zeros([2], 'i8')); // => 'i16'
 * resultType('f32', 2); // => 'f32'
 * ```
 * @category Element types
 */
export function resultType<const List extends readonly [DType | Operand, ...(DType | Operand)[]]>(
  ...operands: List
): ResultType<List>;
export function resultType(...operands: unknown[]): DType {
  if (operands.length === 0) throw new ArgumentError('resultType needs at least one dtype or operand');
  return commonDType(
    operands.map((each) => (typeof each === 'string' ? scalarLazy(0, elementOf(checkDType(each))) : each)),
  );
}

/**
 * Whether promotion takes `from` to `to`: NumPy's safe casting. As there, 64-bit integers pass for `f64`, which can
 * round them.
 *
 * @signature (from: DType, to: DType): boolean
 * @throws DTypeError for an unknown dtype.
 * @example
 * ```ts
 * import { canCast } from 'ndfuse';
 * [canCast('u8', 'i16'), canCast('i32', 'f32')]; // => [true, false]
 * ```
 * @category Element types
 */
export function canCast<From extends DType, To extends DType>(from: From, to: To): CanCast<From, To>;
export function canCast(from: unknown, to: unknown): boolean {
  return promote(checkDType(from), checkDType(to)) === to;
}

/** The dtypes of each kind, by the names of the array API standard. @category Element types */
export interface DTypeKinds {
  /** `bool` alone. */
  bool: 'bool';
  /** `i8` to `i64`. */
  'signed integer': Signed;
  /** `u8` to `u64`. */
  'unsigned integer': Unsigned;
  /** Both kinds of integer. */
  integral: Int;
  /** `f32` and `f64`. */
  'real floating': Float;
  /** `c64` and `c128`. */
  'complex floating': Complex;
  /** All but `bool`. */
  numeric: Numeric;
}

const kindTests: Readonly<Record<keyof DTypeKinds, (dtype: DType) => boolean>> = {
  bool: (dtype) => dtype === 'bool',
  'signed integer': (dtype) => dtype.startsWith('i'),
  'unsigned integer': (dtype) => dtype.startsWith('u'),
  integral: (dtype) => kindOf(dtype) === 'int',
  'real floating': (dtype) => kindOf(dtype) === 'float',
  'complex floating': (dtype) => kindOf(dtype) === 'complex',
  numeric: (dtype) => dtype !== 'bool',
};

/**
 * Whether a dtype is of a kind, or of one in a list: NumPy's `isdtype`. The kinds are the keys of `DTypeKinds`.
 * It narrows the type.
 *
 * @signature (dtype: DType, kind: string | string[]): boolean
 * @throws DTypeError for an unknown dtype; ArgumentError for an unknown kind.
 * @example
 * ```ts
 * import { isDTypeKind } from 'ndfuse';
 * isDTypeKind('u16', 'integral'); // => true
 * ```
 * @category Element types
 */
export function isDTypeKind<K extends keyof DTypeKinds>(dtype: DType, kind: K | readonly K[]): dtype is DTypeKinds[K];
export function isDTypeKind(given: unknown, kind: unknown): boolean {
  const dtype = checkDType(given);
  const known = Object.keys(kindTests) as (keyof DTypeKinds)[];
  const kinds = (Array.isArray(kind) ? kind : [kind]).map((each) => checkChoice(each, known, 'kind'));
  return kinds.some((each) => kindTests[each](dtype));
}
