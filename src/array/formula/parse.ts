/* Reads a formula and builds its expression in one pass. types/formula.d.ts is the type-level twin. */
import { describe, FormulaError, LimitError, NdError } from '../../core/errors.js';
import { watcher, type Watcher } from '../../core/formula-watch.js';
import { limits } from '../../core/limits.js';
import { LongLiteral, parseLiteral } from '../../core/literal.js';
import { toLazy, type Lazy } from '../lazy.js';
import { builtinNamed, constants } from './builtins.js';
import { refuseList, refuseLong, resolveLiterals } from './literals.js';
import { tokenAt, type Token } from './tokens.js';

/** From the loosest to the tightest. Comparisons bind before `&` and `|`, so `a > 0 & b > 0` needs no brackets. */
const levels: readonly Readonly<Record<string, string>>[] = [
  { '|': 'or', '||': 'or' },
  { '^': 'xor' },
  { '&': 'and', '&&': 'and' },
  { '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge', '==': 'eq', '!=': 'ne' },
  { '<<': 'shiftLeft', '>>': 'shiftRight' },
  { '+': 'add', '-': 'sub' },
  { '*': 'mul', '/': 'div', '//': 'floorDiv', '%': 'mod', '@': 'matmul' },
];
const comparisons = 3;

function infix(symbol: string): { rank: number; name: string } | undefined {
  const rank = levels.findIndex((level) => Object.hasOwn(level, symbol));
  return rank < 0 ? undefined : { rank, name: levels[rank][symbol] };
}

const prefix: ReadonlyMap<string, string> = new Map([
  ['-', 'neg'],
  ['~', 'not'],
  ['!', 'not'],
  ['+', ''],
]);

class Parser {
  readonly #source: string;
  readonly #names: object;
  #token: Token;
  #depth = 0;

  constructor(source: string, names: object) {
    this.#source = source;
    this.#names = names;
    this.#token = tokenAt(source, 0);
  }

  #following(): Token {
    return tokenAt(this.#source, this.#token.column - 1 + this.#token.text.length);
  }

  #take(): Token {
    const taken = this.#token;
    this.#token = this.#following();
    return taken;
  }

  #unexpected(): FormulaError {
    const { kind, text, column } = this.#token;
    return new FormulaError(kind === 'end' ? 'unexpected end' : `unexpected ${describe(text)}`, column);
  }

  #sees(symbol: string): boolean {
    return this.#token.kind === 'symbol' && this.#token.text === symbol;
  }

  #close(symbol: string): void {
    if (this.#token.kind === 'end') throw new FormulaError(`missing '${symbol}'`, this.#token.column);
    if (!this.#sees(symbol)) throw this.#unexpected();
    this.#take();
  }

  /** Gives an error from an operation the column of the token that asked for it. */
  #at<T>({ column }: Token, action: () => T): T {
    try {
      return action();
    } catch (cause) {
      throw cause instanceof NdError ? new FormulaError(cause.message, column, { cause }) : cause;
    }
  }

  #operate(token: Token, name: string, ...args: unknown[]): unknown {
    if (name === 'neg' && args[0] instanceof LongLiteral) return new LongLiteral(-args[0].value);
    return this.#at(token, () => {
      const operands = resolveLiterals(name, args);
      const result = builtinNamed(name)?.call(operands);
      (this.#names as { [watcher]?: Watcher })[watcher]?.(name, operands, result, token.column);
      return result;
    });
  }

  #expression(loosest = 0): unknown {
    let value = this.#unary();
    let compared = false;
    for (let operator = this.#operator(); operator && operator.rank >= loosest; operator = this.#operator()) {
      if (compared && operator.rank === comparisons)
        throw new FormulaError('comparisons cannot be chained: join them with &', this.#token.column);
      compared = operator.rank === comparisons;
      value = this.#operate(this.#take(), operator.name, value, this.#expression(operator.rank + 1));
    }
    return value;
  }

  /** An entry of a list, or the value of an option. */
  #plain(): unknown {
    const first = this.#token;
    const value = this.#expression();
    return this.#at(first, () => refuseLong(value));
  }

  #operator(): { rank: number; name: string } | undefined {
    return this.#token.kind === 'symbol' ? infix(this.#token.text) : undefined;
  }

  /** `**` binds before a sign on its left, and groups to the right. */
  #unary(): unknown {
    if (++this.#depth > limits.formulaDepth) {
      throw new LimitError(
        `a formula is nested beyond the limit of ${limits.formulaDepth} at column ${this.#token.column}`,
      );
    }
    const name = this.#token.kind === 'symbol' ? prefix.get(this.#token.text) : undefined;
    let value: unknown;
    if (name === undefined) {
      value = this.#primary();
      if (this.#sees('**')) value = this.#operate(this.#take(), 'pow', value, this.#unary());
    } else {
      const token = this.#take();
      value = name ? this.#operate(token, name, this.#unary()) : this.#unary();
    }
    this.#depth--;
    return value;
  }

  #list(closing: string, item: () => void): void {
    this.#take();
    for (let more = !this.#sees(closing); more; more = this.#sees(',') && this.#take() !== undefined) item();
    this.#close(closing);
  }

  #primary(): unknown {
    const { kind, text } = this.#token;
    if (this.#sees('(')) {
      this.#take();
      const value = this.#expression();
      this.#close(')');
      return value;
    }
    if (this.#sees('[')) {
      const items: unknown[] = [];
      this.#list(']', () => items.push(this.#plain()));
      return items;
    }
    if (kind === 'symbol' || kind === 'end') throw this.#unexpected();
    const token = this.#take();
    if (kind === 'number')
      return text.endsWith('n') ? BigInt(text.slice(0, -1)) : this.#at(token, () => parseLiteral(text));
    if (kind === 'text') return text.slice(1, -1);
    return this.#sees('(') ? this.#call(token) : this.#variable(token);
  }

  /** Only the caller's own properties count, never what every object inherits. */
  #given(name: string): unknown {
    return Object.hasOwn(this.#names, name) ? Reflect.get(this.#names, name) : undefined;
  }

  #variable({ text, column }: Token): unknown {
    const value = this.#given(text) ?? constants.get(text);
    if (value === undefined) throw new FormulaError(`unknown name ${describe(text)}`, column);
    return value;
  }

  #call(token: Token): unknown {
    const own = this.#given(token.text);
    const builtin = builtinNamed(token.text);
    if (typeof own !== 'function' && !builtin)
      throw new FormulaError(`unknown function ${describe(token.text)}`, token.column);
    const args: unknown[] = [];
    const options = new Map<string, unknown>();
    this.#list(')', () => {
      const { kind, text, column } = this.#token;
      if (kind === 'name' && this.#following().text === '=') {
        if (options.has(text)) throw new FormulaError(`the option ${describe(text)} is given twice`, column);
        this.#take();
        this.#take();
        options.set(text, this.#plain());
      } else if (options.size > 0) throw new FormulaError('named options come last', column);
      else args.push(this.#expression());
    });
    if (options.size > 0) args.push(Object.fromEntries(options));
    if (typeof own === 'function') return this.#at(token, () => own(...args.map(refuseLong)));
    const arity = builtin?.arity ?? args.length;
    if (args.length !== arity) {
      throw new FormulaError(
        `${token.text} takes ${arity} argument${arity === 1 ? '' : 's'}, not ${args.length}`,
        token.column,
      );
    }
    return this.#operate(token, token.text, ...args);
  }

  whole(): Lazy {
    const first = this.#token;
    const value = this.#expression();
    if (this.#token.kind !== 'end') throw this.#unexpected();
    return this.#at(first, () => toLazy(refuseList(refuseLong(value))));
  }
}

export const parseFormula = (source: string, names: object): Lazy => new Parser(source, names).whole();
