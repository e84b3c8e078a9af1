import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { libraries } from './libraries.js';
import { Peer } from './peer.js';

/** The long-lived processes of one run, started when first needed, and the folder that they share. */
export class Pool {
  folder = mkdtempSync(join(tmpdir(), 'ndfuse-bench-'));
  /** By library: its version, or 'missing'. */
  versions = {};
  #running = new Map();

  #baseline;

  /** `baseline` is the folder of another build of ndfuse. */
  constructor(baseline) {
    this.#baseline = baseline;
    process.on('exit', () => rmSync(this.folder, { recursive: true, force: true }));
  }

  /** A new process, which the caller stops. */
  start(name) {
    return Peer.start(name, this.folder, name === 'baseline' ? this.#baseline : undefined);
  }

  /** Undefined if a peer is not installed. One that has run before, or needs no installing, must start. */
  async get(name) {
    if (!this.#running.has(name) && this.versions[name] !== 'missing') {
      try {
        this.#running.set(name, await this.start(name));
      } catch (error) {
        if (libraries[name].isOurs || name === 'loop' || name in this.versions || !notInstalled(error)) throw error;
      }
      this.versions[name] = this.#running.get(name)?.version ?? 'missing';
    }
    return this.#running.get(name);
  }

  /** Runs `use` on a new process that has done nothing else. */
  async withFresh(name, use) {
    const peer = await this.start(name);
    try {
      return await use(peer);
    } finally {
      await peer.stop();
    }
  }

  async stop() {
    await Promise.all([...this.#running.values()].map((peer) => peer.stop()));
    this.#running.clear();
  }
}

const notInstalled = ({ message }) => /spawn .* ENOENT|Cannot find package|ModuleNotFoundError/.test(message);
