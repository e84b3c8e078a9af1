/* A run: phases of blocks, on this machine or on a queue, with all that it takes to resume them. */
import type * as t from 'io-ts';
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AbortError, ArgumentError } from '../../array/index.js';
import type { Move } from '../../io/commit/replace.js';
import { syncFiles } from '../../io/commit/settle.js';
import { decode } from '../../io/decode.js';
import { FileError, inFile } from '../../io/errors.js';
import { checkLimit } from '../../io/limits.js';
import { checkAborted } from '../../io/task.js';
import { ResumeError } from '../errors.js';
import { limits } from '../limits.js';
import { stampOf, type StoredFile } from '../store/stamp.js';
import { localExecutor, type Executor } from './executor.js';
import { jobVersion, type Json } from './job.js';
import { checkRunOptions, defaultMemory, isAttainable, showBytes, type RunOptions } from './options.js';
import { abandon, beginWork, locateOutput, publish, reopenWork, resumable, workFolderOf } from './output.js';
import { isWithin, JobAccess } from './access.js';
import { Journal, writeState, type State } from './state.js';

export interface Request extends RunOptions {
  /** The Zarr folder that the run makes. Without one, the run cannot resume. */
  readonly output?: string | undefined;
  /** Without an output: whether the run needs a work folder all the same, and where to make it. */
  readonly needsWork?: boolean;
  readonly scratch?: string | undefined;
  /** The values that must be unchanged for a run to resume. Messages use the keys, such as 'the expression'. */
  readonly identity: Readonly<Record<string, Json>>;
  /** The files that it reads, which must not change either. */
  readonly inputs: readonly StoredFile[];
}

export interface Phase<Result> {
  /** Letters, digits and dashes, unique in the run. */
  readonly name: string;
  /** A key of `kinds`. */
  readonly kind: string;
  readonly spec: Json;
  readonly blocks: number;
  /** What a block gives. Results are kept in memory and in the journal, so they should be small. */
  readonly result: t.Decoder<unknown, Result>;
  /** Its part of the whole run's progress, from 0 to 1. */
  readonly share: number;
  /** Whether what a block wrote in an earlier attempt is still there. If not, it runs again. It is asked at any time. */
  isIntact?(block: number): boolean;
  /** The files of a block that become part of the output. */
  readonly lasting?: ((block: number) => readonly string[]) | undefined;
}

export const digestOf = (value: Json | Uint8Array): string =>
  createHash('sha256')
    .update(value instanceof Uint8Array ? value : JSON.stringify(value))
    .digest('hex');

function realFolder(path: string): Promise<string> {
  return inFile(path, async () => realpathSync.native(path));
}

export class Run {
  readonly #request: Request;
  readonly #output: string | undefined;
  readonly #identity: State['identity'];
  readonly #earlier: State | undefined;
  /** The work folder as the submitter sees it, once the run has started. */
  access!: JobAccess;
  #executor!: Executor;
  #place!: { readonly run: string; readonly work: string | null; readonly base: string | null };
  #progress = 0;
  #syncing = Promise.resolve();
  #worthKeeping: boolean;
  /** Whether the work folder must be there, unless another process has ended the run. */
  #isUnderWay = false;

  private constructor(
    request: Request,
    output: string | undefined,
    identity: State['identity'],
    earlier: State | undefined,
  ) {
    this.#request = request;
    this.#output = output;
    this.#identity = identity;
    this.#earlier = earlier;
    this.#worthKeeping = earlier !== undefined;
  }

  /** Looks at the inputs and the output, and refuses what cannot be resumed. It changes nothing. */
  static async open(request: Request): Promise<Run> {
    checkRunOptions(request);
    checkAborted(request.signal);
    const digests = Object.entries(request.identity).map(([name, value]) => [name, digestOf(value)]);
    const identity: State['identity'] = { ...Object.fromEntries(digests), ...(await Run.#stamps(request)) };
    const given = request.output;
    if (given === undefined) return new Run(request, undefined, identity, undefined);
    return inFile(given, async () => {
      const output = locateOutput(given);
      const clash = request.inputs.find(({ path }) => isWithin(output, path) || isWithin(path, output));
      if (clash) throw new ArgumentError(`the output must lie apart from the input ${clash.path}`);
      return new Run(request, output, identity, request.restart ? undefined : resumable(output, identity));
    });
  }

  static async #stamps({ inputs }: Request): Promise<State['identity']> {
    const stamps: State['identity'] = {};
    for (const input of inputs) {
      const name = `the input ${input.path}${input.key === null ? '' : `#${input.key}`}`;
      stamps[name] ??= await inFile(input.path, async () => stampOf(input));
    }
    return stamps;
  }

  /** The plan that `start` was given when the run began, if this attempt resumes it. */
  earlierPlan<Plan>(codec: t.Decoder<unknown, Plan>): Plan | undefined {
    return this.#earlier && decode(codec, this.#earlier.plan, 'plan in state.json');
  }

  /** Adds the output's name to any error from `work`. */
  inOutput<A>(work: () => A | Promise<A>): Promise<A> {
    return inFile(this.#request.output ?? this.#request.scratch ?? tmpdir(), async () => work());
  }

  async #connect(threads: number): Promise<Executor> {
    const { queue, memory = defaultMemory, onNote, needsWork, scratch } = this.#request;
    if (!isAttainable(memory))
      onNote?.(`Node alone needs more than ${showBytes(memory)} leaves it, so that budget only makes the blocks small`);
    if (queue === undefined) return localExecutor(threads);
    if (needsWork && this.#output === undefined && scratch === undefined)
      throw new ArgumentError("this needs a folder that the workers see: give an output, or the option 'scratch'");
    return (await import('../queue/submit.js')).queueExecutor(queue, onNote);
  }

  #prepareWork(plan: Json): void {
    const output = this.#output;
    const earlier = this.#earlier;
    const identity = this.#identity;
    const { needsWork, scratch = tmpdir(), restart = false } = this.#request;
    if (output === undefined && !needsWork) return;
    const { run } = this.#place;
    const work =
      output === undefined ? mkdtempSync(join(realpathSync.native(scratch), 'ndfuse-')) : workFolderOf(output, run);
    this.#place = { ...this.#place, work };
    if (output === undefined) return writeState(work, { run, identity, plan });
    if (earlier) reopenWork(work);
    else beginWork(output, { run, identity, plan }, restart);
    this.#isUnderWay = true;
  }

  /** Runs `body`, which calls `phase` and ends with `finish`. After a failure, the blocks that are done stay. */
  async start<A>({ plan, threads }: { plan: Json; threads: number }, body: () => Promise<A>): Promise<A> {
    const { root, inputs } = this.#request;
    const base = root === undefined ? null : await realFolder(root);
    const paths = [...inputs.map(({ path }) => path), ...(this.#output === undefined ? [] : [this.#output])];
    const stray = paths.find((path) => base !== null && !isWithin(base, path));
    if (stray !== undefined) throw new ArgumentError(`${stray} is outside the root ${base}`);
    this.#place = { run: this.#earlier?.run ?? randomUUID(), work: null, base };
    this.#executor = await this.#connect(threads);
    try {
      await this.inOutput(() => this.#prepareWork(plan));
      this.access = new JobAccess(this.#place, { blockBytes: Infinity });
      return await body();
    } catch (error) {
      if (!this.#isUnderWay || error instanceof AbortError || existsSync(this.#place.work ?? '')) throw error;
      return await this.inOutput(() => {
        throw new ResumeError('another process has finished or discarded this run', { cause: error });
      });
    } finally {
      await Promise.allSettled([this.#syncing]);
      await this.#executor.close();
      await this.inOutput(() => this.#clearUp());
    }
  }

  #clearUp(): void {
    const { work } = this.#place;
    if (work === null) return;
    if (this.#output === undefined) rmSync(work, { recursive: true, force: true, maxRetries: 3 });
    else if (!this.#worthKeeping) abandon(this.#output, work);
  }

  #syncLater(files: () => readonly string[]): void {
    this.#syncing = this.#syncing.then(() => syncFiles(files()));
    // A failure is reported at the end of the phase, unless another has ended the run by then.
    this.#syncing.catch(() => {});
  }

  /** Runs the blocks that no earlier attempt has done, and gives the results of all, by block. */
  async phase<Result>({
    name,
    kind,
    spec,
    blocks,
    result,
    share,
    isIntact,
    lasting,
  }: Phase<Result>): Promise<Result[]> {
    const { onProgress, onNote, signal, output } = this.#request;
    const text = JSON.stringify(spec);
    checkLimit('the number of blocks', blocks, limits.blocks);
    checkLimit('the length of a job', text.length, limits.jobLength);
    const journal =
      this.#output === undefined ? undefined : new Journal(workFolderOf(this.#output, this.#place.run), name);
    const known = await this.inOutput(() => journal?.read());
    const results = new Array<Result>(blocks);
    const missing: number[] = [];
    for (let block = 0; block < blocks; block++) {
      const earlier = known?.has(block) ? result.decode(known.get(block)) : undefined;
      if (earlier?._tag === 'Right' && isIntact?.(block) !== false) results[block] = earlier.right;
      else missing.push(block);
    }
    let count = blocks - missing.length;
    if (count > 0 && count < blocks) onNote?.(`resuming: ${count} of ${blocks} blocks are done`);
    const done = (block: number, value: Json): void => {
      results[block] = decode(result, value, 'result of a block');
      journal?.add(block, value);
      if (lasting) this.#syncLater(() => lasting(block));
      this.#worthKeeping = true;
      onProgress?.(Math.min(1, this.#progress + (share * ++count) / blocks));
    };
    const template = { format: 'ndfuse-job', version: jobVersion, ...this.#place, kind, spec: text } as const;
    const batch = { phase: name, template, blocks: missing, signal, done, isIntact };
    // A reader has put the name of its file on an error already. Other failures are the output's.
    await this.#executor.run(batch).catch((error: unknown) => {
      const named = !(error instanceof Error) || (error instanceof FileError && /^([A-Z]:)?[\\/]/.test(error.message));
      const ofFiles = error instanceof FileError || (error instanceof Error && 'syscall' in error);
      return named || !ofFiles || output === undefined
        ? Promise.reject(error)
        : inFile(output, () => Promise.reject(error));
    });
    await this.inOutput(() => this.#syncing);
    this.#progress += share;
    return results;
  }

  /** Ends the threads, or leaves the queue, so that the caller has the memory. No phase can follow. */
  release(): Promise<void> {
    return this.#executor.close();
  }

  /**
   * Checks that the inputs are as they were, and makes the store `name` of the work folder the output. The moves of
   * `alongside` succeed or fail with it.
   */
  async finish(name?: string, alongside?: (move: Move) => void): Promise<void> {
    const output = this.#output;
    const identity = this.#identity;
    const place = this.#place;
    const request = this.#request;
    checkAborted(request.signal);
    const [changed] = Object.entries(await Run.#stamps(request)).find(([key, stamp]) => identity[key] !== stamp) ?? [];
    if (changed !== undefined) {
      this.#worthKeeping = false;
      throw new ResumeError(`${changed} changed while it was being read, so the result is discarded`);
    }
    if (output !== undefined && name !== undefined) {
      this.#worthKeeping = true;
      const work = workFolderOf(output, place.run);
      const between = (move: Move): void => {
        this.#isUnderWay = false;
        alongside?.(move);
      };
      await this.inOutput(() => publish(output, work, name, between));
    }
    request.onProgress?.(1);
  }
}
