import { createHash, type Hash } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { storePath } from '../../io/zarr/store.js';

/** An array in a file or a Zarr folder, by its real path. */
export interface StoredFile {
  readonly path: string;
  readonly key: string | null;
}

function addFiles(hash: Hash, path: string, name: string): void {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  if (stats?.isFile()) hash.update(`${name} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}\n`);
}

function addFolder(hash: Hash, folder: string, name: string): void {
  // Hidden files that a file manager leaves are no part of an array.
  const entries = readdirSync(folder, { withFileTypes: true }).filter((entry) => !/^\.(?!z)/.test(entry.name));
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1)))
    (entry.isDirectory() ? addFolder : addFiles)(hash, join(folder, entry.name), `${name}/${entry.name}`);
}

/** A digest of the sizes and times of an array's files. Reading them all to compare contents would double a run. */
export function stampOf({ path, key }: StoredFile): string {
  const hash = createHash('sha256');
  if (statSync(path).isDirectory()) addFolder(hash, join(path, storePath(key ?? '')), '');
  else addFiles(hash, path, '');
  return hash.digest('hex');
}
