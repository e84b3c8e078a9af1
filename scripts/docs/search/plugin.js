// Replaces typedoc's search, which knows no sections or tables, and reads what is typed as a query language.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Renderer } from 'typedoc';
import { pageEntries, symbolEntries, withRowAnchors } from './entries.js';

export function replaceSearch({ renderer }) {
  const fromPages = [];
  renderer.on(Renderer.EVENT_PREPARE_INDEX, (index) => (index.searchResults = []));
  renderer.on(Renderer.EVENT_END_PAGE, (page) => {
    if (!page.model.isDocument() && page.url !== 'index.html') return;
    page.contents = withRowAnchors(page.contents);
    fromPages.push(...pageEntries(page.model.name, page.url, page.contents));
  });
  renderer.postRenderAsyncJobs.push(async ({ project, outputDirectory }) => {
    const entries = [...symbolEntries(project, renderer.router), ...fromPages.splice(0)];
    const assets = join(outputDirectory, 'assets');
    writeFileSync(join(assets, 'search-entries.js'), `globalThis.searchEntries = ${JSON.stringify(entries)};`);
    await build({
      entryPoints: [fileURLToPath(new URL('dialog.js', import.meta.url))],
      outfile: join(assets, 'search.js'),
      bundle: true,
      minify: true,
    });
  });
}
