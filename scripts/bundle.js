// Joins the core's many compiled modules into one, because loading them one by one takes several times as long.
// A module that other code imports by path stays, as a re-export, so that there is one copy of every class.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const dist = fileURLToPath(new URL('../dist', import.meta.url));
const nameOf = (path) => relative(dist, path).replaceAll(sep, '/').replace(/\.js$/, '');
const isCore = (path) => /^(core|graph|engine|array|interchange|linalg|random|statistics)\//.test(nameOf(path));
const isThreads = (path) => nameOf(path).startsWith('engine/threads/');

const modules = readdirSync(dist, { recursive: true })
  .filter((name) => name.endsWith('.js'))
  .map((name) => join(dist, name));
const importsOf = (path) =>
  [...readFileSync(path, 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g)].map(([, target]) =>
    resolve(dirname(path), target),
  );

// The threads load on first use, and find their worker scripts by path, so they stay as they are.
const joined = new Set(modules.filter((path) => isCore(path) && !isThreads(path)));
const entries = [...modules.filter((path) => !joined.has(path)).flatMap(importsOf)].filter((path) => joined.has(path));

await build({
  input: Object.fromEntries(entries.map((path) => [nameOf(path), path])),
  external: (id, importer) => importer !== undefined && isThreads(resolve(dirname(importer), id)),
  preserveEntrySignatures: 'allow-extension',
  output: {
    dir: dist,
    chunkFileNames: 'array/[name].js',
    minifyInternalExports: false,
    comments: false,
    codeSplitting: { groups: [{ name: 'core', test: (id) => joined.has(id) && nameOf(id) !== 'array/index' }] },
  },
});
for (const path of joined) if (!entries.includes(path)) rmSync(path);
