// Small questions about typedoc's model.
import { relative } from 'node:path';
import { ReflectionKind } from 'typedoc';

/** What the entry points export. */
export const exportsOf = (project) =>
  project.children.flatMap((module) => module.children ?? []).filter((child) => !child.isReference());

/** The exports, and the members of those that are classes or interfaces. */
export const declarationsOf = (project) => exportsOf(project).flatMap((each) => [each, ...(each.children ?? [])]);

export const isCallable = (reflection) => reflection.kindOf(ReflectionKind.FunctionOrMethod);

export const commentOf = (reflection) =>
  reflection.comment ?? reflection.getAllSignatures().find((signature) => signature.comment)?.comment;

export const textOf = (parts = []) =>
  parts
    .map((part) => part.text)
    .join('')
    .trim();

export const categoryOf = (reflection) => textOf(commentOf(reflection)?.getTag('@category')?.content);

/** Fails the build, and names the file and line. */
export function complain(context, reflection, message) {
  const [node] = context.getSymbolFromReflection(reflection)?.declarations ?? [];
  const source = node?.getSourceFile();
  const line = source && source.getLineAndCharacterOfPosition(node.getStart()).line + 1;
  const place = source ? `${relative('.', source.fileName)}:${line}: ` : '';
  context.logger.warn(`${place}${reflection.getFriendlyFullName()} ${message}`);
}
