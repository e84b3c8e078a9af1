import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { checkSite } from '../../scripts/docs/site/check-links.js';
import { scratch } from '../io/support.js';

const at = scratch();

function faultsOf({ page = '', menu = 'index.html', found = 'index.html#top' }) {
  const navigation = deflateSync(JSON.stringify([{ children: [{ path: menu }] }])).toString('base64');
  const files = {
    'index.html': '<h1 id="top">',
    'manual/page.html': `<h2 id="größe"></h2>${page}`,
    'media/wave.ts': '',
    'assets/icons.svg': '<svg><g id="icon"/></svg>',
    'assets/navigation.js': `window.navigationData = "${navigation}"`,
    'assets/search-entries.js': `globalThis.searchEntries = ${JSON.stringify([{ url: found }])};`,
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), text);
  }
  return checkSite(at()).faults;
}

describe('the check of the links', () => {
  it.each([
    '',
    '#',
    '#größe',
    '#gr%C3%B6%C3%9Fe',
    '../',
    '../index.html?a#top',
    '../assets/icons.svg#icon',
    'https://typedoc.org/',
  ])('accepts "%s"', (address) => expect(faultsOf({ page: `<a href="${address}">` })).toEqual([]));

  it.each([
    ['<a href="#top">', '#top leads to no anchor'],
    ['<a href="../index.html#t">', 'leads to no anchor'],
    ['<use href="../assets/icons.svg#other">', 'leads to no anchor'],
    ['<a href="index.html">', 'leads to no file'],
    ['<img src="gone.png">', 'leads to no file'],
    ['<a href="/index.html">', 'leaves the folder'],
    ['<a href="../../index.html">', 'leaves the folder'],
    ['<a href="http://add.at">', 'leads to a host'],
    ['<script src="https://typedoc.org/a.js"></script>', 'leads to a host'],
    ['<a href="../media/wave.ts">', 'would be downloaded'],
    ['<p id="größe">', 'marks two places'],
  ])('refuses %s', (page, fault) => expect(faultsOf({ page })).toEqual([expect.stringContaining(fault)]));

  it('follows the menu and the results of the search', () => {
    expect(faultsOf({ menu: 'gone.html', found: 'index.html#gone' })).toEqual([
      'assets/navigation.js: gone.html leads to no file',
      'assets/search-entries.js: index.html#gone leads to no anchor',
    ]);
  });
});
