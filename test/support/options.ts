// Finds every public function, method and constructor that takes an object of options, from the declarations.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const at = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** The source file of each entry point that has code. */
export const entryPoints = Object.values(JSON.parse(readFileSync(at('package.json'), 'utf8')).exports)
  .filter((target) => target.default?.startsWith('./dist/'))
  .map((target) => at(target.default.replace('dist', 'src').replace(/\.js$/, '.ts')));

/**
 * One record for each parameter of options. `owner` is the type that has the method, or undefined for an export.
 * `names` are the options of all overloads together.
 */
export function findOptionParameters() {
  const program = ts.createProgram(entryPoints, {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2023.d.ts', 'lib.dom.d.ts'],
    types: [],
  });
  const checker = program.getTypeChecker();
  const isOurs = (symbol) =>
    symbol.declarations?.some((node) => !node.getSourceFile().fileName.includes('node_modules'));
  const fieldsOf = (type) => {
    const known = checker.getBaseConstraintOfType(type) ?? type;
    if (known.isUnion()) return known.types.flatMap(fieldsOf);
    const fields = checker.getPropertiesOfType(known);
    // Arrays, vectors, instances and built-in types have members that no literal would.
    const isPlain = fields.every((field) => isOurs(field) && !(field.flags & ts.SymbolFlags.Method));
    return isPlain ? fields : [];
  };

  const found = new Map();
  function visit(entry, owner, name, signatures, isConstructor = false) {
    for (const { parameters } of signatures) {
      parameters.forEach((parameter, position) => {
        let type = checker.getTypeOfSymbol(parameter);
        const isRest = parameter.valueDeclaration?.dotDotDotToken;
        if (isRest) type = checker.getIndexTypeOfType(checker.getApparentType(type), ts.IndexKind.Number) ?? type;
        const fields = fieldsOf(type);
        // A shape may be a vector, and errors take the options of JavaScript's own.
        if (fields.some((field) => field.name.startsWith('__@')) || name.endsWith('Error')) return;
        const isNamed = /options|progress|demand/i.test(parameter.name);
        if (!isNamed && !fields.some((field) => field.flags & ts.SymbolFlags.Optional)) return;
        const title = `${entry.split('/').at(-2).replace('src', 'ndfuse')}: ${owner ? `${owner}.` : ''}${name}, argument ${position + 1}`;
        if (!found.has(title))
          found.set(title, {
            title,
            entry,
            owner,
            name,
            position,
            isConstructor,
            parameter: parameter.name,
            names: new Set(),
          });
        for (const field of fields) found.get(title).names.add(field.name);
      });
    }
  }
  const visitMembers = (entry, owner, type) => {
    for (const member of checker.getPropertiesOfType(type).filter(isOurs))
      visit(entry, owner, member.name, checker.getTypeOfSymbol(member).getCallSignatures());
  };

  for (const entry of entryPoints) {
    for (const alias of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))) {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      if (!isOurs(symbol)) continue;
      if (symbol.flags & ts.SymbolFlags.Value) {
        const type = checker.getTypeOfSymbol(symbol);
        visit(entry, undefined, alias.name, type.getCallSignatures());
        visit(entry, undefined, alias.name, type.getConstructSignatures(), true);
        if (symbol.flags & ts.SymbolFlags.Class) visitMembers(entry, `typeof ${alias.name}`, type);
      }
      if (symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) {
        const type = checker.getDeclaredTypeOfSymbol(symbol);
        visitMembers(entry, alias.name, type);
        visit(entry, alias.name, '()', type.getCallSignatures());
      }
    }
  }
  return [...found.values()];
}
