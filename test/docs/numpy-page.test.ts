// Runs both columns of every table of docs/numpy.md, and holds the page to the array API standard.
import { readFileSync } from 'node:fs';
import { compileFunction } from 'node:vm';
import { beforeAll, describe, expect, it } from 'vitest';
import * as filters from '../../src/filters/index.js';
import * as nd from '../../src/index.js';
import { askNumPy, expectSame, packed } from '../support/numpy.js';
import { describeWithPython } from '../support/python.js';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const [, setup, tables] = /```ts tables\n(.*?)```(.*)/s.exec(read('../../docs/numpy.md'));

const spansIn = (cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code.replaceAll('\\|', '|'));
const rows = tables
  .split('\n')
  .filter((line) => line.startsWith('|') && !/^\| (NumPy +\| ndfuse|---)/.test(line))
  .map((line) => line.split(/(?<!\\)\|/).slice(1))
  .map(([theirs, ours, notes]) => ({ theirs: spansIn(theirs), ours: spansIn(ours), notes: notes.trim() }));

const isExcused = ({ notes }) => /^Not compared: \S+ \S+/.test(notes);
const pairs = rows
  .filter((row) => !isExcused(row))
  .flatMap(({ theirs, ours }) => theirs.map((code, i) => [code, ours[i]]));

const library = { ...filters, ...nd };

/** The value of `code` after the page's set-up, which gives it arrays of its own. */
const run = (code) =>
  compileFunction(`${setup.replace(/^import .*/gm, '')}\n${code}`, Object.keys(library))(...Object.values(library));

describe('docs/numpy.md', () => {
  it('pairs each piece of NumPy with one of ndfuse, or says why it does not', () => {
    expect(pairs.length).toBeGreaterThan(200);
    const unpaired = rows.filter(({ theirs, ours }) => theirs.length === 0 || theirs.length !== ours.length);
    expect(unpaired.filter((row) => !isExcused(row))).toEqual([]);
    expect(rows.filter(isExcused).map(({ theirs }) => theirs[0])).toEqual([
      'np.savetxt',
      'np.__array_namespace_info__',
      'scipy.linalg.lu',
    ]);
  });

  it('has every function of the array API standard', () => {
    const { main } = JSON.parse(read('../fixtures/array-api-2024.12.json'));
    const wanted = Object.values(main).flatMap((names) => names.split(' ').map((name) => `np.${name}`));
    const named = new Set(rows.flatMap(({ theirs }) => theirs.flatMap((code) => code.match(/np(\.\w+)+/g) ?? [])));
    expect(wanted.filter((name) => !named.has(name))).toEqual([]);
  });
});

describeWithPython('the rows of docs/numpy.md', ['numpy'], () => {
  // What a statement gives is the array `out` that it writes to.
  const writes = (theirs) => /^out\[.*\] = |\.at\(out,/.test(theirs);
  let wanted;
  beforeAll(() => {
    const names = [...setup.matchAll(/^const (\w+)/gm)].map(([, name]) => name);
    const arrays = Object.fromEntries(Object.entries(run(`return { ${names} }`)).filter(([, x]) => nd.isExpr(x)));
    const calls = pairs.map(([theirs]) => [writes(theirs) ? `${theirs}; out` : theirs, arrays]);
    wanted = askNumPy(calls, 'rng = np.random.RandomState(42)');
  });

  it.each(pairs.map((pair, i) => [...pair, i]))('%s is %s', (theirs, ours, i) => {
    expectSame(packed(run(writes(theirs) ? `${ours}; return out` : `return ${ours}`)), wanted[i], theirs);
  });
});
