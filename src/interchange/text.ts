/* Arrays as text that reads back exactly. */
import { matrixOf, vectorOf, zeros, type Elem, type Expr, type NdArray, type Rank } from '../array/index.js';
import { checkOptions } from '../core/checks.js';
import { checkDType, dtypeOf, frameOf, isComplexType, scalarOf, showElement } from '../core/dtype.js';
import { ArgumentError, describe, DTypeError, LimitError, ShapeError } from '../core/errors.js';
import { checkOperand } from '../core/operands.js';
import { extremes, isFloat, showNumber, toRaw, type Cells, type Raw, type ScalarType } from '../core/scalar.js';
import { showShape, sizeOf } from '../core/view.js';

/** At 26 characters each, these still fit the longest string of V8. */
const mostScalars = 2 ** 24;

const scalarsIn = (element: Elem): number => sizeOf(frameOf(element)) * (isComplexType(dtypeOf(element)) ? 2 : 1);

/**
 * An array in full as text, which `fromText` reads back exactly. The first line names the format's version, the element
 * type and the shape. A line for each row follows, and then `end`. Complex parts and components lie side by side, and
 * bool is 0 or 1.
 *
 * @throws LimitError beyond 2^24 scalars.
 * @example
 * ```ts
 * import { array, toText } from 'ndfuse';
 * toText(array([[1, 2], [3, 4]], 'u8')); // => 'ndfuse 1 u8 [2, 2]\n1 2\n3 4\nend\n'
 * ```
 * @category Exchange
 */
export function toText(x: Expr): string;
export function toText(given: unknown): string {
  const x = checkOperand(given);
  const { dtype, shape } = x;
  if (sizeOf(shape) * scalarsIn(dtype) > mostScalars)
    throw new LimitError(`shape ${showShape(shape)} is beyond the limit of ${mostScalars} scalars for text`);
  const data: Cells = x.toTypedArray();
  const width = scalarsIn(dtype) * (shape.at(-1) ?? 1);
  const type = scalarOf(dtypeOf(dtype));
  const show = (raw: Raw): string =>
    typeof raw === 'bigint' ? String(raw) : showNumber(type === 'bool' ? +(raw !== 0) : raw, type);
  const lines = [`ndfuse 1 ${showElement(dtype)} ${showShape(shape)}`];
  for (let at = 0; at < data.length; at += width) lines.push(Array.from(data.subarray(at, at + width), show).join(' '));
  return `${lines.join('\n')}\nend\n`;
}

function parseScalar(word: string, type: ScalarType): Raw | undefined {
  if (!isFloat(type)) return /^[+-]?\d{1,20}$/.test(word) ? BigInt(word) : undefined;
  if (/^([+-]?Infinity|NaN)$/.test(word)) return +word;
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(word) && toRaw(+word, type);
  return Number.isFinite(value) ? Number(value) : undefined;
}

const listIn = (text: string | undefined): number[] =>
  text?.trim() ? text.split(',', 99).map((n) => (n.trim() ? +n : NaN)) : [];

function elementNamed(name: string, frame: readonly number[]): Elem {
  if (frame.length > 2) throw new ShapeError(`${describe(frame)} is not the size of a vector or matrix`);
  const dtype = checkDType(name);
  if (frame.length === 0) return dtype;
  return frame.length === 1 ? vectorOf(dtype, frame[0]) : matrixOf(dtype, frame[0], frame[1]);
}

/**
 * Reads what `toText` wrote. Any white space may separate the values.
 *
 * @param demands - A `dtype` or `rank` that the array must have, which the compiler then knows. Nothing is converted.
 * @throws ArgumentError, with the line, for text that is damaged, cut short or of another version; DTypeError or
 * ShapeError if a demand is not met.
 * @example
 * ```ts
 * import { fromText } from 'ndfuse';
 * fromText('ndfuse 1 f32 [2]\n0.5 NaN\nend', { dtype: 'f32', rank: 1 }).toArray(); // => [0.5, NaN]
 * ```
 * @category Exchange
 */
export function fromText<T extends Elem, N extends Rank>(
  text: string,
  demands: { readonly dtype: T; readonly rank: N },
): NdArray<T, N>;
export function fromText<T extends Elem>(text: string, demands: { readonly dtype: T }): NdArray<T>;
export function fromText<N extends Rank>(text: string, demands: { readonly rank: N }): NdArray<Elem, N>;
export function fromText(text: string): NdArray;
export function fromText(text: unknown, demands?: unknown): NdArray {
  const { dtype, rank } = checkOptions(demands, ['dtype', 'rank']);
  const version = typeof text === 'string' && /^\s*ndfuse\s+(\d{1,9})\s/.exec(text)?.[1];
  if (version && version !== '1')
    throw new ArgumentError(`this text has version ${version}, and only version 1 is known`);
  const head = typeof text === 'string' && /^\s*ndfuse\s+1\s+(\w+)(?:\[([^\]]+)\])?\s+\[([^\]]*)\]/.exec(text);
  if (!head) throw new ArgumentError(`expected a text that starts like 'ndfuse 1 f32 [2, 3]', not ${describe(text)}`);
  // A broadcast view takes no memory, so this checks the shape before anything is allocated.
  const { shape } = zeros([]).broadcastTo(listIn(head[3]));
  const element = elementNamed(head[1], listIn(head[2]));
  const [found, wanted] = [element, (dtype ?? element) as Elem].map((each) => showElement(zeros([0], each).dtype));
  if (wanted !== found) throw new DTypeError(`expected ${wanted}, not ${found}`);
  if ((rank ?? shape.length) !== shape.length)
    throw new ShapeError(`expected rank ${describe(rank)}, not shape ${showShape(shape)}`);
  const count = sizeOf(shape) * scalarsIn(element);
  if (2 * count > text.length) throw new ArgumentError(`the text is too short for ${count} values`);

  const words = /\S+/g;
  words.lastIndex = head[0].length;
  let match: RegExpExecArray | null = null;
  const next = (): string => (match = words.exec(text))?.[0] ?? '';
  const refuse = (expected: string): never => {
    const line = text.slice(0, match?.index).split('\n').length;
    throw new ArgumentError(`line ${line}: expected ${expected}, not ${match ? describe(match[0]) : 'nothing'}`);
  };
  const result = zeros(shape, element);
  const data: Cells = result.toTypedArray();
  const scalar = scalarOf(dtypeOf(element));
  const [least, greatest] = extremes(scalar);
  for (let i = 0; i < count; i++) {
    const value = parseScalar(next(), scalar);
    data[i] =
      value === undefined || value < least || value > greatest
        ? refuse(`value ${i + 1} of ${count}, of type ${scalar}`)
        : toRaw(value, scalar);
  }
  if (next() !== 'end') refuse(`'end' after ${count} values`);
  if (next()) refuse('nothing more');
  return result;
}
