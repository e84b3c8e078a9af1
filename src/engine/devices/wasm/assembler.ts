import { opcodeOf } from './opcodes.js';

export type Bytes = ReturnType<typeof Uint8Array.from>;

const valueTypes = { i32: 0x7f, f64: 0x7c, v128: 0x7b, none: 0x40 } as const;

const [localGet, localSet] = [0x20, 0x21];

function unsigned(value: number, out: number[] = []): number[] {
  for (; value > 127; value >>>= 7) out.push((value & 127) | 128);
  out.push(value);
  return out;
}

const text = (name: string): number[] => [name.length, ...Array.from(name, (letter) => letter.charCodeAt(0))];
const list = (items: readonly number[][]): number[] => unsigned(items.length).concat(...items);
const section = (id: number, content: number[]): number[] => [id].concat(unsigned(content.length), content);

/** Writes a module with one function, `run`, that takes nothing and works on the imported memory. */
export class Assembler {
  readonly #code: number[] = [];
  /** The type of each local. */
  readonly #locals: number[] = [];
  readonly #vectors: number[] = [];
  #vectorsInUse = 0;

  newInteger(): number {
    return this.#locals.push(valueTypes.i32) - 1;
  }

  newVector(): number {
    return (this.#vectors[this.#vectorsInUse++] ??= this.#locals.push(valueTypes.v128) - 1);
  }

  /** Runs `body`, and then takes back the vector locals that it made. */
  scoped(body: () => void): void {
    const before = this.#vectorsInUse;
    body();
    this.#vectorsInUse = before;
  }

  // Kernels are written before V8 has optimised this code, so the busiest methods avoid iterators and rest arguments.
  op(name: string, immediate?: number): this {
    const opcode = opcodeOf(name);
    for (let i = 0; i < opcode.length; i++) this.#code.push(opcode[i]);
    if (immediate !== undefined) unsigned(immediate, this.#code);
    return this;
  }

  get(local: number): this {
    this.#code.push(localGet);
    unsigned(local, this.#code);
    return this;
  }

  set(local: number): this {
    this.#code.push(localSet);
    unsigned(local, this.#code);
    return this;
  }

  /** Moves the vector on top of the stack to a new local. */
  keep(): number {
    const local = this.newVector();
    this.set(local);
    return local;
  }

  integer(value: number): this {
    this.op('i32.const');
    for (; value < -64 || value > 63; value >>= 7) this.#code.push((value & 127) | 128);
    this.#code.push(value & 127);
    return this;
  }

  /** An instruction with sixteen bytes as its immediate. */
  withBytes(name: 'v128.const' | 'i8x16.shuffle', bytes: ArrayLike<number>): this {
    this.op(name);
    for (let i = 0; i < 16; i++) this.#code.push(bytes[i]);
    return this;
  }

  /** A load or store, with no promise of alignment. */
  memory(name: string, offset: number, lane?: number): this {
    unsigned(offset, this.op(name, 0).#code);
    if (lane !== undefined) this.#code.push(lane);
    return this;
  }

  /** Runs `body` if the integer on the stack is not 0. */
  when(body: () => void): void {
    this.op('if', valueTypes.none);
    body();
    this.op('end');
  }

  /** `while (condition) body`, tested at the bottom, which lets V8 hoist invariants out of it. */
  repeat(condition: () => void, body: () => void): void {
    condition();
    this.when(() => {
      this.op('loop', valueTypes.none);
      this.scoped(body);
      condition();
      this.op('br_if', 0).op('end');
    });
  }

  /** Leaves the `repeat` whose body this is directly in, if the integer on the stack is not 0. */
  breakIf(): void {
    this.op('br_if', 1);
  }

  /** Imports are `e.m`, the memory, and `e.0`, `e.1`, …, functions from two doubles to one. */
  finish(importedFunctions: number, sharedMemory: boolean): Bytes {
    const { f64 } = valueTypes;
    const memory = [...text('e'), ...text('m'), 2, ...(sharedMemory ? [3, 0, ...unsigned(65536)] : [0, 0])];
    const functions = Array.from({ length: importedFunctions }, (_, i) => [...text('e'), ...text(`${i}`), 0, 1]);
    const locals = unsigned(this.#locals.length).concat(this.#locals.flatMap((type) => [1, type]));
    const body = locals.concat(this.#code, opcodeOf('end'));
    return new Uint8Array(
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
        section(
          1,
          list([
            [0x60, 0, 0],
            [0x60, 2, f64, f64, 1, f64],
          ]),
        ),
        section(2, list([memory, ...functions])),
        section(3, list([[0]])),
        section(7, list([[...text('run'), 0, ...unsigned(importedFunctions)]])),
        section(10, list([unsigned(body.length).concat(body)])),
      ),
    );
  }
}
