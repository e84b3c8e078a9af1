import type { Parcel, Reply } from './parcel.js';

export interface Thread {
  send(parcel: Parcel): void;
  /** Only a thread that is at work may keep the process alive. */
  setBusy(busy: boolean): void;
  stop(): void;
}

/** What the pool needs from Node or from a browser. `#platform` picks one. */
export interface Platform {
  start(onReply: (reply: Reply) => void, onDeath: (reason: string) => void): Thread;
  /** Lets timers and messages through. */
  pause(): Promise<void>;
}
