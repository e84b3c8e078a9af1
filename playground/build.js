// Usage: node playground/build.js [folder]
// Builds the playground from dist/ as static files, by default into the docs site.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { modules, readDeclarations, readExamples, root } from './contents.js';

const inSite = join(root, 'docs/api/playground');
const outdir = resolve(process.argv[2] ?? inSite);
const source = (path) => join(root, 'playground', path);
const scriptOf = (name) => `module-${name.replace('/', '-')}`;

const contents = {
  examples: readExamples(),
  scripts: Object.fromEntries(Object.keys(modules).map((name) => [name, `${scriptOf(name)}.js`])),
  declarations: readDeclarations(),
};
const withContents = {
  name: 'contents',
  setup(bundler) {
    bundler.onResolve({ filter: /^built:contents$/ }, ({ path }) => ({ path, namespace: 'built' }));
    bundler.onLoad({ filter: /./, namespace: 'built' }, () => ({ contents: JSON.stringify(contents), loader: 'json' }));
  },
};

// Only our own folder is emptied: one that the user names may hold other things.
if (outdir === inSite) rmSync(outdir, { recursive: true, force: true });
mkdirSync(outdir, { recursive: true });
const common = { absWorkingDir: root, outdir, bundle: true, minify: true, format: 'esm', logLevel: 'warning' };
await Promise.all([
  build({
    ...common,
    entryPoints: {
      page: source('src/page/main.ts'),
      compiler: source('src/worker/compiler.ts'),
      editor: 'monaco-editor/editor/editor.worker',
    },
    loader: { '.ttf': 'file' },
    plugins: [withContents],
  }),
  // Split, so that the runner and every module share one copy of the library.
  build({
    ...common,
    splitting: true,
    entryPoints: {
      run: source('src/worker/run.ts'),
      'web-worker': join(root, 'dist/engine/threads/web-worker.js'),
      ...Object.fromEntries(Object.entries(modules).map(([name, path]) => [scriptOf(name), path])),
    },
  }),
]);

const html = readFileSync(source('index.html'), 'utf8');
const hasDocs = existsSync(join(outdir, '../index.html'));
writeFileSync(join(outdir, 'index.html'), hasDocs ? html : html.replace('<a href="../index.html">Docs</a>', ''));
for (const name of ['LICENSE', 'ThirdPartyNotices.txt'])
  copyFileSync(join(root, 'node_modules/monaco-editor', name), join(outdir, `monaco-${name}`));
