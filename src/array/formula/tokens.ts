import { describe, FormulaError } from '../../core/errors.js';

export interface Token {
  readonly kind: 'number' | 'name' | 'text' | 'symbol' | 'end';
  readonly text: string;
  readonly column: number;
}

const patterns: readonly [Token['kind'], RegExp][] = [
  ['number', /\d+n|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y],
  ['name', /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy],
  ['text', /'[^']*'|"[^"]*"/y],
  ['symbol', /\*\*|\/\/|<<|>>|&&|\|\||[<>=!]=|[-+*/%@<>&|^~!()[\],=]/y],
];
const blanks = /\s*/y;

/** The token at or after position `from`. */
export function tokenAt(source: string, from: number): Token {
  blanks.lastIndex = from;
  const start = from + (blanks.exec(source)?.[0].length ?? 0);
  if (start >= source.length) return { kind: 'end', text: '', column: start + 1 };
  for (const [kind, pattern] of patterns) {
    pattern.lastIndex = start;
    const text = pattern.exec(source)?.[0];
    if (text) return { kind, text, column: start + 1 };
  }
  const [character] = source.slice(start, start + 2);
  throw new FormulaError(
    `"'`.includes(character) ? 'a quote is not closed' : `unexpected ${describe(character)}`,
    start + 1,
  );
}
