// Single extents: unknown (`number`), literal, named (`Dim`), or a type parameter of the caller.
import type { Add } from './arithmetic.js';

/**
 * An extent with a name, from `dim` or `named`. At run time it is an ordinary number. Two different names never broadcast.
 * A range takes its offset into the name: `'1:-1'` leaves `Dim<'n - 2'>` of `Dim<'n'>`.
 *
 * @category Shapes
 */
export type Dim<Name extends string> = number & { readonly dim: Name };

/** How to ask for an extent: by a name, by its value, or `null` for any. @category Shapes */
export type ExtentName = string | number | null;

/** The shape that a list of names, values and `null`s stands for. @category Result shapes */
export type NamedShape<Names> = { -readonly [K in keyof Names]: ExtentFor<Names[K]> };

/** The extent that a name, a value or `null` stands for. */
export type ExtentFor<Name> = Name extends string
  ? string extends Name
    ? number
    : Dim<Name>
  : Name extends number
    ? Name
    : number;

type Boxed<X, When> = When extends unknown ? [X] : never;
// Inference strikes out the members that two unions share, and that works for type parameters too.
type Identical<A, B> = A | 0 extends B | infer Rest ? ([Rest] extends [0] ? true : false) : never;

/**
 * Whether `X` is `Y` itself. Unlike `extends`, it answers for type parameters, and so would answer too early, for those
 * of our own declarations. It waits for `When`, which must be generic here and known at the call, such as a shape.
 */
export type Is<X, Y, When> = Identical<Boxed<X, When>, [Y]>;

type Named = { readonly dim: unknown };

// A name beside a literal is left to run time.
type Shared<X, Y> = X extends Named
  ? Y extends Named
    ? Is<X, Y, X> extends true
      ? X
      : never
    : X
  : Y extends Named
    ? X
    : X & Y;

/** The extent that two equal ones share, or `never`. It stays unresolved for a type parameter. */
export type Agree<X, Y> = number extends X ? Y : number extends Y ? X : Shared<X, Y>;

type Sort<E, When> =
  Is<E extends Named ? 'name' : 'literal', 'literal', When> extends true
    ? 'literal'
    : Is<E extends unknown ? true : false, true, When> extends true
      ? 'name'
      : 'parameter';

/** `[extent]` that two equal ones share, or `false`. A type parameter beside a literal is left to run time. */
export type Meet<X, Y, When> =
  Is<X, Y, When> extends true
    ? [X]
    : Is<X, number, When> extends true
      ? [Y]
      : Is<Y, number, When> extends true
        ? [X]
        : `${Sort<X, When>} ${Sort<Y, When>}` extends 'parameter literal'
          ? [Y]
          : `${Sort<X, When>} ${Sort<Y, When>}` extends 'literal parameter'
            ? [X]
            : Agree<X, Y> extends infer E
              ? [E] extends [never]
                ? false
                : [E]
              : never;

/** How messages write an extent. */
export type ShowExtent<E> = E extends { readonly dim: infer Name extends string }
  ? Name
  : number extends E
    ? '?'
    : `${Extract<E, number>}`;

/** Whether a shape has a named extent. */
export type HasName<S extends unknown[]> = [Extract<S[number], Named>] extends [never] ? false : true;

/** `E` if it is named, and otherwise unknown. */
export type IfNamed<E extends number> = { named: E; other: number }[E extends Named ? 'named' : 'other'];

/** A named extent or a type parameter as it is. A literal, which may be a fraction or negative, becomes unknown. */
export type NameOnly<E extends number, When> =
  Is<[E] extends [Named] ? true : false, false, When> extends true ? number : E;

type Less<Name, By extends number> = By extends 0
  ? Name
  : number extends By
    ? string
    : Name extends `${infer Base} - ${infer Offset extends number}`
      ? `${Base} - ${Add<Offset, By>}`
      : `${Extract<Name, string>} - ${By}`;

/** A named extent less `By`. Any other extent becomes unknown. */
export type Shortened<E, By extends number> =
  Is<[E] extends [Named] ? true : false, true, By> extends true
    ? ExtentFor<Less<Extract<E, Named>['dim'], By>>
    : number;

export {};
