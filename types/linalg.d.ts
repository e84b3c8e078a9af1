// The type-level twin of src/linalg/operands.ts and batches.ts. An operand is a matrix, a batch of them along its leading
// axes, or a field: an array whose elements are matrices.
import type { Add, IsCount } from './arithmetic.js';
import type {
  Complex,
  ComplexOf,
  DType,
  Elem,
  Float,
  FloatOf,
  Promote,
  Real,
  RealOf,
  ShowElem,
  SumOf,
  Value,
} from './dtypes.js';
import type { Expr, NdArray } from './expr.js';
import type { Is, Meet } from './extents.js';
import type { Plain, Shaped, ShapedArray } from './operands.js';
import type { Reduced } from './reductions.js';
import type { Broadcast, Dims, DropAxis, ExtentAt, Rank, Reduce, ShowShape, UnknownRank } from './shapes.js';
import type { TinyMatrix, TinyVector } from './tiny.js';

/** Unlike `X extends Bound`, this is `true` for a type parameter whose constraint is within the bound. */
type Fits<X, Bound> = { of: X } extends { of: infer Known extends Bound } ? { of: Known; fits: true }['fits'] : false;
/** The same, and `false` where that stays unresolved. */
type Within<X, Bound, When> = Is<Fits<X, Bound>, true, When>;

type AsElem<X> = { of: X } extends { of: infer E extends Elem } ? E : never;
type AsDType<X> = { of: X } extends { of: infer D extends DType } ? D : never;
type AsExtent<X> = { of: X } extends { of: infer E extends number } ? E : never;

type Framed = { readonly kind: string };

/**
 * What `Is` waits for. It resolves as soon as the elements are known to be matrices or the shape is a tuple, since an
 * intersection with `never` does not wait for its other member. So a field may be generic in its rank.
 */
type Ready<T, S> = [
  (Fits<T, Framed> extends true ? never : unknown) & (S extends unknown[] ? never : unknown),
] extends [never]
  ? true
  : false;

/** Whether the elements are vectors or matrices. */
type IsField<T, S> = Within<T, Framed, Ready<T, S>>;

/** The dtype of the scalars. */
export type Scalars<T, S> =
  IsField<T, S> extends true
    ? T extends { readonly dtype: infer D }
      ? D
      : never
    : Within<T, DType, S> extends true
      ? T
      : Extract<T, DType>;

type Floating<D, When> = Within<D, Float | Complex, When> extends true ? D : FloatOf<AsElem<D>>;
type IsReal<T, S> = Within<Scalars<T, S>, Real, Ready<T, S>>;

/** The dtype of a result. A generic one that is a float already stays as it is. */
export type Inexactly<T, S> = Floating<Scalars<T, S>, Ready<T, S>>;
/** The dtype of a result that is real for complex operands. */
export type Magnitude<T, S> = IsReal<T, S> extends true ? Inexactly<T, S> : RealOf<AsElem<Inexactly<T, S>>>;
/** The dtype of a result that is complex for real operands. */
export type Complexly<T, S> = ComplexOf<AsElem<Scalars<T, S>>>;
/** The dtype in which two operands meet. */
type Promoted<T, U, S> =
  Is<Scalars<T, S>, Scalars<U, S>, Ready<T, S>> extends true
    ? Scalars<T, S>
    : Promote<AsDType<Scalars<T, S>>, AsDType<Scalars<U, S>>>;

type Frame<T> = T extends { readonly rows: infer R; readonly columns: infer C }
  ? [R, C]
  : T extends { readonly length: infer L }
    ? [L]
    : [];

/** The shape of each matrix, or a shorter one. */
type Own<T, S> =
  IsField<T, S> extends true
    ? Frame<T>
    : true extends UnknownRank<S>
      ? [number, number]
      : S extends [...unknown[], infer R, infer C]
        ? [R, C]
        : [];
type Leading<S> = true extends UnknownRank<S> ? number[] : S extends [...infer Batch, unknown, unknown] ? Batch : [];

export type Rows<T, S> = Own<T, S> extends [infer R, unknown] ? R : never;
export type Columns<T, S> = Own<T, S> extends [unknown, infer C] ? C : never;
/** Of a square matrix. */
export type Side<T, S> = Meet<Rows<T, S>, Columns<T, S>, Ready<T, S>> extends [infer Shared] ? Shared : never;

/** As messages show it: the shape of a field is followed by that of its elements. */
type ShowWhole<T, S> = ShowShape<
  IsField<T, S> extends true ? Joined<true extends UnknownRank<S> ? [] : S, Frame<T>> : S
>;

type Refused<T, S, Kind extends string> =
  Own<T, S> extends [unknown]
    ? `expected scalar or matrix elements, not ${ShowElem<T>}`
    : `expected a ${Kind}, not shape ${ShowWhole<T, S>}`;

/** The message, unless the operand holds matrices. */
export type HasMatrices<T, S> = Own<T, S> extends { length: 2 } ? true : Refused<T, S, 'matrix'>;
/** The message, unless it holds square ones. */
export type HasSquares<T, S> =
  Own<T, S> extends [infer R, infer C]
    ? Meet<R, C, Ready<T, S>> extends false
      ? Refused<T, S, 'square matrix'>
      : true
    : Refused<T, S, 'square matrix'>;
/** The message, unless the elements are scalars. */
export type HasScalars<T, S> = IsField<T, S> extends true ? `expected scalar elements, not ${ShowElem<T>}` : true;

/** Whether the digits `A` stand for less than `B`. `Sooner` is the answer if they turn out to be equally many. */
type IsLess<A, B, Sooner = 'equal'> = [A, B] extends [`${infer X}${infer RestA}`, `${infer Y}${infer RestB}`]
  ? IsLess<
      RestA,
      RestB,
      Sooner extends boolean
        ? Sooner
        : X extends Y
          ? Sooner
          : '0123456789' extends `${string}${X}${string}${Y}${string}`
            ? true
            : false
    >
  : B extends ''
    ? A extends ''
      ? Sooner
      : false
    : true;

type IsLiteral<E, When> = Is<[E] extends [number] ? IsCount<E> : false, true, When>;

type Lesser<A, B> = [A, B] extends [infer X extends number, infer Y extends number]
  ? IsLess<`${X}`, `${Y}`> extends true
    ? X
    : Y
  : never;

/** The lesser of two extents, if the compiler can know it. */
type Least<A, B, When> =
  Is<A, B, When> extends true
    ? A
    : [IsLiteral<A, When>, IsLiteral<B, When>] extends [true, true]
      ? Lesser<A, B>
      : number;

/** The length of the diagonal. */
type Shorter<T, S> = Least<Rows<T, S>, Columns<T, S>, Ready<T, S>>;

type Tiny<D, Shape> = Shape extends [infer R, infer C]
  ? TinyMatrix<AsDType<D>, AsExtent<R>, AsExtent<C>>
  : Shape extends [infer L]
    ? TinyVector<AsDType<D>, AsExtent<L>>
    : D;

type Joined<Batch, Shape> =
  true extends UnknownRank<Batch>
    ? number[]
    : [Batch, Shape] extends [[...infer A], [...infer B]]
      ? [...A, ...B]
      : never;

/** A result of dtype `D`, with this shape for each matrix. */
export type Each<T, N extends Rank, S extends Dims<N>, D, Shape> =
  IsField<T, S> extends true ? Expr<AsElem<Tiny<D, Shape>>, N, S> : ShapedArray<AsElem<D>, Joined<Leading<S>, Shape>>;
/** The same as an expression. */
export type LazyEach<T, N extends Rank, S extends Dims<N>, D, Shape> =
  IsField<T, S> extends true ? Each<T, N, S, D, Shape> : Shaped<AsElem<D>, Joined<Leading<S>, Shape>>;

/** A result of the operand's own shape. */
export type Alike<T, N extends Rank, S extends Dims<N>> =
  IsField<T, S> extends true ? Each<T, N, S, Inexactly<T, S>, Frame<T>> : NdArray<AsElem<Inexactly<T, S>>, N, S>;

/** `Unknown` is for an array that may be one matrix or many. */
type OneOrMany<T, S, One, Many, Unknown = One | Many> =
  IsField<T, S> extends true ? Many : true extends UnknownRank<S> ? Unknown : Leading<S> extends [] ? One : Many;

type Signed<T, S> = IsReal<T, S> extends true ? number : Value<AsElem<Inexactly<T, S>>>;

/** One real number for each matrix: of a single matrix, a JavaScript value. */
export type Measure<T, N extends Rank, S extends Dims<N>, D = Magnitude<T, S>> = OneOrMany<
  T,
  S,
  number,
  Each<T, N, S, D, []>
>;
/** The same for a number that is complex if the matrix is. */
export type SignedMeasure<T, N extends Rank, S extends Dims<N>> = OneOrMany<
  T,
  S,
  Signed<T, S>,
  Each<T, N, S, Inexactly<T, S>, []>
>;

// For compatibility, `determinant`, `lu`, `symmetricEigen` and the solvers take an unknown rank for one matrix.
export type Determinant<T, N extends Rank, S extends Dims<N>> = OneOrMany<
  T,
  S,
  Signed<T, S>,
  SignedMeasure<T, N, S>,
  Signed<T, S>
>;
/** One value for each row of a square matrix. */
export type Line<T extends Elem, S> = Plain<NdArray<T, 1, [AsExtent<Side<'f64', S>>]>>;
/** The same for each matrix. */
export type PerRow<T, N extends Rank, S extends Dims<N>, D> = OneOrMany<
  T,
  S,
  Line<AsElem<D>, S>,
  Each<T, N, S, D, [Side<T, S>]>,
  Line<AsElem<D>, S>
>;

/** `Full` if the option asks for it, and `Thin` if not. */
type Chosen<Option, Full, Thin> = [Option] extends [true | 'complete']
  ? Full
  : [Option] extends [false | 'reduced']
    ? Thin
    : number;

/** The first factor of `qr` or `svd`. */
export type LeftFactor<T, N extends Rank, S extends Dims<N>, Option> = Each<
  T,
  N,
  S,
  Inexactly<T, S>,
  [Rows<T, S>, Chosen<Option, Rows<T, S>, Shorter<T, S>>]
>;
export type UpperFactor<T, N extends Rank, S extends Dims<N>, Mode> = Each<
  T,
  N,
  S,
  Inexactly<T, S>,
  [Chosen<Mode, Rows<T, S>, Shorter<T, S>>, Columns<T, S>]
>;
export type RightFactor<T, N extends Rank, S extends Dims<N>, Full> = Each<
  T,
  N,
  S,
  Inexactly<T, S>,
  [Chosen<Full, Columns<T, S>, Shorter<T, S>>, Columns<T, S>]
>;
export type SingularValues<T, N extends Rank, S extends Dims<N>> = Each<T, N, S, Magnitude<T, S>, [Shorter<T, S>]>;

/** The length of a diagonal beside the main one is left unknown. */
export type DiagonalOf<T, N extends Rank, S extends Dims<N>, Offset> = LazyEach<
  T,
  N,
  S,
  Scalars<T, S>,
  [[Offset] extends [0] ? Shorter<T, S> : number]
>;

type Summed<D, When> = Within<D, Float | Complex, When> extends true ? D : SumOf<AsElem<D>>;
export type Trace<T, N extends Rank, S extends Dims<N>> = OneOrMany<
  T,
  S,
  Within<T, 'i64' | 'u64', S> extends true ? bigint : Signed<T, S>,
  LazyEach<T, N, S, Summed<Scalars<T, S>, Ready<T, S>>, []>
>;

/** The shape of each right side. */
type RightSide<U, R> = IsField<U, R> extends true ? Frame<U> : R extends [unknown] ? R : Own<U, R>;

/** The shape that the batches broadcast to, or a message. */
type BothBatches<T, S, R> =
  IsField<T, S> extends true ? Broadcast<S, R> : Broadcast<true extends UnknownRank<S> ? [] : Leading<S>, Leading<R>>;
type AreAlike<T, S, R> = IsField<T, S> extends true ? Is<S, R, Ready<T, S>> : false;

type Mismatch<T, S, U, R> = `cannot solve ${ShowWhole<T, S>} for a right side ${ShowWhole<U, R>}`;

/** The message, unless `a · x = b` makes sense. */
export type System<T, S, U, R> =
  IsField<T, S> extends IsField<U, R>
    ? [Own<T, S>, RightSide<U, R>] extends [[infer Height, unknown], [infer Length, ...unknown[]]]
      ? Meet<Height, Length, Ready<T, S>> extends false
        ? Mismatch<T, S, U, R>
        : AreAlike<T, S, R> extends true
          ? true
          : BothBatches<T, S, R> extends string
            ? Mismatch<T, S, U, R>
            : true
      : Mismatch<T, S, U, R>
    : `cannot combine elements ${ShowElem<T>} and ${ShowElem<U>}`;
/** The same, if `a` must be square. */
export type SquareSystem<T, S, U, R> = HasSquares<T, S> extends string ? HasSquares<T, S> : System<T, S, U, R>;

type Solved<T, N extends Rank, S extends Dims<N>, R, D, Shape> =
  AreAlike<T, S, R> extends true
    ? Each<T, N, S, D, Shape>
    : IsField<T, S> extends true
      ? Shaped<AsElem<Tiny<D, Shape>>, BothBatches<T, S, R>>
      : ShapedArray<AsElem<D>, Joined<BothBatches<T, S, R>, Shape>>;
type Common<T, U, S> = Floating<Promoted<T, U, S>, Ready<T, S>>;

/** Of a square system, which keeps the extents of the right side. */
export type Solution<T, N extends Rank, S extends Dims<N>, U, R> = Solved<T, N, S, R, Common<T, U, S>, RightSide<U, R>>;
/** Of least squares. */
export type Fit<T, N extends Rank, S extends Dims<N>, U, R> = Solved<
  T,
  N,
  S,
  R,
  Common<T, U, S>,
  RightSide<U, R> extends [unknown, ...infer Rest] ? [Columns<T, S>, ...Rest] : never
>;

type Both<T, S, U, R, Then> =
  HasScalars<T, S> extends string ? HasScalars<T, S> : HasScalars<U, R> extends string ? HasScalars<U, R> : Then;

/** The result of a product of two arrays, from its shape or a message. */
export type ProductOf<T, U, S, Shape> = Shaped<AsElem<Promoted<T, U, S>>, Shape>;

type Vector<S> = true extends UnknownRank<S> ? [number] : S;
export type OuterShape<T, S, U, R> = Both<
  T,
  S,
  U,
  R,
  [Vector<S>, Vector<R>] extends [[infer A], [infer B]]
    ? [A, B]
    : `an outer product needs two vectors, not ${ShowShape<S>} and ${ShowShape<R>}`
>;

type Last<S> = true extends UnknownRank<S> ? number : S extends [...unknown[], infer E] ? E : 0;

export type VecdotShape<T, S, U, R, A> = Both<
  T,
  S,
  U,
  R,
  true extends UnknownRank<S | R>
    ? number[]
    : Meet<ExtentAt<S, A>, ExtentAt<R, A>, S> extends false
      ? `cannot take inner products of ${ShowShape<S>} and ${ShowShape<R>}`
      : Broadcast<S, R> extends infer All extends unknown[]
        ? Reduce<All, [A], false> extends string
          ? Reduce<All, [A], false>
          : DropAxis<All, A>
        : Broadcast<S, R>
>;

export type CrossShape<T, S, U, R> = Both<
  T,
  S,
  U,
  R,
  Meet<Last<S>, 3, S> extends false
    ? `a cross product needs vectors of length 3, not ${AsExtent<Last<S>>}`
    : Meet<Last<R>, 3, R> extends false
      ? `a cross product needs vectors of length 3, not ${AsExtent<Last<R>>}`
      : Broadcast<S, R>
>;

/** The last `Count` axes of the first operand, and the first of the second. */
type Touching<Count, First extends unknown[] = [], Second extends unknown[] = []> = Second['length'] extends Count | 17
  ? [First, Second]
  : `-${[...Second, 0]['length'] & number}` extends `${infer Axis extends number}`
    ? Touching<Count, [Axis, ...First], [...Second, Second['length']]>
    : never;

type AllMeet<S, R, First, Second> = [First, Second] extends [
  readonly [infer A, ...infer RestA],
  readonly [infer B, ...infer RestB],
]
  ? Meet<ExtentAt<S, A>, ExtentAt<R, B>, S> extends false
    ? false
    : AllMeet<S, R, RestA, RestB>
  : First | Second extends readonly []
    ? true
    : false;

export type TensordotShape<T, S extends unknown[], U, R extends unknown[], Axes> = Both<
  T,
  S,
  U,
  R,
  (number extends Axes ? [number[], number[]] : Axes extends number ? Touching<Axes> : Axes) extends readonly [
    infer First,
    infer Second,
  ]
    ? true extends UnknownRank<S | R | First | Second>
      ? number[]
      : [Reduce<S, First, false>, Reduce<R, Second, false>, AllMeet<S, R, First, Second>] extends [
            [...infer A],
            [...infer B],
            true,
          ]
        ? [...A, ...B]
        : `cannot contract ${ShowShape<S>} with ${ShowShape<R>} over these axes`
    : never
>;

/** The coefficients of a fit of this degree, or a message. */
export type FitShape<S, R, Degree extends number> =
  true extends UnknownRank<R>
    ? number[]
    : [Vector<S>, R] extends [[infer Count], [infer Length, ...infer Rest extends [] | [unknown]]]
      ? Meet<Count, Length, R> extends false
        ? `cannot fit values of shape ${ShowShape<R>} at points of shape ${ShowShape<S>}`
        : [Add<Degree, 1>, ...Rest]
      : `cannot fit values of shape ${ShowShape<R>} at points of shape ${ShowShape<S>}`;
export type Coefficients<T, U, S, Shape> = ShapedArray<AsElem<Common<T, U, S>>, Shape>;

export type Polynomial<T, U, M extends Rank, R extends Dims<M>> = Expr<AsElem<Floating<Promoted<T, U, R>, R>>, M, R>;

/** How many axes `tensordot` sums over, or which. */
export type PairedAxes = number | readonly [readonly number[], readonly number[]];

export type VectorNorm<T, S extends unknown[], O> = [Extract<keyof O, 'axes' | 'keepDims'>] extends [never]
  ? number
  : Shaped<AsElem<Magnitude<T, S>>, Reduced<S, O>>;

export {};
