import { ArgumentError } from '../../array/index.js';
import { decodeText } from '../decode.js';
import { FormatError, UnsupportedError } from '../errors.js';
import { kindOf } from './numbers.js';

export interface Row {
  /** Counted from 1. */
  readonly line: number;
  /** Trimmed. */
  readonly cells: readonly string[];
}

interface Papa {
  parse(
    text: string,
    options: {
      delimiter: string;
      newline: '\n';
      comments: string;
      step(result: { data: string[]; errors: unknown[]; meta: { cursor: number } }, parser: { abort(): void }): void;
    },
  ): void;
}

/** Hands each row that is not empty to `visit`, until that returns false. */
export type Scan = (visit: (row: Row) => boolean | void) => void;

function encodingOf([first, second, third, fourth]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)
    ? 'utf-16be'
    : undefined;
}

const textOf = (bytes: Uint8Array): string =>
  encodingOf(bytes) ? new TextDecoder(encodingOf(bytes)).decode(bytes) : decodeText(bytes);

/** Whether the first bytes of a file are free of control characters. */
export const looksLikeText = (head: Uint8Array): boolean => !/[^\P{Cc}\t-\r\cZ\x80-\x9f]/u.test(textOf(head));

function scanner(papa: Papa, text: string, delimiter: string, strict: boolean): Scan {
  const spaced = delimiter === ' ' ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '') : text;
  return (visit) => {
    let [line, next, begin] = [1, spaced.indexOf('\n'), 0];
    papa.parse(spaced, {
      delimiter,
      newline: '\n',
      comments: '',
      step({ data, errors, meta }, parser) {
        const row = { line, cells: data.map((cell) => cell.trim().replace(/^"([^"]*)"$/, '$1')) };
        for (; next >= 0 && next < meta.cursor; next = spaced.indexOf('\n', next + 1)) line++;
        // In a table of one column, a pair of quotes is how a missing value differs from an empty row.
        if (data.length === 1 && !data[0] && spaced[begin] === '"') row.cells[0] = 'NaN';
        begin = meta.cursor;
        if (strict && errors.length > 0) throw new FormatError(`line ${row.line} has a quote that is not closed`);
        if (row.cells.some(Boolean) && visit(row) === false) parser.abort();
      },
    });
  };
}

export function isComment({ cells }: Row): boolean {
  if (!cells[0].startsWith('#') || kindOf(cells[0]) !== 'text') return false;
  // A spreadsheet shows hashes for a number that is too wide for its column. That row must not vanish.
  return !(/^#{3,}$/.test(cells[0]) && kindOf(cells[1] ?? '') === 'number');
}

export function sample(scan: Scan, count: number): Row[] {
  const rows: Row[] = [];
  scan((row) => rows.push(row) < count);
  return rows;
}

/** The delimiter that leaves the most rows made of numbers. */
function guessDelimiter(papa: Papa, text: string): string {
  const head = text.slice(0, Math.max(2 ** 16, 8 * text.indexOf('\n')));
  const trials = ['\t', ';', '|', ',', ' '].map((delimiter) => {
    const rows = sample(scanner(papa, head, delimiter, false), 500).filter((row) => !isComment(row));
    const shares = rows.map(({ cells }) => {
      const kinds = cells.map(kindOf);
      const [numbers, texts] = ['number', 'text'].map((kind) => kinds.filter((other) => other === kind).length);
      // Cells that still hold a tab or a semicolon were cut at the wrong place.
      return cells.length > 1 && !cells.some((cell) => /[\t;]/.test(cell)) ? numbers / (numbers + texts || 1) : 0;
    });
    // Spaces also occur inside cells, so they must win clearly.
    const score = shares.reduce((a, b) => a + b, 0) * (delimiter === ' ' ? 0.6 : 1);
    return { delimiter, rows, cut: rows.filter((_, i) => shares[i] > 0), score };
  });
  const { delimiter, rows, cut, score } = trials.reduce((a, b) => (b.score > a.score ? b : a));
  if (score === 0) return ',';
  // Each row may instead be one number with a decimal comma or grouped thousands. A lone cell nearby suggests so.
  const isNumber = ({ cells }: Row): boolean => kindOf(cells.join(delimiter)) === 'number';
  const lone = rows.some((row) => row.cells.length === 1 && (row.line + 1 === cut[0].line || isNumber(row)));
  if (lone && cut.every(isNumber)) {
    throw new ArgumentError(`line ${cut[0].line} may be one number or several: settle it with the option 'delimiter'`);
  }
  // Otherwise, a title that was cut must not outvote a single column of numbers.
  return rows.filter((row) => row.cells.length === 1 && isNumber(row)).length > score ? '\t' : delimiter;
}

/** Decodes and splits a table. A first line such as `sep=;`, which Excel reads, names the delimiter. */
export async function openRows(
  bytes: Uint8Array,
  given: string | undefined,
): Promise<{ scan: Scan; delimiter: string }> {
  if (!looksLikeText(bytes.subarray(0, 512))) throw new UnsupportedError('not a table of text');
  // The cast stands in for declarations, which Papa Parse lacks.
  const papa: Papa = (await import('papaparse' as string)).default;
  let text = textOf(bytes)
    .replace(/^\ufeff+/, '')
    .replace(/\r+\n?/g, (end) => (end.endsWith('\n') ? '\n' : '\n'.repeat(end.length)));
  // A table pasted from Markdown comes fenced. The empty lines keep the line numbers.
  if (/^\s*```/.test(text)) text = text.replace(/^```[\w-]*[ \t]*$/gm, '');
  const stated = /^"?sep=(.)"?[^\S\n]*$/im.exec(text.slice(0, text.indexOf('\n')));
  text = text.slice(stated?.[0].length ?? 0, text.endsWith('\x1a') ? -1 : undefined);
  const delimiter = given ?? stated?.[1] ?? guessDelimiter(papa, text);
  return { scan: scanner(papa, text, delimiter, true), delimiter };
}
