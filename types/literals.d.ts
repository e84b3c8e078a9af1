import type { ComplexValue, DType, Elem, WithScalar } from './dtypes.js';
import type { Agree } from './extents.js';
import type { SameShape } from './shapes.js';
import type { TinyMatrix, TinyVector } from './tiny.js';

type Leaf = number | bigint | boolean | ComplexValue | TinyVector | TinyMatrix;

/** Values in JavaScript arrays, nested to any depth. */
export type NestedInput = Leaf | readonly NestedInput[];

/** A plain list as an operand, which counts as `array(list)`. */
export type List = readonly NestedInput[];

type CommonShape<Items, S> = Items extends readonly [infer First, ...infer Rest]
  ? NestedShape<First> extends infer Own extends unknown[]
    ? CommonShape<Rest, S extends unknown[] ? SameShape<S, Own> : false>
    : false
  : S;

type RowShape<A extends readonly unknown[]> = [A[number]] extends [Leaf]
  ? []
  : number extends A['length']
    ? NestedShape<A[number]>
    : [A[number]] extends [readonly Leaf[]]
      ? OneLength<A[number]['length']>
      : CommonShape<A, number[]>;

// Rows of values are the bulk of a literal, so their lengths are compared as one union and not one by one.
type OneLength<L, All = L> = (
  L extends L ? ([Agree<L, All>] extends [never] ? false : [All] extends [L] ? [L] : false) : never
) extends infer S
  ? false extends S
    ? false
    : S
  : never;

/** The shape of nested JavaScript arrays, or a message. */
export type NestedShape<A> = NestedInput extends A
  ? number[]
  : A extends readonly unknown[]
    ? RowShape<A> extends infer S extends unknown[]
      ? [A['length'], ...S]
      : 'the nested arrays are ragged: rows must have one length'
    : [];

type Leaves<A> = NestedInput extends A ? number : A extends readonly unknown[] ? Leaves<A[number]> : A;

/** The element type that JavaScript values have on their own. */
export type ElemOfValue<V> = [V] extends [never]
  ? 'f64'
  : [V] extends [boolean]
    ? 'bool'
    : [V] extends [bigint]
      ? 'i64'
      : [V] extends [TinyVector | TinyMatrix]
        ? WithScalar<V, V['dtype']>
        : [Extract<V, ComplexValue>] extends [never]
          ? 'f64'
          : 'c128';

/** The element type of nested JavaScript arrays, with components of dtype `D` if that is given. */
export type NestedElem<A, D extends Elem = never> = [D] extends [never]
  ? ElemOfValue<Leaves<A>>
  : ElemOfValue<Leaves<A>> extends infer T extends TinyVector | TinyMatrix
    ? D extends DType
      ? WithScalar<T, D>
      : D
    : D;

export {};
