import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { Platform } from './platform.js';

export const platform: Platform = {
  start(onReply, onDeath) {
    // Flags such as --eval or --inspect are meant for the main thread alone.
    const worker = new Worker(new URL('./node-worker.js', import.meta.url), { execArgv: [] });
    worker.on('message', onReply);
    worker.on('error', (error) => onDeath(String(error)));
    worker.on('exit', (code) => onDeath(`it exited with code ${code}`));
    worker.unref();
    return {
      send: (parcel) => worker.postMessage(parcel, [parcel.buffer]),
      setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
      stop: () => void worker.terminate(),
    };
  },
  pause: () => setImmediate(),
};
