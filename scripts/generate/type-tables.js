// The lookup tables of the types, from the run-time rules, so that the two cannot differ.
import { importSource } from './source.js';

const { canStore, complexOf, dtypes, floatOf, promote, scalarOf, sumOf } = await importSource('src/core/dtype.ts');
const { limits } = await importSource('src/core/limits.ts');

const ranks = Array.from({ length: limits.rank + 1 }, (_, n) => n);
const upTo = (n) => ranks.slice(0, n);
const quoted = (names) => names.map((name) => `'${name}'`).join(' | ');
const byDType = (value) => `{ ${dtypes.map((dtype) => `${dtype}: ${value(dtype)}`).join('; ')} }`;
const byRank = (other, value) => `{\n[n: number]: ${other}; ${ranks.map((n) => `${n}: ${value(n)}`).join('; ')} }`;

const tables = {
  PromoteTable: byDType((a) => byDType((b) => `'${promote(a, b)}'`)),
  FloatTable: byDType((dtype) => `'${floatOf(dtype)}'`),
  ComplexTable: byDType((dtype) => `'${complexOf(dtype)}'`),
  PartTable: byDType((dtype) => `'${scalarOf(dtype)}'`),
  SumTable: byDType((dtype) => `'${sumOf(dtype)}'`),
  StorableTable: byDType((into) => quoted(dtypes.filter((from) => canStore(from, into)))),
  DimsTable: byRank('number[]', (n) => `[${upTo(n).map(() => 'number')}]`),
  AxisTable: byRank(
    'number',
    (n) =>
      upTo(n)
        .flatMap((axis) => [axis, -axis - 1])
        .join(' | ') || 'never',
  ),
  DecTable: byRank('number', (n) => (n === 0 ? 'never' : n - 1)),
  IncTable: byRank('number', (n) => n + 1),
};

/** The tables that `ndfuse/types` exports, so that the declarations of a library can name them. */
const exported = {
  PromoteTable: 'Promote',
  FloatTable: 'FloatOf',
  ComplexTable: 'ComplexOf',
  PartTable: 'RealOf',
  SumTable: 'SumOf',
};
const commentOn = (name) =>
  name in exported ? `/** What \`${exported[name]}\` looks up, by dtype. @category Lookup tables */\n` : '';

const header = `// These are tables and not conditional types, because a lookup with a generic key still has a usable constraint.
`;
export const typeTables =
  header +
  Object.entries(tables)
    .map(([name, body]) => `\n${commentOn(name)}export interface ${name} ${body}\n`)
    .join('');
