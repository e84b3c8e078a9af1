// A shape function gives a tuple of extents, or a message. An unknown extent is `number`, an unknown rank `number[]`.
import type { Add, Size } from './arithmetic.js';
import type { Real } from './dtypes.js';
import type { Agree, Is, Meet, ShowExtent } from './extents.js';
import type { AxisTable, DecTable, DimsTable, IncTable } from './tables.js';
import type { TinyVector } from './tiny.js';

/** A number of axes. @category Shapes */
export type Rank = number;
/** Any shape or index of rank `N`. @category Shapes */
export type Dims<N extends Rank> = DimsTable[N];
/** The axes of rank `N`, from `-N` to `N - 1`. @category Shapes */
export type Axis<N extends Rank> = AxisTable[N];
/** `N - 1`. @category Shapes */
export type Dec<N extends Rank> = DecTable[N];
/** `N + 1`. @category Shapes */
export type Inc<N extends Rank> = IncTable[N];

/**
 * One number for each of `N` axes, as a tuple or a vector. The length of a plain list is checked at run time.
 *
 * @category Shapes
 */
export type Position<N extends Rank> =
  Readonly<Dims<N>> | TinyVector<Real, N> | (readonly number[] & { readonly 0?: never; readonly kind?: never });
/** One number for all axes, or one for each. @category Shapes */
export type PerAxis<N extends Rank> = number | Position<N>;

/** A parameter of type `PerAxis<N>`, whose error says how many numbers it takes. */
export type CheckedPerAxis<N extends Rank, What extends string> = What extends unknown
  ? NoInfer<`${What} needs ${N} entries for rank ${N}, or one number`> | NoInfer<PerAxis<N>>
  : never;

/**
 * `S` as a shape of rank `N`. `Extract` alone stays unresolved for a tuple of type parameters. While `S` itself is
 * unresolved, `Known` is `unknown` to the compiler, so that the result counts as that `Extract`.
 *
 * @category Result shapes
 */
export type OfRank<S, N extends Rank> = S extends infer Known
  ? unknown extends Known
    ? Extract<S, Dims<N>>
    : Known extends unknown[]
      ? Known
      : never
  : never;

// Without `infer`, a result that is unresolved in generic code could let a wrong argument through.
/** A parameter of type `X`, or the message in its place when `Result` is one. @category Compile-time checks */
export type Ok<Result, X> = [Result] extends [infer Message extends string] ? Message : X;

/** An axis parameter: literals are checked against the rank. @category Shapes */
export type CheckedAxis<A extends number, N extends Rank> = number extends A
  ? A
  : (A & Axis<N>) | `axis ${A} is out of range for rank ${N}`;

type Join<S> = S extends readonly [infer E, ...infer Rest]
  ? `${ShowExtent<E>}${Rest extends [] ? '' : ', '}${Join<Rest>}`
  : '';
/** How messages write a shape. @category Compile-time checks */
export type ShowShape<S> = `[${Join<S>}]`;

/** Whether the rank of any of these shapes is unknown. @category Compile-time checks */
export type UnknownRank<S> = S extends { length: infer N } ? (number extends N ? true : never) : never;

type Stretch<X, Y, When> = Is<X, 1, When> extends true ? [Y] : Is<Y, 1, When> extends true ? [X] : Meet<X, Y, When>;

type BroadcastFromEnd<A, B, Out extends unknown[]> = A extends [...infer RestA, infer X]
  ? B extends [...infer RestB, infer Y]
    ? Stretch<X, Y, A> extends [infer E]
      ? BroadcastFromEnd<RestA, RestB, [E, ...Out]>
      : false
    : [...A, ...Out]
  : [...Extract<B, unknown[]>, ...Out];

/** The shape of an elementwise operation on shapes `A` and `B`. @category Result shapes */
export type Broadcast<A, B> = B extends []
  ? A
  : true extends UnknownRank<A | B>
    ? number[]
    : BroadcastFromEnd<A, B, []> extends infer S
      ? S extends false
        ? `cannot broadcast ${ShowShape<A>} with ${ShowShape<B>}`
        : S
      : never;

type MayStretch<X, Y, When> = Meet<X, Y, When> extends false ? (1 extends X ? true : false) : true;

type Stretches<From, To> = From extends [...infer RestFrom, infer X]
  ? To extends [...infer RestTo, infer Y]
    ? (Is<X, 1, From> extends true ? true : MayStretch<X, Y, From>) extends false
      ? false
      : Stretches<RestFrom, RestTo>
    : false
  : true;

/** `To`, if shape `From` can be broadcast to it. @category Result shapes */
export type BroadcastTo<From, To> = true extends UnknownRank<From | To> | Stretches<From, To>
  ? To
  : `cannot broadcast ${ShowShape<From>} to ${ShowShape<To>}`;

/** All extents unknown. */
export type Blur<S> = { -readonly [K in keyof S]: number };

type Negative<Rest extends unknown[]> = `-${Rest['length']}` extends `${infer A extends number}` ? A : never;

/** Replaces the extents of the axes `A`, which may be negative, by the list `With`. */
type Splice<S, A, With extends unknown[], Seen extends unknown[] = [], Out extends unknown[] = []> = S extends [
  infer E,
  ...infer Rest,
]
  ? Splice<
      Rest,
      A,
      With,
      [...Seen, E],
      [...Out, ...([Extract<Seen['length'] | Negative<S>, A>] extends [never] ? [E] : With)]
    >
  : Out;

type IsExact<A, All = A> = number extends A ? false : A extends A ? ([All] extends [A] ? true : false) : never;

/** `S` without axis `A`. @category Result shapes */
export type DropAxis<S, A> =
  IsExact<A> extends true
    ? true extends UnknownRank<S>
      ? number[]
      : Splice<S, A, []>
    : S extends [unknown, ...infer Rest]
      ? Blur<Rest>
      : number[];

/** `S` with extent `E` along axis `A`. @category Result shapes */
export type SetAxis<S, A, E> =
  true extends UnknownRank<S> ? number[] : IsExact<A> extends true ? Splice<S, A, [E]> : Blur<S>;

/** `S` with the axes `R` in the place of axis `A`. @category Result shapes */
export type Taken<S, A, R extends unknown[]> =
  true extends UnknownRank<S | R>
    ? number[]
    : IsExact<A> extends true
      ? Splice<S, A, R>
      : Blur<[...Extract<DropAxis<S, number>, unknown[]>, ...R]>;

/** The extent of `S` along axis `A`. @category Result shapes */
export type ExtentAt<S, A, Seen extends unknown[] = []> =
  IsExact<A> extends false
    ? number
    : S extends [infer E extends number, ...infer Rest]
      ? A extends Seen['length'] | Negative<S>
        ? E
        : ExtentAt<Rest, A, [...Seen, E]>
      : number;

type InsertBefore<S, A, E, Seen extends unknown[] = []> = A extends
  Seen['length'] | Negative<[0, ...Extract<S, unknown[]>]>
  ? [...Seen, E, ...Extract<S, unknown[]>]
  : S extends [infer First, ...infer Rest]
    ? InsertBefore<Rest, A, E, [...Seen, First]>
    : never;

/** `S` with a new axis of extent `E`, which is axis `A` of the result. @category Result shapes */
export type InsertAxis<S, A, E> =
  true extends UnknownRank<S>
    ? number[]
    : IsExact<A> extends true
      ? InsertBefore<S, A, E>
      : Blur<[E, ...Extract<S, unknown[]>]>;

/** Axis `A` counted from the front, or `never` if it is out of range. */
export type Forwards<S, A, Seen extends unknown[] = []> = S extends [unknown, ...infer Rest]
  ? A extends Seen['length'] | Negative<S>
    ? Seen['length']
    : Forwards<Rest, A, [...Seen, 0]>
  : never;

/** The message for the first of `Axes` that is out of range or repeated, or `true`. */
export type CheckAxes<S extends unknown[], Axes, Seen = never> = Axes extends readonly [
  infer A extends number,
  ...infer Rest,
]
  ? IsExact<A> extends false
    ? CheckAxes<S, Rest, Seen>
    : [Forwards<S, A>] extends [never]
      ? `axis ${A} is out of range for rank ${S['length']}`
      : Forwards<S, A> extends Seen
        ? `axis ${A} is repeated`
        : CheckAxes<S, Rest, Seen | Forwards<S, A>>
  : true;

type DropAny<S, Axes> = Axes extends readonly [unknown, ...infer Rest]
  ? DropAny<DropAxis<S, number>, Rest>
  : Axes extends readonly []
    ? S
    : number[];

/** The shape after reducing `Axes`, a list, or all of them for `undefined`. @category Result shapes */
export type Reduce<S extends unknown[], Axes, Keep> = boolean extends Keep
  ? number[]
  : Axes extends readonly unknown[]
    ? true extends UnknownRank<S>
      ? number[]
      : CheckAxes<S, Axes> extends infer Problem extends string
        ? Problem
        : number extends Axes[number]
          ? Keep extends true
            ? Blur<S>
            : DropAny<S, Axes>
          : Splice<S, Axes[number], Keep extends true ? [1] : []>
    : Keep extends true
      ? { [K in keyof S]: 1 }
      : [];

/** `S` after a reduction along axis `A` with `keepDims`. It broadcasts back to a generic `S`. @category Result shapes */
export type KeptAxis<S extends unknown[], A, N extends Rank> = S extends unknown
  ? OfRank<Reduce<S, [A], true>, N>
  : never;

/** `S` backwards. @category Result shapes */
export type Reverse<S, Out extends unknown[] = []> = S extends [infer E, ...infer Rest]
  ? Reverse<Rest, [E, ...Out]>
  : S extends []
    ? Out
    : number[];

/** The shape after `transpose(Axes)`. @category Result shapes */
export type Transpose<S extends unknown[], Axes extends unknown[]> =
  true extends UnknownRank<S>
    ? Blur<Axes>
    : true extends UnknownRank<Axes>
      ? Blur<S>
      : Axes['length'] extends S['length']
        ? CheckAxes<S, Axes> extends infer Problem extends string
          ? Problem
          : { [K in keyof Axes]: ExtentAt<S, Axes[K]> }
        : `the axis order needs ${S['length']} entries, not ${Axes['length']}`;

type KnownSize<S> = Is<S extends number[] ? true : false, true, S> extends true ? Size<S> : number;

/** The shape after `flatten`, which keeps a lone extent with its name. */
export type Flattened<S> = S extends [unknown] ? S : [KnownSize<S>];

/** The shape after `reshape(To)`, in which -1 stands for what is left. @category Result shapes */
export type Reshape<S, To> =
  Is<Agree<Size<S>, Size<To>>, never, S | To> extends true
    ? `cannot reshape ${ShowShape<S>} (${Size<S>} elements) to ${ShowShape<To>} (${Size<To>})`
    : To extends [infer Only]
      ? Is<Only, -1, To> extends true
        ? Flattened<S>
        : To
      : { [K in keyof To]: Is<To[K], -1, To> extends true ? number : To[K] };

type MeetAll<A, B, Out extends unknown[] = []> = A extends [infer X, ...infer RestA]
  ? B extends [infer Y, ...infer RestB]
    ? Meet<X, Y, A> extends [infer E]
      ? MeetAll<RestA, RestB, [...Out, E]>
      : false
    : false
  : Out;

/** The shape that two equal ones share, or `false`. */
export type SameShape<A extends unknown[], B extends unknown[]> =
  true extends UnknownRank<A>
    ? B
    : true extends UnknownRank<B>
      ? A
      : A['length'] extends B['length']
        ? MeetAll<A, B>
        : false;

type LiteralsOf<S> = {
  [K in keyof S]: Is<S[K] extends { dim: unknown } ? true : false, false, S> extends true ? S[K] : number;
};

/** The message if shape `S` surely cannot be `To`: by its rank, or by a literal. A name may be changed for another. */
export type Renamed<S, To, When> =
  Is<SameShape<Extract<LiteralsOf<S>, unknown[]>, Extract<LiteralsOf<To>, unknown[]>>, false, When> extends true
    ? `expected shape ${ShowShape<To>}, not ${ShowShape<S>}`
    : true;

/** The shape of `A` and `B` joined along an axis. @category Result shapes */
export type Concat<A, B, Along> =
  SameShape<
    Extract<SetAxis<A, Along, number>, unknown[]>,
    Extract<SetAxis<B, Along, number>, unknown[]>
  > extends infer S
    ? S extends false
      ? `cannot concatenate ${ShowShape<A>} with ${ShowShape<B>} along axis ${Extract<Along, number>}`
      : SetAxis<S, Along, Add<ExtentAt<A, Along>, ExtentAt<B, Along>>>
    : never;

/** `S` with what a mask of extent `E` leaves of axis `A`, or a message. */
export type Compressed<S, A, E> =
  Is<Meet<ExtentAt<S, A>, E, S>, false, S> extends true
    ? `a mask of length ${ShowExtent<E>} does not fit an axis of length ${ShowExtent<ExtentAt<S, A>>}`
    : SetAxis<S, A, number>;

/** The message if two extents surely differ. */
export type EqualLengths<E, F, When> =
  Is<Meet<E, F, When>, false, When> extends true ? `lengths ${ShowExtent<E>} and ${ShowExtent<F>} must be equal` : true;

type MatrixProduct<A, B> = [A, B] extends [
  [...infer BatchA, infer Rows, infer Inner],
  [...infer BatchB, infer Other, infer Columns],
]
  ? Meet<Inner, Other, A> extends false
    ? false
    : Broadcast<BatchA, BatchB> extends infer Batch extends unknown[]
      ? [...Batch, Rows, Columns]
      : false
  : false;

/** The shape of `matmul`. A vector counts as a row on the left and as a column on the right. @category Result shapes */
export type MatMul<A, B> =
  true extends UnknownRank<A | B>
    ? number[]
    : MatrixProduct<A extends [infer E] ? [1, E] : A, B extends [infer E] ? [E, 1] : B> extends [
          ...infer Batch,
          infer Rows,
          infer Columns,
        ]
      ? [...Batch, ...(A extends [unknown] ? [] : [Rows]), ...(B extends [unknown] ? [] : [Columns])]
      : `cannot multiply matrices of shapes ${ShowShape<A>} and ${ShowShape<B>}`;

export {};
