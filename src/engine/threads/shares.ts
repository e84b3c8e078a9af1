/**
 * Deals out numbered tasks so that each thread gets long runs of consecutive ones. Thread 0 starts with them all, and
 * a thread that has none left takes the back of the longest share.
 */
export class Shares {
  readonly #shares: { next: number; end: number }[];

  constructor(tasks: number, threads: number) {
    this.#shares = Array.from({ length: threads }, (_, thread) => ({ next: 0, end: thread === 0 ? tasks : 0 }));
  }

  /** `backlog` is, by thread, the number of tasks that it has taken and not finished. */
  take(thread: number, backlog: readonly number[]): number | undefined {
    const own = this.#shares[thread];
    if (own.next < own.end) return own.next++;
    const loads = this.#shares.map(({ next, end }, other) => (next < end ? end - next + backlog[other] : 0));
    const most = Math.max(...loads);
    const longest = this.#shares[loads.indexOf(most)];
    // Thread 0 leaves no task behind, since a worker may never come back for its share.
    const fair = Math.max(Math.floor((most - backlog[thread]) / 2), thread === 0 ? 1 : 0);
    const count = Math.min(fair, longest.end - longest.next);
    if (count === 0) return undefined;
    own.end = longest.end;
    own.next = longest.end -= count;
    return own.next++;
  }
}
