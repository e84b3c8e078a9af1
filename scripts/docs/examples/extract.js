// Finds the fenced blocks in comments and pages.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../..', import.meta.url));

const filesIn = (folder, extension) =>
  readdirSync(join(root, folder), { recursive: true })
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .filter((path) => path.endsWith(extension))
    .sort();

/** The paths, from the root of the repository, of all files that may hold examples. */
export const documentedFiles = () => [
  ...['README.md', 'CONTRIBUTING.md'].filter((path) => existsSync(join(root, path))),
  ...filesIn('docs', '.md').filter((path) => !path.startsWith('docs/api/')),
  ...filesIn('types', '.ts'),
  ...filesIn('src', '.ts'),
];

export const textOf = (file) => readFileSync(join(root, file), 'utf8');

/** The fenced blocks of a file. `line` is that of the opening fence, and `tags` are the words after the language. */
export function blocksOf(file, text = textOf(file)) {
  const inComment = !file.endsWith('.md');
  const blocks = [];
  let open;
  text.split(/\r?\n/).forEach((raw, index) => {
    const line = inComment ? /^\s*\*(?!\/) ?(.*)$/.exec(raw)?.[1] : raw;
    const fence = /^\s*(?:@example\s+)?```(.*)$/.exec(line ?? '');
    if (open && line === undefined) throw new Error(`${file}:${open.line}: the comment ends inside this block`);
    if (open && fence) {
      blocks.push(open);
      open = undefined;
    } else if (open) {
      open.code += `${line}\n`;
    } else if (fence) {
      const [language, ...tags] = fence[1].trim().split(/\s+/);
      open = { file, line: index + 1, language, tags, code: '' };
    }
  });
  if (open) throw new Error(`${file}:${open.line}: this block is never closed`);
  return blocks;
}

/** A failure on line `offset` of a block, where 1 is the first line of its code. */
export const failureAt = (block, offset, message) => ({ file: block.file, line: block.line + offset, message });
