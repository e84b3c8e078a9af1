/* What lets a run resume: state.json says which run a work folder belongs to, and a journal which blocks are done. */
import { appendFileSync, constants, lstatSync, readFileSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as t from 'io-ts';
import { Count, decode, parseJson } from '../../io/decode.js';
import { FormatError, UnsupportedError } from '../../io/errors.js';
import { limits } from '../limits.js';
import type { Json } from './job.js';

const stateVersion = 1;

const Header = t.type({ format: t.literal('ndfuse-run'), version: t.number });

/** It names a folder, and is a part of the ids of jobs. */
const isRunName = (value: unknown): value is string => typeof value === 'string' && /^[\w-]{1,64}$/.test(value);
const RunName = new t.Type<string>(
  'the name of a run',
  isRunName,
  (value, context) => (isRunName(value) ? t.success(value) : t.failure(value, context)),
  t.identity,
);

const StateCodec = t.type({
  ...Header.props,
  run: RunName,
  /** A digest of each thing that must not change, under the words that name it in a message. */
  identity: t.record(t.string, t.string),
  /** The choices that the first attempt made and later ones must keep, such as the shape of a block. */
  plan: t.unknown,
});

export type State = t.TypeOf<typeof StateCodec>;

export function readState(work: string): State | undefined {
  const path = join(work, 'state.json');
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats) return undefined;
  if (!stats.isFile() || stats.size > limits.jobLength) throw new FormatError('bad state.json: it is not a small file');
  const value = parseJson(readFileSync(path, 'utf8'), 'state.json');
  const { version } = decode(Header, value, 'state.json');
  if (version === stateVersion) return decode(StateCodec, value, 'state.json');
  throw new UnsupportedError(
    `its unfinished run has version ${version}, and this ndfuse resumes version ${stateVersion}`,
  );
}

export function writeState(work: string, fields: Pick<State, 'run' | 'identity' | 'plan'>): void {
  const temporary = join(work, `state.${fields.run}`);
  writeFileSync(temporary, JSON.stringify({ format: 'ndfuse-run', version: stateVersion, ...fields }, null, 2));
  renameSync(temporary, join(work, 'state.json'));
}

const Entry = t.tuple([Count, t.unknown]);
const appending = constants.O_WRONLY | constants.O_APPEND | constants.O_CREAT | (constants.O_NOFOLLOW ?? 0);

/** One line for each block of a phase that is done: `[block, result]`. Only the submitter writes it. */
export class Journal {
  readonly #path: string;

  constructor(work: string, phase: string) {
    this.#path = join(work, `${phase}.jsonl`);
  }

  /** A line that a kill or a full disk has torn counts as a block that is not done. */
  read(): Map<number, unknown> {
    const results = new Map<number, unknown>();
    if (!lstatSync(this.#path, { throwIfNoEntry: false })?.isFile()) return results;
    const bytes = readFileSync(this.#path);
    let start = 0;
    for (let end: number; (end = bytes.indexOf('\n', start)) >= 0; start = end + 1) {
      try {
        results.set(...decode(Entry, JSON.parse(bytes.toString('utf8', start, end)), 'journal'));
      } catch {
        continue;
      }
    }
    if (start < bytes.length) truncateSync(this.#path, start);
    return results;
  }

  add(block: number, result: Json): void {
    // The types leave out that a flag can be a number.
    appendFileSync(this.#path, `${JSON.stringify([block, result])}\n`, { flag: appending as unknown as string });
  }
}
