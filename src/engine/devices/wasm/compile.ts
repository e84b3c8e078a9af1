import type { HostFunction } from '../../../graph/program.js';
import { words, type Loop } from '../../commands/kernel.js';
import { writeLoop } from '../vector/loops.js';
import { laneBitsFor } from '../vector/unrolling.js';
import { Assembler } from './assembler.js';
import { WasmMachine, wasmTraits } from './machine.js';

export interface CompiledLoop {
  readonly module: WebAssembly.Module;
  readonly hosts: readonly HostFunction[];
}

export function compileLoop(loop: Loop, sharedMemory: boolean): CompiledLoop {
  const machine = new WasmMachine(laneBitsFor(loop.kernel, wasmTraits), 4 * words.stream(loop.steps.length));
  writeLoop(loop, machine);
  const { code, hosts } = machine;
  return { module: new WebAssembly.Module(code.finish(hosts.length, sharedMemory)), hosts };
}

export function instantiate({ module, hosts }: CompiledLoop, memory: WebAssembly.Memory): () => void {
  const imports: WebAssembly.ModuleImports = { m: memory };
  hosts.forEach(({ call }, i) => (imports[i] = call));
  // Every module that the assembler writes exports this one function.
  return new WebAssembly.Instance(module, { e: imports }).exports.run as () => void;
}

let available: boolean | undefined;

/** False where there is no WebAssembly SIMD, or a content security policy forbids compiling it. */
export function canRunWasm(): boolean {
  if (available === undefined) {
    try {
      const probe = new Assembler();
      probe.withBytes('v128.const', new Uint8Array(16)).keep();
      new WebAssembly.Module(probe.finish(0, false));
      available = true;
    } catch {
      available = false;
    }
  }
  return available;
}
