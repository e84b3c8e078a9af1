/*
 * `pipe` can infer through one signature only, so the overload ladders of the methods cannot be copied. These types do
 * their work in one: a lookup whose key is a distributive condition falls back on the constraint in generic code.
 */
import type { Refusal } from '../../types/operands.js';
import type { Family } from '../../types/index.js';
import type { Axis, DType, Elem, ElemOf, Rank, ScalarOf, WithScalar } from '../array/index.js';

export type { KeptOr, Like } from '../../types/operands.js';

/** The message if `Result` is one. It is intersected with a parameter's type. @category Signatures */
export type Unless<Result> = [Result] extends [infer Message extends string] ? Message : unknown;

/** The message if axis `A` is out of range for rank `N`. @category Signatures */
export type HasAxis<N extends Rank, A extends number> = {
  yes: unknown;
  no: `axis ${A} is out of range for rank ${N}`;
}[N extends unknown ? (number extends A ? 'yes' : [A] extends [Axis<N>] ? 'yes' : 'no') : never];

/** The message if the family `F` of operations, which takes the dtypes `Taken`, refuses `T`. @category Signatures */
export type Takes<F extends Family, Taken extends DType, T extends Elem> =
  Only<T, ElemOf<Taken>> | Refusal<F, ScalarOf<T>>;

/** `never` unless `T` can be one of `Allowed`. @category Signatures */
export type Only<T extends Elem, Allowed> = { yes: unknown; no: never }[T extends Allowed ? 'yes' : 'no'];

/** `T` with components of dtype `D`. @category Signatures */
export type Cast<T extends Elem, D extends DType> = { scalar: D; other: WithScalar<T, D> }[T extends DType
  ? 'scalar'
  : 'other'];

/** The element type of a test on `T`. @category Signatures */
export type Truth<T extends Elem> = Cast<T, 'bool'>;
