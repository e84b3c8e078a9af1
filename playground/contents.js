// What the page is built with, beside its own code: the examples, and the modules that a program can import.
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

export const root = fileURLToPath(new URL('..', import.meta.url));
const read = (...path) => readFileSync(join(root, ...path), 'utf8');
const { exports } = JSON.parse(read('package.json'));

/** ndfuse/blocks works on files and threads of Node. */
const entryPoints = Object.entries(exports).filter(([path, target]) => target.types && path !== './blocks');

/** The source of each module, by the name that a program imports. */
export const modules = Object.fromEntries([
  ...entryPoints.map(([path, target]) => [`ndfuse${path.slice(1)}`, join(root, target.default)]),
  ['playground', join(root, 'playground/src/worker/playground.ts')],
]);

/** An example is a file `ORDER-NAME.ts` whose first line is a comment with its title. */
export function readExamples() {
  return readdirSync(join(root, 'playground/examples'))
    .sort()
    .map((file) => {
      const [title, ...lines] = read('playground/examples', file).split(/\r?\n/);
      return { name: file.replace(/^\d+-|\.ts$/g, ''), title: title.replace('// ', ''), source: lines.join('\n') };
    });
}

/** The files that an editor would read in a user's node_modules, by their paths there. */
export function readDeclarations() {
  const roots = entryPoints.map(([, { types }]) => join(root, types));
  const program = ts.createProgram(roots, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const installedAt = (path) => `ndfuse/${relative(root, path).replaceAll(sep, '/')}`.replace(/.*node_modules\//, '');
  const own = ts.transpileDeclaration(readFileSync(modules.playground, 'utf8'), {}).outputText;
  return Object.fromEntries([
    ...program.getSourceFiles().map(({ fileName, text }) => [installedAt(fileName), text]),
    ['ndfuse/package.json', JSON.stringify({ name: 'ndfuse', exports: Object.fromEntries(entryPoints) })],
    ['io-ts/package.json', JSON.stringify({ types: 'lib/index.d.ts' })],
    ['playground/index.d.ts', own],
  ]);
}
