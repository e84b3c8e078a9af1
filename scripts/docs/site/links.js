// Links the names of public symbols in comments and pages, so that their authors need no link syntax.
import { exportsOf } from './model.js';

/** A code span that can only mean a symbol: `Workspace`, `zerosLike` or `gaussian(x, 2)`, but not a plain word. */
const symbolSpan = /^`(?:new )?(?:([a-zA-Z]*[A-Z][a-z]\w*)(?:<.*>)?|(\w+)\(.*\))`$/;

export function linkNames(project) {
  const targets = new Map();
  // The data-last forms share their names with what they wrap.
  for (const symbol of exportsOf(project).filter(({ parent }) => parent.name !== 'ndfuse/fp'))
    targets.set(symbol.name, targets.has(symbol.name) ? undefined : symbol);

  const link = (text, target, tag = '@linkcode') => ({ kind: 'inline-tag', tag, text, target });
  const linked = (parts, owner) =>
    parts.map((part, index) => {
      const [, name, called] = (part.kind === 'code' && symbolSpan.exec(part.text)) || [];
      const target = targets.get(name ?? called);
      const inLink = /\[[^\]]*$/.test(parts[index - 1]?.text.split('\n').at(-1) ?? '');
      const inHeading = /(^|\n)#+ [^\n]*$/.test(parts[index - 1]?.text ?? '');
      const isOwn = target === owner || target === owner.parent;
      const isPlain = /^[\w ,.<>()']+$/.test(part.text.slice(1, -1));
      return target && isPlain && !inLink && !inHeading && !isOwn ? link(part.text.slice(1, -1), target) : part;
    });
  const withErrors = (part) =>
    part.kind === 'text'
      ? part.text
          .split(/\b(\w+Error)\b/)
          .map((text) => (targets.get(text) ? link(text, targets.get(text)) : { ...part, text }))
      : part;

  for (const reflection of Object.values(project.reflections)) {
    if (reflection.isDocument()) reflection.content = linked(reflection.content, reflection);
    const { comment } = reflection;
    if (!comment) continue;
    comment.summary = linked(comment.summary, reflection);
    for (const tag of comment.getTags('@throws')) tag.content = linked(tag.content, reflection).flatMap(withErrors);
  }
}
