import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const [installed, inPage, inSite] = [
  'test/package/*.test.ts',
  'test/playground/page.test.ts',
  'test/docs/site.test.ts',
];
// These change no setting of the process, so they can share their modules, which saves loading them for each file.
const pure =
  'test/{array,fft,filters,fp,interchange,linalg,maths,random,render,segmentation,splines,statistics}/*.test.ts';
const project = (name, test) => ({ extends: true, test: { name, ...test } });

export default defineConfig({
  // The package maps this to the build, which would bring a second copy of the engine.
  resolve: { alias: { '#runtime': fileURLToPath(new URL('src/engine/runtime/node.ts', import.meta.url)) } },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
    projects: [
      project('source', { include: ['test/**/*.test.ts'], exclude: [installed, inPage, inSite, pure] }),
      project('source-pure', { include: [pure], isolate: false, unstubGlobals: true }),
      // These need the npm registry or a browser, so `npm test` leaves them to `npm run test:release`.
      project('package', { include: [installed], globalSetup: 'test/package/setup.ts', hookTimeout: 600_000 }),
      project('playground', { include: [inPage] }),
      project('site', { include: [inSite] }),
    ],
  },
});
