// docs/performance-tables.md: every figure of the record.
import { rounded, showTime } from './figures.js';
import { table } from './markdown.js';
import { comparisons, findingOf, meansOf, programsIn } from './means.js';
import { findingCells, showVersions, tally } from './report.js';

const isMiss = ({ verdict }) => verdict === 'missed';
const isOnBaseline = ({ rival }) => rival === 'baseline';
const stressed = (text, finding) => (isMiss(finding) ? `**${text}**` : text);

/** One line for each of a result's `items`, with its title on the first. */
const titled = (results, items, cellsOf) =>
  results.flatMap((result) => items(result).map((item, k) => [k === 0 ? result.title : '', ...cellsOf(item)]));

const inGroups = (results, ...groups) => results.filter(({ id }) => groups.includes(id.split('/')[0]));

function findingTable(results, wanted = (finding) => !isOnBaseline(finding)) {
  const lines = titled(
    results,
    ({ findings = [] }) => findings.filter(wanted),
    (finding) => findingCells({ ...finding, verdict: stressed(finding.verdict, finding) }),
  );
  return table(['Work', 'What', 'Measured', 'Target', 'Result'], lines);
}

function programTable(results, size) {
  const shown = Object.values(comparisons).filter((comparison) => !isOnBaseline(comparison));
  const cellOf = (finding) => (finding ? stressed(`${rounded(finding.ratio.median)}×`, finding) : '');
  return table(
    [`Program, ${size}`, ...shown.map(({ what }) => what)],
    programsIn(results, size).map((result) => [
      result.title.replace(`, ${size}`, ''),
      ...shown.map((comparison) => cellOf(findingOf(result, comparison))),
    ]),
  );
}

/** Works down the side and variants along the top, from titles of the form 'work, size, variant'. */
function variantTable(results) {
  const cells = results.map(({ title, findings }) => {
    const [, work, variant] = /(.*), (.*)/.exec(title);
    const finding = findings.find((each) => !isOnBaseline(each));
    return { work, variant, text: finding && stressed(finding.measured, finding) };
  });
  const [works, variants] = ['work', 'variant'].map((field) => [...new Set(cells.map((cell) => cell[field]))]);
  const textAt = (work, variant) => cells.find((cell) => cell.work === work && cell.variant === variant)?.text ?? '';
  return table(
    ['Work', ...variants],
    works.map((work) => [work, ...variants.map((variant) => textAt(work, variant))]),
  );
}

function timeList(results) {
  const timeOf = ({ label, device, ms }) => `${label}${device ? ` (${device})` : ''} ${showTime(ms)}`;
  const lines = results
    .filter(({ entrants }) => entrants)
    .map(({ title, entrants }) => `- ${title}: ${entrants.map(timeOf).join('; ')}`);
  return lines.join('\n') || 'Not measured yet.';
}

const coldTable = (results) =>
  table(
    ['Work', 'Library', 'First call', 'Extra MiB'],
    titled(
      results,
      ({ entrants = [] }) => entrants.filter(({ extraMiB }) => extraMiB !== undefined),
      ({ label, firstMs, extraMiB }) => [label, showTime(firstMs), extraMiB.toFixed(1)],
    ),
  );

function runList({ runs, results }) {
  const line = ({ date, command, machine, load, versions }, k) => {
    const count = results.filter(({ run }) => run === k).length;
    const rows = `${count} ${count === 1 ? 'row' : 'rows'}`;
    return `- \`${command}\` gave ${rows} on ${date}. ${machine}; load ${load} beforehand. ${showVersions(versions)}.`;
  };
  return runs.map(line).join('\n') || 'Not measured yet.';
}

export function tablesOf(record) {
  const { results } = record;
  const findingsOf = (...groups) => findingTable(inGroups(results, ...groups));
  const suites = inGroups(results, 'suite').map(({ title, text }) => `### ${title}\n\n\`\`\`text\n${text}\n\`\`\``);
  return `# Performance in full

\`npm run bench -- --write\` generates this page from the [runs at its end](#runs). [Performance](performance.md) has the
method. "3×" is three times as fast, the range over the rounds follows in brackets, and a missed target is in bold.
${tally(results)}

## Whole programs

Against NumPy unless said. The target for each program is 0.7× in steady state.

${findingTable(meansOf(results))}

${programTable(results, 'small')}

${programTable(results, 'large')}

## Statements and time steps

${findingsOf('statement', 'stepping', 'small')}

## Fused loops

${findingsOf('pointwise')}

## Single operations

${findingsOf('single')}

## Filters and resampling

SciPy has no recursive smoother, so \`deriche\` runs against \`gaussian_filter\` at sigma 8.

${findingsOf('volume', 'resampling', 'blocks')}

## Matrix products

NumPy calls OpenBLAS, which accumulates float32 in float32.

${findingsOf('matmul')}

## Other dtypes and views

Against NumPy, or SciPy for the filters, with a target of 1×. The inputs are transposed, or reversed or stepped by 2
along the last axis; the output is always row-major.

${variantTable(inGroups(results, 'variant'))}

## Crops and awkward shapes

Where a small part of a result is asked for, NumPy and SciPy are given an input that was cropped by hand.

${findingsOf('cliff')}

## Start-up, memory and growth

Reads are counted, not taken from \`explain\`. The work gets an array of NaN, and the typed arrays' \`set\` is replaced by
one that counts and supplies the true values, so a read that escapes the count spoils the answer.

${findingsOf('start', 'memory', 'growth', 'huge')}

The next figures come from one call in a fresh process, and include any compiling. Extra memory is the peak of resident
memory above the loaded library, the inputs and the output. It is measured on Linux only.

${coldTable(results)}

## WebAssembly against another build

${findingTable(results, isOnBaseline)}

## Further suites

Each has a method of its own: see \`bench/<name>.js\`.

${suites.join('\n\n') || 'Not measured yet.'}

## Times

One call in steady state, with the device that \`explain\` names.

${timeList(results)}

## Runs

${runList(record)}
`;
}
