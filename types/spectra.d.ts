// The shapes of Fourier transforms.
import type { Add, IsCount, Multiply } from './arithmetic.js';
import type { ExtentFor, Is } from './extents.js';
import type { Blur, CheckAxes, Dims, ExtentAt, OfRank, Rank, SetAxis } from './shapes.js';

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Parsed<Text> = Text extends `${infer N extends number}` ? N : 0;
type Tens<N extends number, D extends Digit = Digit> = D extends D
  ? `${N}` extends `${infer Head}${D}`
    ? Parsed<Head>
    : never
  : never;
type Units<N extends number, D extends Digit = Digit> = D extends D
  ? `${N}` extends `${string}${D}`
    ? D
    : never
  : never;

/** `N - 1`, for `N` from 1 up. */
type Before<N extends number> =
  Units<N> extends 0
    ? Add<Multiply<Before<Tens<N>>, 10>, 9>
    : Add<Multiply<Tens<N>, 10>, [0, 0, 1, 2, 3, 4, 5, 6, 7, 8][Units<N>]>;

type Grouped<Name extends string> = Name extends `${string} ${string}` ? `(${Name})` : Name;

type Halved<E> = E extends { readonly dim: infer Name extends string }
  ? ExtentFor<`${Grouped<Name>} / 2 + 1`>
  : E extends number
    ? IsCount<E> extends true
      ? Add<Tens<Multiply<E, 5>>, 1>
      : number
    : never;

type Doubled<E> = E extends 0 | { readonly dim: string }
  ? number
  : E extends number
    ? IsCount<E> extends true
      ? Multiply<Before<E>, 2>
      : number
    : never;

/** `Result`, or `number` if `E` is a type parameter, of which nothing can be computed. */
type Computed<E, Result, When> = Is<[E] extends [number] ? true : false, true, When> extends true ? Result : number;

/** The length of the spectrum of `E` real samples. */
export type HalfExtent<E, When> = Computed<E, Halved<E>, When>;

type WithLength<S, A, Length, When> = Is<Length, undefined, When> extends true ? S : SetAxis<S, A, Given<Length, When>>;
type Given<Length, When> = Is<undefined extends Length ? true : false, true, When> extends true ? number : Length;

type WithHalf<S, A, When> = SetAxis<S, A, HalfExtent<ExtentAt<S, A>, When>>;
type WithDouble<S, A, When> = SetAxis<S, A, Computed<ExtentAt<S, A>, Doubled<ExtentAt<S, A>>, When>>;

/** The shape of `fft` along axis `A`. */
export type FftShape<N extends Rank, S extends Dims<N>, A, Length, When> =
  Is<Length, undefined, When> extends true ? S : OfRank<SetAxis<S, A, Given<Length, When>>, N>;

/** The shape of `rfft`. */
export type RfftShape<N extends Rank, S, A, Length, When> = OfRank<
  WithHalf<WithLength<S, A, Length, When>, A, When>,
  N
>;

/** The shape of `irfft`. */
export type IrfftShape<N extends Rank, S, A, Length, When> = OfRank<
  Is<Length, undefined, When> extends true ? WithDouble<S, A, When> : WithLength<S, A, Length, When>,
  N
>;

type WithLast<S, Lengths> = Lengths extends readonly [...infer Others, infer Length]
  ? S extends [...infer Rest, unknown]
    ? [...AsList<WithLast<Rest, Others>>, Length]
    : Blur<S>
  : Lengths extends readonly []
    ? S
    : Blur<S>;
type AsList<S> = S extends unknown[] ? S : never;

type WithEach<S, Axes, Lengths> = Axes extends readonly [infer A, ...infer OtherAxes]
  ? Lengths extends readonly [infer Length, ...infer Others]
    ? WithEach<SetAxis<S, A, Length>, OtherAxes, Others>
    : WithEach<SetAxis<S, A, number>, OtherAxes, Lengths>
  : Axes extends readonly []
    ? S
    : Blur<S>;

type WithLengths<S, Axes, Lengths, When> =
  Is<Lengths, undefined, When> extends true
    ? S
    : [Axes] extends [undefined]
      ? WithLast<S, Lengths>
      : WithEach<S, Axes, Lengths>;

type LastOf<Axes> = [Axes] extends [undefined] ? -1 : Axes extends readonly [...unknown[], infer A] ? A : number;

/** The shape of `fftn`. */
export type FftnShape<N extends Rank, S extends Dims<N>, Axes, Lengths, When> =
  Is<Lengths, undefined, When> extends true ? S : OfRank<WithLengths<S, Axes, Lengths, When>, N>;

/** The shape of `rfftn`. */
export type RfftnShape<N extends Rank, S, Axes, Lengths, When> = OfRank<
  WithHalf<WithLengths<S, Axes, Lengths, When>, LastOf<Axes>, When>,
  N
>;

/** The shape of `irfftn`. */
export type IrfftnShape<N extends Rank, S, Axes, Lengths, When> = OfRank<
  Is<Lengths, undefined, When> extends true ? WithDouble<S, LastOf<Axes>, When> : WithLengths<S, Axes, Lengths, When>,
  N
>;

/** The message for the first of `Axes` that is out of range or repeated, or `true`. */
export type AxesProblem<Axes, N extends Rank> = [Axes] extends [undefined]
  ? true
  : number extends N
    ? true
    : CheckAxes<Dims<N>, Axes>;

export {};
