/*
 * One writer at a time for each target, across processes. Each makes a folder of its own in a hidden area beside the
 * target, and withdraws if it then sees another's. So of two that begin together at least one waits, and there is no
 * lock that a kill could leave shut.
 *
 *     .NAME.partial/HOST-PID-RANDOM/new   the draft; it is called `ready` while its entries move into place
 *                                  /old   the entries that it replaces, until it is in place
 */
import { crc32c } from '../codecs/checksums.js';
import { encodeText } from '../decode.js';
import { FileError, systemCode } from '../errors.js';
import { nodeModules, type NodeModules } from '../host.js';
import { checkAborted } from '../task.js';

/** The paths inside a writer's folder. Only `old` exists at first. */
export interface Claim {
  readonly draft: string;
  readonly ready: string;
  readonly old: string;
}

export interface Claimed {
  /** A real path. */
  readonly target: string;
  /** The folder whose entries a writer of this target swaps. */
  readonly targetFolder: string;
  readonly signal?: AbortSignal | undefined;
}

/** A writer touches its folder as it works. One on another machine counts as dead when it stops doing so. */
const [pulseMilliseconds, silenceMilliseconds] = [2000, 30_000];
const discarded = '.discarded';

const digest = (text: string): string => crc32c(encodeText(text)).toString(16);

const claimAt = ({ path }: NodeModules, folder: string): Claim => ({
  draft: path.join(folder, 'new'),
  ready: path.join(folder, 'ready'),
  old: path.join(folder, 'old'),
});

function isAlive({ fs, os, path }: NodeModules, folder: string): boolean {
  const stats = fs.lstatSync(folder, { throwIfNoEntry: false });
  if (!stats || folder.endsWith(discarded) || Date.now() - stats.mtimeMs > silenceMilliseconds) return false;
  const [host, pid] = path.basename(folder).split('-');
  try {
    return host !== digest(os.hostname()) || process.kill(Number(pid), 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

/** The rename ends the claim at once, however long the rest takes. What cannot be deleted waits for the next writer. */
async function discard({ fs }: NodeModules, folder: string): Promise<void> {
  const trash = folder.endsWith(discarded) ? folder : folder + discarded;
  await fs.promises.rename(folder, trash).catch(() => {});
  await fs.promises.rm(trash, { recursive: true, force: true }).catch(() => {});
}

/** Completes a swap that was cut off, or undoes it if no new entry can have moved yet. */
function mend(node: NodeModules, folder: string, targetFolder: string): void {
  const { fs, path } = node;
  const { ready, old } = claimAt(node, folder);
  const from = [ready, old].find((each) => fs.existsSync(each));
  if (!from || folder.endsWith(discarded) || !fs.existsSync(targetFolder)) return;
  for (const name of fs.readdirSync(from)) {
    if (!fs.existsSync(path.join(targetFolder, name)))
      fs.renameSync(path.join(from, name), path.join(targetFolder, name));
  }
}

/** Makes `own`, and says whether it could: the last writer to leave takes the area away. */
function enter({ fs, path }: NodeModules, own: string): boolean {
  const area = path.dirname(own);
  const { mode } = fs.statSync(path.dirname(area));
  try {
    const stats = fs.lstatSync(area, { throwIfNoEntry: false });
    if (stats && !stats.isDirectory()) throw new FileError(`${path.basename(area)} beside it is not a folder`);
    if (!stats) fs.mkdirSync(area);
    // Whoever may write beside the target may also take a turn.
    if (!stats) fs.chmod(area, mode | 0o700, () => {});
    fs.mkdirSync(own, { mode: 0o700 });
    return true;
  } catch (error) {
    if (systemCode(error) === 'EEXIST' || (systemCode(error) === 'ENOENT' && !fs.existsSync(area))) return false;
    throw error;
  }
}

/** Waits until `own` is the only living claim, and gives those of the dead. */
async function waitForTurn(node: NodeModules, own: string, signal: AbortSignal | undefined): Promise<string[]> {
  const { fs, path } = node;
  const area = path.dirname(own);
  for (let pause = 10; ; pause = Math.min(2 * pause, 500)) {
    checkAborted(signal);
    if (enter(node, own)) {
      const others = fs.readdirSync(area).flatMap((name) => (name === path.basename(own) ? [] : path.join(area, name)));
      if (!others.some((other) => isAlive(node, other))) return others;
      fs.rmdirSync(own);
    }
    await new Promise((resolve) => setTimeout(resolve, pause * Math.random()));
  }
}

/** By folder. Listing it anew for each of many files would take quadratic time. */
const strays = new Map<string, readonly string[]>();

/** Release 0.1 put its drafts beside the target, with no sign of their owner. A store's may still be growing. */
async function removeStrays({ fs, path }: NodeModules, target: string): Promise<void> {
  const folder = path.dirname(target);
  const list = async (): Promise<string[]> => fs.promises.readdir(folder).catch(() => []);
  if (strays.size > 1000) strays.clear();
  if (!strays.has(folder))
    strays.set(
      folder,
      (await list()).filter((name) => /\.[\da-f]{8}\.partial$/.test(name)),
    );
  for (const name of strays.get(folder) ?? []) {
    if (name.replace(/\.\w+\.partial$/, '') !== `.${path.basename(target)}`) continue;
    const stats = fs.lstatSync(path.join(folder, name), { throwIfNoEntry: false });
    const isGrowing = stats?.isDirectory() && Date.now() - stats.mtimeMs < 24 * 3600_000;
    if (!isGrowing) await fs.promises.rm(path.join(folder, name), { recursive: true }).catch(() => {});
  }
}

async function holding(node: NodeModules, claimed: Claimed, work: (claim: Claim) => Promise<void>): Promise<void> {
  const { fs, os, path } = node;
  const name = path.basename(claimed.target);
  const short = name.length > 60 ? `${name.slice(0, 50)}~${digest(name)}` : name;
  const area = path.join(path.dirname(claimed.target), `.${short}.partial`);
  const own = path.join(area, `${digest(os.hostname())}-${process.pid}-${crypto.randomUUID().slice(0, 8)}`);
  const claim = claimAt(node, own);
  const pulse = setInterval(() => fs.utimes(own, new Date(), new Date(), () => {}), pulseMilliseconds).unref();
  try {
    for (const dead of await waitForTurn(node, own, claimed.signal)) {
      mend(node, dead, claimed.targetFolder);
      await discard(node, dead);
    }
    await removeStrays(node, claimed.target);
    fs.mkdirSync(claim.old);
    await work(claim).catch((error: unknown) => {
      mend(node, own, claimed.targetFolder);
      throw error;
    });
  } finally {
    clearInterval(pulse);
    await discard(node, own);
    await fs.promises.rmdir(area).catch(() => {});
  }
}

/** The writes under way in this process, by target. They take their turns in the order of the calls. */
const queues = new Map<string, Promise<unknown>>();

/** Runs `work` once no other writer has the target, after clearing away what killed ones have left. */
export async function withClaim(claimed: Claimed, work: (claim: Claim) => Promise<void>): Promise<void> {
  const node = await nodeModules();
  const run = (): Promise<void> => holding(node, claimed, work);
  const turn = (queues.get(claimed.target) ?? Promise.resolve()).then(run, run);
  queues.set(claimed.target, turn);
  try {
    await turn;
  } finally {
    if (queues.get(claimed.target) === turn) queues.delete(claimed.target);
  }
}
