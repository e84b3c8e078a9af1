import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { readExamples, root } from '../../playground/contents.js';
import { fixture, scratch } from '../io/support.js';
import { describeWithChromium, serveFolder } from '../support/browser.js';

const at = scratch();
const markup = '<img src=x onerror=alert(1)><b>bold</b>';

describeWithChromium('the playground', (browser) => {
  let server, page;
  const surprises = [];

  beforeAll(async () => {
    // Under a folder, as in the site.
    execFileSync(process.execPath, [join(root, 'playground/build.js'), at('playground')]);
    server = await serveFolder(at());
    page = await (await browser().newContext({ viewport: { width: 1440, height: 860 } })).newPage();
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => surprises.push(error.message));
    page.on('dialog', (dialog) => surprises.push(dialog.message()));
    page.on('console', (line) => line.type() === 'error' && surprises.push(line.text()));
    page.context().on('request', (request) => {
      if (
        !request
          .url()
          .replace(/^blob:/, '')
          .startsWith(server.url)
      )
        surprises.push(request.url());
    });
    await page.goto(`${server.url}playground/`);
  });
  afterAll(() => server?.close());
  afterEach(() => expect(surprises.splice(0)).toEqual([]));

  const texts = (selector) => page.locator(selector).allTextContents();
  const eventually = (selector) => expect.poll(() => texts(selector), { timeout: 60_000 });
  const ended = () => eventually('#status').toEqual([expect.stringMatching(/^(Done|Failed)/)]);

  /** Pasted, since typing would close brackets and take suggestions. */
  async function write(program) {
    await page.click('#editor', { position: { x: 60, y: 20 } });
    await page.keyboard.press('Control+a');
    await page.evaluate((text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', text);
      document.activeElement.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
    }, program);
  }

  /** Points the helpers at a new tab of this context while `body` runs. */
  async function inTab(context, body) {
    const first = page;
    page = await context.newPage();
    page.on('pageerror', (error) => surprises.push(error.message));
    try {
      await page.goto(`${server.url}playground/`);
      await body(first);
    } finally {
      await page.close();
      page = first;
    }
  }

  async function onPhone(body) {
    const context = await browser().newContext({ viewport: { width: 360, height: 740 }, hasTouch: true });
    await inTab(context, body).finally(() => context.close());
  }

  /** Whether the middle of an element is on the screen, and neither clipped nor covered by what lies outside `within`. */
  const isInSight = (selector, within = selector) =>
    page
      .locator(selector)
      .first()
      .evaluate((node, within) => {
        const { x, y, width, height } = node.getBoundingClientRect();
        return Boolean(document.elementFromPoint(x + width / 2, y + height / 2)?.closest(within));
      }, within);

  const runners = () => page.workers().filter((worker) => worker.url().endsWith('run.js'));

  async function run(body) {
    await write(`import * as nd from 'ndfuse';\nimport { show } from 'playground';\n${body}`);
    await page.click('#run');
    await ended();
  }

  const pixels = (index = 0) =>
    page
      .locator('.result canvas')
      .nth(index)
      .evaluate((canvas) => [...canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data]);
  const greys = async (index = 0) => (await pixels(index)).filter((_, i) => i % 4 === 0);

  /** To look at them, set NDFUSE_SCREENSHOTS to a folder. */
  async function keepScreenshot(name) {
    const folder = process.env.NDFUSE_SCREENSHOTS;
    if (!folder) return;
    mkdirSync(folder, { recursive: true });
    await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
  }

  it('opens on an example that has run, with its plan and time beside the picture', async () => {
    await ended();
    expect((await texts('.plan'))[0]).toMatch(/^1 sweep on the wasm back end/);
    expect((await texts('.time'))[0]).toMatch(/^[\d.]+ m?s/);
    const [picture, facts] = await Promise.all(['figure', '.facts'].map((s) => page.locator(s).first().boundingBox()));
    expect(facts.x).toBeGreaterThan(picture.x + picture.width);
    await keepScreenshot('desktop');
  });

  it('fits a phone', async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth), { timeout: 30_000 }).toBe(360);
    for (const selector of ['#run', '#stop', '#editor', '.result canvas']) {
      const { x, width } = await page.locator(selector).first().boundingBox();
      expect(x + width, selector).toBeLessThanOrEqual(360);
    }
    await keepScreenshot('phone');
    await page.setViewportSize({ width: 1440, height: 860 });
  });

  it.each(readExamples())('compiles and runs the example $name', async ({ name, source }) => {
    await page.selectOption('#examples', name);
    await ended();
    expect(await texts('.error')).toEqual([]);
    expect(await texts('.result')).toHaveLength(source.match(/^show\(/gm)?.length ?? 0);
    await keepScreenshot(name);
    // No errors might only mean none yet, so one is planted.
    await write(`${source}planted${name};`);
    await eventually('#problems li').toEqual([expect.stringContaining(`Cannot find name 'planted${name}'`)]);
    await page.click('#reset');
  });

  it.each([
    ['wave', /mirror/, /tanh/],
    ['mandelbrot', /select/, /\blog\b/],
  ])('shows the plan of the loop of %s, and not of its last step', async (name, ofLoop, ofLastStep) => {
    await page.selectOption('#examples', name);
    await ended();
    const [plan] = await texts('.plan');
    expect(plan).toMatch(/^1 sweep/);
    expect(plan).toMatch(ofLoop);
    expect(plan).not.toMatch(ofLastStep);
  });

  it('shows the time of the segmentation, and any time that a program gives', async () => {
    await page.selectOption('#examples', 'segment');
    await ended();
    expect(await texts('.result:has(h2:text("Labels")) .time')).toEqual([expect.stringMatching(/^[\d.]+ m?s/)]);
    await run(`show(nd.ones([2]), { milliseconds: 2500 }); show(nd.ones([2]));`);
    expect(await texts('.time strong, .plan')).toEqual(['2.50 s']);
  });

  it('underlines a shape mistake as it is typed, and gives the reason first', async () => {
    await write(`import { zeros } from 'ndfuse';\nconst b = zeros([4, 5]);\n`);
    await eventually('#problems li').toEqual([]);
    await page.keyboard.type('zeros([2, 3]).add(b);');
    await eventually('#problems li').toEqual(['line 3: cannot broadcast [2, 3] with [4, 5]']);
    await page.locator('.squiggly-error').hover({ force: true });
    await eventually('.monaco-hover .marker').toEqual([expect.stringMatching(/^cannot broadcast \[2, 3\] with/)]);
    await keepScreenshot('mistake');
    await page.keyboard.press('Control+Enter');
    await eventually('.error').toEqual(['line 3: ShapeError: cannot broadcast [2, 3] with [4, 5]']);
  });

  it('knows the types of the other entry points, and of fp-ts behind them', async () => {
    await write(`import { zeros } from 'ndfuse';
      import { gaussian } from 'ndfuse/filters';
      import { arrayCodec, pipe, sum } from 'ndfuse/fp';
      gaussian(zeros([2, 3]), 1).reshape([7]);
      export const total: string = pipe(zeros([2]), sum());
      export const tag: 'Right' = arrayCodec().decode([1])._tag;`);
    await eventually('#problems li').toEqual([
      expect.stringMatching(/^line 4: cannot reshape \[2, 3\]/),
      "line 5: Type 'number' is not assignable to type 'string'.",
      expect.stringMatching(/^line 6: .*Type '"Left"' is not assignable/s),
    ]);
  });

  it('draws the slice that the slider picks, on one scale', async () => {
    await run(`show(nd.array([[[0, 51]], [[102, 153]], [[204, 255]]]));`);
    expect(await greys()).toEqual([102, 153]);
    await page.locator('.result input[type=range]').fill('2');
    expect(await greys()).toEqual([204, 255]);
    await page.locator('.result canvas').hover({ position: { x: 5, y: 5 } });
    expect(await texts('.probe')).toEqual(['[0, 0] 204']);
  });

  it('keeps the value under the pointer current as the slider moves', async () => {
    await run(`show(nd.array([[[0, 51]], [[102, 153]], [[204, 255]]]));`);
    await page.locator('.result input[type=range]').focus();
    await page.locator('.result canvas').hover({ position: { x: 5, y: 5 } });
    expect(await texts('.probe')).toEqual(['[0, 0] 102']);
    await page.keyboard.press('ArrowRight');
    expect(await texts('.probe')).toEqual(['[0, 0] 204']);
    await page.hover('#run');
    expect(await texts('.probe')).toEqual(['']);
  });

  it('shows the value under a tap, on a picture and on a curve', () =>
    onPhone(async () => {
      await run(`show(nd.array([[[0, 51]], [[102, 153]], [[204, 255]]])); show(nd.array([7, 8, 9]));`);
      await page.locator('.result canvas').tap({ position: { x: 5, y: 5 } });
      await page.locator('.result svg').tap();
      expect(await texts('.probe')).toEqual(['[0, 0] 102', '[1] 8']);
      await page.locator('.result input[type=range]').fill('2');
      expect(await texts('.probe')).toEqual(['[0, 0] 204', '[1] 8']);
      await keepScreenshot('phone-tap');
    }));

  it('follows the theme of the docs, and otherwise that of the system', async () => {
    const brightness = (selector) =>
      page.locator(selector).evaluate((node) => Number(/\d+/.exec(getComputedStyle(node).backgroundColor)));
    const areDark = () =>
      Promise.all(['body', '#editor > .monaco-editor'].map(async (s) => (await brightness(s)) < 128));
    const docs = await page.context().newPage();
    await docs.goto(`${server.url}playground/monaco-ThirdPartyNotices.txt`);
    for (const [chosen, colorScheme, isDark] of [
      ['dark', 'light', true],
      ['light', 'dark', false],
      ['os', 'dark', true],
      ['os', 'light', false],
    ]) {
      await page.emulateMedia({ colorScheme });
      await docs.evaluate((theme) => localStorage.setItem('tsd-theme', theme), chosen);
      await expect.poll(areDark, { timeout: 30_000 }).toEqual([isDark, isDark]);
      if (chosen === 'dark') await keepScreenshot('dark');
    }
    await docs.close();
  });

  it('shows every kind of element and rank', async () => {
    await run(`
      show(nd.array([[[255, 0, 7]]], 'u8'));
      show(nd.array([[0, NaN, 2, Infinity]]));
      show(nd.array([[0n, 2n ** 60n]], 'i64'));
      show(nd.complex(nd.array([[0, 3, 5]]), nd.array([[0, 4, 0]])));
      show(nd.array([[nd.vec(0, 1), nd.vec(1, 0)]]));
      show(nd.array([[false, true]], 'bool'));
      show({ data: nd.array([[0, 0], [9, 9]]), axes: 'XY' });
      show(nd.array([1, 5, 2]).filter((v) => v.gt(1)));
      show(nd.array([1, 2]).sum({}));
      show(nd.zeros([0, 3]));`);
    expect(await texts('.error')).toEqual([]);
    expect(await pixels(0)).toEqual([255, 0, 7, 255]);
    expect((await pixels(1)).filter((_, i) => i % 4 === 3)).toEqual([255, 0, 255, 255]);
    const drawn = await Promise.all([2, 3, 4, 5, 6].map(greys));
    expect(drawn.map(String)).toEqual(['0,255', '0,255,255', '0,255', '0,255', '0,255,0,255']);
    expect(await page.locator('.result svg').count()).toBe(1);
    expect((await texts('.values')).slice(7)).toEqual(['[5, 2]', '3', '[]']);
    expect((await texts('.result h2 code'))[4]).toBe('f64[2] [1, 2]');
  });

  it('stops an endless loop that prints, and runs again', async () => {
    await write(`for (;;) console.log('again');`);
    await page.click('#run');
    await eventually('.log').toEqual([expect.stringContaining('only 500 lines')]);
    await page.click('#stop');
    expect(await texts('#status')).toEqual(['Stopped']);
    await expect.poll(runners, { timeout: 30_000 }).toEqual([]);
    await run(`console.log((await nd.ones([3]).mul(2).evalAsync()).sum(), { a: [1n, 'b'] });`);
    expect(await texts('.log')).toEqual(['6 { a: [1n, "b"] }\n']);
  });

  const pause = 'new Promise((resolve) => setTimeout(resolve, 50))';
  const spin = `console.log('spinning'); while (true) {}`;

  it.each([
    ['an async function', `async function main() { await ${pause}; ${spin} } main();`],
    ['a method that awaits the library', `({ async go() { await nd.ones([3]).neg().evalAsync(); ${spin} } }).go();`],
    ['a chain of promises', `new Blob(['a']).text().then(() => { ${spin} });`],
    ['a timer', `setTimeout(() => { ${spin} }, 300);`],
    ['an interval', `setInterval(() => console.log('spinning'), 300);`],
    ['a loop that awaits', `(async () => { for (;;) { await ${pause}; console.log('spinning'); } })();`],
  ])('is running, and can be stopped, in %s', async (_, body) => {
    await write(`import * as nd from 'ndfuse';\n${body}`);
    await page.evaluate(() => {
      const status = document.getElementById('status');
      globalThis.statuses = [];
      new MutationObserver(() => globalThis.statuses.push(status.textContent)).observe(status, { childList: true });
    });
    await page.click('#run');
    await eventually('.log').toEqual([expect.stringContaining('spinning')]);
    await page.click('#stop');
    expect(await page.evaluate(() => [...new Set(globalThis.statuses)])).toEqual(['Running…', 'Stopped']);
    await expect.poll(runners, { timeout: 30_000 }).toEqual([]);
  });

  it('can be stopped again when an event wakes it', async () => {
    await write(`AbortSignal.timeout(300).onabort = () => { ${spin} };`);
    await page.click('#run');
    await eventually('.log').toEqual(['spinning\n']);
    await page.click('#stop');
    expect(await texts('#status')).toEqual(['Stopped']);
  });

  it('is done when the work that was not awaited is', async () => {
    await run(`clearTimeout(setTimeout(() => {}, 1e7));
      const tick = setInterval(() => clearInterval(tick), 1);
      async function* count() { yield 1; yield 2; }
      const fail = async (n: number) => ({ n: await Promise.reject(n) });
      async function main() {
        await ${pause};
        console.log((await count().next()).value, await fail(3).catch((n) => n));
        console.log((await nd.ones([1 << 21]).exp().evalAsync()).size);
      }
      main();`);
    expect(await texts('.log, .error')).toEqual(['1 3\n2097152\n']);
    expect(await page.isDisabled('#stop')).toBe(true);
  });

  it.each([
    ['has failed', 'throw new Error("old");', '.error'],
    ['runs on', spin, '.log'],
  ])('is as new after a reset of a program that %s', async (_, body, sign) => {
    await page.selectOption('#examples', 'splines');
    await write(`import { ones } from 'ndfuse'; import { show } from 'playground'; show(ones([1])); ${body}`);
    await page.click('#run');
    await page.waitForSelector(sign);
    const old = runners();
    await page.click('#reset');
    await eventually('#status').toEqual([expect.stringMatching(/^Done/)]);
    expect(await texts('.error, .log')).toEqual([]);
    expect(await texts('.result h2')).toEqual(
      [/^Samples/, /^Cubic/, /^Its middle/].map((title) => expect.stringMatching(title)),
    );
    await expect.poll(() => runners().filter((worker) => old.includes(worker)), { timeout: 30_000 }).toEqual([]);
  });

  describe.each([
    ['a desktop', (body) => body()],
    ['a phone', onPhone],
  ])('on %s', (name, onScreen) => {
    it('shows a run-time error without scrolling', () =>
      onScreen(async () => {
        await run(`for (let i = 0; i < 8; i++) show(nd.ones([9, 9])); throw new Error('last');`);
        expect([await isInSight('.error'), await isInSight('#status')]).toEqual([true, true]);
        await keepScreenshot(`error on ${name}`);
      }));

    it('keeps the underlined line in sight when problems are listed', () =>
      onScreen(async () => {
        await write(`${'//\n'.repeat(80)}one; two; three; four;`);
        await eventually('#problems li').toHaveLength(4);
        await expect.poll(() => isInSight('.squiggly-error', '#editor'), { timeout: 30_000 }).toBe(true);
        await keepScreenshot(`problems on ${name}`);
      }));
  });

  it.each([
    ['bad syntax', 'const = 1;', /^line 3: /],
    ['a module from elsewhere', `import 'left-pad';`, /^there is no module 'left-pad' here, only ndfuse, /],
    ['a throw after types', 'interface A {\n}\n\n\nthrow new RangeError("no");', /^line 7: RangeError: no$/],
    ['a promise that was not awaited', 'void Promise.reject(new Error("late"));', /^line 3: Error: late$/],
    ['an async function that was not awaited', '(async () => {\nawait 0;\nnull.x;\n})();', /^line 5: TypeError/],
    ['too many results', 'for (;;) show(nd.ones([1]));', /^line 3: LimitError: a run can show 50 results/],
  ])('reports %s', async (_, body, message) => {
    await run(body);
    await eventually('.error').toEqual([expect.stringMatching(message)]);
  });

  it('shows titles, logs and both kinds of error as text', async () => {
    await run(
      `const text: 1 = '${markup}'; show(nd.ones([1]), { title: '${markup}' }); console.log(text); throw text;`,
    );
    await eventually('#problems li').toContainEqual(expect.stringContaining(markup));
    expect(await texts('.log, .error')).toEqual([markup, `${markup}\n`]);
    expect((await texts('.result h2'))[0]).toContain(markup);
    expect(await page.locator('body img, body b').count()).toBe(0);
  });

  it.each([
    ['lzw.tif', '[6, 5, 7]'],
    ['fortran.npy', '[6, 5, 7]'],
    ['grey.png', '[30, 7]'],
  ])('reads %s when it is picked', async (name, shape) => {
    await page.setInputFiles('#file', fixture(name));
    await eventually('.result h2').toEqual([expect.stringContaining(name), expect.stringContaining('Smoothed')]);
    expect(await texts('.result h2 code')).toEqual([expect.stringContaining(shape), expect.stringContaining(shape)]);
  });

  it('takes a dropped file, shows its name as text, and says what is wrong with a damaged one', async () => {
    async function drop(bytes) {
      const dataTransfer = await page.evaluateHandle(
        ([name, given]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([Uint8Array.from(given)], name));
          return transfer;
        },
        [`${markup}.png`, [...bytes]],
      );
      await page.dispatchEvent('#editor .view-lines', 'drop', { dataTransfer });
      await ended();
    }
    const png = readFileSync(fixture('grey.png'));
    await drop(png);
    expect(await texts('#file-name')).toEqual([`${markup}.png`]);
    // The file holds 7 * i % 251, and is drawn from 0 to its largest value.
    const values = Array.from({ length: 210 }, (_, i) => (7 * i) % 251);
    const scale = 255 / Math.max(...values);
    expect(await greys()).toEqual([...Uint8ClampedArray.from(values, (value) => value * scale)]);
    await drop(png.subarray(0, 60));
    expect(await texts('.error')).toEqual([expect.stringMatching(/FormatError: .*<b>bold<\/b>\.png/)]);
    expect(await page.locator('body img, body b').count()).toBe(0);
  });

  it('keeps a draft through other examples and a reload, without running it', async () => {
    await page.selectOption('#examples', 'splines');
    await write(`console.log('my draft');`);
    await page.selectOption('#examples', 'shapes');
    await page.selectOption('#examples', 'splines');
    await page.reload();
    await eventually('#status').toEqual([expect.stringContaining('Press Run')]);
    await page.click('#run');
    await eventually('.log').toEqual(['my draft\n']);
  });

  it('keeps an edit from one tab while another switches examples, and shows it there', async () => {
    await page.selectOption('#examples', 'splines');
    await page.click('#reset');
    const code = () => eventually('#editor .view-lines');
    await inTab(page.context(), async (first) => {
      const second = page;
      await ended();
      page = first;
      await write(`console.log('first_tab');`);
      page = second;
      await code().toEqual([expect.stringContaining('first_tab')]);
      for (const name of ['shapes', 'splines', 'shapes']) await page.selectOption('#examples', name);
    });
    await page.reload();
    await code().toEqual([expect.stringContaining('first_tab')]);
  });
});
