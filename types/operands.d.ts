// The type-level twin of src/array/elementwise/: what an operation on any mix of operands gives.
import type { NestedElem, NestedShape } from './literals.js';
import type {
  Complex,
  ComplexOf,
  ComplexValue,
  DType,
  Elem,
  Float,
  FloatOf,
  Int,
  Promote,
  Real,
  ScalarOf,
  ShowElem,
  WithScalar,
} from './dtypes.js';
import type { Expr, NdArray } from './expr.js';
import type { Broadcast, BroadcastTo, Dims, OfRank, Rank } from './shapes.js';
import type { StorableTable } from './tables.js';
import type { TinyMatrix, TinyVector } from './tiny.js';

/**
 * What elementwise operations take. A number is a weak float, and a bigint a weak integer.
 *
 * @category Arrays and expressions
 */
export type Operand = Expr | number | bigint | boolean | ComplexValue | TinyVector | TinyMatrix;

/** JavaScript values, which take their dtype from the array beside them. */
export type Weak = 'number' | 'bigint' | 'complex';

/** The element type of an operand. @category Result dtypes */
export type ElemOfOperand<O> = O extends { readonly rank: number; readonly dtype: infer T }
  ? T
  : O extends number
    ? 'number'
    : O extends bigint
      ? 'bigint'
      : O extends boolean
        ? 'bool'
        : O extends TinyVector | TinyMatrix
          ? WithScalar<O, O['dtype']>
          : O extends readonly unknown[]
            ? ListElem<O>
            : 'complex';

/** The shape of an operand. @category Result shapes */
export type ShapeOfOperand<O> = O extends { readonly shape: readonly [...infer S] }
  ? S
  : O extends readonly unknown[]
    ? ListShape<O>
    : [];
type ListShape<O> = unknown extends O ? never : NestedShape<O> extends infer S extends unknown[] ? S : number[];
type ListElem<O> = unknown extends O ? never : NestedElem<O>;

/** `X`, which hovers then show in the place of the alias that wraps it. */
export type Plain<X> = [X][0];

/** The expression of element `T` and shape `S`. @category Result expressions */
export type Shaped<T extends Elem, S> = S extends unknown[] ? Expr<T, S['length'], OfRank<S, S['length']>> : never;
/** The array of element `T` and shape `S`. @category Result expressions */
export type ShapedArray<T extends Elem, S> = S extends unknown[]
  ? NdArray<T, S['length'], OfRank<S, S['length']>>
  : never;

/** An array if `X` is one, and otherwise an expression. @category Signatures */
export type Like<X, T extends Elem, N extends Rank, S extends Dims<N>> = X extends { readonly isWritable: boolean }
  ? NdArray<T, N, S>
  : Expr<T, N, S>;

/** `Like`, with the rank that follows from the shape. */
export type ShapedLike<X, T extends Elem, S> = S extends unknown[]
  ? Like<X, T, S['length'], OfRank<S, S['length']>>
  : never;

/** `T` if it is one of `Kept`, and otherwise `Changed`. @category Signatures */
export type KeptOr<T extends Elem, Kept, Changed extends Elem> = { kept: T; changed: Changed }[T extends Kept
  ? 'kept'
  : 'changed'];

/** The dtype that a weak value has on its own. */
export type Strong<T> = T extends 'number'
  ? 'f64'
  : T extends 'bigint'
    ? 'i64'
    : T extends 'complex'
      ? 'c128'
      : Extract<T, Elem>;

/** The dtypes that each family of operations takes. */
interface Takes {
  arithmetic: DType;
  subtraction: Exclude<DType, 'bool'>;
  power: DType;
  division: DType;
  ordered: Real;
  remainder: Real;
  realMaths: Real;
  equality: DType;
  comparison: Real;
  bitwise: Int | 'bool';
  shift: Int | 'bool';
}

/** The families of elementwise operations, by how they are typed. @category Result expressions */
export type Family = keyof Takes;

/** The dtype that a family gives for operands promoted to `D`. @category Result dtypes */
export type Gives<F extends Family, D extends DType> = F extends 'division' | 'realMaths'
  ? FloatOf<D>
  : F extends 'equality' | 'comparison'
    ? 'bool'
    : F extends 'power' | 'remainder' | 'shift'
      ? D extends 'bool'
        ? 'i8'
        : D
      : D;

type WithWeak<F, D extends DType, W> = W extends 'complex'
  ? ComplexOf<D>
  : [W, F] extends ['bigint', unknown] | [unknown, 'bitwise' | 'shift']
    ? D extends 'bool'
      ? 'i64'
      : D
    : FloatOf<D>;

type Common<F, A, B> = A extends Elem
  ? B extends Elem
    ? Promote<ScalarOf<A>, ScalarOf<B>>
    : WithWeak<F, ScalarOf<A>, B>
  : B extends Elem
    ? WithWeak<F, ScalarOf<B>, A>
    : WithWeak<F, [A, F] extends ['number', 'bitwise' | 'shift'] ? 'i64' : ScalarOf<Strong<A>>, B>;

/** Whichever of the two is a vector or matrix; `never` if both are, and differ. */
type Frame<A, B> = A extends DType | Weak
  ? B extends Weak
    ? 'f64'
    : B
  : B extends DType | Weak
    ? A
    : WithScalar<Extract<A, Elem>, DType> extends WithScalar<Extract<B, Elem>, DType>
      ? A
      : WithScalar<Extract<B, Elem>, DType> extends WithScalar<Extract<A, Elem>, DType>
        ? B
        : never;

/** Why an operation refuses a dtype. @category Compile-time checks */
export type Refusal<F extends Family, D extends DType> = F extends 'bitwise' | 'shift'
  ? `bitwise operations need integers or bool, not ${D}`
  : F extends 'subtraction'
    ? 'cannot subtract or negate bool: use xor, not, or a cast'
    : `this operation needs real numbers, not ${D}`;

/** `[element]` of a binary operation, or a message. A union is refused only if all of its members are. */
export type BinaryElem<F extends Family, A, B> = [Frame<A, B>] extends [never]
  ? `cannot combine elements ${ShowElem<A>} and ${ShowElem<B>}`
  : Common<F, A, B> extends infer D extends DType
    ? [D & Takes[F]] extends [never]
      ? Refusal<F, D>
      : [WithScalar<Extract<Frame<A, B>, Elem>, Gives<F, Extract<D, Takes[F]>>>]
    : never;

/** `[element, shape]` of a binary operation on `[element, shape]` pairs, or a message. */
export type Binary<F extends Family, A, SA, B, SB> =
  BinaryElem<F, A, B> extends infer E
    ? E extends [infer T]
      ? Broadcast<SA, SB> extends infer S
        ? S extends string
          ? S
          : [T, S]
        : never
      : E
    : never;

/** `Binary` of an expression of element `T` and shape `S` with an operand. @category Result expressions */
export type With<F extends Family, T, S, O> = Binary<F, T, S, ElemOfOperand<O>, ShapeOfOperand<O>>;

/** `With`, continued from an earlier result. @category Result expressions */
export type ThenWith<F extends Family, Result, O> = Result extends [infer T, infer S] ? With<F, T, S, O> : Result;

/** The expression for an `[element, shape]` pair. @category Result expressions */
export type ExprOf<Result> = Result extends [infer T, infer S] ? Shaped<Strong<T>, S> : never;

/** `[element, shape]` of `where`, or a message. */
export type Where<SC, A, SA, B, SB> =
  Binary<'arithmetic', A, SA, B, SB> extends infer R
    ? R extends [infer T, infer S]
      ? Broadcast<SC, S> extends infer All
        ? All extends string
          ? All
          : [T, All]
        : never
      : R
    : never;

/** The shape that three broadcast to, or a message. */
export type BroadcastAll<C, A, B> = Broadcast<A, B> extends infer S ? (S extends string ? S : Broadcast<C, S>) : never;

type ZipRest<Result, List> = List extends readonly [infer Next, ...infer Rest]
  ? ZipRest<ThenWith<'arithmetic', Result, Next>, Rest>
  : Result;

/** `[element, shape]` that a list of operands promote and broadcast to, or a message. */
export type Zipped<List> = List extends readonly [infer First, ...infer Rest]
  ? ZipRest<[ElemOfOperand<First>, ShapeOfOperand<First>], Rest> extends infer Result
    ? Result extends [infer T, infer S]
      ? [Strong<T>, S]
      : Result
    : never
  : List extends readonly (infer Each)[]
    ? [Strong<ElemOfOperand<Each>>, ShapeOfOperand<Each>]
    : never;

/** The operands as scalars, with the weak ones last. */
type Scalars<List, Strong extends unknown[] = [], Weak extends unknown[] = []> = List extends readonly [
  infer First,
  ...infer Rest,
]
  ? [First] extends [DType]
    ? Scalars<Rest, [...Strong, Expr<First, 0>], Weak>
    : [First] extends [{ readonly dtype: infer T extends Expr['dtype'] }]
      ? Scalars<Rest, [...Strong, Expr<ScalarOf<T>, 0>], Weak>
      : Scalars<Rest, Strong, [...Weak, First]>
  : List extends readonly []
    ? [...Strong, ...Weak]
    : Expr<DType, 0>[];

/** What `resultType` gives. */
export type ResultType<List> = Zipped<Scalars<List>> extends [infer D extends DType, unknown] ? D : DType;

/** What `canCast` gives. */
export type CanCast<From extends DType, To extends DType> = From extends unknown
  ? To extends unknown
    ? Promote<From, To> extends To
      ? true
      : false
    : never
  : never;

/** `[element, shape]` of a comparison of two operands, or a message. */
export type Compared<A, B> = Binary<
  'equality',
  ElemOfOperand<A>,
  ShapeOfOperand<A>,
  ElemOfOperand<B>,
  ShapeOfOperand<B>
>;

type CanStoreElem<T extends Elem, O, E = ElemOfOperand<O>> = O extends number
  ? [ScalarOf<T> & (Float | Complex)] extends [never]
    ? `${O}` extends `${string}.${string}` | `${string}e-${string}`
      ? `cannot store ${O} in ${ScalarOf<T>}: it is not a whole number`
      : true
    : true
  : O extends bigint
    ? true
    : [T extends DType ? Extract<E, DType | Weak> : Frame<T, E>] extends [never]
      ? `cannot store ${ShowElem<E>} in ${ShowElem<T>}`
      : [ScalarOf<Strong<E>> & StorableTable[ScalarOf<T>]] extends [never]
        ? `cannot store ${ScalarOf<Strong<E>>} in ${ScalarOf<T>}: use cast('${ScalarOf<T>}')`
        : true;

/**
 * The message if operand `O` cannot be assigned to an array of element `T` and shape `S`.
 *
 * @category Compile-time checks
 */
export type CanStore<T extends Elem, S, O> =
  CanStoreElem<T, O> extends infer Problem extends string ? Problem : BroadcastTo<ShapeOfOperand<O>, S>;

export {};
