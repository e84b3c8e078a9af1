// A library in a process of its own, which times itself on request. It first prints `{ version }`, and then answers
// each line with one line of JSON. A form is one way to write the work, and names the task from `open` to `close`.
//
//   open FORM WORK DTYPE OUT VIEW SHIFT EXTENT...   loads the inputs and makes the output   {} or { missing }
//   call FORM JSON                                  the same for a program or a case        {} or { missing }
//   time FORM CALLS                                 runs the work so many times             { ms }
//   answer FORM                                     writes the last result to `answer`      { dtype }
//   device FORM                                     asks ndfuse what the work runs on       { device }
//   close all                                       frees every task                        {}
import { spawn } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { arrayClasses, provideNoise, readValues, shift } from './noise.js';
import { environmentFor, libraries } from './libraries.js';

export class Peer {
  #child;
  #lines;
  #ended;
  #folder;

  constructor(name, folder, build) {
    this.name = name;
    this.#folder = folder;
    const { command, threads = 1, env } = libraries[name];
    const [program, ...words] = command(folder);
    this.#child = spawn(program, words, { env: { ...environmentFor(threads), ...env, NDFUSE_BENCH_BUILD: build } });
    this.#lines = createInterface({ input: this.#child.stdout })[Symbol.asyncIterator]();
    let complaint = '';
    this.#child.stderr.on('data', (text) => (complaint += text));
    this.#child.on('error', (error) => (complaint += error.message));
    // A write to a dead process shows as a missing reply, with the better message.
    this.#child.stdin.on('error', () => {});
    this.#ended = new Promise((resolve) =>
      this.#child.on('close', (code, signal) => resolve(complaint.trim() || `exit ${signal ?? code}`)),
    );
  }

  /** `build` is the folder of another build of ndfuse. @throws if the library cannot be loaded. */
  static async start(name, folder, build) {
    const peer = new Peer(name, folder, build);
    peer.version = (await peer.#reply()).version;
    return peer;
  }

  get pid() {
    return this.#child.pid;
  }

  async #reply() {
    const { value, done } = await this.#lines.next();
    if (done) throw new Error(`${libraries[this.name].label} stopped: ${await this.#ended}`);
    return JSON.parse(value);
  }

  #ask(...words) {
    this.#child.stdin.write(`${words.join(' ')}\n`);
    return this.#reply();
  }

  /** Gives the reason if the library cannot do this. */
  async open(form, job) {
    provideNoise(this.#folder, job);
    if (job.module) return (await this.#ask('call', form, JSON.stringify(job))).missing;
    return (await this.#ask('open', form, job.work, job.dtype, job.out, job.view, shift, ...job.shape)).missing;
  }

  /** Milliseconds a call. */
  async time(form, calls) {
    return (await this.#ask('time', form, calls)).ms / calls;
  }

  async answer(form) {
    const path = join(this.#folder, 'answer');
    // Otherwise a failed write would pass off the last library's answer as this one's.
    rmSync(path, { force: true });
    const { dtype } = await this.#ask('answer', form);
    return readValues(path, dtype, statSync(path).size / arrayClasses[dtype].BYTES_PER_ELEMENT);
  }

  async device(form) {
    return (await this.#ask('device', form)).device;
  }

  async close() {
    await this.#ask('close', 'all');
  }

  async stop() {
    this.#child.kill();
    await this.#ended;
  }
}
