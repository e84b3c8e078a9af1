import type { Platform } from './platform.js';

export const platform: Platform = {
  start(onReply, onDeath) {
    const worker = new Worker(new URL('./web-worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }) => onReply(data);
    worker.onerror = (event) => onDeath(event.message ?? 'it did not load');
    worker.onmessageerror = () => onDeath('a message was lost');
    return {
      send: (parcel) => worker.postMessage(parcel, [parcel.buffer]),
      setBusy: () => {},
      stop: () => worker.terminate(),
    };
  },
  // Unlike a timer, a message is not held back for milliseconds.
  pause: () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      port2.postMessage(null);
    }),
};
