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
const isNative = (path) => /^engine\/(runtime\/node|devices\/x64\/)/.test(nameOf(path));
const [forNode, forWeb] = ['node', 'web'].map((name) => join(dist, `engine/runtime/${name}.js`));

const modules = readdirSync(dist, { recursive: true })
  .filter((name) => name.endsWith('.js'))
  .map((name) => join(dist, name));
const importsOf = (path) =>
  [...readFileSync(path, 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g)].map(([, target]) =>
    resolve(dirname(path), target),
  );

// The threads load on first use, and find their worker scripts by path, so they stay as they are.
const joined = new Set(modules.filter((path) => isCore(path) && !isThreads(path) && path !== forWeb));
const entries = [forNode, ...modules.filter((path) => !joined.has(path)).flatMap(importsOf)].filter((path) =>
  joined.has(path),
);

// Only Node loads the native device. The core imports it, so what it needs itself must be a module below both.
const belowNative = new Set([forNode]);
for (const path of belowNative) for (const target of importsOf(path)) belowNative.add(target);
const groups = [
  { name: 'base', test: (id) => belowNative.has(id) && !isNative(id) },
  { name: 'core', test: (id) => joined.has(id) && !belowNative.has(id) && nameOf(id) !== 'array/index' },
];

await build({
  input: Object.fromEntries(entries.map((path) => [nameOf(path), path])),
  external: (id, importer) =>
    /^(#|node:)/.test(id) || (importer !== undefined && isThreads(resolve(dirname(importer), id))),
  preserveEntrySignatures: 'allow-extension',
  output: {
    dir: dist,
    chunkFileNames: 'array/[name].js',
    minifyInternalExports: false,
    comments: false,
    codeSplitting: { groups },
  },
});
for (const path of joined) if (!entries.includes(path)) rmSync(path);
