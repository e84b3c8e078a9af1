// Whole numbers as strings of decimal digits, least significant first. Counting with tuples would fail at 1,000.

interface Tally {
  '0': [];
  '1': [0];
  '2': [0, 0];
  '3': [0, 0, 0];
  '4': [0, 0, 0, 0];
  '5': [0, 0, 0, 0, 0];
  '6': [0, 0, 0, 0, 0, 0];
  '7': [0, 0, 0, 0, 0, 0, 0];
  '8': [0, 0, 0, 0, 0, 0, 0, 0];
  '9': [0, 0, 0, 0, 0, 0, 0, 0, 0];
}
type Digit = keyof Tally;

type Times<T extends 0[], Count, Out extends 0[] = []> = Count extends [0, ...infer Rest]
  ? Times<T, Rest, [...Out, ...T]>
  : Out;
type Head<S> = S extends `${infer D extends Digit}${string}` ? D : '0';
type Tail<S> = S extends `${Digit}${infer Rest}` ? Rest : '';
type Backwards<S, Out extends string = ''> = S extends `${infer D}${infer Rest}` ? Backwards<Rest, `${D}${Out}`> : Out;

/** A · D + B + Carry */
type MultiplyAdd<A, D extends Digit, B, Carry extends Digit = '0', Out extends string = ''> = [A, B] extends ['', '']
  ? `${Out}${Carry}`
  : [...Times<Tally[Head<A>], Tally[D]>, ...Tally[Head<B>], ...Tally[Carry]] extends {
        length: infer Column extends number;
      }
    ? Backwards<`${Column}`> extends infer Digits
      ? MultiplyAdd<Tail<A>, D, Tail<B>, Head<Tail<Digits>>, `${Out}${Head<Digits>}`>
      : never
    : never;

/** `B` has its most significant digit first. */
type LongMultiply<A, B, Sum extends string = ''> = B extends `${infer D extends Digit}${infer Rest}`
  ? LongMultiply<A, Rest, Extract<MultiplyAdd<A, D, `0${Sum}`>, string>>
  : Sum;

type ToNumber<S> = S extends `0${infer Rest}`
  ? Rest extends ''
    ? 0
    : ToNumber<Rest>
  : S extends `${infer N extends number}`
    ? N
    : number;

/** Whether `N` is a literal whole number that is not negative. */
export type IsCount<N extends number> = `${N}` extends `-${string}` ? false : `${N}` extends `${bigint}` ? true : false;

/** The sum of two extents, or `number` if one is unknown. @category Result shapes */
export type Add<A extends number, B extends number> = [IsCount<A>, IsCount<B>] extends [true, true]
  ? Extract<ToNumber<Backwards<MultiplyAdd<Backwards<`${A}`>, '1', Backwards<`${B}`>>>>, number>
  : number;

/** The product of two extents, or `number` if one is unknown. @category Result shapes */
export type Multiply<A extends number, B extends number> = [IsCount<A>, IsCount<B>] extends [true, true]
  ? Extract<ToNumber<Backwards<LongMultiply<Backwards<`${A}`>, `${B}`>>>, number>
  : number;

/** The number of elements of a shape. @category Result shapes */
export type Size<S, Product extends number = 1> = S extends readonly [infer E extends number, ...infer Rest]
  ? Size<Rest, Multiply<Product, E>>
  : S extends readonly []
    ? Product
    : number;

export {};
