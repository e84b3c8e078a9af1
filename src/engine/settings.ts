import type { Backend } from './arena.js';
import { canRunWasm } from './wasm/compile.js';

export const settings: { backend: Backend; threads: number | undefined } = { backend: 'wasm', threads: undefined };

/** The back end that runs: the interpreter also where WebAssembly is asked for but forbidden. */
export const activeBackend = (): Backend => (settings.backend === 'wasm' && canRunWasm() ? 'wasm' : 'interpreter');
