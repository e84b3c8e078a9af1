/*
 * The rule for every write. A draft is made aside, gets the permissions of what it replaces, and is synced. It takes
 * the place of that only if nobody has changed it meanwhile, and the old version is deleted last.
 */
import type { FileHandle } from 'node:fs/promises';
import { FileError, quote } from '../errors.js';
import { nodeModules, type NodeModules } from '../host.js';
import { withClaim, type Claim } from './claim.js';
import { settle, syncFolder, type Predecessors } from './settle.js';

/** The real path behind any links, also one that leads to a file which is yet to be made. */
export function realTarget(node: NodeModules, file: string): string {
  const { fs, path } = node;
  if (fs.statSync(file, { throwIfNoEntry: false })) return fs.realpathSync.native(file);
  if (!fs.existsSync(path.dirname(file))) throw new FileError('its folder does not exist');
  const folder = fs.realpathSync.native(path.dirname(file));
  const target = path.join(folder, path.basename(file));
  const isLink = fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? realTarget(node, path.resolve(folder, fs.readlinkSync(target))) : target;
}

/** Gives a check that the claim still holds, and that programs which know nothing of claims have left `paths` alone. */
function watch({ fs }: NodeModules, claim: Claim, paths: () => readonly string[]): () => void {
  const stamp = (path: string): string => {
    const stats = fs.lstatSync(path, { bigint: true, throwIfNoEntry: false });
    return stats ? `${path} ${stats.ino} ${stats.size} ${stats.mtimeNs}` : '';
  };
  const before = paths().map(stamp).join();
  return () => {
    if (fs.existsSync(claim.old) && paths().map(stamp).join() === before) return;
    throw new FileError('another process has written to it meanwhile, so it is left as that made it');
  };
}

/** HDF5 locks a file that it has open for writing. Node cannot ask for such locks, but Linux lists them. */
function checkUnlocked({ fs }: NodeModules, file: string): void {
  const stats = fs.statSync(file, { bigint: true, throwIfNoEntry: false });
  if (!stats || !fs.existsSync('/proc/locks')) return;
  const device = [(stats.dev >> 8n) & 0xfffn, (stats.dev & 0xffn) | ((stats.dev >> 12n) & 0xfff00n)];
  const id = [...device.map((part) => part.toString(16).padStart(2, '0')), stats.ino].join(':');
  if (new RegExp(`WRITE +\\S+ ${id} `).test(fs.readFileSync('/proc/locks', 'latin1'))) {
    throw new FileError('another program has it open for writing');
  }
}

export interface ReplaceOptions {
  /** Ends the wait for another writer. */
  readonly signal?: AbortSignal | undefined;
}

/**
 * Lets `fill` write a draft, which then becomes `file`. `fill` is given the path of the old version, if there is one.
 * With `keep`, the draft starts as a copy of that.
 */
export async function replaceFile(
  file: string,
  fill: (handle: FileHandle, old: string | undefined) => Promise<void>,
  { keep = false, signal }: ReplaceOptions & { readonly keep?: boolean } = {},
): Promise<void> {
  const node = await nodeModules();
  const { fs, path } = node;
  const target = realTarget(node, file);
  await withClaim({ target, targetFolder: path.dirname(target), signal }, async (claim) => {
    const checkUnchanged = watch(node, claim, () => [target]);
    const old = fs.statSync(target, { throwIfNoEntry: false });
    if (old && !old.isFile()) throw new FileError('it exists and is not a regular file');
    // A rename would go through even where writing is forbidden.
    if (old) fs.accessSync(target, fs.constants.W_OK);
    if (keep) checkUnlocked(node, target);
    if (old && keep) await fs.promises.copyFile(target, claim.draft, fs.constants.COPYFILE_FICLONE);
    const handle = await fs.promises.open(claim.draft, old && keep ? 'r+' : 'wx+');
    await fill(handle, old && target).finally(() => handle.close());
    await settle(claim.draft, { file: old });
    if (keep) checkUnlocked(node, target);
    checkUnchanged();
    fs.renameSync(claim.draft, target);
    await syncFolder(path.dirname(target));
  });
}

export type Parts = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export async function writeParts(handle: FileHandle, parts: Parts): Promise<void> {
  for await (const part of parts) {
    for (let done = 0; done < part.length;) {
      done += (await handle.write(part, done, Math.min(part.length - done, 2 ** 30))).bytesWritten;
    }
  }
}

/** Writes `parts`, one after another, as a whole new `file`. */
export const replaceWithBytes = (file: string, parts: Parts, options?: ReplaceOptions): Promise<void> =>
  replaceFile(file, (handle) => writeParts(handle, parts), options);

/** A rename that replaces nothing. */
export type Move = (from: string, to: string) => void;

/** Runs `work`, and takes its moves back if it fails. */
export async function allOrNone(work: (move: Move) => void): Promise<void> {
  const { fs, path } = await nodeModules();
  const done: [from: string, to: string][] = [];
  try {
    work((from, to) => {
      if (fs.lstatSync(to, { throwIfNoEntry: false })) throw new FileError(`${quote(path.basename(to))} is in the way`);
      fs.renameSync(from, to);
      done.push([from, to]);
    });
  } catch (error) {
    for (const [from, to] of done.reverse()) fs.renameSync(to, from);
    throw error;
  }
}

/** A folder in which some entries belong together, and are replaced together. Any others stay. */
export interface Entries extends ReplaceOptions {
  /** A real path. */
  readonly folder: string;
  /** What writers take turns for. */
  readonly target: string;
  /** The names of those that are there now. It throws if they must not be replaced. */
  present(): readonly string[];
  /** Whose permissions a new entry takes. */
  predecessors(name: string): Predecessors;
  /** Entries that make the rest readable. They go first and come last. */
  isKey?(name: string): boolean;
  /** Runs the swap, perhaps amid other moves. */
  readonly commit?: ((swap: (move: Move) => void) => Promise<void>) | undefined;
}

/** Lets `fill` make entries in an empty folder, and puts them in place of those present: all of them or none. */
export async function replaceEntries(entries: Entries, fill: (draft: string) => Promise<void>): Promise<void> {
  const node = await nodeModules();
  const { fs, path } = node;
  const { folder, target, signal, isKey = () => false, commit = allOrNone } = entries;
  const keysLast = (names: readonly string[]): string[] => names.toSorted((a, b) => +isKey(a) - +isKey(b));
  await withClaim({ target, targetFolder: folder, signal }, async (claim) => {
    const checkUnchanged = watch(node, claim, () => entries.present().map((name) => path.join(folder, name)));
    const isNew = !fs.existsSync(folder);
    if (!isNew) fs.accessSync(folder, fs.constants.W_OK);
    fs.mkdirSync(claim.draft);
    await fill(claim.draft);
    const fresh = keysLast(fs.readdirSync(claim.draft));
    for (const name of fresh) await settle(path.join(claim.draft, name), entries.predecessors(name));
    await syncFolder(claim.draft);
    await commit((move) => {
      checkUnchanged();
      if (isNew) return move(claim.draft, folder);
      for (const name of keysLast(entries.present()).reverse()) {
        move(path.join(folder, name), path.join(claim.old, name));
      }
      move(claim.draft, claim.ready);
      for (const name of fresh) move(path.join(claim.ready, name), path.join(folder, name));
    });
    await syncFolder(isNew ? path.dirname(folder) : folder);
  });
}

/** Replaces the files `names` of a folder that exists by those that `fill` makes. One that it does not make is removed. */
export async function replaceFiles(
  given: string,
  names: readonly string[],
  fill: (draft: string) => Promise<void>,
  commit?: Entries['commit'],
): Promise<void> {
  const { fs, path } = await nodeModules();
  const folder = fs.realpathSync.native(given);
  const statsOf = (name: string): Predecessors['file'] =>
    fs.statSync(path.join(folder, name), { throwIfNoEntry: false });
  const isPresent = (name: string): boolean => {
    const stats = statsOf(name);
    if (stats && !stats.isFile()) throw new FileError(`${quote(name)} in it is not a regular file`);
    if (stats) fs.accessSync(path.join(folder, name), fs.constants.W_OK);
    return stats !== undefined;
  };
  const entries: Entries = {
    folder,
    target: path.join(folder, 'results'),
    present: () => names.filter(isPresent),
    predecessors: (name) => ({ file: statsOf(name) }),
    commit,
  };
  await replaceEntries(entries, (draft) =>
    fill(draft).catch((error: unknown) => {
      // The message should name the file that was asked for.
      if (error instanceof Error) error.message = error.message.replace(draft, () => path.normalize(given));
      throw error;
    }),
  );
}
