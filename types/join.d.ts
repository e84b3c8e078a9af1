import type { Is } from './extents.js';
import type { BinaryElem, ElemOfOperand, ShapeOfOperand } from './operands.js';
import type { CheckAxes, Concat, InsertAxis, SameShape, SetAxis, ShowShape, UnknownRank } from './shapes.js';

type AxisProblem<S, A> = true extends UnknownRank<S> ? true : CheckAxes<Extract<S, unknown[]>, [A]>;

type Merged<T, Next, Shape> = (
  Is<T, ElemOfOperand<Next>, Next> extends true ? [T] : BinaryElem<'arithmetic', T, ElemOfOperand<Next>>
) extends infer E
  ? E extends [infer U]
    ? Shape extends string
      ? Shape
      : [U, Shape]
    : E
  : never;

type JoinRest<Result, Rest, A> = Result extends [infer T, infer S]
  ? Rest extends readonly [infer Next, ...infer Others]
    ? JoinRest<Merged<T, Next, Concat<S, ShapeOfOperand<Next>, A>>, Others, A>
    : Rest extends readonly []
      ? Result
      : [T, SetAxis<S, A, number>]
  : Result;

type Split<List> = List extends readonly [infer First, ...infer Rest]
  ? [First, Rest]
  : List extends readonly (infer Each)[]
    ? [Each, Each[]]
    : never;

/** `[element, shape]` of `concat`, or a message. */
export type Joined<List, A> =
  Split<List> extends [infer First, infer Rest]
    ? AxisProblem<ShapeOfOperand<First>, A> extends infer Problem extends string
      ? Problem
      : JoinRest<[ElemOfOperand<First>, ShapeOfOperand<First>], Rest, A>
    : never;

type Alike<A, B> =
  SameShape<Extract<A, unknown[]>, Extract<B, unknown[]>> extends infer S
    ? S extends false
      ? `cannot stack ${ShowShape<A>} with ${ShowShape<B>}`
      : S
    : never;

type StackRest<Result, Rest> = Result extends [infer T, infer S]
  ? Rest extends readonly [infer Next, ...infer Others]
    ? StackRest<Merged<T, Next, Alike<S, ShapeOfOperand<Next>>>, Others>
    : Result
  : Result;

/** `[element, shape]` of `stack`, or a message. */
export type Stacked<List extends readonly unknown[], A> =
  Split<List> extends [infer First, infer Rest]
    ? AxisProblem<[0, ...ShapeOfOperand<First>], A> extends infer Problem extends string
      ? Problem
      : StackRest<[ElemOfOperand<First>, ShapeOfOperand<First>], Rest> extends infer Result
        ? Result extends [infer T, infer S]
          ? [T, InsertAxis<S, A, List['length']>]
          : Result
        : never
    : never;

/** The shape in an `[element, shape]` pair. */
export type ShapeIn<Result> = Result extends [unknown, infer S] ? S : never;

export {};
