// The type-level twin of src/array/einsum/index.ts.
import type { Elem } from './dtypes.js';
import type { Meet, ShowExtent } from './extents.js';
import type { BinaryElem, ElemOfOperand, ShapeOfOperand } from './operands.js';
import type { UnknownRank } from './shapes.js';

type Alphabet = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
type Letters<S, Out extends string[] = []> = S extends `${infer L}${infer Rest}` ? Letters<Rest, [...Out, L]> : Out;
type Letter = Letters<Alphabet>[number];
type Blank = ' ' | '\t' | '\n' | '\r';

type Output<S, Known, Out extends string[] = []> = S extends `${infer C}${infer Rest}`
  ? C extends Blank
    ? Output<Rest, Known, Out>
    : C extends Out[number]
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
  : S extends `${infer C}${infer Rest}`
    ? C extends Letter
      ? Parse<Rest, Terms, `${Term}${C}`, Seen | C, Repeated | Extract<Seen, C>>
      : C extends ','
        ? Parse<Rest, [...Terms, Term], '', Seen, Repeated>
        : C extends Blank
          ? Parse<Rest, Terms, Term, Seen, Repeated>
          : `einsum: unexpected '${C}'`
    : [[...Terms, Term], Sorted<Exclude<Seen, Repeated>>];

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

type Bind<Terms, Operands, T, Out, Known = never> = [Terms, Operands] extends [
  [infer Term extends string, ...infer OtherTerms],
  readonly [infer O, ...infer Others],
]
  ? (
      true extends UnknownRank<ShapeOfOperand<O>>
        ? { known: Known }
        : Letters<Term>['length'] extends ShapeOfOperand<O>['length']
          ? BindTerm<Term, ShapeOfOperand<O>, Known>
          : `einsum: '${Term}' does not fit rank ${ShapeOfOperand<O>['length']}`
    ) extends infer Bound
    ? Bound extends { known: infer Now }
      ? BinaryElem<'arithmetic', T, ElemOfOperand<O>> extends infer E
        ? E extends [infer U]
          ? Bind<OtherTerms, Others, U, Out, Now>
          : E
        : never
      : Bound
    : never
  : [T, { [K in keyof Out]: ExtentOf<Known, Out[K]> }];

/** `[element, shape]` of `einsum(F, ...Operands)`, or a message. @category Result expressions */
export type Einsum<F extends string, Operands extends readonly unknown[]> = string extends F
  ? [Elem, number[]]
  : Parse<F> extends infer Parsed
    ? Parsed extends [infer Terms extends string[], infer Out]
      ? Out extends string
        ? Out
        : number extends Operands['length']
          ? [ElemOfOperand<Operands[number]>, { [K in keyof Out]: number }]
          : Terms['length'] extends Operands['length']
            ? Bind<Terms, Operands, 'bool', Out>
            : `einsum: the text has ${Terms['length']} operands, not ${Operands['length']}`
      : Parsed
    : never;

export {};
