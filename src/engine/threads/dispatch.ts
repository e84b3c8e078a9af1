import { platform } from '#platform';
import { runtime } from '#runtime';
import { ArenaPool } from '../devices/arena.js';
import { checkArrays } from '../devices/host/commands.js';
import type { Monitor } from '../executable.js';
import type { Bindings } from '../plan/job.js';
import { settings } from '../settings.js';
import type { PortableTarget, States, Task } from './parcel.js';
import { giveBack, workers, type Member } from './pool.js';
import { Shares } from './shares.js';
import type { Shipment } from './shipping.js';

/** Beyond this, the calling thread cannot copy fast enough to keep more busy. */
const mostByDefault = 8;
/** With two, a worker runs dry while this thread finishes a task of its own and packs the next. */
const mostParcels = 3;

/** One run of a list of tasks, on the calling thread (number 0) and, given a shipment, on the workers. */
export class Dispatch {
  readonly #tasks: readonly Task[];
  readonly #shipment: Shipment | undefined;
  readonly #bindings: Bindings;
  readonly #target: PortableTarget;
  readonly #members: readonly Member[];
  readonly #shares: Shares;
  /** Tasks that fell to a worker but cannot travel. */
  readonly #stranded: number[] = [];
  /** By thread: its latest task, and how often its scratch memory had then been used, by anyone. */
  readonly #latest: ({ index: number; uses: number } | undefined)[] = [];
  readonly #results: States[] = [];
  readonly #away = new Set<Promise<void>>();
  readonly #failures: unknown[] = [];
  #done = 0;
  #stopped = false;

  constructor(tasks: readonly Task[], shipment: Shipment | undefined, bindings: Bindings, target: PortableTarget) {
    this.#tasks = tasks;
    this.#shipment = shipment;
    this.#bindings = bindings;
    this.#target = target;
    this.#members = shipment ? workers((settings.threads ?? Math.min(runtime.cores, mostByDefault)) - 1) : [];
    this.#shares = new Shares(tasks.length, 1 + this.#members.length);
  }

  #take(thread: number): number | undefined {
    return this.#shares.take(thread, [0, ...this.#members.map(({ waiting }) => waiting.length)]);
  }

  /** A slab resumes only if the thread's buffers are as the slab before it left them. */
  #taskFor(thread: number, index: number, uses: number): Task {
    const latest = this.#latest[thread];
    return (latest?.index === index - 1 && latest.uses === uses && this.#tasks[index].resumed) || this.#tasks[index];
  }

  #finish(index: number, states: States): void {
    this.#results[index] = states;
    this.#done++;
  }

  #supply(member: Member, thread: number): void {
    const [shipment, bindings, away] = [this.#shipment, this.#bindings, this.#away];
    while (shipment && member.ready && member.waiting.length < mostParcels) {
      const index = this.#take(thread);
      if (index === undefined) return;
      const task = this.#taskFor(thread, index, member.sent);
      if (!shipment.carries(task)) {
        this.#stranded.push(index);
        continue;
      }
      const trip: Promise<void> = member
        .run(shipment.pack(task, bindings, this.#target))
        .then(({ buffer, states }) => {
          checkArrays(bindings);
          if (!this.#stopped) shipment.unpack(task, bindings, buffer);
          giveBack(buffer);
          this.#finish(index, states);
        })
        .catch((error) => void this.#failures.push(error))
        .then(() => void away.delete(trip));
      away.add(trip);
      this.#latest[thread] = { index, uses: member.sent };
    }
  }

  /** Gives the states of each task. */
  async run(runHere: (task: Task) => States, monitor: Monitor): Promise<States[]> {
    const [tasks, failures] = [this.#tasks, this.#failures];
    try {
      while (this.#done < tasks.length) {
        checkArrays(this.#bindings);
        this.#members.forEach((member, i) => this.#supply(member, i + 1));
        const index = this.#take(0) ?? this.#stranded.shift();
        if (index === undefined) await Promise.race(this.#away);
        else {
          this.#finish(index, runHere(this.#taskFor(0, index, ArenaPool.timesBorrowed)));
          this.#latest[0] = { index, uses: ArenaPool.timesBorrowed };
          await platform.pause();
        }
        if (failures.length > 0) throw failures[0];
        monitor(this.#done / tasks.length);
      }
    } finally {
      this.#stopped = true;
    }
    return this.#results;
  }
}
