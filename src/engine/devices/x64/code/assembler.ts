/* Turns instructions on real registers into bytes. */
import { integerForms, vectorForms, type Form, type IntegerName, type VectorName } from './forms.js';

export const [rax, rcx, rdx, rbx, rsp, rbp, rsi, rdi, r8, r9, r10, r11, r12, r13, r14, r15] = Array(16).keys();

/** `base + index · scale + offset`. Without a base, the offset counts from the start of the code. */
export interface Memory {
  readonly base: number;
  readonly index: number;
  readonly scale: number;
  readonly offset: number;
}

export const none = -1;

export const at = (base: number, offset = 0, index = none, scale = 1): Memory => ({ base, index, scale, offset });

/** A register, an immediate or a place in memory, as the form says. */
export type Operand = number | Memory;

/** The condition codes of jumps. `above` compares without sign. */
export const conditionCodes = { '<': 12, '>=': 13, '<=': 14, '>': 15, '=': 4, '≠': 5, aboveOrEqual: 3 } as const;
export type Flags = keyof typeof conditionCodes;

export class Label {
  position = -1;
  /** The ends of the jumps to it that were written before it. */
  readonly waiting: number[] = [];
}

const vexPrefixes: Readonly<Record<number, number>> = { 0: 0, 0x66: 1, 0xf3: 2, 0xf2: 3 };

/** Nops of 1 to 8 bytes. */
const nops = [
  [0x90],
  [0x66, 0x90],
  [0x0f, 0x1f, 0],
  [0x0f, 0x1f, 0x40, 0],
  [0x0f, 0x1f, 0x44, 0, 0],
  [0x66, 0x0f, 0x1f, 0x44, 0, 0],
  [0x0f, 0x1f, 0x80, 0, 0, 0, 0],
  [0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
];

export class Assembler {
  readonly bytes: number[] = [];

  #word(value: number): void {
    this.bytes.push(value & 255, (value >> 8) & 255, (value >> 16) & 255, (value >> 24) & 255);
  }

  /** Overwrites the four bytes before `end`. */
  patch(end: number, value: number): void {
    for (let i = 0; i < 4; i++) this.bytes[end - 4 + i] = (value >> (8 * i)) & 255;
  }

  /** `high` holds the fourth bits of the register, the index and the base. */
  #opcode(form: Form, high: number, vvvv: number): void {
    const { bytes } = this;
    const { prefix, map, w } = form;
    if (form.isVex) {
      const last = ((~vvvv & 15) << 3) | (form.l << 2) | vexPrefixes[prefix];
      if (map === 1 && w === 0 && (high & 3) === 0) bytes.push(0xc5, ((~high & 4) << 5) | last);
      else bytes.push(0xc4, ((~high & 7) << 5) | map, (w << 7) | last);
    } else {
      if (prefix) bytes.push(prefix);
      // Without this prefix, byte registers 4 to 7 would be the high bytes of 0 to 3.
      if (w || high || form.operands[1] === 'r8') bytes.push(0x40 | (w << 3) | high);
      if (map) bytes.push(0x0f);
    }
    bytes.push(form.opcode);
  }

  #memory(reg: number, { base, index, scale, offset }: Memory, bytesAfter: number): void {
    const { bytes } = this;
    if (offset !== (offset | 0)) throw new RangeError(`an offset of ${offset} does not fit an instruction`);
    if (base === none) {
      bytes.push((reg << 3) | 5);
      return this.#word(offset - (bytes.length + 4 + bytesAfter));
    }
    const mode = offset === 0 && (base & 7) !== rbp ? 0 : offset >= -128 && offset < 128 ? 0x40 : 0x80;
    if (index === none && (base & 7) !== rsp) bytes.push(mode | (reg << 3) | (base & 7));
    else {
      const scaled = index === none ? rsp << 3 : ((31 - Math.clz32(scale)) << 6) | ((index & 7) << 3);
      bytes.push(mode | (reg << 3) | 4, scaled | (base & 7));
    }
    if (mode === 0x40) bytes.push(offset & 255);
    else if (mode === 0x80) this.#word(offset);
  }

  write(form: Form, operands: readonly Operand[]): this {
    if (form.rm < 0) return (this.#opcode(form, 0, 0), this);
    const reg = form.reg < 0 ? form.digit : +operands[form.reg];
    const rm = operands[form.rm];
    const highOfMemory = typeof rm === 'number' ? rm >> 3 : (rm.index >= 8 ? 2 : 0) | (rm.base >= 8 ? 1 : 0);
    this.#opcode(form, ((reg >> 3) << 2) | highOfMemory, form.vvvv < 0 ? 0 : +operands[form.vvvv]);
    if (typeof rm === 'number') this.bytes.push(0xc0 | ((reg & 7) << 3) | (rm & 7));
    else this.#memory(reg & 7, rm, form.is4 < 0 ? form.immediateBytes : 1);
    if (form.is4 >= 0) this.bytes.push(+operands[form.is4] << 4);
    else if (form.immediateBytes === 1) this.bytes.push(+operands[form.immediate] & 255);
    else if (form.immediateBytes === 4) this.#word(+operands[form.immediate]);
    return this;
  }

  op(name: IntegerName, ...operands: Operand[]): this {
    return this.write(integerForms.get(name), operands);
  }

  vector(name: VectorName, ...operands: Operand[]): this {
    return this.write(vectorForms.get(name), operands);
  }

  sfence(): this {
    this.bytes.push(0x0f, 0xae, 0xf8);
    return this;
  }

  xgetbv(): this {
    this.bytes.push(0x0f, 0x01, 0xd0);
    return this;
  }

  #distanceTo(label: Label): this {
    this.#word(label.position - (this.bytes.length + 4));
    if (label.position < 0) label.waiting.push(this.bytes.length);
    return this;
  }

  jump(label: Label, when?: Flags): this {
    if (when) this.bytes.push(0x0f, 0x80 | conditionCodes[when]);
    else this.bytes.push(0xe9);
    return this.#distanceTo(label);
  }

  call(label: Label): this {
    this.bytes.push(0xe8);
    return this.#distanceTo(label);
  }

  /** Puts `label` here. */
  mark(label = new Label()): Label {
    label.position = this.bytes.length;
    for (const end of label.waiting) this.patch(end, label.position - end);
    return label;
  }

  align(boundary: number): this {
    for (let gap = -this.bytes.length & (boundary - 1); gap > 0; gap -= 8)
      this.bytes.push(...nops[Math.min(gap, 8) - 1]);
    return this;
  }

  /** Writes a 64-bit number among the code, and gives its place. */
  data(value: number): Memory {
    const place = at(none, this.bytes.length);
    this.#word(value);
    this.#word(Math.floor(value / 2 ** 32));
    return place;
  }
}

/** Code that can be put at any page, and where in it a call begins. */
export interface Routine {
  readonly bytes: readonly number[];
  readonly entry: number;
}
