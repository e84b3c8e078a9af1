// From a union of arrays the compiler infers the shape of the first, and then refuses the others. So the last overload
// of an operation also infers `Self`, the whole union, and works with one shape that covers it.
import type { Elem } from './dtypes.js';
import type { Expr } from './expr.js';
import type { Is } from './extents.js';
import type { ShapeOfOperand } from './operands.js';
import type { Dims, OfRank, Rank } from './shapes.js';

export type IsUnion<X, All = X> = true extends (X extends unknown ? ([All] extends [X] ? false : true) : never)
  ? true
  : false;

/** One shape for a union of shapes, unknown where they differ. */
export type Merged<S, All = S> = {
  -readonly [K in keyof S]: IsUnion<All extends unknown ? All[K & keyof All] : never> extends true ? number : S[K];
};

type Differs<Self, Now> = Is<unknown extends Self ? false : IsUnion<ShapeOfOperand<Self>>, true, Now>;

/** A parameter of type `X`, from which `Self` is inferred whole. `Now` is never inferred: it is for `Is` to wait for. */
export type WithSelf<X, Self, Now> = [Now] extends [never] ? Self : X;

/** A parameter of type `Expr<T, N, S>`, which also takes a union of shapes. */
export type AnyOf<T extends Elem, N extends Rank, S extends Dims<N>, Self, Now> = WithSelf<
  Differs<Self, Now> extends true ? Expr<T, N> : Expr<T, N, S>,
  Self,
  Now
>;

/** `S`, or what covers the shapes of a union. */
export type Joint<N extends Rank, S extends Dims<N>, Self, Now> =
  Differs<Self, Now> extends true ? OfRank<Merged<ShapeOfOperand<Self>>, N> : S;

export {};
