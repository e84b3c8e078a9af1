// No public symbol goes without a summary and a category, and no function, method or class without an example.
import { ReflectionKind } from 'typedoc';
import { categoryOf, commentOf, complain, exportsOf, isCallable, textOf } from './model.js';

const hasSummary = (reflection) => textOf(commentOf(reflection)?.summary) !== '';

const examplesOf = (reflection) =>
  (commentOf(reflection)?.getTags('@example') ?? [])
    .map((tag) => textOf(tag.content))
    .filter((example) => example.includes('```ts'));

function checkMember(context, member) {
  // A constructor that the class does not declare has no place for a comment.
  const isDeclared = context.getSymbolFromReflection(member) !== undefined;
  if (isDeclared && !hasSummary(member)) complain(context, member, 'has no summary');
  if (!isCallable(member) || examplesOf(member).length > 0 || member.name.startsWith('[')) return;
  if (!examplesOf(member.parent).some((example) => new RegExp(`\\b${member.name}[(<]`).test(example)))
    complain(context, member, `has no @example, and that of ${member.parent.name} does not call it`);
}

export function checkComments(context) {
  for (const module of context.project.children) if (!hasSummary(module)) complain(context, module, 'has no summary');
  for (const symbol of exportsOf(context.project)) {
    if (!hasSummary(symbol)) complain(context, symbol, 'has no summary');
    if (!categoryOf(symbol)) complain(context, symbol, 'has no @category');
    if ((isCallable(symbol) || symbol.kindOf(ReflectionKind.Class)) && examplesOf(symbol).length === 0)
      complain(context, symbol, 'has no @example');
    for (const member of symbol.children ?? []) if (!member.flags.isInherited) checkMember(context, member);
  }
}
