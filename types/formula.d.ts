// The type-level twin of src/array/formula/parse.ts: one tail-recursive pass that expects a value and an operator in
// turn. `Values` and `Pending` are the stacks. A bracket is pending too, and keeps the values from before it.
import type { Elem } from './dtypes.js';
import type {
  ApplyBinary,
  ApplyBuiltin,
  ApplyMatMul,
  ApplyUnary,
  BuiltinName,
  Unknown,
  ValueOf,
} from './formula-calls.js';
import type { Family } from './operands.js';

type Blank = ' ' | '\t' | '\n' | '\r';
type Digit = '0' | '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9';
type Punctuation =
  '+' | '-' | '*' | '/' | '%' | '@' | '<' | '>' | '&' | '|' | '^' | '~' | '!' | '=' | '(' | ')' | '[' | ']' | ',';
type Stray = '.' | '#' | '?' | ':' | ';' | '{' | '}' | '\\' | '`';
type Quote = "'" | '"';

// With `infer` in it, the first pattern would be instantiated once for each kind of blank.
type Trim<S> = S extends `${Blank}${string}` ? (S extends `${string}${infer Rest}` ? Trim<Rest> : never) : S;

type ReadName<S, Name extends string = ''> = S extends `${infer C}${infer Rest}`
  ? C extends Blank | Punctuation | Stray | Quote
    ? [Name, C extends Blank ? Trim<Rest> : S]
    : ReadName<Rest, `${Name}${C}`>
  : [Name, ''];

type ReadDigits<S, Text extends string> = S extends `${infer C extends Digit}${infer Rest}`
  ? ReadDigits<Rest, `${Text}${C}`>
  : [Text, S];

type SkipExponent<S> = S extends `${'e' | 'E'}${infer Rest}`
  ? ReadDigits<Rest extends `${'+' | '-'}${infer Unsigned}` ? Unsigned : Rest, ''> extends [infer Digits, infer After]
    ? Digits extends ''
      ? S
      : After
    : never
  : S;

/** `[value, rest]`. Only whole numbers, which may be axes, are kept as literals. */
type ReadNumber<S> =
  ReadDigits<S, ''> extends [infer Whole, infer Rest]
    ? Rest extends `n${infer After}`
      ? [['bigint', [], unknown], After]
      : Rest extends `.${infer Fraction}`
        ? [['number', [], number], SkipExponent<ReadDigits<Fraction, ''>[1]>]
        : [
            [
              'number',
              [],
              SkipExponent<Rest> extends Rest ? (Whole extends `${infer N extends number}` ? N : number) : number,
            ],
            SkipExponent<Rest>,
          ]
    : never;

/** Each operator with its rank and its family. */
interface Infix {
  '|': [0, 'bitwise'];
  '||': [0, 'bitwise'];
  '^': [1, 'bitwise'];
  '&': [2, 'bitwise'];
  '&&': [2, 'bitwise'];
  '<': [3, 'comparison'];
  '<=': [3, 'comparison'];
  '>': [3, 'comparison'];
  '>=': [3, 'comparison'];
  '==': [3, 'equality'];
  '!=': [3, 'equality'];
  '<<': [4, 'shift'];
  '>>': [4, 'shift'];
  '+': [5, 'arithmetic'];
  '-': [5, 'subtraction'];
  '*': [6, 'arithmetic'];
  '/': [6, 'division'];
  '//': [6, 'remainder'];
  '%': [6, 'remainder'];
  '@': [6, 'matmul'];
  '**': [8, 'power'];
}

/** By rank, the pending operators that must be applied first. Signs have rank 7. */
type Tighter = [
  0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8,
  1 | 2 | 3 | 4 | 5 | 6 | 7 | 8,
  2 | 3 | 4 | 5 | 6 | 7 | 8,
  4 | 5 | 6 | 7 | 8,
  4 | 5 | 6 | 7 | 8,
  5 | 6 | 7 | 8,
  6 | 7 | 8,
  never,
  never,
];

type Pushed<Result, Values, Pending, Ranks> = Result extends string ? Result : Settle<[Result, Values], Pending, Ranks>;

/** Applies the pending operators of these ranks. Stacks are nested pairs, `[top, rest]`. */
type Settle<Values, Pending, Ranks> = Pending extends [[Ranks, infer Operator], infer Rest]
  ? Values extends [infer B, infer Below]
    ? Operator extends Family | 'matmul'
      ? Below extends [infer A, infer Others]
        ? Pushed<Operator extends Family ? ApplyBinary<Operator, A, B> : ApplyMatMul<A, B>, Others, Rest, Ranks>
        : never
      : Pushed<ApplyUnary<Operator, B>, Below, Rest, Ranks>
    : never
  : [Values, Pending];

/** An open bracket: a call's name or the bracket itself, the items so far, and the named ones. */
interface Frame<Kind = string, Items extends unknown[] = unknown[], Options = unknown, Key = unknown> {
  kind: Kind;
  items: Items;
  options: Options;
  /** The name of the option being read, or `undefined`. */
  key: Key;
}

type LiteralOf<V> = V extends [unknown, unknown, infer Literal] ? Literal : never;

type WithItem<F extends Frame, V> = F['key'] extends string
  ? Frame<F['kind'], F['items'], F['options'] & Record<F['key'], LiteralOf<V>>, undefined>
  : unknown extends F['options']
    ? Frame<F['kind'], [...F['items'], V], unknown, undefined>
    : 'named options come last';

type Returned<F> = F extends (...args: never) => infer R ? ValueOf<R> : Unknown;

type Closed<F extends Frame, Names> = F['kind'] extends '('
  ? F['items'][0]
  : F['kind'] extends '['
    ? [
        'other',
        [],
        F['items'] extends infer Items
          ? { [K in keyof Items]: LiteralOf<Items[K]> extends infer L extends number ? L : number }
          : never,
      ]
    : F['kind'] extends keyof Names
      ? Names[F['kind']] extends (...args: never) => unknown
        ? Returned<Names[F['kind']]>
        : F['kind'] extends BuiltinName
          ? ApplyBuiltin<F['kind'], F['items'], F['options']>
          : Unknown
      : ApplyBuiltin<Extract<F['kind'], BuiltinName>, F['items'], F['options']>;

type Closer<F extends Frame> = F['kind'] extends '[' ? ']' : ')';

interface Constants {
  pi: ['number', [], number];
  true: ['bool', [], true];
  false: ['bool', [], false];
}

type Callable<Name, Names> = Name extends BuiltinName
  ? true
  : Name extends keyof Names
    ? Names[Name] extends (...args: never) => unknown
      ? true
      : unknown extends Names[Name]
        ? true
        : false
    : false;

// The compiler caches a type by its arguments. These take one token and not the rest of the text, so they are reused.
type SymbolOf<C extends string, D extends string> = `${C}${D}` extends keyof Infix ? `${C}${D}` : C;
type SymbolAt<S> = S extends `${infer C}${infer D}${string}` ? SymbolOf<C, D> : S;
type AppliedBefore<Token> = Tighter[Token extends keyof Infix ? Infix[Token][0] : 0];

type Chained<Token extends keyof Infix> = Infix[Token][0] extends 3 ? [[3, unknown], unknown] : never;

type TokenAt<S> = S extends `${infer C}${string}`
  ? C extends Punctuation | Stray | Quote
    ? SymbolAt<S>
    : ReadName<S>[0]
  : '';

type Unexpected<S> = S extends '' ? 'unexpected end' : `unexpected '${TokenAt<S>}'`;

type Opened<Kind, Pending> = [Frame<Kind, [], unknown, undefined>, Pending];

type AfterName<Name extends string, S, Values, Pending, Names> = S extends `(${infer Rest}`
  ? Callable<Name, Names> extends true
    ? ExpectValue<Rest, Values, Opened<Name, Pending>, Names>
    : `unknown function '${Name}'`
  : S extends `=${infer Rest}`
    ? Rest extends `=${string}`
      ? Variable<Name, S, Values, Pending, Names>
      : Pending extends [Frame<infer Kind, infer Items, infer Options, undefined>, infer Outer]
        ? Kind extends '(' | '['
          ? "unexpected '='"
          : ExpectValue<Rest, Values, [Frame<Kind, Items, Options, Name>, Outer], Names>
        : Variable<Name, S, Values, Pending, Names>
    : Variable<Name, S, Values, Pending, Names>;

type Variable<Name extends string, S, Values, Pending, Names> = Name extends keyof Names
  ? ExpectOperator<S, [ValueOf<Names[Name]>, Values], Pending, Names>
  : Name extends keyof Constants
    ? ExpectOperator<S, [Constants[Name], Values], Pending, Names>
    : `unknown name '${Name}'`;

type Continue<Result, S, Values, Pending, Names> = Result extends string
  ? Result
  : ExpectOperator<Trim<S>, [Result, Values], Pending, Names>;

type ExpectValue<Text, Values, Pending, Names, S = Trim<Text>> = S extends `${infer C}${infer Rest}`
  ? C extends Punctuation | Stray | Quote | Digit
    ? S extends `${Digit}${string}` | `.${Digit}${string}`
      ? ReadNumber<S> extends [infer V, infer After]
        ? ExpectOperator<Trim<After>, [V, Values], Pending, Names>
        : never
      : C extends '(' | '['
        ? ExpectValue<Rest, Values, Opened<C, Pending>, Names>
        : C extends '-' | '~' | '!' | '+'
          ? ExpectValue<Rest, Values, C extends '+' ? Pending : [[7, C extends '-' ? 'neg' : 'not'], Pending], Names>
          : C extends Quote
            ? Rest extends `${infer Quoted}${C}${infer After}`
              ? ExpectOperator<Trim<After>, [['other', [], Quoted], Values], Pending, Names>
              : 'a quote is not closed'
            : Pending extends [infer F extends Frame<string, [], unknown, undefined>, infer Outer]
              ? [C, F['kind'] extends '(' ? 'group' : 'list'] extends [Closer<F>, 'list']
                ? Continue<Closed<F, Names>, Rest, Values, Outer, Names>
                : Unexpected<S>
              : Unexpected<S>
    : ReadName<S> extends [infer Name extends string, infer After]
      ? AfterName<Name, After, Values, Pending, Names>
      : never
  : 'unexpected end';

/** At a comma, a closing bracket or the end, with all operators applied. */
type EndItem<S, Values, Pending, Names> = Values extends [infer V, infer Below]
  ? Pending extends [infer Open extends Frame, infer Outer]
    ? S extends ''
      ? `missing '${Closer<Open>}'`
      : WithItem<Open, V> extends infer F
        ? F extends Frame
          ? S extends `${Closer<F>}${infer Rest}`
            ? Continue<Closed<F, Names>, Rest, Below, Outer, Names>
            : [S, F['kind'] extends '(' ? 'group' : 'list'] extends [`,${infer Rest}`, 'list']
              ? ExpectValue<Rest, Below, [F, Outer], Names>
              : Unexpected<S>
          : F
        : never
    : S extends ''
      ? V extends [infer T, infer Shape, unknown]
        ? 'other' extends T
          ? 'expected an array, an expression or a number'
          : [T, Shape]
        : never
      : Unexpected<S>
  : never;

type ExpectOperator<S, Values, Pending, Names, Token = SymbolAt<S>> =
  Settle<Values, Pending, AppliedBefore<Token>> extends infer State
    ? State extends [infer Settled, infer Left]
      ? Token extends keyof Infix
        ? Left extends Chained<Token>
          ? 'comparisons cannot be chained: join them with &'
          : ExpectValue<S extends `${Token}${infer Rest}` ? Rest : never, Settled, [Infix[Token], Left], Names>
        : EndItem<S, Settled, Left, Names>
      : State
    : never;

/** `[element, shape]` of `formula(F, names)`, or a message. @category Result expressions */
export type Formula<F extends string, Names> = string extends F ? [Elem, number[]] : ExpectValue<F, [], [], Names>;

export {};
