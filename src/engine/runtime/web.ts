import type { Runtime } from '../devices/device.js';

export const runtime: Runtime = {
  get cores() {
    return typeof Worker === 'function' ? (globalThis.navigator?.hardwareConcurrency ?? 1) : 1;
  },
  environment: () => undefined,
  unclearedBuffer: undefined,
  openNative: () => 'native code needs Node',
};
