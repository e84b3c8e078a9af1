// The few figures of the README and of docs/performance.md. What was not measured is left out.
import { programs } from '../programs/catalogue.js';
import { entrantOf } from './libraries.js';
import { table } from './markdown.js';
import { comparisons, findingOf, meanOf } from './means.js';
import { tally } from './report.js';

const factor = (ratio) => String(Number(ratio.toPrecision(2)));

/** Only the whole suite gives a headline. */
function suiteMean(results, size, comparison) {
  const found = meanOf(results, size, comparison);
  return found?.count === programs.length ? factor(found.mean) : undefined;
}

function suiteLine(results, title, comparison) {
  const [small, large] = ['small', 'large'].map((size) => suiteMean(results, size, comparison));
  return small && large ? [[title, `${small} × NumPy when small, ${large} × when large`]] : [];
}

/** Each is a title, a row, and the rivals to name. The README shows those marked. */
const works = [
  {
    title: '`a*b + c*d`, 2²⁰',
    id: 'pointwise/mul-add-20-f32',
    rivals: ['numpy', 'blitz', 'numba', 'loop'],
    isInReadme: true,
  },
  { title: '`exp(-a*a) * sin(b)`, 2²⁰', id: 'pointwise/exp-sin-20-f32', rivals: ['numpy', 'blitz'], isInReadme: true },
  { title: 'Select, double and sum, 2²⁰', id: 'pointwise/select-20-f32', rivals: ['numpy'], isInReadme: true },
  { title: '`a + b`, 2²⁰', id: 'single/add-20-f32', rivals: ['numpy'] },
  { title: '`gaussian`, 256³', id: 'volume/gaussian-256-f32', rivals: ['scipy', 'opencv'], isInReadme: true },
  { title: '`laplacian`, 256³', id: 'volume/laplacian-256-f32', rivals: ['scipy'] },
  { title: '`matmul`, 1024², float64', id: 'matmul/1024-f64', rivals: ['numpy'], isInReadme: true },
  { title: 'A statement on 16 elements, float64', id: 'statement/16-elements', rivals: ['numpy'] },
  {
    title: 'Time steps through `kernel`, 1024², float64',
    id: 'stepping/1024',
    ours: 'ndfuse:kernel',
    rivals: ['numba'],
  },
];

function workLine(results, { title, id, ours, rivals }) {
  const result = results.find((each) => each.id === id);
  const figures = rivals.flatMap((rival) => {
    const ratio = findingOf(result, { ours, rival })?.ratio.median;
    return ratio ? `${factor(ratio)} × ${rival === 'loop' ? 'a JavaScript loop' : entrantOf(rival).label}` : [];
  });
  return figures.length > 0 ? [[title, figures.join(', ')]] : [];
}

function headlineTable({ runs, results }, suiteLines, shown) {
  const processor = runs.at(-1)?.machine.split(',')[0];
  return table(
    [`One thread on ${processor}; single works in float32`, 'Times as fast'],
    [
      ...suiteLine(results, `${programs.length} whole programs, geometric mean`, comparisons.steady),
      ...suiteLines.flatMap(([title, comparison]) => suiteLine(results, title, comparison)),
      ...shown.flatMap((work) => workLine(results, work)),
    ],
  );
}

const firstRun = ['The same, first run in a fresh process', comparisons.first];
const otherWays = [
  ['The same, both on two threads', comparisons.threads],
  ['The same, in WebAssembly', comparisons.wasm],
];

export const readmeSections = (record) => ({
  headlines: headlineTable(
    record,
    [firstRun],
    works.filter(({ isInReadme }) => isInReadme),
  ),
});

export const pageSections = (record) => ({
  headlines: headlineTable(record, [firstRun, ...otherWays], works),
  summary: tally(record.results),
});
