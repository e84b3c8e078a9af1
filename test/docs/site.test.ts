// Tests the site that `npm run docs` has built.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { root } from '../../scripts/docs/examples/extract.js';
import { makeFinder } from '../../scripts/docs/search/finder.js';
import { describeWithChromium, serveFolder } from '../support/browser.js';
import { describeNeeding } from '../support/requirement.js';

const site = join(root, 'docs/api');
const read = (path) => readFileSync(join(site, path), 'utf8');

describeNeeding(
  'npm run docs',
  existsSync(join(site, 'playground/index.html')) && existsSync(join(site, 'index.html')),
  'the site',
  () => {
    describe('its search', () => {
      const entries = runInNewContext(read('assets/search-entries.js'));
      const find = makeFinder(entries);
      const best = (query, count) =>
        find(query)
          .slice(0, count)
          .map(({ url, foreign, text }) => (foreign ? `${foreign} is ${text}` : url));

      it.each([
        ['where', /^functions\/ndfuse\.where\.html/],
        ['np.where', /is .*where\(/],
        ['np.where(a > 0, a, 0)', /is .*where\(/],
        ['astype', /is .*cast\(/],
        ['x.astype(np.float32)', /is .*cast\(/],
        ['gaussian_filter', /^gaussian_filter is gaussian\(/],
        ['scipy.ndimage.gaussian_filter', /^gaussian_filter is gaussian\(/],
        ['ndi.label', /is connectedComponents/],
        ['np.gradient', /is grad\(/],
        ['numpy.linalg.inv', /is .*inverse\(/],
        ['np.add.at', /is .*scatter\(/],
        ['zeros_like', /zerosLike/],
        ['gaussianSmoothMultiArray', /is gaussian\(/],
        ['Expr.sum', /Expr\.html#sum$/],
        ['sum', /Expr\.html#sum$/],
        ['TinyVector.sum', /TinyVector\.html#sum$/],
        ['median_filter', /median_filter is/],
        ['NdArray.sum', /Expr\.html#sum$/],
        ['x.reshape()', /Expr\.html#reshape$/],
        ['BSpline.at', /BSpline\.html#at$/],
        ['gaussian', /^functions\/ndfuse_filters\.gaussian\.html/],
        ['GAUSIAN', /gaussian/i],
        ['a[:, 0]', /is a\.slice\(/],
        ['image[1:-1', /is a\.slice\(/],
        ['a[mask]', /is a\.filter\(/],
        ['a @ b', /is .*matmul\(/],
        ['**', /pow\(/],
      ])('puts first what %s means', (query, meant) => expect(best(query, 1)[0]).toMatch(meant));

      it.each([
        ['install', /^manual\/(package|getting-started)\.html#/],
        ['tiff', /^manual\/files\.html/],
        ['surprise people', /^manual\/getting-started\.html#expressions/],
        ['--memory', /^manual\/(cli|blocks)\.html/],
      ])('finds the text of the manual for %s', (query, meant) =>
        expect(best(query, 3)).toContainEqual(expect.stringMatching(meant)),
      );

      it("offers our function after another library's name for it", () => {
        expect(best('gaussian_filter', 2)[1]).toBe('functions/ndfuse_filters.gaussian.html');
        expect(best('astype', 3)).toContainEqual(expect.stringMatching(/Expr\.html#cast$/));
      });

      it('finds every symbol and member by its name', () => {
        const missed = entries.filter(
          ({ kind, name, owner, url }) =>
            kind === 'symbol' && !find(`${owner.split(' ')[0]}.${name}`).some((found) => found.url === url),
        );
        expect(missed.map(({ url }) => url)).toEqual([]);
      });

      it('takes any characters', () => {
        const piece = fc.constantFrom(...'[]():*^~+-\\"\'., _äπ😀', 'np.', 'sum', '__proto__', 'constructor');
        const query = fc.oneof(fc.string({ unit: piece }), fc.string({ unit: 'binary' }));
        fc.assert(
          fc.property(query, (text) => Array.isArray(find(text))),
          { seed: 1, numRuns: 500 },
        );
      });
    });

    it('describes a constructor that is declared as a constant, with its failures', () => {
      const page = read('classes/ndfuse_splines.BSpline.html');
      const constructor = page.slice(page.indexOf('id="constructor"'), page.indexOf('id="degree"'));
      expect(constructor).toMatch(/Makes a curve from its degree.*Throws.*ShapeError/s);
    });

    describeWithChromium('in a browser', (browser) => {
      let server, page;
      const errors = [];
      beforeAll(async () => {
        server = await serveFolder(site);
        page = await browser().newPage({ viewport: { width: 360, height: 740 } });
        page.on('pageerror', (error) => errors.push(error.message));
      });
      afterAll(() => server?.close());
      afterEach(() => expect(errors.splice(0)).toEqual([]));

      async function search(query) {
        await page.click('#tsd-search-trigger');
        await page.fill('#tsd-search-input', query);
      }

      it('leads from a search to the row that answers it', async () => {
        await page.goto(`${server.url}classes/ndfuse_splines.BSpline.html`);
        await search('a[:, 0]');
        await page.keyboard.press('Enter');
        expect(await page.textContent('tr:target')).toContain('a.slice(');
      });

      it('picks a result with the arrow keys, and closes over one on the same page', async () => {
        await page.goto(`${server.url}manual/numpy.html`);
        await search('astype');
        await page.waitForSelector('#tsd-search-results li');
        await page.keyboard.press('ArrowDown');
        await page.keyboard.press('Enter');
        expect(await page.textContent('tr:target')).toContain('astype');
        await page.waitForSelector('#tsd-search', { state: 'hidden' });
      });

      it('says that nothing was found, with the query as text', async () => {
        await page.goto(server.url);
        await search('<qqqq>');
        await expect.poll(() => page.textContent('#tsd-search-status'), { timeout: 30_000 }).toContain('“<qqqq>”');
      });

      it('shows the code of an example', async () => {
        await page.goto(`${server.url}manual/examples.html`);
        await page.click('.tsd-typography a:text("wave.ts"), .tsd-typography a:has(:text("wave.ts"))');
        await page.waitForURL(/source/);
        expect(await page.innerText('pre code')).toContain(
          readFileSync(join(root, 'examples/wave.ts'), 'utf8').split('\n')[0],
        );
      });

      it('leads from Getting started to the playground, which keeps the dark setting', async () => {
        await page.goto(`${server.url}manual/getting-started.html`);
        await page.selectOption('#tsd-theme', 'dark', { force: true });
        await page.click('.tsd-typography a:text-is("playground")');
        await page.waitForSelector('html[data-theme=dark] #run:enabled');
      });

      it('fits a phone, on the pages of the manual and on those with the longest names', async () => {
        const pagesIn = (folder) => readdirSync(join(site, folder)).map((name) => `${folder}/${name}`);
        const longest = (folder) =>
          pagesIn(folder)
            .sort((a, b) => b.split('.')[1].length - a.split('.')[1].length)
            .slice(0, 3);
        const tooWide = [];
        for (const path of [
          ...pagesIn('manual'),
          ...['classes', 'functions', 'interfaces', 'types', 'modules'].flatMap(longest),
        ]) {
          await page.goto(server.url + path);
          const width = await page.evaluate(() =>
            Math.max(
              document.documentElement.scrollWidth,
              ...[...document.querySelectorAll('h1')].map((title) => title.offsetLeft + title.scrollWidth),
            ),
          );
          if (width > 360) tooWide.push(path);
        }
        expect(tooWide).toEqual([]);
      });
    });
  },
);
