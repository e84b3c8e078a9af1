/* A job's access to files and memory. Every path in a job is resolved and checked here. */
import { randomUUID } from 'node:crypto';
import { closeSync, lstatSync, mkdirSync, openSync, realpathSync, renameSync, rmSync, writeSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { LimitError } from '../../array/index.js';
import { FileError, quote, systemCode } from '../../io/errors.js';
import { ResumeError } from '../errors.js';
import type { Template } from './job.js';
import { showBytes } from './options.js';
import { readState } from './state.js';

export interface WorkerLimits {
  /** A real path. Absent for the submitter's own threads, which have its full access. */
  readonly root?: string | undefined;
  /** What one block may allocate. */
  readonly blockBytes: number;
}

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

function stepsOf(name: string): string[] {
  const steps = name.split('/');
  if (steps.every((step) => /^\w[\w.-]*$/.test(step))) return steps;
  throw new FileError(`${quote(name)} is not a name in the work folder`);
}

export class JobAccess {
  readonly #job: Pick<Template, 'run' | 'work' | 'base'>;
  readonly blockBytes: number;
  readonly #root: string | undefined;

  constructor(job: Pick<Template, 'run' | 'work' | 'base'>, { root, blockBytes }: WorkerLimits) {
    this.#job = job;
    this.#root = root;
    this.blockBytes = blockBytes;
  }

  /** Call it before allocating. */
  checkMemory(bytes: number): void {
    if (bytes <= this.blockBytes) return;
    const sizes = `${showBytes(bytes)}, and this worker has ${showBytes(this.blockBytes)} for one`;
    throw new LimitError(`a block needs ${sizes}: give the worker more memory, or the run less`);
  }

  /** The real path for one that the submitter gave. It must exist, and lie inside the root. */
  resolve(path: string): string {
    const root = this.#root;
    const { base } = this.#job;
    if (root === undefined) return path;
    const outside = new FileError(`${quote(path.replace(/\/\/.*@/s, '//'), 200)} is outside the worker's root`);
    if (!isAbsolute(path) || path.includes('\0')) throw outside;
    const here = base === null ? resolve(path) : resolve(root, relative(base, path));
    if (!isWithin(root, here)) throw outside;
    let real: string;
    try {
      real = realpathSync.native(here);
    } catch (error) {
      throw new FileError(`the worker cannot open ${quote(here, 200)} (${systemCode(error)})`);
    }
    if (!isWithin(root, real)) throw outside;
    return real;
  }

  /** Checked anew each time, since the run can end or be replaced while a job waits. */
  workFolder(): string {
    if (this.#job.work === null) throw new FileError('this job has no work folder');
    const folder = this.resolve(this.#job.work);
    if (readState(folder)?.run === this.#job.run) return folder;
    throw new ResumeError('the run that this block belongs to has been finished or discarded');
  }

  /** The path of something that an earlier phase has written to the work folder. */
  inWork(name: string): string {
    const folder = this.workFolder();
    const real = realpathSync.native(join(folder, ...stepsOf(name)));
    if (isWithin(folder, real)) return real;
    throw new FileError(`${quote(name)} is a link that leads out of the work folder`);
  }

  /** Gives a function that writes whole files below the work folder. Each is there in full or not at all. */
  writer(): (name: string, bytes: Uint8Array) => void {
    const top = this.workFolder();
    const checked = new Set<string>();
    const enter = (parent: string, step: string): string => {
      const folder = join(parent, step);
      if (checked.has(folder)) return folder;
      try {
        mkdirSync(folder);
      } catch (error) {
        if (systemCode(error) !== 'EEXIST') throw error;
        if (!lstatSync(folder).isDirectory()) throw new FileError(`${quote(step)} in the work folder is not a folder`);
      }
      checked.add(folder);
      return folder;
    };
    return (name, bytes) => {
      const steps = stepsOf(name);
      if (steps.length < 2) throw new FileError(`${quote(name)} is not in a folder of its own`);
      const target = join(steps.slice(0, -1).reduce(enter, top), ...steps.slice(-1));
      const temporary = join(enter(top, 'writing'), randomUUID());
      try {
        const descriptor = openSync(temporary, 'wx');
        try {
          for (let done = 0; done < bytes.length;) done += writeSync(descriptor, bytes, done);
        } finally {
          closeSync(descriptor);
        }
        renameSync(temporary, target);
      } catch (error) {
        rmSync(temporary, { force: true });
        throw error;
      }
    };
  }
}
