// Shows whatever can be called as a function or method, with the few signatures that a person needs.
import * as td from 'typedoc';
import ts from 'typescript';
import { categoryOf, complain, declarationsOf, exportsOf, textOf } from './model.js';
import { computed, PlainTypes, scopeInside, wordsOf } from './plain-types.js';

const { ReflectionKind: Kind } = td;
const mostSignatures = 4;

function resolverFor(context, checker, module) {
  const byName = (name) => {
    const found = exportsOf(context.project).filter(
      (each) => each.name === name && each.kindOf(Kind.TypeReferenceTarget),
    );
    return { reflection: found.find((each) => each.parent === module) ?? found[0] };
  };
  return (name) => {
    if (typeof name === 'string') return byName(name);
    if (name.getSourceFile().fileName === writtenFile) return byName(name.getText());
    const symbol = context.resolveAliasedSymbol(checker.getSymbolAtLocation(name));
    const declaration = symbol.declarations?.[0];
    if (!declaration || ts.isTypeParameterDeclaration(declaration)) return {};
    if (declaration.getSourceFile().fileName.includes('/node_modules/')) return {};
    const reflection = context.getReflectionFromSymbol(symbol);
    if (reflection) return { reflection };
    return ts.isTypeAliasDeclaration(declaration) ? { alias: declaration } : {};
  };
}

const writtenFile = 'signature.ts';

function parseWritten(text) {
  const source = ts.createSourceFile(
    writtenFile,
    `function f${text.replace(/^\w+/, '')};`,
    ts.ScriptTarget.Latest,
    true,
  );
  return source.parseDiagnostics.length === 0 ? source.statements[0] : undefined;
}

/** The `@signature` tags of the first of these symbols that has any. */
function writtenFor(symbols) {
  const tagsOf = (each) => each?.getJsDocTags().filter(({ name }) => name === 'signature') ?? [];
  const tags = symbols.map(tagsOf).find(({ length }) => length > 0) ?? [];
  return [...new Set(tags.map(({ text }) => textOf(text)))];
}

/**
 * Of overloads that differ only in their type parameters, the last is the most general. One that only lacks the last
 * parameters of another makes them optional.
 */
function fewest(signatures) {
  const outline = (type) => wordsOf(type).filter((word) => !/^([A-Z]|undefined|never)$/.test(word));
  const keyOf = ({ parameters, type }) =>
    [
      wordsOf(type.declaration?.signatures?.[0].type ?? type)[0],
      ...parameters.map(({ name, type }) => [name, ...outline(type).slice(0, 2)].join(' ')),
      '',
    ].join();
  const unique = [...new Map(signatures.map((signature) => [keyOf(signature), signature])).values()];
  return unique.filter((short) => {
    const longer = unique.filter((other) => other !== short && keyOf(other).startsWith(keyOf(short)));
    for (const { flags } of longer.flatMap(({ parameters }) => parameters.slice(short.parameters.length)))
      flags.setFlag(td.ReflectionFlag.Optional, !flags.isRest);
    return longer.length === 0;
  });
}

/** One comment from those of a declaration and its overloads. */
function mergedComment(reflection) {
  const holders = [reflection, ...(reflection.signatures ?? []), ...(reflection.type?.declaration?.signatures ?? [])];
  const all = holders.flatMap(({ comment }) => comment ?? []);
  const [first, ...others] = new Map(all.map((comment) => [textOf(comment.summary), comment])).values();
  const merged = first?.clone();
  for (const { summary, blockTags } of others) {
    merged.summary.push({ kind: 'text', text: '\n\n' }, ...summary);
    merged.blockTags.push(...blockTags.filter(({ tag }) => tag !== '@category'));
  }
  merged?.removeTags('@signature');
  return merged;
}

function register(project, reflection) {
  project.registerReflection(reflection, undefined, undefined);
  const visitor = td.makeRecursiveVisitor({ reflection: ({ declaration }) => register(project, declaration) });
  reflection.type?.visit(visitor);
  for (const child of [reflection.parameters, reflection.typeParameters, reflection.signatures, reflection.children])
    child?.forEach((each) => register(project, each));
}

/** Each `@param` goes to the first signature that has the parameter. */
function describe(signatures, comment) {
  if (!comment) return;
  for (const tag of comment.getTags('@param')) {
    const parameter = signatures.flatMap(({ parameters }) => parameters).find(({ name }) => name === tag.name);
    if (!parameter) continue;
    parameter.comment = new td.Comment(tag.content);
    comment.blockTags.splice(comment.blockTags.indexOf(tag), 1);
  }
  signatures[0].comment = comment;
}

/** For a constant of type `Reduction<'sum'>`, the scope within `Reduction`. */
function scopeOf(type, checker) {
  const declaration = type.symbol?.declarations?.[0];
  if (!declaration?.typeParameters || !ts.isInterfaceDeclaration(declaration)) return undefined;
  const given = checker.getTypeArguments(type).slice(0, declaration.typeParameters.length);
  const texts = given.map((each) => checker.typeToString(each, undefined, ts.TypeFormatFlags.NoTruncation));
  return scopeInside(declaration, parseWritten(`(): [${texts.join()}]`).type.elements);
}

/** None, where leaving something out would mislead. An overload that gives `never` only carries a message. */
function derivedSignatures(plain, reflection, declared, scope) {
  const all = declared
    .filter(({ declaration }) => declaration.type?.kind !== ts.SyntaxKind.NeverKeyword)
    .map((each) => plain.signature(each.declaration, reflection, scope));
  return all.includes(computed) ? [] : fewest(all);
}

function writtenSignatures(plain, reflection, written) {
  const all = written.map(parseWritten).map((node) => node && plain.signature(node, reflection));
  return all.includes(computed) ? [] : all;
}

/** The compiler's signatures of a reflection that is to be shown as callable. */
function declaredSignatures(reflection, type, checker, symbol) {
  if (reflection.kindOf(Kind.Constructor)) return checker.getTypeOfSymbol(symbol).getConstructSignatures();
  // A property whose type is written as a function is a callback among options.
  if (reflection.kindOf(Kind.Property) && reflection.type?.type !== 'reference') return [];
  const callable = Kind.FunctionOrMethod | Kind.VariableOrProperty | Kind.Interface;
  return reflection.kindOf(callable) ? type.getCallSignatures() : [];
}

function rewrite(context, checker, reflection) {
  const { project } = context;
  const symbol = context.getSymbolFromReflection(reflection.kindOf(Kind.Constructor) ? reflection.parent : reflection);
  if (!symbol) return;
  const isInterface = reflection.kindOf(Kind.Interface);
  const type = isInterface ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
  const declared = declaredSignatures(reflection, type, checker, symbol);
  if (declared.length === 0 || declared.some(({ declaration }) => !declaration)) return;

  const module = reflection.parent.kindOf(Kind.Module) ? reflection.parent : reflection.parent.parent;
  const plain = new PlainTypes(project, resolverFor(context, checker, module));
  // Many constants share a type, and with it its tags.
  const written = writtenFor([symbol, declared[0].declaration.symbol, type.aliasSymbol, type.symbol]);
  const signatures =
    written.length > 0
      ? writtenSignatures(plain, reflection, written)
      : derivedSignatures(plain, reflection, declared, scopeOf(type, checker));
  if (signatures.length === 0 || signatures.length > mostSignatures)
    return complain(context, reflection, `needs up to ${mostSignatures} @signature tags in plain types`);

  const comment = mergedComment(reflection);
  for (const old of [...(reflection.signatures ?? [])]) project.removeReflection(old);
  project.removeTypeReflections(reflection.type);
  if (reflection.kindOf(Kind.VariableOrProperty))
    reflection.kind = reflection.kindOf(Kind.Variable) ? Kind.Function : Kind.Method;
  Object.assign(reflection, { signatures, type: undefined, defaultValue: undefined, comment: undefined });
  for (const flag of ['Const', 'Readonly']) reflection.setFlag(td.ReflectionFlag[flag], false);
  for (const signature of signatures) register(project, signature);
  if (isInterface) reflection.comment = comment;
  else describe(signatures, comment);
}

export function rewriteSignatures(context) {
  const [program] = context.programs;
  context.setActiveProgram(program);
  for (const each of exportsOf(context.project)) each.isShapeProgram = categoryOf(each) === 'Result shapes';
  for (const reflection of declarationsOf(context.project)) rewrite(context, program.getTypeChecker(), reflection);
  context.setActiveProgram(undefined);
}
