/*
 * The output folder. A run works in a folder inside it, and moves the finished store up only at the end, metadata
 * last. Until then a reader finds no store there, or the one that was there before.
 *
 * There is no lock that a kill could leave behind. A work folder is named after its run, and a run ends by renaming it,
 * so one process alone can end it, and whoever still works for it can write nothing anywhere.
 *
 *     ndfuse-unfinished/RUN   →   RUN.closing, while its store moves up   →   RUN.discarded, while it is deleted
 */
import * as fs from 'node:fs';
import * as path from 'node:path';
import { allOrNone, type Move } from '../../io/commit/replace.js';
import { settle, syncFolder } from '../../io/commit/settle.js';
import { FileError, systemCode } from '../../io/errors.js';
import { unfinishedName as areaName, entriesOfStore, isMetadata, predecessorsIn } from '../../io/zarr/occupant.js';
import { ResumeError } from '../errors.js';
import { readState, writeState, type State } from './state.js';

const [closing, discarded] = ['.closing', '.discarded'];

export const workFolderOf = (output: string, run: string): string => path.join(output, areaName, run);

/** The real path of an output, which need not exist yet. A folder that a write would refuse is refused now. */
export function locateOutput(given: string): string {
  const whole = path.resolve(given);
  if (!fs.existsSync(path.dirname(whole))) throw new FileError('its folder does not exist');
  if (!fs.existsSync(whole)) return path.join(fs.realpathSync.native(path.dirname(whole)), path.basename(whole));
  const real = fs.realpathSync.native(whole);
  entriesOfStore({ fs, path }, real);
  if (fs.lstatSync(path.join(real, areaName), { throwIfNoEntry: false })?.isDirectory() === false)
    throw new FileError(`${areaName} in it is not a folder`);
  return real;
}

function workFolders(output: string): string[] {
  const area = path.join(output, areaName);
  return fs.existsSync(area) ? fs.readdirSync(area).map((name) => path.join(area, name)) : [];
}

const stateIn = (folder: string): State | undefined =>
  !folder.endsWith(discarded) && fs.lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()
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
  unless(['ENOENT'], () => fs.renameSync(folder, trash));
  fs.rmSync(trash, { recursive: true, force: true, maxRetries: 3 });
}

const removeIfEmpty = (folder: string): void =>
  unless(['ENOENT', 'ENOTEMPTY', 'EEXIST', 'EBUSY'], () => fs.rmdirSync(folder));

/** Of two runs that begin at the same time, at least one sees the other and withdraws. */
export function beginWork(output: string, state: Parameters<typeof writeState>[1], restart: boolean): void {
  const work = workFolderOf(output, state.run);
  for (const other of workFolders(output)) if (restart || !stateIn(other)) discard(other);
  fs.mkdirSync(work, { recursive: true });
  writeState(work, state);
  if (workFolders(output).some((other) => other !== work && stateIn(other)))
    throw new ResumeError('another process has just begun a run in it');
}

/** Takes a run up again, also one that was killed while its store moved up. */
export const reopenWork = (work: string): void => unless(['ENOENT'], () => fs.renameSync(work + closing, work));

/** Leaves no trace of a run that did nothing. */
export function abandon(output: string, work: string): void {
  discard(work);
  removeIfEmpty(path.dirname(work));
  removeIfEmpty(output);
}

/**
 * Replaces the array in `output` by the store `name` of the work folder. `between` is called when the old one is out
 * and the new one not yet in, and no other process can end the run. If anything fails, all moves are taken back.
 */
export async function publish(
  output: string,
  work: string,
  name: string,
  between: (move: Move) => void,
): Promise<void> {
  const claimed = work + closing;
  await settle(path.join(work, name), predecessorsIn({ fs, path }, output));
  const replaced = path.basename(fs.mkdtempSync(path.join(work, 'replaced-')));
  const metadataLast = (names: string[]): string[] => names.sort((a, b) => +isMetadata(a) - +isMetadata(b));
  await allOrNone((move) => {
    move(work, claimed);
    for (const entry of metadataLast(entriesOfStore({ fs, path }, output)).reverse())
      move(path.join(output, entry), path.join(claimed, replaced, entry));
    between(move);
    for (const entry of metadataLast(fs.readdirSync(path.join(claimed, name))))
      move(path.join(claimed, name, entry), path.join(output, entry));
  });
  await Promise.all([output, path.dirname(output)].map((folder) => syncFolder(folder)));
  discard(claimed);
  removeIfEmpty(path.dirname(work));
}
