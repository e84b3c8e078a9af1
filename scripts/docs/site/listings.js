// A browser would download a linked source file, so each becomes a page, under the page that links to it.
import { readFileSync, statSync } from 'node:fs';
import { basename, extname, relative, sep } from 'node:path';
import { DocumentReflection } from 'typedoc';
import { isPicture } from './check-links.js';

const languages = { '.ts': 'ts', '.js': 'ts', '.json': 'json', '.py': 'python', '.cpp': 'cpp', '.sh': 'sh' };
const fence = '`'.repeat(6);

function addListing(project, path) {
  const linksToIt = ({ kind, target }) => kind === 'relative-link' && project.files.resolvePath(target) === path;
  const parent = project.documents.find(({ content }) => content.some(linksToIt)) ?? project;
  const name = relative('.', path).replaceAll(sep, '/');
  const code = `${fence}${languages[extname(path)] ?? 'text'}\n${readFileSync(path, 'utf8').trimEnd()}\n${fence}`;
  const content = [
    { kind: 'text', text: `# ${name}\n\n` },
    { kind: 'code', text: code },
  ];
  const page = new DocumentReflection(basename(path), parent, content, { listingOf: name });
  project.registerReflection(page, undefined, undefined);
  project.files.registerReflection(path, page);
  parent.addChild(page);
}

export function addListings(project) {
  for (const path of project.files.getMediaPaths())
    if (!isPicture(path) && statSync(path, { throwIfNoEntry: false })?.isFile()) addListing(project, path);
}
