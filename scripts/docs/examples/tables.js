// A block marked `ts tables` sets up names for the tables below it, whose column "ndfuse" is then run with it.
import * as core from 'ndfuse';
import * as filters from 'ndfuse/filters';

const cellsOf = (line) => line.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll('\\|', '|'));

function importsFor(code) {
  const imported = new Set(code.match(/^import [^;]*/gm)?.flatMap((statement) => statement.match(/\w+/g)));
  const called = new Set([...code.matchAll(/(?<![.\w])(\w+)\(/g)].map(([, name]) => name));
  const moduleOf = (name) => (name in core ? 'ndfuse' : name in filters ? 'ndfuse/filters' : undefined);
  return [...called]
    .filter((name) => moduleOf(name) && !imported.has(name))
    .map((name) => `import { ${name} } from '${moduleOf(name)}';`);
}

/** The block, continued by each code span of that column as a statement on the line of its row. */
export function withTables(block, page) {
  const below = page.split(/\r?\n/).slice(block.line + block.code.split('\n').length - 1);
  let column = -1;
  const rows = below.map((line, index) => {
    if (!line.startsWith('|')) return '';
    if (!below[index - 1].startsWith('|')) column = cellsOf(line).indexOf('ndfuse');
    const spans = cellsOf(line)[column]?.match(/`[^`]+`/g) ?? [];
    return spans.map((span) => `{ ${span.slice(1, -1)}; }`).join(' ');
  });
  const code = `${block.code}${rows.join('\n')}\n`;
  return { ...block, code: code + importsFor(code).join('\n') };
}
