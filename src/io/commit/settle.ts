import type { Stats } from 'node:fs';
import { systemCode } from '../errors.js';
import { nodeModules } from '../host.js';
import { forEachConcurrently } from '../task.js';

/** What new files and folders replace. They get its owner and mode. */
export interface Predecessors {
  readonly file?: Stats | undefined;
  readonly folder?: Stats | undefined;
}

/** Some systems cannot open or sync a folder, some file systems have no modes, and only root can give a file away. */
function unlessUnsupported(error: unknown): void {
  if (!['EPERM', 'EISDIR', 'EINVAL', 'ENOTSUP', 'ENOSYS'].includes(systemCode(error) ?? '')) throw error;
}

async function settleOne(path: string, flags: 'r' | 'r+', like: Stats | undefined): Promise<void> {
  const { fs } = await nodeModules();
  const handle = await fs.promises.open(path, flags);
  try {
    if (like) {
      const keepGroup = (): Promise<void> => handle.chown(-1, like.gid);
      await handle.chown(like.uid, like.gid).catch(keepGroup).catch(unlessUnsupported);
      await handle.chmod(like.mode & 0o7777).catch(unlessUnsupported);
    }
    await handle.sync().catch(unlessUnsupported);
  } finally {
    await handle.close();
  }
}

/** Puts the names in a folder on the disk. A folder that may be written but not read cannot be synced. */
export const syncFolder = (folder: string, like?: Stats): Promise<void> =>
  settleOne(folder, 'r', like).catch((error) =>
    systemCode(error) === 'EACCES' ? undefined : unlessUnsupported(error),
  );

/** A file system commits the syncs that wait together in one go. */
const syncsAtOnce = 16;

/** Puts files on the disk while other work goes on, which leaves `settle` little to wait for. */
export const syncFiles = (paths: Iterable<string>): Promise<void> =>
  forEachConcurrently(paths, syncsAtOnce, (path) => settleOne(path, 'r+', undefined));

/** Puts a new file, or a folder with all that is in it, on the disk. */
export async function settle(top: string, like: Predecessors): Promise<void> {
  const { fs, path } = await nodeModules();
  function* walk(folder: string): Generator<() => Promise<void>> {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      if (entry.isDirectory()) yield* walk(path.join(folder, entry.name));
      else if (entry.isFile()) yield () => settleOne(path.join(folder, entry.name), 'r+', like.file);
    }
    yield () => syncFolder(folder, like.folder);
  }
  if (!fs.lstatSync(top).isDirectory()) return settleOne(top, 'r+', like.file);
  await forEachConcurrently(walk(top), syncsAtOnce, (step) => step());
}
