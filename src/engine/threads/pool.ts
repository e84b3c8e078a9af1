import { platform } from '#platform';
import { WorkerError } from '../../core/errors.js';
import type { Thread } from './platform.js';
import type { Parcel, Reply, States } from './parcel.js';

export interface Answer {
  readonly buffer: ArrayBuffer;
  readonly states: States;
}

export class Member {
  ready = false;
  /** How many parcels it has been given. */
  sent = 0;
  #latestKey: number | undefined;
  /** In the order sent, which is the order answered. */
  readonly waiting: { resolve: (answer: Answer) => void; reject: (error: Error) => void }[] = [];
  readonly thread: Thread = platform.start(
    (reply) => this.#receive(reply),
    (reason) => this.#die(reason),
  );

  #receive(reply: Reply): void {
    if (reply === 'ready') return void (this.ready = true);
    const waiter = this.waiting.shift();
    this.thread.setBusy(this.waiting.length > 0);
    if ('failure' in reply) waiter?.reject(new WorkerError(`a worker thread failed: ${reply.failure}`));
    else waiter?.resolve(reply);
  }

  #die(reason: string): void {
    if (!pool.members.includes(this)) return;
    pool.members = pool.members.filter((member) => member !== this);
    // One that never came up, under a strict policy or in a bundle without its script, will not do so next time.
    pool.unavailable ||= !this.ready;
    this.ready = false;
    this.thread.stop();
    for (const { reject } of this.waiting.splice(0)) reject(new WorkerError(`a worker thread died: ${reason}`));
  }

  run(parcel: Parcel): Promise<Answer> {
    return new Promise((resolve, reject) => {
      this.thread.send(parcel.key === this.#latestKey ? { ...parcel, placed: undefined } : parcel);
      this.#latestKey = parcel.key;
      this.sent++;
      this.waiting.push({ resolve, reject });
      this.thread.setBusy(true);
    });
  }
}

export const pool = { members: [] as Member[], unavailable: false, spare: [] as WeakRef<ArrayBuffer>[] };

/** Starts what is missing. They take work once they are ready; until then the calling thread does it. */
export function workers(count: number): Member[] {
  try {
    while (pool.members.length < count && !pool.unavailable) pool.members.push(new Member());
  } catch {
    pool.unavailable = true;
  }
  return pool.members.slice(0, count);
}

/** Buffers are used again, since fresh pages cost more than the copy. The collector may take idle ones. */
export function takeBuffer(bytes: number): ArrayBuffer {
  for (let spare = pool.spare.pop(); spare; spare = pool.spare.pop()) {
    const buffer = spare.deref();
    if (buffer && buffer.byteLength >= bytes) return buffer;
  }
  return new ArrayBuffer(bytes);
}

export const giveBack = (buffer: ArrayBuffer): void => void pool.spare.push(new WeakRef(buffer));
