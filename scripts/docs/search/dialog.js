// Runs in the browser, in place of typedoc's index. Typedoc still opens its dialog and moves the selection.
import { makeFinder } from './finder.js';

const { document, location } = globalThis;
const excerptLength = 140;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** The part of the text around the first match, which is marked. */
function excerpt({ text, terms, tier }) {
  const places = terms.map((term) => [text.toLowerCase().indexOf(term), term.length]).filter(([at]) => at >= 0);
  const [at, length] = tier > 0 || places.length === 0 ? [0, 0] : places.sort(([a], [b]) => a - b)[0];
  const start = at < excerptLength / 2 ? 0 : text.lastIndexOf(' ', at - excerptLength / 4) + 1;
  const end = Math.max(start + excerptLength, at + length);
  return [
    (start > 0 ? '…' : '') + text.slice(start, at),
    element('mark', {}, text.slice(at, at + length)),
    text.slice(at + length, end) + (end < text.length ? '…' : ''),
  ];
}

/** A script, since a page that was opened from a file may not fetch. */
const loadFinder = (base) =>
  new Promise((resolve, reject) => {
    const onload = () => resolve(makeFinder(globalThis.searchEntries));
    document.head.append(element('script', { src: `${base}assets/search-entries.js`, onload, onerror: reject }));
  });

function start() {
  const [dialog, input, list, status] = ['', '-input', '-results', '-status'].map((part) =>
    document.getElementById(`tsd-search${part}`),
  );
  const base = document.documentElement.dataset.base.replace(/\/?$/, '/');
  let loading;

  function option(entry, index) {
    const title = element('span', { className: 'found' }, entry.name || entry.foreign);
    const place = element('span', { className: 'parent' }, entry.place);
    const text = element('span', { className: 'excerpt' }, ...excerpt(entry));
    const link = element('a', { href: base + entry.url, tabIndex: -1 }, title, place, text);
    // A link within this page loads nothing, and would leave the dialog over it.
    if (link.pathname === location.pathname)
      link.addEventListener('click', () => dialog.dispatchEvent(new Event('cancel')));
    return element('li', { id: `tsd-search-${index}`, role: 'option', ariaSelected: 'false' }, link);
  }

  async function update() {
    const find = await (loading ??= loadFinder(base)).catch(() => (loading = undefined));
    const query = input.value.trim();
    const found = find?.(query) ?? [];
    list.replaceChildren(...found.map(option));
    input.setAttribute('aria-activedescendant', '');
    if (!find) status.textContent = 'The search index could not be loaded.';
    else status.textContent = query && found.length === 0 ? `Nothing found for “${query}”` : '';
  }

  input.addEventListener('input', update);
  input.addEventListener('focus', () => loading ?? update());
  input.addEventListener('keydown', async ({ key }) => {
    if (key !== 'Enter' || input.getAttribute('aria-activedescendant')) return;
    await update();
    list.querySelector('a')?.click();
  });
  if (dialog.open) update();
}

if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', start);
else start();
