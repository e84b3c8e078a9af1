import { BoundedCache } from '../../core/cache.js';
import type { Parcel, Reply } from './parcel.js';
import { runParcel, TaskRunner } from './task.js';

/** What a worker does with each message. It answers them in order. */
export function serve(send: (reply: Reply, transfer: ArrayBuffer[]) => void): (parcel: Parcel) => void {
  const runners = new BoundedCache<number, TaskRunner>(64);
  send('ready', []);
  return (parcel) => {
    try {
      const { key, placed } = parcel;
      const runner = runners.get(key) ?? (placed && runners.set(key, new TaskRunner(placed), 1));
      if (!runner) throw new Error('a parcel came without its schedule');
      send({ buffer: parcel.buffer, states: runParcel(parcel, runner) }, [parcel.buffer]);
    } catch (error) {
      send({ failure: String(error) }, []);
    }
  };
}
