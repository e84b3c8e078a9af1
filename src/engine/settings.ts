/* Which device runs, and on how many threads. */
import { runtime } from '#runtime';
import { limits } from '../core/limits.js';
import type { Device, NativeDevice } from './devices/device.js';
import { interpreter } from './devices/interpreter/device.js';
import { canRunWasm } from './devices/wasm/compile.js';
import { wasm } from './devices/wasm/device.js';

export interface Settings {
  backend: 'wasm' | 'interpreter';
  native: boolean;
  threads: number | undefined;
}

function threadsFromEnvironment(): number | undefined {
  const count = Number(runtime.environment('NDFUSE_THREADS'));
  return Number.isInteger(count) && count >= 1 ? Math.min(count, limits.threads) : undefined;
}

export const settings: Settings = {
  backend: 'wasm',
  native: runtime.environment('NDFUSE_NATIVE') !== '0',
  threads: threadsFromEnvironment(),
};

let opened: NativeDevice | string | undefined;

/** The native device, or why it does not run. It is loaded on first need. */
export function nativeDevice(): NativeDevice | string {
  if (settings.backend === 'interpreter') return 'the interpreter was asked for';
  return settings.native ? (opened ??= runtime.openNative()) : 'it is turned off';
}

/** The device for what native code cannot do: the interpreter also where WebAssembly is asked for but forbidden. */
export const portableDevice = (): Device => (settings.backend === 'wasm' && canRunWasm() ? wasm : interpreter);

export function activeDevice(): Device {
  const native = nativeDevice();
  return typeof native === 'string' ? portableDevice() : native;
}

let sharingCores = 0;

/** Runs work that is already spread over the cores, such as a block, without starting threads of its own. */
export async function onOneThread<T>(work: () => Promise<T>): Promise<T> {
  sharingCores++;
  try {
    return await work();
  } finally {
    sharingCores--;
  }
}

/** For a run that returns when it is done. Only threads that share the arrays can help with that. */
export const threadsOn = (device: Device): number =>
  device.addressesArrays && sharingCores === 0 ? (settings.threads ?? Math.min(runtime.cores, limits.threads)) : 1;
