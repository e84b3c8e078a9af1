import { Buffer } from 'node:buffer';
import { availableParallelism } from 'node:os';
import type { Runtime } from '../devices/device.js';
import { openX64 } from '../devices/x64/device.js';

export const runtime: Runtime = {
  cores: availableParallelism(),
  environment(name) {
    try {
      return process.env[name];
    } catch {
      // Deno throws where it may not read the environment.
      return undefined;
    }
  },
  unclearedBuffer: (bytes) => Buffer.allocUnsafeSlow(bytes).buffer,
  openNative: openX64,
};
