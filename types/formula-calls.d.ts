// The type-level twin of src/array/formula/builtins.ts. A value is `[element, shape, literal]`; a string is a message.
import type { Complex, DType, Elem, FloatOf, Int, Real, RealOf, ScalarOf, ShowElem, WithScalar } from './dtypes.js';
import type { CrossLengths } from './expr.js';
import type {
  BinaryFunctions,
  BitwiseKeepingName,
  KeepingName,
  MathsName,
  NumericKeepingName,
  RealKeepingName,
  RealMathsName,
  RealPredicateName,
  UnaryFunctionName,
} from './formula-names.js';
import type {
  Binary,
  ElemOfOperand,
  Family,
  Operand,
  Refusal,
  ShapeOfOperand,
  Strong,
  Weak,
  Where,
} from './operands.js';
import type { ReducedElem } from './reductions.js';
import type { BroadcastTo, EqualLengths, MatMul, Reduce } from './shapes.js';
import type { SameLength, TinyVector } from './tiny.js';

/** A value whose element type and shape the compiler does not know. */
export type Unknown = [Elem, number[], unknown];

/** The value for a JavaScript type. Lists, text and options have the element 'other'. */
export type ValueOf<X> = unknown extends X
  ? Unknown
  : [X] extends [Operand]
    ? [ElemOfOperand<X>, ShapeOfOperand<X>, X]
    : ['other', [], X];

type NotAnArray = 'expected an array, an expression or a number';
type Weakened<T> = T extends 'f64' ? 'number' : T extends 'i64' ? 'bigint' : T extends 'c128' ? 'complex' : T;

/** Operations on plain values give plain values. */
type Finish<Result, Elements> = Result extends [infer T, infer S]
  ? [[Elements] extends [Weak] ? Weakened<T> : T, S, unknown]
  : Result;

export type ApplyBinary<F extends Family, A, B> = [A, B] extends [
  [infer T, infer S, unknown],
  [infer U, infer R, unknown],
]
  ? 'other' extends T | U
    ? NotAnArray
    : Finish<Binary<F, T, S, U, R>, T | U>
  : A;

export type ApplyMatMul<A, B> = [A, B] extends [[infer T, infer S, unknown], [infer U, infer R, unknown]]
  ? 'other' extends T | U
    ? NotAnArray
    : MatMul<S, R> extends infer Shape
      ? Shape extends string
        ? Shape
        : Finish<Binary<'arithmetic', T, Shape, U, []>, T | U>
      : never
  : A;

type UnaryName = UnaryFunctionName | 'toFloat' | 'abs' | 'arg' | 'real' | 'imag' | 'norm';

type Taking<F extends Family, Taken, T extends Elem, Result> = [ScalarOf<T> & Taken] extends [never]
  ? Refusal<F, ScalarOf<T>>
  : [Result];

type UnaryElem<Name, T extends Elem> = Name extends MathsName | 'toFloat'
  ? [FloatOf<T>]
  : Name extends RealMathsName | RealKeepingName | RealPredicateName
    ? Taking<
        'ordered',
        Real,
        T,
        Name extends RealMathsName ? FloatOf<T> : Name extends RealKeepingName ? T : WithScalar<T, 'bool'>
      >
    : Name extends NumericKeepingName
      ? Taking<'subtraction', Exclude<DType, 'bool'>, T, T>
      : Name extends BitwiseKeepingName
        ? Taking<'bitwise', Int | 'bool', T, T>
        : Name extends 'imag'
          ? [ScalarOf<T> & Complex] extends [never]
            ? `imag needs complex numbers, not ${ShowElem<T>}`
            : [RealOf<T>]
          : Name extends 'norm'
            ? [T] extends [DType]
              ? `norm needs vector or matrix elements, not ${ShowElem<T>}`
              : [RealOf<FloatOf<ScalarOf<T>>>]
            : [
                Name extends KeepingName
                  ? T
                  : Name extends 'abs' | 'real'
                    ? RealOf<T>
                    : Name extends 'arg'
                      ? RealOf<FloatOf<T>>
                      : WithScalar<T, 'bool'>,
              ];

type Negated<L> = L extends number ? (`-${L}` extends `${infer N extends number}` ? N : number) : unknown;

export type ApplyUnary<Name, A> = A extends [infer T, infer S, infer Literal]
  ? 'other' extends T
    ? NotAnArray
    : [Name, T] extends ['neg', 'number']
      ? ['number', [], Negated<Literal>]
      : UnaryElem<Name, Strong<[Name, T] extends [BitwiseKeepingName, 'number'] ? 'bigint' : T>> extends infer E
        ? E extends [infer U]
          ? Finish<[U, S], Name extends 'real' | 'imag' ? 'strong' : T>
          : E
        : never
  : A;

interface Reductions
  extends
    Record<'sum' | 'prod', 'sum'>,
    Record<'variance' | 'std', 'spread'>,
    Record<'min' | 'max', 'extreme'>,
    Record<'any' | 'all', 'truth'> {
  mean: 'mean';
  count: 'count';
}

type AxesIn<Axis, Options> = Options extends { axes: infer A } | { axis: infer A }
  ? AxesIn<A, unknown>
  : Axis extends undefined
    ? undefined
    : Axis extends readonly unknown[]
      ? Axis
      : [Axis extends number ? Axis : number];

type ApplyReduction<Kind extends Reductions[keyof Reductions], T extends Elem, S extends unknown[], Axis, Options> =
  Taking<'ordered', Kind extends 'extreme' ? Real : DType, T, T> extends infer Problem extends string
    ? Problem
    : Reduce<S, AxesIn<Axis, Options>, Options extends { keepDims: infer K } ? K : false> extends infer R
      ? R extends string
        ? R
        : [ReducedElem<Kind, T>, R, unknown]
      : never;

type NeedsBool<T, What extends string, Result> = 'bool' extends T
  ? Result
  : `${What} must be bool, not ${ShowElem<Strong<T>>}`;

type OfVectors<Name, A, B> = [A, B] extends [
  [TinyVector<infer D, infer L>, infer S, unknown],
  [TinyVector<infer U, infer M>, infer R, unknown],
]
  ? (Name extends 'dot' ? SameLength<L, M> : CrossLengths<L, M>) extends infer Problem extends string
    ? Problem
    : Finish<Binary<'arithmetic', Name extends 'dot' ? D : TinyVector<D, 3>, S, U, R>, D>
  : [Name, A, B] extends ['dot', [DType, [infer E], unknown], [DType, [infer F], unknown]]
    ? EqualLengths<E, F, A> extends infer Problem extends string
      ? Problem
      : ApplyMatMul<A, B>
    : Unknown;

type Arity<Name> = Name extends UnaryName ? 1 : Name extends 'where' | 'clip' ? 3 : 2;

export type BuiltinName =
  | UnaryName
  | keyof BinaryFunctions
  | keyof Reductions
  | 'where'
  | 'clip'
  | 'cast'
  | 'filter'
  | 'dot'
  | 'cross'
  | 'matmul';

/** `Options` holds the named arguments, or is `unknown`. */
export type ApplyBuiltin<Name extends BuiltinName, Args extends unknown[], Options> = Name extends keyof Reductions
  ? Args extends [[infer T, infer S extends unknown[], unknown], ...([] | [[unknown, unknown, infer Axis]])]
    ? ApplyReduction<Reductions[Name], Strong<T>, S, Args extends [unknown] ? undefined : Axis, Options>
    : `${Name} takes an array, an axis and named options`
  : (unknown extends Options ? Args : [...Args, Options])['length'] extends infer Count extends number
    ? Count extends Arity<Name>
      ? Name extends UnaryName
        ? ApplyUnary<Name, Args[0]>
        : Name extends keyof BinaryFunctions
          ? ApplyBinary<BinaryFunctions[Name], Args[0], Args[1]>
          : Name extends 'clip'
            ? ApplyBinary<'ordered', ApplyBinary<'ordered', Args[0], Args[1]>, Args[2]>
            : Name extends 'matmul'
              ? ApplyMatMul<Args[0], Args[1]>
              : Name extends 'dot' | 'cross'
                ? OfVectors<Name, Args[0], Args[1]>
                : Args extends [
                      [infer T, infer S, unknown],
                      [infer U, infer R, infer Literal],
                      ...([] | [[infer V, infer Q, unknown]]),
                    ]
                  ? Name extends 'where'
                    ? NeedsBool<T, 'a condition', Finish<Where<S, U, R, V, Q>, T>>
                    : Name extends 'filter'
                      ? NeedsBool<
                          U,
                          'a mask',
                          BroadcastTo<R, S> extends infer Problem extends string
                            ? Problem
                            : [Strong<T>, [number], unknown]
                        >
                      : [Literal & DType] extends [never]
                        ? `unknown dtype '${Extract<Literal, string | number>}'`
                        : [WithScalar<Strong<T>, Literal & DType>, S, unknown]
                  : never
      : `${Name} takes ${Arity<Name>} argument${Arity<Name> extends 1 ? '' : 's'}, not ${Count}`
    : never;

export {};
