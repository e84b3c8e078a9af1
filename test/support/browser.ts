import { chromium as driver } from 'playwright-core';
import { preview } from 'vite';
import { afterAll, beforeAll } from 'vitest';
import { chromium } from '../../scripts/docs/examples/programs.js';
import { describeNeeding } from './requirement.js';

const offline = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** `describe` for a suite that needs Chromium. Its body gets a function that gives the running browser. */
export function describeWithChromium(name, body) {
  describeNeeding('chromium on the PATH, or NDFUSE_CHROMIUM', chromium !== undefined, name, () => {
    let browser;
    beforeAll(async () => {
      browser = await driver.launch({ executablePath: chromium, args: offline });
    });
    afterAll(() => browser?.close());
    body(() => browser);
  });
}

/** Serves the files of a folder on loopback, each with these headers. */
export async function serveFolder(folder, headers = {}) {
  const server = await preview({
    configFile: false,
    logLevel: 'error',
    appType: 'mpa',
    build: { outDir: folder },
    preview: { host: '127.0.0.1', port: 0, headers },
  });
  return { url: server.resolvedUrls.local[0], close: () => server.close() };
}
