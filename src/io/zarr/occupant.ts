/* What a folder holds before a store is written there, and which of it the new array replaces. */
import type { Predecessors } from '../commit/settle.js';
import { decodeText, parseJson } from '../decode.js';
import { FileError, quote, quoteAll } from '../errors.js';
import type { NodeModules } from '../host.js';
import { pyramidOf } from './ome.js';
import { metadataNames } from './store.js';

type Files = Pick<NodeModules, 'fs' | 'path'>;

/** Where a run in blocks works, inside its output. */
export const unfinishedName = 'ndfuse-unfinished';

export const isMetadata = (name: string): boolean => [...metadataNames, '.zattrs', '.zmetadata'].includes(name);

const isChunks = (name: string): boolean => /^(c|\d+)(\.\d+)*$/.test(name);

/** Undefined unless `folder` is a group. Metadata that cannot be read says nothing. */
function groupAttributes({ fs, path }: Files, folder: string): Record<string, unknown> | undefined {
  const read = (name: string): Record<string, unknown> => {
    try {
      return Object(parseJson(decodeText(fs.readFileSync(path.join(folder, name))), name));
    } catch {
      return {};
    }
  };
  const v3 = read('zarr.json');
  if (v3.node_type === 'group') return Object(v3.attributes);
  return fs.existsSync(path.join(folder, '.zgroup')) ? read('.zattrs') : undefined;
}

/**
 * The entries of the array, or of the OME-Zarr image with its resolutions, that `folder` stands for. Other files are
 * not among them. It throws if the folder is no store, or has arrays that its path does not name.
 */
export function entriesOfStore(files: Files, folder: string): string[] {
  const { fs, path } = files;
  const stats = fs.statSync(folder, { throwIfNoEntry: false });
  const names = stats?.isDirectory() ? fs.readdirSync(folder) : [];
  const isStore = names.length === 0 || names.some((name) => name === unfinishedName || metadataNames.includes(name));
  if (stats && !(stats.isDirectory() && isStore)) {
    throw new FileError('it exists and is not a store of this format, so it is left alone');
  }
  const attributes = groupAttributes(files, folder);
  const levels = attributes ? pyramidOf(attributes) : [];
  const isNode = (name: string): boolean => metadataNames.some((each) => fs.existsSync(path.join(folder, name, each)));
  // Without metadata, these are the parts of a store that was on its way in or out.
  const isHalfMoved = !names.some((name) => metadataNames.includes(name));
  const isOwn = (name: string): boolean =>
    attributes
      ? levels.some((level) => `${level}/`.startsWith(`${name}/`))
      : isChunks(name) && (isHalfMoved || !isNode(name));
  const others = names.filter((name) => !isOwn(name) && isNode(name));
  if (others.length > 0) {
    throw new FileError(`it also holds ${quoteAll(others.sort())}, which would be lost: write to another path`);
  }
  const checkOnlyLevels = (inner: string): void => {
    if (!fs.lstatSync(path.join(folder, inner)).isDirectory()) return;
    for (const name of fs.readdirSync(path.join(folder, inner))) {
      const below = `${inner}/${name}`;
      if (levels.some((level) => `${level}/`.startsWith(`${below}/`))) checkOnlyLevels(below);
      // File managers leave hidden files and thumbnails everywhere.
      else if (!/^\.|^Thumbs\.db$/.test(name) && !isMetadata(name) && !(levels.includes(inner) && isChunks(name))) {
        throw new FileError(`it also holds ${quote(below)}, which would be lost: write to another path`);
      }
    }
  };
  if (attributes) names.filter(isOwn).forEach(checkOnlyLevels);
  return names.filter((name) => isMetadata(name) || isOwn(name));
}

/** The folders of a new store take the permissions of the old one, and its files those of the old metadata. */
export function predecessorsIn({ fs, path }: Files, folder: string): Predecessors {
  const file = metadataNames
    .map((name) => fs.statSync(path.join(folder, name), { throwIfNoEntry: false }))
    .find(Boolean);
  return { file, folder: file && fs.statSync(folder) };
}
