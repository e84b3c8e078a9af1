// What the compiler tells users about each entry point, from the built declarations and without their comments.
import { join } from 'node:path';
import ts from 'typescript';

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const byName = ([a], [b]) => (a < b ? -1 : Number(a > b));

const hasModifier = (node, kind) => node.modifiers?.some((modifier) => modifier.kind === kind);
/** A private constructor stays, since it is what forbids `new`. */
const isHidden = (member) =>
  !ts.isConstructorDeclaration(member) &&
  (hasModifier(member, ts.SyntaxKind.PrivateKeyword) || (member.name && ts.isPrivateIdentifier(member.name)));

/** Moving a declaration to another file, or changing a private member, changes nothing for users. */
function printed(declaration) {
  const shown = ts.isClassDeclaration(declaration)
    ? ts.factory.updateClassDeclaration(
        declaration,
        declaration.modifiers,
        declaration.name,
        declaration.typeParameters,
        declaration.heritageClauses,
        declaration.members.filter((member) => !isHidden(member)),
      )
    : declaration;
  const text = printer
    .printNode(ts.EmitHint.Unspecified, shown, declaration.getSourceFile())
    .replace(/^(export )?(declare )?/, '')
    .replace(/import\(["']\.[^)]*\)\./g, '');
  return `declare ${ts.isVariableDeclaration(declaration) ? `const ${text};` : text}`;
}

const isTopLevel = (node) => ts.isSourceFile(ts.isVariableDeclaration(node) ? node.parent.parent.parent : node.parent);

/**
 * For each entry point, given as `[name, path of its declarations]`, the text of its exports, and of the types that
 * they mention but that no entry point exports. A declaration is spelt out under the first entry point that has it.
 */
export function describeEntryPoints(root, entryPoints) {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const program = ts.createProgram(
    entryPoints.map(([, path]) => join(root, path)),
    options,
  );
  const checker = program.getTypeChecker();
  const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const ownDeclarations = ({ declarations = [] }) =>
    declarations.filter(
      (node) => !ts.isSourceFile(node) && !program.isSourceFileFromExternalLibrary(node.getSourceFile()),
    );

  const exported = entryPoints.map(([name, path]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(join(root, path)));
    const exports = checker.getExportsOfModule(module).map((symbol) => [symbol.name, resolved(symbol), symbol]);
    return [name, exports.sort(byName)];
  });
  const homes = new Map();
  for (const [entry, exports] of exported) {
    for (const [name, symbol] of exports) if (!homes.has(symbol)) homes.set(symbol, { entry, name });
  }

  const seen = new Set(homes.keys());
  function collectMentions(node, found) {
    if (ts.isClassElement(node) && isHidden(node)) return;
    const named = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const symbol = named && resolved(named);
    if (symbol && !seen.has(symbol) && ownDeclarations(symbol).some(isTopLevel)) {
      seen.add(symbol);
      found.push([symbol.name, symbol]);
      for (const declaration of ownDeclarations(symbol)) collectMentions(declaration, found);
    }
    ts.forEachChild(node, (child) => void collectMentions(child, found));
  }

  const spelt = (symbol) => ownDeclarations(symbol).map(printed).join('\n');
  function describeExport(entry, [name, symbol, alias]) {
    const keyword = alias.declarations.some(ts.isTypeOnlyImportOrExportDeclaration) ? 'export type' : 'export';
    const home = homes.get(symbol);
    if (home.entry !== entry) return `${keyword} { ${home.name} as ${name} } from '${home.entry}';`;
    if (ownDeclarations(symbol).length === 0) {
      const [, library] = /.*node_modules\/([^/]+)/.exec(symbol.declarations[0].getSourceFile().fileName);
      return `${keyword} { ${symbol.name} as ${name} } from '${library}';`;
    }
    const isPlain = name === symbol.name && (keyword === 'export' || !(symbol.flags & ts.SymbolFlags.Value));
    if (isPlain) return spelt(symbol).replace(/^declare /gm, 'export ');
    return `${home.name === name ? spelt(symbol) : ''}\n${keyword} { ${symbol.name} as ${name} };`;
  }

  return exported.map(([entry, exports]) => {
    const mentioned = [];
    for (const node of exports.flatMap(([, symbol]) => ownDeclarations(symbol))) collectMentions(node, mentioned);
    const parts = exports.map((item) => describeExport(entry, item).replace(/\{ (\w+) as \1 \}/, '{ $1 }'));
    if (mentioned.length > 0) parts.push('// Not exported, but part of the signatures above.');
    return [entry, [...parts, ...mentioned.sort(byName).map(([, symbol]) => spelt(symbol))].join('\n\n')];
  });
}
