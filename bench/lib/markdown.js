// The generated parts of docs/performance.md.
import { aligned, entrantCells, entrantHeadings, findingCells, showVersions, tally } from './report.js';

/** Laid out as Prettier would. */
function table(headings, lines) {
  if (lines.length === 0) return 'Not measured yet.';
  const escaped = lines.map((cells) => cells.map((cell) => cell.replaceAll('|', '\\|')));
  const [head, rule, ...body] = aligned([headings, headings.map(() => '---'), ...escaped]);
  const dashes = rule.map(({ length }) => '-'.repeat(length));
  return [head, dashes, ...body].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

const stressed = (finding) => (finding.verdict === 'missed' ? { ...finding, verdict: '**missed**' } : finding);

/** One line for each of a result's `items`, with its title on the first. */
const titled = (results, items, cellsOf) =>
  results.flatMap((result) => items(result).map((item, k) => [k === 0 ? result.title : '', ...cellsOf(item)]));

const inGroups = (results, ...groups) => results.filter(({ id }) => groups.includes(id.split('/')[0]));

function findingTable(results, wanted = () => true) {
  const lines = titled(
    results,
    ({ findings = [] }) => findings.filter(wanted),
    (finding) => findingCells(stressed(finding)),
  );
  return table(['Work', 'What', 'Measured', 'Target', 'Result'], lines);
}

/** Works down the side and variants along the top, from titles of the form 'work, size, variant'. */
function variantTable(results) {
  const cells = results.map(({ title, findings: [{ measured, verdict }] }) => {
    const [, work, variant] = /(.*), (.*)/.exec(title);
    return { work, variant, text: verdict === 'missed' ? `**${measured}**` : measured };
  });
  const [works, variants] = ['work', 'variant'].map((field) => [...new Set(cells.map((cell) => cell[field]))]);
  const textAt = (work, variant) => cells.find((cell) => cell.work === work && cell.variant === variant)?.text ?? '';
  return table(
    ['Work', ...variants],
    works.map((work) => [work, ...variants.map((variant) => textAt(work, variant))]),
  );
}

function runList({ runs, results }) {
  const line = ({ date, command, machine, load, versions }, k) => {
    const count = results.filter(({ run }) => run === k).length;
    const rows = `${count} ${count === 1 ? 'row' : 'rows'}`;
    return `- \`${command}\` gave ${rows} on ${date}. ${machine}; load ${load} beforehand. ${showVersions(versions)}.`;
  };
  return runs.map(line).join('\n') || 'Not measured yet.';
}

export const speedGroups = ['pointwise', 'volume', 'threads', 'small'];

export function sectionsOf(record) {
  const { results } = record;
  const compared = inGroups(results, ...speedGroups, 'single');
  const suites = inGroups(results, 'suite').map(({ title, text }) => `### ${title}\n\n\`\`\`text\n${text}\n\`\`\``);
  return {
    summary: tally(results),
    targets: findingTable(inGroups(results, ...speedGroups), ({ target }) => target),
    variants: variantTable(inGroups(results, 'variant')),
    others: findingTable(compared, ({ target }) => !target),
    resources: findingTable(inGroups(results, 'start', 'memory', 'growth', 'huge')),
    times: table(
      ['Work', 'Library', ...entrantHeadings],
      titled(
        compared.filter(({ entrants }) => entrants[0].firstMs !== undefined),
        ({ entrants }) => entrants,
        (entrant) => [entrant.label, ...entrantCells(entrant)],
      ),
    ),
    suites: suites.join('\n\n') || 'Not measured yet.',
    runs: runList(record),
  };
}

/** Replaces what lies between `<!-- bench:NAME -->` and `<!-- /bench -->`, for each section. */
export function withSections(page, sections) {
  return Object.entries(sections).reduce((text, [name, body]) => {
    const marked = new RegExp(`(<!-- bench:${name} -->)(?:(?!<!-- bench:)[^])*?(<!-- /bench -->)`);
    if (!marked.test(text)) throw new Error(`the page lacks <!-- bench:${name} --> or its <!-- /bench -->`);
    return text.replace(marked, (_, start, end) => `${start}\n\n${body}\n\n${end}`);
  }, page);
}
