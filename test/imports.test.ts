import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const source = fileURLToPath(new URL('../src', import.meta.url));

/** By file of `src`: the files that it imports, also for their types alone. */
function importsOfSource() {
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith('.ts'));
  const importsOf = (file) =>
    ts
      .preProcessFile(readFileSync(join(source, file), 'utf8'))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, '.ts')));
  return new Map(files.map((file) => [file, importsOf(file)]));
}

function circlesIn(imports) {
  const [circles, seen] = [[], new Set()];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of imports.get(file) ?? []) visit(next, [...path, file]);
  };
  for (const file of imports.keys()) visit(file, []);
  return circles;
}

test('a circle of imports is found', () => {
  expect(circlesIn(new Map(Object.entries({ a: ['b', 'c'], b: ['c'], c: ['d'], d: ['b'] })))).toEqual([
    'b → c → d → b',
  ]);
});

test('no file of src imports itself through others', () => {
  const imports = importsOfSource();
  expect(imports.get('graph/fold.ts')).toContain('graph/node.ts');
  expect(circlesIn(imports)).toEqual([]);
});
