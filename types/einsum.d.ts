// The type-level twin of src/array/einsum/notation.ts. In a term, '.' stands for the ellipsis.
import type { Elem } from './dtypes.js';
import type { Meet, ShowExtent } from './extents.js';
import type { BinaryElem, ElemOfOperand, ShapeOfOperand } from './operands.js';
import type { Broadcast, ShowShape, UnknownRank } from './shapes.js';

type Alphabet = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
type Letters<S, Out extends string[] = []> = S extends `${infer L}${infer Rest}` ? Letters<Rest, [...Out, L]> : Out;
type Letter = Letters<Alphabet>[number];
type Blank = ' ' | '\t' | '\n' | '\r';

type Twice = "einsum: a term can have only one '...'";

type Output<S, Known, Out extends string[] = []> = S extends `...${infer Rest}`
  ? '.' extends Out[number]
    ? Twice
    : Output<Rest, Known, [...Out, '.']>
  : S extends `${infer C}${infer Rest}`
    ? C extends Blank
      ? Output<Rest, Known, Out>
      : C extends Exclude<Out[number], '.'>
        ? `einsum: output index '${C}' is repeated`
        : C extends Known
          ? Output<Rest, Known, [...Out, C]>
          : C extends Letter
            ? `einsum: output index '${C}' is in no operand`
            : `einsum: unexpected '${S extends `->${string}` ? '->' : C}'`
    : Out;

type Sorted<Wanted, Order = Letters<Alphabet>, Out extends unknown[] = []> = Order extends [infer L, ...infer Rest]
  ? Sorted<Wanted, Rest, L extends Wanted ? [...Out, L] : Out>
  : Out;

/** `[terms, output]`, where the output may be a message; or a message. */
type Parse<
  S,
  Terms extends string[] = [],
  Term extends string = '',
  Seen = never,
  Repeated = never,
> = S extends `->${infer Rest}`
  ? [[...Terms, Term], Output<Rest, Seen>]
  : S extends `...${infer Rest}`
    ? Term extends `${string}.${string}`
      ? Twice
      : Parse<Rest, Terms, `${Term}.`, Seen, Repeated>
    : S extends `${infer C}${infer Rest}`
      ? C extends Letter
        ? Parse<Rest, Terms, `${Term}${C}`, Seen | C, Repeated | Extract<Seen, C>>
        : C extends ','
          ? Parse<Rest, [...Terms, Term], '', Seen, Repeated>
          : C extends Blank
            ? Parse<Rest, Terms, Term, Seen, Repeated>
            : `einsum: unexpected '${C}'`
      : [[...Terms, Term], ['.', ...Sorted<Exclude<Seen, Repeated>>]];

/** The extents known so far are a union of `[letter, extent]`. */
type ExtentOf<Known, L> = [Extract<Known, [L, unknown]>] extends [never] ? number : Extract<Known, [L, unknown]>[1];

type BindTerm<Term, Shape, Known> = [Term, Shape] extends [
  `${infer L}${infer Others}`,
  [infer E extends number, ...infer Rest],
]
  ? Meet<ExtentOf<Known, L>, E, L> extends [infer Shared]
    ? BindTerm<Others, Rest, Exclude<Known, [L, unknown]> | [L, Shared]>
    : `einsum: index '${L}' is both ${ShowExtent<ExtentOf<Known, L>>} and ${ShowExtent<E>}`
  : { known: Known };

/** `[extents of the letters, extents of the ellipsis]`, or `false` if the rank does not fit. */
type Split<Term, Shape extends unknown[]> = Term extends `${infer Head}.${infer Tail}`
  ? Peel<Letters<Head>, Letters<Tail>, Shape>
  : Letters<Term>['length'] extends Shape['length']
    ? [Shape, []]
    : false;

type Peel<Head, Tail, Shape, Front extends unknown[] = [], Back extends unknown[] = []> = Head extends [
  unknown,
  ...infer Letters,
]
  ? Shape extends [infer E, ...infer Rest]
    ? Peel<Letters, Tail, Rest, [...Front, E], Back>
    : false
  : Tail extends [unknown, ...infer Letters]
    ? Shape extends [...infer Rest, infer E]
      ? Peel<[], Letters, Rest, Front, [E, ...Back]>
      : false
    : [[...Front, ...Back], Shape];

type Written<Term, Dots extends string> = Term extends `${infer Head}.${infer Tail}`
  ? `${Head}${Dots}${Tail}`
  : Term & string;

/** `[{ known }, batch]` with one more operand, or a message. */
type BindOperand<Term, Shape extends unknown[], Known, Batch> =
  true extends UnknownRank<Shape>
    ? [{ known: Known }, Term extends `${string}.${string}` ? number[] : Batch]
    : Split<Term, Shape> extends [infer Named, infer Own]
      ? Broadcast<Batch, Own> extends infer Joint extends unknown[]
        ? BindTerm<Written<Term, ''>, Named, Known> extends infer Bound
          ? Bound extends string
            ? Bound
            : [Bound, Joint]
          : never
        : `cannot broadcast ${ShowShape<Batch>} with ${ShowShape<Own>}`
      : `einsum: '${Written<Term, '...'>}' does not fit rank ${Shape['length']}`;

type Spelled<Out, Known, Batch extends unknown[], Shape extends unknown[] = []> = Out extends [infer L, ...infer Rest]
  ? L extends '.'
    ? true extends UnknownRank<Batch>
      ? number[]
      : Spelled<Rest, Known, Batch, [...Shape, ...Batch]>
    : Spelled<Rest, Known, Batch, [...Shape, ExtentOf<Known, L>]>
  : Shape;

type Bind<Terms, Operands, T, Out, Known = never, Batch extends unknown[] = []> = [Terms, Operands] extends [
  [infer Term extends string, ...infer OtherTerms],
  readonly [infer O, ...infer Others],
]
  ? BindOperand<Term, ShapeOfOperand<O>, Known, Batch> extends infer Bound
    ? Bound extends [{ known: infer Now }, infer Joint extends unknown[]]
      ? BinaryElem<'arithmetic', T, ElemOfOperand<O>> extends infer E
        ? E extends [infer U]
          ? Bind<OtherTerms, Others, U, Out, Now, Joint>
          : E
        : never
      : Bound
    : never
  : [Batch, Extract<Out[keyof Out], '.'>] extends [[unknown, ...unknown[]], never]
    ? "einsum: the output needs '...' too"
    : [T, Spelled<Out, Known, Batch>];

/** `[element, shape]` of `einsum(F, ...Operands)`, or a message. @category Result expressions */
export type Einsum<F extends string, Operands extends readonly unknown[]> = string extends F
  ? [Elem, number[]]
  : Parse<F> extends infer Parsed
    ? Parsed extends [infer Terms extends string[], infer Out]
      ? Out extends string
        ? Out
        : number extends Operands['length']
          ? [ElemOfOperand<Operands[number]>, Spelled<Out, never, F extends `${string}...${string}` ? number[] : []>]
          : Terms['length'] extends Operands['length']
            ? Bind<Terms, Operands, 'bool', Out>
            : `einsum: the text has ${Terms['length']} operands, not ${Operands['length']}`
      : Parsed
    : never;

export {};
