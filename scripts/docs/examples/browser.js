// Runs examples in Chromium, each bundled and on a fresh page. No request leaves the browser.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { chromium as driver } from 'playwright-core';
import { patienceSeconds } from './node.js';
import { chromium } from './programs.js';

const origin = 'http://localhost';

async function runOnPage(page, { path, claims }) {
  const bundle = await build({ entryPoints: [path], bundle: true, write: false, format: 'esm', external: ['node:*'] });
  const responses = {
    '/': { body: '<!doctype html><body></body>', contentType: 'text/html' },
    '/example.js': { body: bundle.outputFiles[0].text, contentType: 'text/javascript' },
    '/match.js': { path: fileURLToPath(new URL('match.js', import.meta.url)) },
  };
  await page.route('**', (route) =>
    route.fulfill(responses[route.request().url().slice(origin.length)] ?? { status: 404 }),
  );
  await page.goto(`${origin}/`);
  const run = async ([claims, seconds]) => {
    globalThis.claims = (await import('/match.js')).claimChecker(claims);
    const hang = new Promise((_, reject) => setTimeout(reject, seconds * 1000, new Error('does not end')));
    await Promise.race([import('/example.js'), hang]);
    return globalThis.claims.failures();
  };
  return page.evaluate(run, [claims, patienceSeconds]);
}

/** One `{ failures, milliseconds }` for each `{ path, claims }`. */
export async function runInBrowser(jobs) {
  if (jobs.length === 0) return [];
  const browser = await driver.launch({ executablePath: chromium });
  try {
    const results = [];
    for (const job of jobs) {
      const start = performance.now();
      const page = await browser.newPage();
      const failures = await runOnPage(page, job).catch((error) => [{ offset: 0, message: error.message }]);
      results.push({ failures, milliseconds: performance.now() - start });
      await page.close();
    }
    return results;
  } finally {
    await browser.close();
  }
}
