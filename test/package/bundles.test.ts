import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { describeWithChromium, serveFolder } from '../support/browser.js';
import { expectedDevice, expectedTour, files, run, tool } from './support.js';

const { scratch, project } = inject('packed');
const esbuild = (...args) => run(project, [tool('esbuild'), '--bundle', ...args]);

describeWithChromium('a bundle in Chromium', (browser) => {
  // Away from node_modules, so that a bundle cannot lean on it.
  const folderOf = (name) => join(scratch, name);

  async function tourOf(name, headers = {}) {
    const server = await serveFolder(folderOf(name), headers);
    const page = await browser().newPage();
    try {
      const errors = [];
      page.on('pageerror', (error) => errors.push(error.message));
      await page.goto(server.url);
      const result = await page.evaluate((given) => globalThis.tour?.(given), files);
      expect(errors).toEqual([]);
      return { result, isolated: await page.evaluate(() => globalThis.crossOriginIsolated) };
    } finally {
      await page.close();
      await server.close();
    }
  }

  function writePage(name, attributes) {
    writeFileSync(join(folderOf(name), 'index.html'), `<script ${attributes} src="in-page.js"></script>`);
  }

  describe('from Vite with its default settings', () => {
    beforeAll(() => void run(project, [tool('vite'), 'build', '--outDir', folderOf('vite')]));

    it('runs, with Web Workers, in a plain page', async () => {
      expect(await tourOf('vite')).toEqual({ result: expectedTour(), isolated: false });
    });

    it('runs, with Web Workers, in an isolated page', async () => {
      const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
      expect(await tourOf('vite', headers)).toEqual({ result: expectedTour(), isolated: true });
    });

    it('runs on the interpreter under a policy that forbids WebAssembly and eval', async () => {
      const { result } = await tourOf('vite', { 'Content-Security-Policy': "default-src 'self'" });
      expect(result).toEqual(expectedTour({ wasm: false }));
    });

    it('runs on one thread under a policy that allows WebAssembly, but neither workers nor eval', async () => {
      const policy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'none'";
      const { result } = await tourOf('vite', { 'Content-Security-Policy': policy });
      expect(result).toEqual(expectedTour({ mayEval: false, usedWorkers: false }));
    });
  });

  describe('from esbuild', () => {
    it('runs on one thread with its default settings', async () => {
      esbuild('in-page.js', `--outdir=${folderOf('esbuild')}`);
      writePage('esbuild', '');
      expect((await tourOf('esbuild')).result).toEqual(expectedTour({ usedWorkers: false }));
    });

    it('runs with Web Workers when their script is a second entry point, as docs/package.md says', async () => {
      const worker = 'web-worker=node_modules/ndfuse/dist/engine/threads/web-worker.js';
      esbuild('in-page.js', worker, '--format=esm', '--splitting', '--minify', `--outdir=${folderOf('split')}`);
      writePage('split', 'type="module"');
      expect((await tourOf('split')).result).toEqual(expectedTour());
    });
  });
});

it.each([
  ['its default format', 'bundle.cjs', []],
  ['a module', 'bundle.mjs', ['--format=esm']],
])('runs in Node when esbuild bundles it as %s', (_, name, flags) => {
  esbuild('in-node.js', '--platform=node', `--outfile=${join(scratch, name)}`, ...flags);
  expect(JSON.parse(run(project, ['node', join(scratch, name)]))).toEqual(expectedTour({ usedWorkers: false }));
});

it.each([
  ['esm', 'beside node_modules', project, undefined],
  ['esm', 'away from node_modules', scratch, 'koffi did not load'],
  ['cjs', 'beside node_modules', project, 'koffi did not load'],
])('a Node bundle in the format %s, %s, uses the device or falls back', (format, _, folder, reason) => {
  const bundle = join(folder, `device.${format === 'esm' ? 'mjs' : 'cjs'}`);
  esbuild('device.js', '--platform=node', `--format=${format}`, `--outfile=${bundle}`);
  expect(JSON.parse(run(folder, ['node', bundle]))).toEqual(expectedDevice(reason));
});

describe('the core', () => {
  function pageUsing(names, entry = 'ndfuse') {
    const folder = mkdtempSync(join(project, 'page-'));
    writeFileSync(join(folder, 'index.html'), '<script type="module" src="./main.js"></script>');
    writeFileSync(join(folder, 'main.js'), `import ${names} from '${entry}'; globalThis.kept = used;`);
    return folder;
  }

  /** Of the scripts that a page loads at its start. The threads come on the first `evalAsync`. */
  function gzippedKilobytes(folder) {
    run(folder, [tool('vite'), 'build']);
    const html = readFileSync(join(folder, 'dist/index.html'), 'utf8');
    const loaded = readdirSync(join(folder, 'dist/assets')).filter((name) => html.includes(name));
    const sizes = loaded.map((name) => gzipSync(readFileSync(join(folder, 'dist/assets', name)), { level: 9 }).length);
    return sizes.reduce((a, b) => a + b) / 1000;
  }

  // The ceilings stand here alone. docs/package.md says what they measure.
  it.each([
    ['arrays with all their methods', '{ zeros as used }', 100],
    ['every export', '* as used', 150],
  ])('keeps its gzipped size for %s', (what, names, ceiling) => {
    const size = gzippedKilobytes(pageUsing(names));
    console.log(`${what}: ${size.toFixed(1)} kB gzipped, of at most ${ceiling}`);
    expect(size).toBeLessThan(ceiling);
  });

  it.each([
    ['{ convolve as used }', false],
    ['{ autoMethod as used }', true],
  ])('brings the Fourier transform to a page that imports %s: %s', (names, isBrought) => {
    const folder = pageUsing(names, 'ndfuse/filters');
    esbuild(join(folder, 'main.js'), `--outfile=${folder}/page.js`);
    expect(readFileSync(join(folder, 'page.js'), 'utf8').includes('function stockham')).toBe(isBrought);
  });

  it('brings neither the x64 device nor koffi to a browser', () => {
    const folder = pageUsing('* as used');
    const traces = (text) => ['vzeroupper', 'mprotect', 'koffi'].filter((word) => text.includes(word));
    const fromEsbuild = (platform) => {
      esbuild(join(folder, 'main.js'), `--platform=${platform}`, `--outfile=${folder}/${platform}.js`);
      return readFileSync(join(folder, `${platform}.js`), 'utf8');
    };
    run(folder, [tool('vite'), 'build']);
    const fromVite = readdirSync(join(folder, 'dist/assets')).map((name) =>
      readFileSync(join(folder, 'dist/assets', name)),
    );
    expect(traces(fromEsbuild('node'))).toHaveLength(3);
    expect(traces(fromEsbuild('browser') + fromVite.join())).toEqual([]);
  });

  it.each(['browser', 'node'])('pulls in no other package, for %s', (platform) => {
    const folder = pageUsing('* as used');
    const metafile = join(folder, 'meta.json');
    esbuild(join(folder, 'main.js'), `--platform=${platform}`, `--outdir=${folder}/out`, `--metafile=${metafile}`);
    const { inputs } = JSON.parse(readFileSync(metafile, 'utf8'));
    const packages = Object.keys(inputs).flatMap((path) => /.*node_modules\/([^/]+)/.exec(path)?.[1] ?? []);
    expect([...new Set(packages)]).toEqual(['ndfuse']);
  });
});
