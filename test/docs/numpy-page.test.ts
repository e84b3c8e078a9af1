// Runs both columns of every table of NumPy's equivalents, and holds the tables to the array API standard.
import { readFileSync } from 'node:fs';
import { compileFunction } from 'node:vm';
import { beforeAll, describe, expect, it } from 'vitest';
import * as fft from '../../src/fft/index.js';
import * as filters from '../../src/filters/index.js';
import * as nd from '../../src/index.js';
import { askNumPy, expectSame, packed } from '../support/numpy.js';
import { describeWithPython } from '../support/python.js';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const spansIn = (cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code.replaceAll('\\|', '|'));
const isExcused = ({ notes }) => /^Not compared: \S+ \S+/.test(notes);

/** The code that sets up a page's names, and the rows of its tables that have a column "ndfuse". */
function pageNamed(name) {
  const [, setup, below] = /```ts tables\n(.*?)```(.*)/s.exec(read(`../../docs/${name}`));
  const rows = below
    .match(/^(\|.*\n)+/gm)
    .map((table) => table.trim().split('\n'))
    .filter(([head]) => /\| ndfuse +\|/.test(head))
    .flatMap((lines) => lines.slice(2))
    .map((line) => line.split(/(?<!\\)\|/).slice(1))
    .map(([theirs, ours, notes]) => ({ theirs: spansIn(theirs), ours: spansIn(ours), notes: notes.trim() }));
  return { name, setup: setup.replace(/^import .*/gm, ''), rows };
}

const pages = ['numpy.md', 'linear-algebra.md', 'fft.md'].map(pageNamed);
const allRows = pages.flatMap(({ rows }) => rows);

describe('the tables for NumPy users', () => {
  it('pair each piece of NumPy with one of ndfuse, or say why they do not', () => {
    const unpaired = allRows.filter(({ theirs, ours }) => theirs.length === 0 || theirs.length !== ours.length);
    expect(unpaired.filter((row) => !isExcused(row))).toEqual([]);
    expect(allRows.filter(isExcused).map(({ theirs }) => theirs[0])).toEqual([
      'np.savetxt',
      'np.__array_namespace_info__',
    ]);
  });

  it('have every function of the array API standard and of its extensions', () => {
    const { main, ...extensions } = JSON.parse(read('../fixtures/array-api-2024.12.json'));
    const core = Object.values(main).flatMap((names) => names.split(' '));
    const beyond = (extension) =>
      extensions[extension].split(' ').flatMap((name) => (core.includes(name) ? [] : `${extension}.${name}`));
    const named = new Set(allRows.flatMap(({ theirs }) => theirs.join().match(/(?<=\bnp\.)[\w.]+/g) ?? []));
    expect([...core, ...beyond('linalg'), ...beyond('fft')].filter((name) => !named.has(name))).toEqual([]);
  });
});

const library = { ...filters, ...fft, ...nd };

/** What a statement gives is the array `out` that it writes to. */
const writes = (theirs) => /^out\[.*\] = |\.at\(out,/.test(theirs);

for (const { name, setup, rows } of pages) {
  const pairs = rows
    .filter((row) => !isExcused(row))
    .flatMap(({ theirs, ours }) => theirs.map((code, i) => [code, ours[i]]));
  // Each piece of code gets arrays of its own.
  const run = (code) => compileFunction(`${setup}\n${code}`, Object.keys(library))(...Object.values(library));

  describeWithPython(`the rows of docs/${name}`, ['numpy', 'scipy'], () => {
    let wanted;
    beforeAll(() => {
      const names = [...setup.matchAll(/^const (\w+)/gm)].map(([, each]) => each);
      const arrays = Object.fromEntries(Object.entries(run(`return { ${names} }`)).filter(([, x]) => nd.isExpr(x)));
      const calls = pairs.map(([theirs]) => [writes(theirs) ? `${theirs}; out` : theirs, arrays]);
      wanted = askNumPy(calls, 'import scipy; rng = np.random.RandomState(42)');
    });

    it.each(pairs.map((pair, i) => [...pair, i]))('%s is %s', (theirs, ours, i) => {
      expectSame(packed(run(writes(theirs) ? `${ours}; return out` : `return ${ours}`)), wanted[i], theirs);
    });
  });
}
