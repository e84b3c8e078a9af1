export type Decimal = '.' | ',';

const missing = ['', 'nan', '-nan', 'na', 'n/a', '<na>', 'null', 'none', '-', '\u2013', '\u2014'];
const infinite = ['inf', 'infinity', '\u221e', '1.#inf'];

const words = new Map<string, number>([
  ...[...missing, '1.#qnan', '-1.#ind', '-nan(ind)'].map((word) => [word, NaN] as const),
  ...infinite.flatMap((word) => [word, `+${word}`].map((signed) => [signed, Infinity] as const)),
  ...infinite.map((word) => [`-${word}`, -Infinity] as const),
  ['true', 1],
  ['false', 0],
]);

/** In any language, such as #DIV/0!, #WERT!, #NAME?, #N/A and #NV. */
const spreadsheetError = /^#([\p{Lu}\xa1\xbf/0]+[!?]|N\/\p{Lu}|NV|[Nn]\/a)$/u;

function grammar(decimal: Decimal, group: Decimal): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${group}'\u2019 \xa0\u202f\u2009])\d{3}(?:\1\d{3})*`;
  const digits = String.raw`(?:\d+|${grouped})(?:[${decimal}]\d*)?|[${decimal}]\d+`;
  // Fortran writes D for the exponent of a double.
  return new RegExp(String.raw`^[-+]?(?:${digits})(?:(?:[eE][-+]?|[dD][-+])\d+)?$`);
}

const grammars = { '.': grammar('.', ','), ',': grammar(',', '.') };

/** The value of a trimmed cell, where thousands may be grouped; NaN if it is blank or says so; undefined for text. */
export function parseCell(cell: string, decimal: Decimal): number | undefined {
  if (cell.length > 400) return undefined;
  // The minus sign and full-width forms. Bundlers leave a literal as it is, whatever the page's encoding.
  const text = cell.replace(/[\u2212\uff0b-\uff45]/g, (wide) => (wide === '−' ? '-' : wide.normalize('NFKC')));
  const match = grammars[decimal].exec(text);
  if (!match) return spreadsheetError.test(text) ? NaN : words.get(text.toLowerCase());
  const digits = match[1] ? text.replaceAll(match[1], '') : text;
  const plain = decimal === ',' ? digits.replace(',', '.') : digits;
  const value = Number(plain);
  return Number.isNaN(value) ? Number(plain.replace(/d/i, 'e')) : value;
}

export type CellKind = 'blank' | 'number' | 'text';

export function kindOf(cell: string): CellKind {
  const value = parseCell(cell, '.') ?? parseCell(cell, ',');
  return value === undefined ? 'text' : Number.isNaN(value) ? 'blank' : 'number';
}
