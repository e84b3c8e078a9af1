/*
 * The output folder. A run works in a folder inside it, and moves the finished store up only at the end, metadata
 * last. Until then a reader finds no store there, or the one that was there before.
 */
import { existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { FileError } from '../../io/errors.js';
import { metadataNames } from '../../io/zarr/store.js';
import { ResumeError } from '../errors.js';
import { readState, type State } from './state.js';

const workName = 'ndfuse-unfinished';
const trashName = 'ndfuse-discarded';

export const workFolderOf = (output: string): string => join(output, workName);

/** The real path of an output, which need not exist yet. A folder that holds anything but a store is refused. */
export function locateOutput(path: string): string {
  const whole = resolve(path);
  if (!existsSync(dirname(whole))) throw new FileError('its folder does not exist');
  if (!existsSync(whole)) return join(realpathSync.native(dirname(whole)), basename(whole));
  const real = realpathSync.native(whole);
  const names = lstatSync(real).isDirectory() ? readdirSync(real) : undefined;
  const markers = [...metadataNames, workName, trashName];
  if (names?.length === 0 || names?.some((name) => markers.includes(name))) return real;
  throw new FileError('it exists and is not a store of this format, so it is left alone');
}

/** The unfinished run in `output`, if there is one. It must have this identity. */
export function resumable(output: string, identity: State['identity']): State | undefined {
  const work = workFolderOf(output);
  if (lstatSync(work, { throwIfNoEntry: false })?.isDirectory() === false)
    throw new FileError(`${workName} in it is not a folder`);
  const state = readState(work);
  const names = [...Object.keys(identity), ...Object.keys(state?.identity ?? {})];
  const changed = state && names.find((name) => state.identity[name] !== identity[name]);
  if (changed === undefined) return state;
  throw new ResumeError(
    `it holds an unfinished run, and ${changed} has changed since: start afresh with the option 'restart'`,
  );
}

/** The rename ends the run at once, however long the rest takes. */
export function discardWork(output: string): void {
  const [work, trash] = [workFolderOf(output), join(output, trashName)];
  const remove = (): void => rmSync(trash, { recursive: true, force: true, maxRetries: 3 });
  remove();
  if (lstatSync(work, { throwIfNoEntry: false })) renameSync(work, trash);
  remove();
}

export function makeWork(output: string): string {
  if (existsSync(output)) discardWork(output);
  mkdirSync(workFolderOf(output), { recursive: true });
  return workFolderOf(output);
}

/** Leaves no trace of a run that did nothing. */
export function abandon(output: string): void {
  discardWork(output);
  if (readdirSync(output).length === 0) rmdirSync(output);
}

/** Replaces what `output` holds by the store `name` of the work folder. It writes nothing, so a full disk cannot stop it. */
export function publish(output: string, name: string): void {
  const store = join(workFolderOf(output), name);
  const metadataLast = (names: string[]): string[] =>
    names.sort((a, b) => Number(metadataNames.includes(a)) - Number(metadataNames.includes(b)));
  const fresh = metadataLast(readdirSync(store));
  const old = join(workFolderOf(output), 'replaced');
  const previous = metadataLast(readdirSync(output).filter((entry) => entry !== workName)).reverse();
  rmSync(old, { recursive: true, force: true });
  if (previous.length > 0) mkdirSync(old);
  for (const entry of previous) renameSync(join(output, entry), join(old, entry));
  for (const entry of fresh) renameSync(join(store, entry), join(output, entry));
  discardWork(output);
}
