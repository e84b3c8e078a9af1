/* Elementwise functions of several operands, none of which is the natural receiver of a method. */
import type { IfFitting, Seen } from '../../../types/gates.js';
import type { List } from '../../../types/literals.js';
import type {
  Broadcast,
  Complex,
  ComplexOf,
  ComplexValue,
  Dims,
  DType,
  Elem,
  ElemOf,
  ElemOfOperand,
  Expr,
  ExprOf,
  Extents,
  Float,
  Inexact,
  Input,
  Int,
  Ok,
  Operand,
  Rank,
  Real,
  Shaped,
  ShapeOfOperand,
  TinyMatrix,
  TinyVector,
  Value,
} from '../../../types/index.js';
import type { Binary, BroadcastAll, Where, Zipped } from '../../../types/operands.js';
import { ArgumentError, describe, LimitError, ShapeError } from '../../core/errors.js';
import { index } from '../../graph/node.js';
import { checkShape } from '../checks.js';
import { assemble, fromParts } from '../elements/components.js';
import { elementOf } from '../elements/element.js';
import { Lazy } from '../lazy.js';
import { apply, choose, mapByCallback } from './apply.js';

/**
 * `then` where the condition holds, and `otherwise` elsewhere. It is lazy. All three are broadcast, and both sides are
 * computed. The dtypes are promoted as in `add`.
 *
 * @signature (condition: Expr<'bool'> | boolean, then: Operand, otherwise: Operand): Expr
 * @throws DTypeError unless the condition is `bool`; ShapeError if the shapes do not broadcast.
 * @example
 * ```ts
 * import { array, where } from 'ndfuse';
 * const x = array([-1, 4]);
 * where(x.gt(0), x.sqrt(), 0).toArray(); // => [0, 2]
 * ```
 * @category Elementwise
 */
export function where<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  const Condition = never,
  const Then = never,
  const Otherwise = never,
  Extra = [],
>(
  condition: NoInfer<Expr<'bool', N, S>> | Seen<Condition>,
  then: Expr<T, N, S> | Seen<Then>,
  otherwise: NoInfer<Expr<T, N, S> | Expr<T, 0>> | Seen<Otherwise>,
  ...gate: IfFitting<
    [Condition, Then, Otherwise],
    [Expr<'bool', N, S>, Expr<T, N, S>, Expr<T, N, S> | Expr<T, 0>],
    Extra
  >
): Expr<T, N, S>;
export function where<
  T extends Inexact,
  N extends Rank,
  S extends Dims<N>,
  const Condition = never,
  const Then = never,
  const Otherwise = never,
  Extra = [],
>(
  condition: NoInfer<Expr<'bool', N, S>> | Seen<Condition>,
  then: Expr<T, N, S> | Seen<Then>,
  otherwise: number | Seen<Otherwise>,
  ...gate: IfFitting<[Condition, Then, Otherwise], [Expr<'bool', N, S>, Expr<T, N, S>, number], Extra>
): Expr<T, N, S>;
export function where<
  T extends Inexact,
  N extends Rank,
  S extends Dims<N>,
  const Condition = never,
  const Then = never,
  const Otherwise = never,
  Extra = [],
>(
  condition: NoInfer<Expr<'bool', N, S>> | Seen<Condition>,
  then: number | Seen<Then>,
  otherwise: Expr<T, N, S> | Seen<Otherwise>,
  ...gate: IfFitting<[Condition, Then, Otherwise], [Expr<'bool', N, S>, number, Expr<T, N, S>], Extra>
): Expr<T, N, S>;
export function where<
  T extends ElemOf<Int | Float | Complex>,
  N extends Rank,
  S extends Dims<N>,
  const Condition = never,
  const Then = never,
  const Otherwise = never,
  Extra = [],
>(
  condition: NoInfer<Expr<'bool', N, S>> | Seen<Condition>,
  then: Expr<T, N, S> | Seen<Then>,
  otherwise: bigint | Seen<Otherwise>,
  ...gate: IfFitting<[Condition, Then, Otherwise], [Expr<'bool', N, S>, Expr<T, N, S>, bigint], Extra>
): Expr<T, N, S>;
export function where<
  T extends ElemOf<Int | Float | Complex>,
  N extends Rank,
  S extends Dims<N>,
  const Condition = never,
  const Then = never,
  const Otherwise = never,
  Extra = [],
>(
  condition: NoInfer<Expr<'bool', N, S>> | Seen<Condition>,
  then: bigint | Seen<Then>,
  otherwise: Expr<T, N, S> | Seen<Otherwise>,
  ...gate: IfFitting<[Condition, Then, Otherwise], [Expr<'bool', N, S>, bigint, Expr<T, N, S>], Extra>
): Expr<T, N, S>;
export function where<
  N extends Rank,
  S extends Dims<N>,
  const Condition = never,
  const Then = never,
  const Otherwise = never,
  Extra = [],
>(
  condition: Expr<'bool', N, S> | Seen<Condition>,
  then: number | Seen<Then>,
  otherwise: number | Seen<Otherwise>,
  ...gate: IfFitting<[Condition, Then, Otherwise], [Expr<'bool', N, S>, number, number], Extra>
): Expr<'f64', N, S>;
export function where<
  T extends Elem,
  C extends Rank,
  Q extends Dims<C>,
  N extends Rank,
  S extends Dims<N>,
  M extends Rank,
  R extends Dims<M>,
  const Condition = never,
  const Then = never,
  const Otherwise = never,
  Extra = [],
>(
  condition: Expr<'bool', C, Q> | Seen<Condition>,
  then: Expr<T, N, S> | Seen<Then>,
  otherwise: Ok<BroadcastAll<Q, S, R>, Expr<NoInfer<T>, M, R>> | Seen<Otherwise>,
  ...gate: IfFitting<
    [Condition, Then, Otherwise],
    [Expr<'bool', C, Q>, Expr<T, N, S>, Ok<BroadcastAll<Q, S, R>, Expr<T, M, R>>],
    Extra
  >
): Shaped<T, BroadcastAll<Q, S, R>>;
export function where<
  T extends Inexact,
  C extends Rank,
  Q extends Dims<C>,
  N extends Rank,
  S extends Dims<N>,
  const Condition = never,
  const Then = never,
  const Otherwise = never,
  Extra = [],
>(
  condition: Expr<'bool', C, Q> | Seen<Condition>,
  then: Ok<Broadcast<Q, S>, Expr<T, N, S>> | Seen<Then>,
  otherwise: number | Seen<Otherwise>,
  ...gate: IfFitting<
    [Condition, Then, Otherwise],
    [Expr<'bool', C, Q>, Ok<Broadcast<Q, S>, Expr<T, N, S>>, number],
    Extra
  >
): Shaped<T, Broadcast<Q, S>>;
export function where<
  T extends Inexact,
  C extends Rank,
  Q extends Dims<C>,
  N extends Rank,
  S extends Dims<N>,
  const Condition = never,
  const Then = never,
  const Otherwise = never,
  Extra = [],
>(
  condition: Expr<'bool', C, Q> | Seen<Condition>,
  then: number | Seen<Then>,
  otherwise: Ok<Broadcast<Q, S>, Expr<T, N, S>> | Seen<Otherwise>,
  ...gate: IfFitting<
    [Condition, Then, Otherwise],
    [Expr<'bool', C, Q>, number, Ok<Broadcast<Q, S>, Expr<T, N, S>>],
    Extra
  >
): Shaped<T, Broadcast<Q, S>>;
export function where<C extends Expr<'bool'> | boolean, const A extends Operand | List, const B extends Operand | List>(
  condition: C,
  then: A,
  otherwise: Ok<Where<ShapeOfOperand<C>, ElemOfOperand<A>, ShapeOfOperand<A>, ElemOfOperand<B>, ShapeOfOperand<B>>, B>,
): ExprOf<Where<ShapeOfOperand<C>, ElemOfOperand<A>, ShapeOfOperand<A>, ElemOfOperand<B>, ShapeOfOperand<B>>>;
export function where(condition: unknown, then: unknown, otherwise: unknown): Expr {
  return choose(condition, then, otherwise);
}

type Pair<A, B> = Binary<'realMaths', ElemOfOperand<A>, ShapeOfOperand<A>, ElemOfOperand<B>, ShapeOfOperand<B>>;
type ComplexFrom<Result> = Result extends [infer T extends Elem, infer S] ? Shaped<ComplexOf<T>, S> : never;

/** `complex` and `polar`. */
export interface ComplexMaker {
  (first: number, second: number): ComplexValue;
  <T extends Float, N extends Rank, S extends Dims<N>>(
    first: Expr<T, N, S>,
    second: number | NoInfer<Expr<T, N, S>>,
  ): Expr<ComplexOf<T>, N, S>;
  <A extends Operand, B extends Operand>(first: A, second: Ok<Pair<A, B>, B>): ComplexFrom<Pair<A, B>>;
}

function complexMaker(
  ofNumbers: (a: number, b: number) => ComplexValue,
  ofArrays: (a: unknown, b: unknown) => Lazy,
): ComplexMaker;
function complexMaker(
  ofNumbers: (a: number, b: number) => ComplexValue,
  ofArrays: (a: unknown, b: unknown) => Lazy,
): (a: unknown, b: unknown) => unknown {
  return (a: unknown, b: unknown): Expr | ComplexValue =>
    typeof a === 'number' && typeof b === 'number' ? ofNumbers(a, b) : ofArrays(a, b);
}

/**
 * Complex numbers from their real and imaginary parts: a value for two numbers, and otherwise a lazy expression.
 *
 * @signature (re: number, im: number): ComplexValue
 * @signature (re: Operand, im: Operand): Expr<Complex>
 * @throws DTypeError for complex operands; ShapeError if the shapes do not broadcast.
 * @example
 * ```ts
 * import { array, complex } from 'ndfuse';
 * complex(array([3]), array([4])).abs().toArray(); // => [5]
 * ```
 * @category Elementwise
 */
export const complex: ComplexMaker = complexMaker((re, im) => ({ re, im }), fromParts);

/**
 * Complex numbers from their magnitude and angle: a value for two numbers, and otherwise a lazy expression.
 *
 * @signature (magnitude: number, angle: number): ComplexValue
 * @signature (magnitude: Operand, angle: Operand): Expr<Complex>
 * @throws DTypeError for complex operands; ShapeError if the shapes do not broadcast.
 * @example
 * ```ts
 * import { array, polar } from 'ndfuse';
 * polar(array([2]), 0).get(0); // => { re: 2, im: 0 }
 * ```
 * @category Elementwise
 */
export const polar: ComplexMaker = complexMaker(
  (radius, angle) => ({ re: radius * Math.cos(angle), im: radius * Math.sin(angle) }),
  (radius, angle) => {
    const [cos, sin] =
      typeof angle === 'number' ? [Math.cos(angle), Math.sin(angle)] : [apply('cos', angle), apply('sin', angle)];
    return fromParts(apply('mul', radius, cos), apply('mul', radius, sin));
  },
);

function checkComponents(components: unknown): unknown[] {
  if (!Array.isArray(components)) throw new ArgumentError(`expected a list of components, not ${describe(components)}`);
  return components;
}

/**
 * An expression of vectors, from one expression or number for each component. It is lazy and copies nothing.
 *
 * @signature (components: Operand[]): Expr<TinyVector>
 * @throws ShapeError if the shapes do not broadcast; DTypeError unless the components are scalars; ArgumentError if
 * there are none.
 * @example
 * ```ts
 * import { array, zip } from 'ndfuse';
 * zip([array([3, 0]), array([4, 1])]).norm().toArray(); // => [5, 1]
 * ```
 * @category Vectors and matrices
 */
export function zip<D extends DType, N extends Rank, S extends Dims<N>, const Rest extends readonly unknown[]>(
  components: readonly [Expr<D, N, S>, ...Rest] & NoInfer<readonly Expr<D, N, S>[]>,
): Expr<TinyVector<D, [unknown, ...Rest]['length']>, N, S>;
export function zip<D extends DType, N extends Rank, S extends Dims<N>>(
  components: Expr<D, N, S>[] & { readonly 0?: never },
): Expr<TinyVector<D>, N, S>;
export function zip<const List extends readonly Operand[]>(
  components: Ok<Zipped<List>, List>,
): Zipped<List> extends [infer D extends DType, infer S] ? Shaped<TinyVector<D, List['length']>, S> : never;
export function zip(components: unknown): Expr {
  const list = checkComponents(components);
  return assemble(list, [list.length]);
}

/**
 * An expression of matrices, from the rows of their components. It is lazy and copies nothing.
 *
 * @signature <D extends DType, N, S>(rows: (Expr<D, N, S> | number)[][]): Expr<TinyMatrix<D>, N, S>
 * @throws ShapeError if the rows differ in length; otherwise as `zip`.
 * @example
 * ```ts
 * import { array, zipMatrix } from 'ndfuse';
 * const [c, s] = [array([0.6]), array([0.8])];
 * zipMatrix([[c, s.neg()], [s, c]]).get(0).toArray(); // => [[0.6, -0.8], [0.8, 0.6]]
 * ```
 * @category Vectors and matrices
 */
export function zipMatrix<
  D extends DType,
  N extends Rank,
  S extends Dims<N>,
  const Rows extends readonly (readonly unknown[])[],
>(
  rows: Rows & readonly (readonly (Expr<D, N, S> | number)[])[],
): Expr<TinyMatrix<D, Rows['length'], Rows[number]['length']>, N, S>;
export function zipMatrix(given: unknown): Expr {
  const rows = checkComponents(given).map(checkComponents);
  if (rows.some(({ length }) => length !== rows[0].length))
    throw new ShapeError('the nested arrays are ragged: rows must have one length');
  return assemble(rows.flat(), [rows.length, rows[0]?.length ?? 0]);
}

/**
 * `Expr.map` for several operands: a plain JavaScript function of their elements, which are broadcast.
 *
 * @signature <U extends Real>(operands: Expr[], callback: (...values: Value<Elem>[]) => Input<U>, dtype: U): Expr<U>
 * @throws ShapeError if the shapes do not broadcast; DTypeError when it runs, for a result that `dtype` cannot hold.
 * @example
 * ```ts
 * import { array, mapElements } from 'ndfuse';
 * mapElements([array([12]), array([18])], (a, b) => Math.max(a, b), 'i32').toArray(); // => [18]
 * ```
 * @category Elementwise
 */
export function mapElements<const List extends readonly Expr[], U extends Real>(
  operands: Ok<Zipped<{ [K in keyof List]: Shaped<'f64', ShapeOfOperand<List[K]>> }>, List>,
  callback: (...values: { -readonly [K in keyof List]: Value<List[K]['dtype']> }) => NoInfer<Input<U>>,
  dtype: U,
): Zipped<{ [K in keyof List]: Shaped<'f64', ShapeOfOperand<List[K]>> }> extends [unknown, infer S]
  ? Shaped<U, S>
  : never;
export function mapElements(operands: unknown, callback: unknown, dtype: unknown): Expr {
  return mapByCallback(checkComponents(operands), callback, dtype);
}

/**
 * The coordinate along each axis of a shape, as lazy expressions that take no memory: Blitz++'s index placeholders.
 *
 * @signature (shape: Extents): Expr<'i32'>[]
 * @throws ShapeError unless the extents are whole numbers from 0 up; LimitError for an axis longer than 2^31.
 * @example
 * ```ts
 * import { indices } from 'ndfuse';
 * const [i, j] = indices([2, 3]);
 * i.mul(10n).add(j).toArray(); // => [[0, 1, 2], [10, 11, 12]]
 * ```
 * @category Make
 */
export function indices<N extends Rank, S extends Dims<N>>(
  shape: TinyVector<Real, N, S>,
): { [K in keyof S]: Expr<'i32', N, S> } & Expr<'i32', N, S>[];
export function indices<const S extends number[]>(shape: Extents<S>): { [K in keyof S]: Shaped<'i32', S> };
export function indices(extents: unknown): readonly Expr[] {
  const shape = checkShape(extents);
  if (shape.some((extent) => extent > 2 ** 31)) throw new LimitError('a position of 2^31 or more does not fit i32');
  return shape.map((_, axis) => new Lazy(elementOf('i32'), shape, [index(shape, axis)]));
}
