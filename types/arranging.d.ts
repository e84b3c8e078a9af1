// The shapes that the functions of src/array/arrange/ give.
import type { Multiply } from './arithmetic.js';
import type { Int } from './dtypes.js';
import type { IfNamed, Is } from './extents.js';
import type { Expr } from './expr.js';
import type { ShapedLike, ShapeOfOperand } from './operands.js';
import type {
  Blur,
  Broadcast,
  CheckAxes,
  ExtentAt,
  Flattened,
  Forwards,
  Reduce,
  SetAxis,
  ShowShape,
  UnknownRank,
} from './shapes.js';

type Listed<A> = A extends readonly unknown[] ? [...A] : [A];

/** The axis among `From` that goes to `Place`, or `false`. */
type Arriving<S, From, To, Place> = [From, To] extends [[infer F, ...infer Froms], [infer T, ...infer Tos]]
  ? Forwards<S, T> extends Place
    ? F
    : Arriving<S, Froms, Tos, Place>
  : false;

type Placed<S extends unknown[], From, To, Others, Out extends unknown[] = []> = Out['length'] extends S['length']
  ? Out
  : Arriving<S, From, To, Out['length']> extends infer Source extends number
    ? Placed<S, From, To, Others, [...Out, ExtentAt<S, Source>]>
    : Others extends [infer E, ...infer Rest]
      ? Placed<S, From, To, Rest, [...Out, E]>
      : Blur<S>;

type MovedAll<S extends unknown[], From extends unknown[], To extends unknown[]> =
  true extends UnknownRank<S | From | To>
    ? Blur<S>
    : From['length'] extends To['length']
      ? [Extract<CheckAxes<S, From> | CheckAxes<S, To>, string>] extends [never]
        ? number extends From[number] | To[number]
          ? Blur<S>
          : Placed<S, From, To, Reduce<S, From, false>>
        : Extract<CheckAxes<S, From> | CheckAxes<S, To>, string>
      : `cannot move ${From['length']} axes to ${To['length']} places`;

/** The shape after `moveAxis`, or a message. */
export type Moved<S extends unknown[], From, To> = MovedAll<S, Listed<From>, Listed<To>>;

type WithoutOnes<S, Out extends unknown[] = []> = S extends [infer E, ...infer Rest]
  ? [E] extends [1]
    ? WithoutOnes<Rest, Out>
    : number extends E
      ? number[]
      : E extends { readonly dim: unknown }
        ? number[]
        : WithoutOnes<Rest, [...Out, E]>
  : S extends []
    ? Out
    : number[];

type MayBeOne<E> = 1 extends E ? true : E extends { readonly dim: unknown } ? true : false;

type FirstLong<S, Axes> = Axes extends [infer A extends number, ...infer Rest]
  ? Is<MayBeOne<ExtentAt<S, A>>, false, S> extends true
    ? `cannot squeeze axis ${A}, of length ${ExtentAt<S, A>}`
    : FirstLong<S, Rest>
  : false;

/** The shape after `squeeze`, or a message. */
export type Squeezed<S extends unknown[], Axes> = Axes extends undefined
  ? WithoutOnes<S>
  : FirstLong<S, Listed<Axes>> extends infer Problem extends string
    ? Problem
    : Reduce<S, Listed<Axes>, false>;

/** An extent, `Count` times over. Once keeps its name. */
export type Times<E, Count, When> =
  Is<Count, 1, When> extends true
    ? E
    : Is<E, 1, When> extends true
      ? Count
      : Is<[E, Count] extends [number, number] ? true : false, true, When> extends true
        ? Multiply<Extract<E, number>, Extract<Count, number>>
        : number;

type TiledFromEnd<S, Counts, Out extends unknown[] = []> = S extends [...infer Rest, infer E]
  ? Counts extends [...infer Others, infer Count]
    ? TiledFromEnd<Rest, Others, [Times<E, Count, S>, ...Out]>
    : [...S, ...Out]
  : [...Extract<Counts, unknown[]>, ...Out];

/** The shape after `tile`. */
export type Tiled<S, Counts> =
  true extends UnknownRank<S | Listed<Counts>> ? number[] : TiledFromEnd<S, Listed<Counts>>;

/** The shape after `repeat` along axis `A`. */
export type Repeated<S, A, Count> = SetAxis<S, A, Count extends number ? Times<ExtentAt<S, A>, Count, S> : number>;

/** The shape after `takeAlongAxis` with indices of shape `R`, or a message. */
export type TakenAlong<S extends unknown[], R extends unknown[], A> =
  true extends UnknownRank<S | R>
    ? Blur<true extends UnknownRank<S> ? R : S>
    : S['length'] extends R['length']
      ? Broadcast<SetAxis<S, A, 1>, R> extends infer Shape extends unknown[]
        ? Shape
        : `indices of shape ${ShowShape<R>} do not fit shape ${ShowShape<S>}`
      : `indices of shape ${ShowShape<R>} do not fit shape ${ShowShape<S>}`;

type Writable<S> = S extends readonly [...infer Extents] ? Extents : never;

/** The shape that a list of shapes broadcast to, or a message. */
export type BroadcastList<Shapes, S = []> = S extends string
  ? S
  : Shapes extends readonly [infer First, ...infer Rest]
    ? BroadcastList<Rest, Broadcast<S, Writable<First>>>
    : Shapes extends readonly []
      ? S
      : number[];

/** The shapes of a list of arrays. */
export type ShapesOf<List> = { -readonly [K in keyof List]: ShapeOfOperand<List[K]> };

type LengthsOf<List> = { -readonly [K in keyof List]: ExtentAt<ShapeOfOperand<List[K]>, 0> };

/** The shape of `meshgrid`. */
type GridShape<List, Indexing> =
  LengthsOf<List> extends [infer X, infer Y, ...infer Rest]
    ? [Indexing] extends ['ij']
      ? [X, Y, ...Rest]
      : [Indexing] extends ['xy']
        ? [Y, X, ...Rest]
        : [number, number, ...Rest]
    : LengthsOf<List>;

/** The message if `N` is too low a rank for matrices. */
export type HasMatrices<N> = [N] extends [0 | 1] ? `this operation needs rank 2 or more, not ${N}` : true;

/** A view of each of the arrays at the shape that all of them broadcast to. */
export type Broadcasted<List extends readonly Expr[]> = {
  -readonly [K in keyof List]: ShapedLike<List[K], List[K]['dtype'], BroadcastList<ShapesOf<List>>>;
};

/** What `meshgrid` gives. */
export type Grids<List extends readonly Expr[], Indexing> = {
  -readonly [K in keyof List]: ShapedLike<List[K], List[K]['dtype'], GridShape<List, Indexing>>;
};

/** One count for all, or one for each. */
export type Counts = number | readonly number[] | Expr<Int, 1>;

/** The shape after `repeat` without an axis. */
export type RepeatedFlat<S, C> = [C extends number ? Times<Flattened<S>[0], C, S> : number];

type WidthAt<Width, K> = Width extends number | undefined ? Width : Width[K & keyof Width];

/** The widths on both sides. */
type WidthsAt<Width, K> = WidthAt<keyof Width extends 'before' | 'after' ? Width[keyof Width] : Width, K>;

/** The shape after `pad`: an axis with a width of 0 keeps its name. */
export type Padded<S extends number[], Width> = {
  [K in keyof S]: 0 extends WidthsAt<Width, K>
    ? [WidthsAt<Width, K>] extends [0 | undefined]
      ? IfNamed<S[K]>
      : number
    : number;
};

/** The shape after a `crop` without steps: from 0 up to a named extent, an axis gets that name. */
export type Cropped<Start, Stop extends number[]> = {
  [K in keyof Stop]: Start[K & keyof Start] extends 0 ? IfNamed<Stop[K]> : number;
};

export {};
