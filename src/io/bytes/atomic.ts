import { FileError, systemCode } from '../errors.js';
import { nodeModules } from '../host.js';

/** The writes under way, by target. Two that add to one file must not both start from its old contents. */
const queues = new Map<string, Promise<unknown>>();

async function inTurn(target: string, work: () => Promise<void>): Promise<void> {
  const turn = (queues.get(target) ?? Promise.resolve()).then(work, work);
  queues.set(target, turn);
  try {
    await turn;
  } finally {
    if (queues.get(target) === turn) queues.delete(target);
  }
}

/** Runs `work` with the real target behind any link, and a free name beside it that is gone afterwards. */
async function besideTarget(file: string, work: (temporary: string, target: string) => Promise<void>): Promise<void> {
  const { fs, path } = await nodeModules();
  let target: string;
  try {
    const folder = fs.realpathSync(path.dirname(file));
    target = fs.existsSync(file) ? fs.realpathSync(file) : path.join(folder, path.basename(file));
  } catch (error) {
    throw systemCode(error) === 'ENOENT' ? new FileError('its folder does not exist', { cause: error }) : error;
  }
  const name = `.${path.basename(target).slice(0, 40)}.${crypto.randomUUID().slice(0, 8)}.partial`;
  const temporary = path.join(path.dirname(target), name);
  await inTurn(target, async () => {
    try {
      await work(temporary, target);
    } finally {
      await fs.promises.rm(temporary, { recursive: true, force: true });
    }
  });
}

export type FileHandle = Awaited<ReturnType<Awaited<ReturnType<typeof nodeModules>>['fs']['promises']['open']>>;

/**
 * Lets `fill` write a temporary file, then renames that to `file`, which is therefore either as it was or complete.
 * With `keep`, the temporary file starts as a copy of the old one.
 */
export async function replaceFile(
  file: string,
  fill: (handle: FileHandle) => Promise<void>,
  { keep = false } = {},
): Promise<void> {
  const { fs } = await nodeModules();
  await besideTarget(file, async (temporary, target) => {
    const old = fs.statSync(target, { throwIfNoEntry: false });
    if (old && !old.isFile()) throw new FileError('it exists and is not a regular file');
    // A rename would go through even where writing is forbidden.
    if (old) fs.accessSync(target, fs.constants.W_OK);
    const { COPYFILE_EXCL, COPYFILE_FICLONE } = fs.constants;
    if (old && keep) await fs.promises.copyFile(target, temporary, COPYFILE_EXCL | COPYFILE_FICLONE);
    const handle = await fs.promises.open(temporary, old && keep ? 'r+' : 'wx+', old?.mode);
    try {
      await fill(handle);
      await handle.datasync();
    } finally {
      await handle.close();
    }
    await fs.promises.rename(temporary, target);
  });
}

/** Writes `parts`, one after another, as a whole new `file`. */
export const replaceWithBytes = (
  file: string,
  parts: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): Promise<void> =>
  replaceFile(file, async (handle) => {
    for await (const part of parts) {
      for (let done = 0; done < part.length;) {
        done += (await handle.write(part, done, Math.min(part.length - done, 2 ** 30))).bytesWritten;
      }
    }
  });

/** The same for a folder. One that exists is replaced only if it is empty or has a file named in `markers`. */
export async function replaceFolder(
  folder: string,
  markers: readonly string[],
  fill: (temporary: string) => Promise<void>,
): Promise<void> {
  const { fs } = await nodeModules();
  await besideTarget(folder, async (temporary, target) => {
    const old = fs.statSync(target, { throwIfNoEntry: false });
    const names = old?.isDirectory() ? fs.readdirSync(target) : [];
    if (old && (!old.isDirectory() || (names.length > 0 && !names.some((name) => markers.includes(name))))) {
      throw new FileError('it exists and is not a store of this format, so it is left alone');
    }
    fs.mkdirSync(temporary);
    await fill(temporary);
    const aside = temporary.replace(/partial$/, 'old');
    if (old) fs.renameSync(target, aside);
    try {
      fs.renameSync(temporary, target);
    } catch (error) {
      if (old) fs.renameSync(aside, target);
      throw error;
    }
    await fs.promises.rm(aside, { recursive: true, force: true });
  });
}
