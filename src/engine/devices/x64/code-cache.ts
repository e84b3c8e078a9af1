import type { Routine } from './code/assembler.js';
import type { Pages, System } from './system.js';

export const codeBudget = { bytes: 2 ** 24 };

/**
 * The routines in executable memory. Once they outgrow their budget all are given back, and those still in use are
 * compiled again: that needs no record of who holds an address.
 */
export class CodeCache {
  /** An address is good for as long as this stays the same. */
  generation = 0;
  bytes = 0;
  readonly #system: System;
  readonly #addresses = new Map<string, number>();
  #pages: Pages[] = [];

  constructor(system: System) {
    this.#system = system;
  }

  /** 0 if the routine cannot be made, or the system refuses memory for it. */
  addressOf<Source>(key: string, source: Source, compile: (source: Source) => Routine | undefined): number {
    const known = this.#addresses.get(key);
    if (known !== undefined) return known;
    const routine = compile(source);
    const pages = routine && this.#system.install(routine);
    const address = pages ? pages.address + routine.entry : 0;
    if (pages) this.#pages.push(pages);
    this.bytes += (pages?.bytes ?? 0) + key.length;
    this.#addresses.set(key, address);
    return address;
  }

  /** Call this only while no routine runs, and before asking for the addresses of a job. */
  trim(): void {
    if (this.bytes <= codeBudget.bytes) return;
    for (const pages of this.#pages) this.#system.unmap(pages);
    this.#addresses.clear();
    this.#pages = [];
    this.bytes = 0;
    this.generation++;
  }
}
