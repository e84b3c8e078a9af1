import type * as papaparse from 'papaparse';
import { ArgumentError } from '../../array/index.js';
import { decodeText } from '../decode.js';
import { FormatError, UnsupportedError } from '../errors.js';
import { kindOf } from './numbers.js';

export interface Row {
  /** Counted from 1. */
  readonly line: number;
  /** Trimmed. */
  readonly cells: readonly string[];
  /** Whether it begins with a quote. */
  readonly isQuoted: boolean;
}

type Parse = typeof papaparse.parse;

/** Hands each row that is not empty to `visit`, until that returns false. */
export type Scan = (visit: (row: Row) => boolean | void) => void;

/** Whether the first bytes of a file are free of control characters. */
export const looksLikeText = (head: Uint8Array): boolean => !/[^\P{Cc}\t-\r\cZ\x80-\x9f]/u.test(decodeText(head));

function scanner(parse: Parse, text: string, delimiter: string, strict: boolean): Scan {
  const spaced = delimiter === ' ' ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '') : text;
  return (visit) => {
    let [line, next, begin] = [1, spaced.indexOf('\n'), 0];
    parse<string[]>(spaced, {
      delimiter,
      newline: '\n',
      step({ data, errors, meta }, parser) {
        const row = {
          line,
          cells: data.map((cell) => cell.trim().replace(/^"([^"]*)"$/, '$1')),
          isQuoted: spaced[begin] === '"',
        };
        for (; next >= 0 && next < meta.cursor; next = spaced.indexOf('\n', next + 1)) line++;
        // In a table of one column, a pair of quotes is how a missing value differs from an empty row.
        if (data.length === 1 && !data[0] && row.isQuoted) row.cells[0] = 'NaN';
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

/** Commas and spaces also occur inside cells, so Papa Parse is offered them only if it finds no other. */
const delimiters = ['\t', ';', '|', ',', ' '];

/** Papa Parse goes by the first ten rows that it is given, so it gets rows from below the titles and the header. */
function findDelimiter(parse: Parse, head: string): string | undefined {
  const lines = head.split('\n').filter((line) => /\p{N}/u.test(line) && !/^\s*#(?![A-Z/0]{2})/.test(line));
  const body = lines
    .slice(lines.length >> 1, (lines.length >> 1) + 10)
    .map((line) => line.replace(/^ +| +$/g, '').replace(/ +/g, ' '));
  return delimiters
    .map((delimiter) => parse(body.join('\n'), { delimitersToGuess: [delimiter], newline: '\n' }))
    .find(({ errors }) => !errors.some(({ type }) => type === 'Delimiter'))?.meta.delimiter;
}

/** Each row may instead be one number with a decimal comma or grouped thousands. A lone cell nearby suggests so. */
function checkUnambiguous(rows: readonly Row[], delimiter: string): void {
  const isNumber = ({ cells }: Row): boolean => kindOf(cells.join(delimiter)) === 'number';
  const cut = rows.filter(({ cells }) => cells.length > 1 && cells.some((cell) => kindOf(cell) === 'number'));
  const lone = rows.some((row) => row.cells.length === 1 && (row.line + 1 === cut.at(0)?.line || isNumber(row)));
  if (lone && cut.length > 0 && cut.every(isNumber)) {
    throw new ArgumentError(`line ${cut[0].line} may be one number or several: settle it with the option 'delimiter'`);
  }
}

function guessDelimiter(parse: Parse, text: string): string {
  const head = text.slice(0, Math.max(2 ** 16, 8 * text.indexOf('\n')));
  const delimiter = findDelimiter(parse, head);
  const rows = sample(scanner(parse, head, delimiter ?? ',', false), 500).filter((row) => !isComment(row));
  checkUnambiguous(rows, delimiter ?? ',');
  // One column has no delimiter, and a tab leaves its titles whole.
  return delimiter ?? '\t';
}

/** Decodes and splits a table. A first line such as `sep=;`, which Excel reads, names the delimiter. */
export async function openRows(
  bytes: Uint8Array,
  given: string | undefined,
): Promise<{ scan: Scan; delimiter: string }> {
  if (!looksLikeText(bytes.subarray(0, 512))) throw new UnsupportedError('not a table of text');
  const { parse } = (await import('papaparse')).default;
  let text = decodeText(bytes)
    .replace(/^\ufeff+/, '')
    .replace(/\r+\n?/g, (end) => (end.endsWith('\n') ? '\n' : '\n'.repeat(end.length)));
  // A table pasted from Markdown comes fenced. The empty lines keep the line numbers.
  if (/^\s*```/.test(text)) text = text.replace(/^```[\w-]*[ \t]*$/gm, '');
  const stated = /^"?sep=(.)"?[^\S\n]*$/im.exec(text.slice(0, text.indexOf('\n')));
  text = text.slice(stated?.[0].length ?? 0, text.endsWith('\x1a') ? -1 : undefined);
  const delimiter = given ?? stated?.[1] ?? guessDelimiter(parse, text);
  return { scan: scanner(parse, text, delimiter, true), delimiter };
}
