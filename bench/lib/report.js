// Results as the terminal shows them.
import { rounded, showTime } from './figures.js';
import { libraries } from './libraries.js';
import { meansOf } from './means.js';

/** Lines of cells, with each column padded to one width. */
export function aligned(lines) {
  const widths = lines[0]?.map((_, k) => Math.max(...lines.map((cells) => cells[k].length)));
  return lines.map((cells) => cells.map((cell, k) => cell.padEnd(widths[k])));
}

const entrantHeadings = ['Device', 'Steady call', 'ns an element', 'First call', 'Extra MiB'];

const entrantCells = ({ device, ms, nsPerElement, firstMs, extraMiB }) => [
  device ?? '',
  showTime(ms),
  nsPerElement === undefined ? '' : String(rounded(nsPerElement)),
  firstMs === undefined ? '' : showTime(firstMs),
  extraMiB?.toFixed(1) ?? '',
];

export const findingCells = ({ what, measured, target, verdict }) => [what, measured, target, verdict];

function printTable(lines) {
  const plain = lines.map((cells) => cells.map((cell) => cell.replaceAll('`', '')));
  for (const cells of aligned(plain)) console.log(`  ${cells.join('   ')}`.trimEnd());
}

export function printResult({ id, title, entrants = [], findings = [], text, faults = [] }, seconds, tiny) {
  if (tiny) {
    const who = entrants.length > 0 ? `: ${entrants.map(({ key }) => key).join(' ')}` : '';
    console.log(`${faults.length > 0 ? 'FAILED' : 'ok'} ${id}${who}`);
  } else {
    console.log(`\n${id}: ${title.replaceAll('`', '')}${seconds ? ` [${rounded(seconds)} s]` : ''}`);
    if (entrants.length > 0)
      printTable([['', ...entrantHeadings], ...entrants.map((entrant) => [entrant.label, ...entrantCells(entrant)])]);
    printTable(findings.map(findingCells));
    if (text) console.log(text);
  }
  for (const fault of faults) console.error(`  FAULT in ${id}: ${fault}`);
}

export const showVersions = (versions) =>
  Object.entries(versions)
    .filter(([name]) => !['loop', 'ndfuse-2', 'wasm', 'numpy-2'].includes(name))
    .map(([name, version]) => `${libraries[name].label} ${version}`)
    .join('; ');

const withMeans = (results) => [...meansOf(results), ...results];

export function tally(results) {
  const verdicts = withMeans(results).flatMap(({ findings = [] }) =>
    findings.filter((f) => f.target).map((f) => f.verdict),
  );
  const [met, missed] = ['met', 'missed'].map((verdict) => verdicts.filter((each) => each === verdict).length);
  return `Of ${verdicts.length} targets, ${met} are met, ${missed} missed and ${verdicts.length - met - missed} not measured.`;
}

export function printSummary(results, versions, tiny) {
  console.log(`\n${showVersions(versions)}`);
  if (Object.values(versions).includes('missing')) console.log('bench/install-peers installs the missing peers.');
  if (tiny) return;
  console.log(tally(results));
  const missed = ({ id, findings = [] }) =>
    findings.filter(({ verdict }) => verdict === 'missed').map((finding) => [id, ...findingCells(finding)]);
  printTable(withMeans(results).flatMap(missed));
}
