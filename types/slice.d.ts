import type { Add } from './arithmetic.js';
import type { Shortened } from './extents.js';
import type { UnknownRank } from './shapes.js';

/**
 * An index, which drops its axis; a range such as `'1:-1'` or `'::2'`; `null`, which adds an axis; or `'...'`.
 *
 * @category Shapes
 */
export type SliceSpec = number | string | null;

type IsBound<S> = S extends '' | `${bigint}` | ` ${string}` | `${string} ` | `+${bigint}`
  ? true
  : S extends `${'' | '-'}${number}`
    ? IsComputed<S>
    : false;

/** Whether a text has a variable in it, as `${i}` has. */
type IsComputed<S extends string> = Record<never, never> extends Record<S, true> ? true : false;

type IsRange<S> = string extends S
  ? true
  : S extends `${infer Start}:${infer Rest}`
    ? false extends
        IsBound<Start> | (Rest extends `${infer Stop}:${infer Step}` ? IsBound<Stop> | IsBound<Step> : IsBound<Rest>)
      ? false
      : true
    : false;

type Skipped<Bound> = Bound extends '' ? 0 : Bound extends `${infer Count extends number}` ? Count : number;

/** How many elements a range leaves out whatever the extent, or `number`. */
type LeftOut<Range> = Range extends `${infer Start}:${infer Stop}:${'' | '1'}`
  ? LeftOut<`${Start}:${Stop}`>
  : Range extends `${infer Start}:${infer Stop}`
    ? Stop extends ''
      ? Add<Skipped<Start>, 0>
      : Stop extends `-${infer Last}`
        ? Last extends '0'
          ? number
          : Add<Skipped<Start>, Skipped<Last>>
        : number
    : number;

/** What a range leaves of a named extent. Of any other it leaves `number`. */
export type Ranged<E, Range> = Shortened<E, Range extends '::-1' ? 0 : LeftOut<Range>>;

/** A range's message, or the extent that it leaves of `E`. */
export type SliceExtent<E, Range> = Range extends ':' | '::' | '::1' | '::-1'
  ? [E]
  : IsRange<Range> extends false
    ? `'${Extract<Range, string>}' is not a slice: write start:stop:step`
    : Range extends `${string}:${string}:0`
      ? 'the step of a slice cannot be 0'
      : [Ranged<E, Range>];

type Consuming<Specs, Out extends 0[] = []> = Specs extends readonly [infer First, ...infer Rest]
  ? Consuming<Rest, First extends null | '...' ? Out : [...Out, 0]>
  : Out;

type IsLonger<A extends unknown[], B extends unknown[]> = `${B['length']}` extends keyof A ? true : false;

type Walk<S extends unknown[], Specs, Out extends unknown[]> = Specs extends readonly [infer First, ...infer Rest]
  ? First extends null
    ? Walk<S, Rest, [...Out, 1]>
    : S extends [infer E, ...infer Others]
      ? First extends '...'
        ? IsLonger<S, Consuming<Rest>> extends true
          ? Walk<Others, Specs, [...Out, E]>
          : Walk<S, Rest, Out>
        : First extends number
          ? Walk<Others, Rest, Out>
          : SliceExtent<E, First> extends infer Kept
            ? Kept extends unknown[]
              ? Walk<Others, Rest, [...Out, ...Kept]>
              : Kept
            : never
      : Walk<S, Rest, Out>
  : [...Out, ...S];

/** The shape after `slice(...Specs)`. @category Result shapes */
export type Slice<S extends unknown[], Specs> =
  true extends UnknownRank<S | Specs>
    ? number[]
    : IsLonger<Consuming<Specs>, S> extends true
      ? `too many indices: ${Consuming<Specs>['length']} for rank ${S['length']}`
      : Walk<S, Specs, []>;

export {};
