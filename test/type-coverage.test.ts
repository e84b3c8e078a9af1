// Every function and method of the language and its toolbox has an exact type and a rejection in test-d/.
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import * as nd from '../src/index.js';
import * as fft from '../src/fft/index.js';
import * as filters from '../src/filters/index.js';
import * as fp from '../src/fp/index.js';
import * as splines from '../src/splines/index.js';

const folder = new URL('../test-d/', import.meta.url);

/** What the assertions of one kind use, as `module name`, or `method name` for a call on a value. */
function usedIn(assertion) {
  const used = new Set();
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.ts'))) {
    const source = ts.createSourceFile(file, readFileSync(new URL(file, folder), 'utf8'), ts.ScriptTarget.Latest);
    const [namespaces, names] = [new Map(), new Map()];
    for (const { importClause, moduleSpecifier } of source.statements.filter(ts.isImportDeclaration)) {
      const bindings = importClause.namedBindings;
      if (bindings?.name) namespaces.set(bindings.name.text, moduleSpecifier.text);
      for (const { name, propertyName = name } of bindings?.elements ?? [])
        names.set(name.text, `${moduleSpecifier.text} ${propertyName.text}`);
    }
    const visit = (node, inside) => {
      if (inside && ts.isPropertyAccessExpression(node)) {
        used.add(`${namespaces.get(node.expression.text) ?? 'method'} ${node.name.text}`);
        return visit(node.expression, true);
      }
      if (inside && ts.isIdentifier(node)) used.add(names.get(node.text));
      const opens = ts.isCallExpression(node) && node.expression.text === assertion;
      ts.forEachChild(node, (child) => visit(child, inside || opens));
    };
    visit(source, false);
  }
  return used;
}

const functionsOf = (module) =>
  Object.keys(module).filter((name) => typeof module[name] === 'function' && !name.endsWith('Error'));

const methodsOf = (value) =>
  Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(value)))
    .filter(([name, { value }]) => typeof value === 'function' && !['constructor', 'toString', 'toJSON'].includes(name))
    .map(([name]) => name);

describe.each(['expectType', 'expectError'])('%s', (assertion) => {
  const used = usedIn(assertion);
  it.each([
    ['ndfuse', functionsOf(nd)],
    ['ndfuse/fft', functionsOf(fft)],
    ['ndfuse/filters', functionsOf(filters)],
    ['ndfuse/splines', functionsOf(splines)],
    ['ndfuse/fp', functionsOf(fp).filter((name) => !['pipe', 'flow'].includes(name))],
    ['method', [nd.zeros([1]), nd.zeros([1]).neg()].flatMap(methodsOf)],
  ])('covers all of %s', (module, names) => {
    expect(names.filter((name) => !used.has(`${module} ${name}`)).join(' ')).toBe('');
  });
});
