// Writing Markdown: tables, and generated sections within a page.
import { aligned } from './report.js';

/** Laid out as Prettier would. */
export function table(headings, lines) {
  if (lines.length === 0) return 'Not measured yet.';
  const escaped = lines.map((cells) => cells.map((cell) => cell.replaceAll('|', '\\|')));
  const [head, rule, ...body] = aligned([headings, headings.map(() => '---'), ...escaped]);
  const dashes = rule.map(({ length }) => '-'.repeat(length));
  return [head, dashes, ...body].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Replaces what lies between `<!-- bench:NAME -->` and `<!-- /bench -->`, for each section. */
export function withSections(page, sections) {
  return Object.entries(sections).reduce((text, [name, body]) => {
    const marked = new RegExp(`(<!-- bench:${name} -->)(?:(?!<!-- bench:)[^])*?(<!-- /bench -->)`);
    if (!marked.test(text)) throw new Error(`the page lacks <!-- bench:${name} --> or its <!-- /bench -->`);
    return text.replace(marked, (_, start, end) => `${start}\n\n${body}\n\n${end}`);
  }, page);
}
