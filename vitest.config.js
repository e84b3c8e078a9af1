import { defineConfig } from 'vitest/config';

/** These need the npm registry or a browser, and take minutes, so they have a command of their own. */
const release = ['test/package/**/*.test.ts', 'test/playground/page.test.ts'];

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
    projects: [
      { extends: true, test: { name: 'source', include: ['test/**/*.test.ts'], exclude: release } },
      { extends: true, test: { name: 'release', include: release, hookTimeout: 600_000 } },
    ],
  },
});
