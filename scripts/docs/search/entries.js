// What the search can find: each symbol and member, each section of the manual, and each row of a table of equivalents.
// `name`, `owner`, `foreign` and `text` are searched; `place` is only shown.
import { DomUtils, parseDocument } from 'htmlparser2';
import { ReflectionKind } from 'typedoc';
import { commentOf, declarationsOf, textOf } from '../site/model.js';

const { findAll, findOne, getElementsByTagName, isTag, textContent } = DomUtils;
const tidy = (text) => text.replace(/\s+/g, ' ').trim();
const plainText = (parts) => tidy(textOf(parts).replace(/`|\[(?=[^[\]]*\]\()|\]\([^)]*\)/g, ''));

/** The site lists the methods that these two share under `Expr` alone. */
const otherOwners = { Expr: 'NdArray' };

function symbolEntry(symbol, router) {
  const isMember = !symbol.parent.kindOf(ReflectionKind.Module | ReflectionKind.Project);
  const module = isMember ? symbol.parent.parent : symbol.parent;
  const owner = isMember ? symbol.parent.name : '';
  const comments = [symbol, ...(symbol.signatures ?? []).flatMap(({ parameters }) => parameters ?? [])].map((each) =>
    each === symbol ? commentOf(symbol) : each.comment,
  );
  return {
    kind: 'symbol',
    name: symbol.name,
    owner: tidy(`${owner} ${otherOwners[owner] ?? ''} ${module.name}`),
    place: `${ReflectionKind.singularString(symbol.kind).toLowerCase()} ${isMember ? 'of' : 'in'} ${owner || module.name}`,
    text: tidy(comments.map((comment) => plainText(comment?.summary)).join(' ')),
    url: router.getFullUrl(symbol),
    // Data-last forms, options and the members of smaller classes share their names with what most people look for.
    isSecondary: module.name === 'ndfuse/fp' || (isMember && !['Expr', 'NdArray'].includes(owner)),
  };
}

export const symbolEntries = (project, router) =>
  [...project.children, ...declarationsOf(project)].map((symbol) => symbolEntry(symbol, router));

const cellsOf = (row) => row.children.filter(isTag).map((cell) => tidy(textContent(cell)));

/** In a table of equivalents, one column is headed "ndfuse", and the first other one has the names of another library. */
function equivalentEntries(table, section) {
  const [head, ...rows] = getElementsByTagName('tr', table);
  const headings = cellsOf(head);
  const ours = headings.indexOf('ndfuse');
  const theirs = ours === 0 ? 1 : 0;
  if (ours < 0 || /^(Differs|Topic)/.test(headings[0])) return [];
  return rows.map((row) => {
    const cells = cellsOf(row);
    const rest = cells.filter((cell, column) => column !== ours && column !== theirs && cell);
    return {
      kind: 'equivalent',
      name: '',
      foreign: cells[theirs] || cells[ours],
      owner: `${headings[theirs]} ${section.name}`,
      place: `${headings[theirs]}, in ndfuse`,
      text: [cells[ours], ...rest].join(' · '),
      url: `${section.url.split('#')[0]}#${row.attribs.id}`,
    };
  });
}

/** Gives each row of a page's tables an anchor, so that a result can lead to it. */
export function withRowAnchors(html) {
  let count = 0;
  return html.replaceAll('<tr>', () => `<tr id="row-${++count}">`);
}

/** The entries of a page of the manual, from its HTML. */
export function pageEntries(title, url, html) {
  const body = findOne(({ attribs }) => attribs.class?.includes('tsd-typography'), parseDocument(html).children);
  for (const button of findAll(({ name }) => name === 'button', body.children)) DomUtils.removeElement(button);
  const sections = [{ kind: 'section', name: title, owner: '', place: 'manual', text: '', url }];
  const equivalents = [];
  for (const node of body.children) {
    if (node.name === 'h1') continue;
    const rows = node.name === 'table' ? equivalentEntries(node, sections.at(-1)) : [];
    if (/^h\d$/.test(node.name ?? '')) {
      const name = tidy(textContent(node));
      sections.push({ kind: 'section', name, owner: title, place: title, text: '', url: `${url}#${node.attribs.id}` });
    } else if (rows.length > 0) equivalents.push(...rows);
    else sections.at(-1).text += ` ${DomUtils.getText(node)}`;
  }
  return [...sections.map((section) => ({ ...section, text: tidy(section.text) })), ...equivalents];
}
