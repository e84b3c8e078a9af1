import { describe, it } from 'vitest';

/**
 * `describe` for a suite that needs something outside the repository. Where that is missing the suite shows as one
 * skipped test that names it, or as a failing one when CI=true. The body is not run then, so it may read files.
 */
export function describeNeeding(what: string, present: boolean, name: string, body: () => void): void {
  if (present) describe(name, body);
  else if (process.env.CI !== 'true') it.skip(`${name} (needs ${what})`, () => {});
  else
    it(name, () => {
      throw new Error(`CI=true requires ${what}`);
    });
}
