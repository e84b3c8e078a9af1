// Runs examples one after another, each in an empty folder, and reports on each to the parent.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { configure } from 'ndfuse';
import { claimChecker } from './match.js';

const [list, scratch] = process.argv.slice(2);
const settings = configure({});

const { fetch } = globalThis;
globalThis.fetch = async (resource, options) => {
  const { hostname } = new URL(resource.url ?? resource);
  if (['', 'localhost', '127.0.0.1'].includes(hostname)) return fetch(resource, options);
  throw new Error(`an example must not reach ${hostname}`);
};

async function run({ id, path, claims }) {
  const folder = join(scratch, String(id));
  mkdirSync(folder);
  process.chdir(folder);
  configure(settings);
  globalThis.claims = claimChecker(claims);
  try {
    await import(pathToFileURL(path));
    return globalThis.claims.failures();
  } catch (error) {
    const offset = Number(/example\.ts:(\d+)/.exec(error?.stack)?.[1] ?? 0);
    return [{ offset, message: `throws ${error}` }];
  }
}

const report = (result) => new Promise((resolve) => process.send(result, resolve));
Error.stackTraceLimit = 100;
for (const job of JSON.parse(readFileSync(list, 'utf8'))) {
  const start = performance.now();
  const failures = await run(job);
  await report({ failures, milliseconds: performance.now() - start });
}
process.exit(0);
