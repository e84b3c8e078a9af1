import { defineConfig } from 'vitest/config';

const [installed, inPage] = ['test/package/*.test.ts', 'test/playground/page.test.ts'];
const project = (name, test) => ({ extends: true, test: { name, ...test } });

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
    projects: [
      project('source', { include: ['test/**/*.test.ts'], exclude: [installed, inPage] }),
      // These need the npm registry or a browser, so `npm test` leaves them to `npm run test:release`.
      project('package', { include: [installed], globalSetup: 'test/package/setup.ts', hookTimeout: 600_000 }),
      project('playground', { include: [inPage] }),
    ],
  },
});
