/*
 * The output folder. A run works in a folder inside it, and moves the finished store up only at the end, metadata
 * last. Until then a reader finds no store there, or the one that was there before.
 *
 * There is no lock that a kill could leave behind. A work folder is named after its run, and a run ends by renaming it,
 * so one process alone can end it, and whoever still works for it can write nothing anywhere.
 *
 *     ndfuse-unfinished/RUN   →   RUN.closing, while its store moves up   →   RUN.discarded, while it is deleted
 */
import { existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { FileError, systemCode } from '../../io/errors.js';
import { metadataNames } from '../../io/zarr/store.js';
import { ResumeError } from '../errors.js';
import { readState, type State, writeState } from './state.js';

const areaName = 'ndfuse-unfinished';
const [closing, discarded] = ['.closing', '.discarded'];

export const workFolderOf = (output: string, run: string): string => join(output, areaName, run);

/** The real path of an output, which need not exist yet. A folder that holds anything but a store is refused. */
export function locateOutput(path: string): string {
  const whole = resolve(path);
  if (!existsSync(dirname(whole))) throw new FileError('its folder does not exist');
  if (!existsSync(whole)) return join(realpathSync.native(dirname(whole)), basename(whole));
  const real = realpathSync.native(whole);
  const names = lstatSync(real).isDirectory() ? readdirSync(real) : undefined;
  if (names?.includes(areaName) && !lstatSync(join(real, areaName)).isDirectory())
    throw new FileError(`${areaName} in it is not a folder`);
  if (names?.length === 0 || names?.some((name) => name === areaName || metadataNames.includes(name))) return real;
  throw new FileError('it exists and is not a store of this format, so it is left alone');
}

function workFolders(output: string): string[] {
  const area = join(output, areaName);
  return existsSync(area) ? readdirSync(area).map((name) => join(area, name)) : [];
}

const stateIn = (folder: string): State | undefined =>
  !folder.endsWith(discarded) && lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()
    ? readState(folder)
    : undefined;

/** The unfinished run in `output`, if there is one. It must have this identity. */
export function resumable(output: string, identity: State['identity']): State | undefined {
  const state = workFolders(output).map(stateIn).find(Boolean);
  const names = [...Object.keys(identity), ...Object.keys(state?.identity ?? {})];
  const changed = state && names.find((name) => state.identity[name] !== identity[name]);
  if (changed === undefined) return state;
  throw new ResumeError(
    `it holds an unfinished run, and ${changed} has changed since: start afresh with the option 'restart'`,
  );
}

function unless(codes: readonly string[], action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!codes.includes(systemCode(error) ?? '')) throw error;
  }
}

/** The rename ends the run at once, however long the rest takes. */
function discard(folder: string): void {
  const trash = folder.endsWith(discarded) ? folder : folder + discarded;
  unless(['ENOENT'], () => renameSync(folder, trash));
  rmSync(trash, { recursive: true, force: true, maxRetries: 3 });
}

const removeIfEmpty = (folder: string): void =>
  unless(['ENOENT', 'ENOTEMPTY', 'EEXIST', 'EBUSY'], () => rmdirSync(folder));

/** Of two runs that begin at the same time, at least one sees the other and withdraws. */
export function beginWork(output: string, state: Parameters<typeof writeState>[1], restart: boolean): void {
  const work = workFolderOf(output, state.run);
  for (const other of workFolders(output)) if (restart || !stateIn(other)) discard(other);
  mkdirSync(work, { recursive: true });
  writeState(work, state);
  if (workFolders(output).some((other) => other !== work && stateIn(other)))
    throw new ResumeError('another process has just begun a run in it');
}

/** Takes a run up again, also one that was killed while its store moved up. */
export const reopenWork = (work: string): void => unless(['ENOENT'], () => renameSync(work + closing, work));

/** Leaves no trace of a run that did nothing. */
export function abandon(output: string, work: string): void {
  discard(work);
  removeIfEmpty(dirname(work));
  removeIfEmpty(output);
}

/** Replaces what `output` holds by the store `name` of the work folder. It calls `onClaim` once no other process can. */
export function publish(output: string, work: string, name: string, onClaim: () => void): void {
  const claimed = work + closing;
  rmSync(join(work, 'replaced'), { recursive: true, force: true });
  mkdirSync(join(work, 'replaced'));
  renameSync(work, claimed);
  onClaim();
  const metadataLast = (names: string[]): string[] =>
    names.sort((a, b) => Number(metadataNames.includes(a)) - Number(metadataNames.includes(b)));
  const fresh = metadataLast(readdirSync(join(claimed, name)));
  const previous = metadataLast(readdirSync(output).filter((entry) => entry !== areaName)).reverse();
  for (const entry of previous) renameSync(join(output, entry), join(claimed, 'replaced', entry));
  for (const entry of fresh) renameSync(join(claimed, name, entry), join(output, entry));
  discard(claimed);
  removeIfEmpty(dirname(work));
}
