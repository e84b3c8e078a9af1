// The compiler opens with "No overload matches this call" if several overloads fail on their arguments, but is silent
// about one that fails on their number. So an overload ends in a gate: a rest parameter that is empty while the overload
// applies, and otherwise asks for more arguments. A wrong call then fails on the last overload alone, in its words.
import type { IsUnion } from './unions.js';
import type { Elem } from './dtypes.js';
import type { Is } from './extents.js';
import type { Ok } from './shapes.js';

/** Infers `X` from an argument, and accepts nothing. */
export type Seen<X> = [X] extends [never] ? X : never;

/** Words for the error, beside the type of a parameter. */
export type Hint<Words extends string> = Words;

type Closed = [never, never, never];

/** `Extra` is inferred from the arguments beyond the last. If there are any, the error gives the true count. */
type Gate<Answer, Sure, Then, Otherwise, Extra> = [Extra] extends [never]
  ? Extra
  : unknown extends Extra
    ? []
    : Extra extends []
      ? Is<Answer, Sure, Extra> extends true
        ? Then
        : Otherwise
      : [];

type Fits<Given, Wanted> = Given extends Wanted ? true : false;

/** Withdraws an overload if the arguments surely do not fit. */
export type IfFitting<Given, Wanted, Extra> = Gate<Fits<Given, Wanted>, false, Closed, [], Extra>;

/** Withdraws an overload unless the element type is generic. */
export type IfGeneric<T, Extra> = Unless<[T] extends [Elem] ? true : false, Extra>;

/** Withdraws an overload unless the shape as a whole is generic. */
export type IfGenericShape<S, Extra> = Unless<S extends unknown[] ? true : false, Extra>;

/** As `Ok`, but the check is left to run time if one of `Shapes` is generic as a whole. `Now` is never inferred. */
export type OkIfKnown<Shapes, Result, X, Now> =
  Is<[Shapes] extends [unknown[]] ? true : false, true, Now> extends true ? Ok<Result, X> : X;

/** As `Ok`, but generic code passes: it is `X` unless `Result` is surely a message. `Now` is never inferred. */
export type Allowed<Result, X, Now> =
  Is<Result extends string ? true : false, true, Now> extends true ? Extract<Result, string> : X;

/** Withdraws an overload if `Answer` is surely `true`. */
export type Unless<Answer, Extra> = Gate<Answer, true, Closed, [], Extra>;

/** Withdraws an overload unless `Answer` is surely `true`. */
export type OnlyIf<Answer, Extra> = Gate<Answer, true, [], Closed, Extra>;

/** Withdraws an overload unless `X` is a union. */
export type IfUnion<X, Extra> = OnlyIf<IsUnion<X>, Extra>;

export {};
