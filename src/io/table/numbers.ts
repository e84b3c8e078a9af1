export type Decimal = '.' | ',';

const words = new Map<string, number>([
  ...['', 'nan', '-nan', 'na', 'n/a', '#n/a', 'null', 'none', '-', '–', '—'].map((word) => [word, NaN] as const),
  ...['inf', 'infinity', '∞'].flatMap(
    (word) =>
      [
        [word, Infinity],
        [`+${word}`, Infinity],
        [`-${word}`, -Infinity],
      ] as const,
  ),
  // A spreadsheet's errors.
  ...['#div/0!', '#value!', '#num!', '#ref!', '#name?', '#null!'].map((word) => [word, NaN] as const),
  ['true', 1],
  ['false', 0],
]);

const grammar = (decimal: Decimal, group: Decimal): RegExp =>
  new RegExp(
    `^[-+]?(?:(?:\\d+|[1-9]\\d{0,2}([${group}'’ \\xa0\\u202f\\u2009])\\d{3}(?:\\1\\d{3})*)(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:[eE][-+]?\\d+)?$`,
  );

const grammars = { '.': grammar('.', ','), ',': grammar(',', '.') };

/** The value of a trimmed cell, where thousands may be grouped; NaN if it is blank or says so; undefined for text. */
export function parseCell(cell: string, decimal: Decimal): number | undefined {
  if (cell.length > 400) return undefined;
  const text = cell.replace(/[−＋-ｅ]/g, (wide) => (wide === '−' ? '-' : wide.normalize('NFKC')));
  const match = grammars[decimal].exec(text);
  if (!match) return words.get(text.toLowerCase());
  const digits = match[1] ? text.replaceAll(match[1], '') : text;
  return Number(decimal === ',' ? digits.replace(',', '.') : digits);
}

export type CellKind = 'blank' | 'number' | 'text';

export function kindOf(cell: string): CellKind {
  const value = parseCell(cell, '.') ?? parseCell(cell, ',');
  return value === undefined ? 'text' : Number.isNaN(value) ? 'blank' : 'number';
}
