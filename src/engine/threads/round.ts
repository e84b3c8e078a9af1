import { platform } from '#platform';
import { loans, type Backend } from '../arena.js';
import type { Monitor } from '../executable.js';
import type { Bindings } from '../job.js';
import { settings } from '../settings.js';
import { giveBack, workers, type Member } from './pool.js';
import { Shares } from './shares.js';
import type { Shipment } from './shipping.js';
import type { States, Task } from './task.js';

/** Beyond this, the calling thread cannot copy fast enough to keep more busy. */
const mostByDefault = 8;
/** With two, a worker runs dry while this thread finishes a task of its own and packs the next. */
const mostParcels = 3;

/** One run of a list of tasks, on the calling thread (number 0) and, given a shipment, on the workers. */
export class Round {
  readonly #members: readonly Member[];
  readonly #shares: Shares;
  /** Tasks that fell to a worker but cannot travel. */
  readonly #stranded: number[] = [];
  /** By thread: its latest task, and how often its scratch memory had then been used, by anyone. */
  readonly #latest: ({ index: number; uses: number } | undefined)[] = [];
  readonly #results: States[] = [];
  private readonly away = new Set<Promise<void>>();
  private readonly failures: unknown[] = [];
  #done = 0;
  #stopped = false;

  constructor(
    private readonly tasks: readonly Task[],
    private readonly shipment: Shipment | undefined,
    private readonly bindings: Bindings,
    private readonly backend: Backend,
  ) {
    this.#members = shipment ? workers((settings.threads ?? Math.min(platform.cores, mostByDefault)) - 1) : [];
    this.#shares = new Shares(tasks.length, 1 + this.#members.length);
  }

  #take(thread: number): number | undefined {
    return this.#shares.take(thread, [0, ...this.#members.map(({ waiting }) => waiting.length)]);
  }

  /** A slab resumes only if the thread's buffers are as the slab before it left them. */
  #taskFor(thread: number, index: number, uses: number): Task {
    const latest = this.#latest[thread];
    return (latest?.index === index - 1 && latest.uses === uses && this.tasks[index].resumed) || this.tasks[index];
  }

  #finish(index: number, states: States): void {
    this.#results[index] = states;
    this.#done++;
  }

  #supply(member: Member, thread: number): void {
    const { shipment, bindings, away } = this;
    while (shipment && member.ready && member.waiting.length < mostParcels) {
      const index = this.#take(thread);
      if (index === undefined) return;
      const task = this.#taskFor(thread, index, member.sent);
      if (!shipment.carries(task)) {
        this.#stranded.push(index);
        continue;
      }
      const trip: Promise<void> = member
        .run(shipment.pack(task, bindings, this.backend))
        .then(({ buffer, states }) => {
          if (!this.#stopped) shipment.unpack(task, bindings, buffer);
          giveBack(buffer);
          this.#finish(index, states);
        })
        .catch((error) => void this.failures.push(error))
        .then(() => void away.delete(trip));
      away.add(trip);
      this.#latest[thread] = { index, uses: member.sent };
    }
  }

  /** Gives the states of each task. */
  async run(runHere: (task: Task) => States, monitor: Monitor): Promise<States[]> {
    const { tasks, failures } = this;
    try {
      while (this.#done < tasks.length) {
        this.#members.forEach((member, i) => this.#supply(member, i + 1));
        const index = this.#take(0) ?? this.#stranded.shift();
        if (index === undefined) await Promise.race(this.away);
        else {
          this.#finish(index, runHere(this.#taskFor(0, index, loans.count)));
          this.#latest[0] = { index, uses: loans.count };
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
