import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { range } from '../../src/core/view.js';
import { Assembler, at, Label, none, rsp } from '../../src/engine/devices/x64/code/assembler.js';
import { integerForms, vectorForms } from '../../src/engine/devices/x64/code/forms.js';
import { describeNeeding } from '../support/requirement.js';

const legacy = ['ax', 'cx', 'dx', 'bx', 'sp', 'bp', 'si', 'di'];
const registerNames = {
  x: (n) => `xmm${n}`,
  y: (n) => `ymm${n}`,
  r64: (n) => `r${legacy[n] ?? n}`,
  r32: (n) => (n < 8 ? `e${legacy[n]}` : `r${n}d`),
  r16: (n) => legacy[n] ?? `r${n}w`,
  r8: (n) => (n < 8 ? `${legacy[n].replace('x', '')}l` : `r${n}b`),
};
const sizes = { m8: 'byte', m16: 'word', m32: 'dword', m64: 'qword', m128: 'xmmword', m256: 'ymmword' };
const immediates = { imm8: [0, 3, 0x4e, 255], imm32: [0x12345, -0x12345, 2 ** 31 - 1, -(2 ** 31), 5, -1] };

const offsets = [0, 1, -1, 127, 128, -128, -129, 2 ** 31 - 1, -(2 ** 31)];
const places = [
  ...range(16).flatMap((base) => offsets.map((offset) => at(base, offset))),
  ...range(16).flatMap((base) =>
    range(16)
      .filter((index) => index !== rsp)
      .map((index) => at(base, offsets[(base + index) % 9], index, 2 ** ((base + index) % 4))),
  ),
  at(none, 0),
  at(none, 4096),
];

function memoryText(kind, { base, index, scale, offset }) {
  const from = base === none ? 'rip+start' : registerNames.r64(base);
  const scaled = index === none ? '' : `+${registerNames.r64(index)}*${scale}`;
  return `${kind in sizes ? `${sizes[kind]} ptr ` : ''}[${from}${scaled}+(${offset})]`;
}

/** Each of the 16 registers in each operand, and each place in memory. A case is its operands and their text. */
function casesOf({ operands }) {
  const kinds = operands.map((operand) => operand.split('/'));
  const inMemory = (choices) => choices.find((kind) => kind.startsWith('m'));
  const operandsFor = (turn, place) =>
    kinds.map((choices, i) => {
      const [kind] = choices;
      if (place && inMemory(choices)) return [place, memoryText(inMemory(choices), place)];
      if (kind in immediates) return Array(2).fill(immediates[kind][turn % immediates[kind].length]);
      const register = (turn + i * (1 + (turn >> 4))) % 16;
      return [register, registerNames[kind](register)];
    });
  const onRegisters = kinds.some(([kind]) => kind.startsWith('m')) ? [] : range(256).map((turn) => operandsFor(turn));
  return [...onRegisters, ...(kinds.some(inMemory) ? places.map((place, turn) => operandsFor(turn, place)) : [])];
}

/** Both sides are read back by objdump, since an instruction can have several encodings. */
function expectSameInstructions(assembler, lines) {
  const folder = mkdtempSync(join(tmpdir(), 'ndfuse-binutils-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const tool = (name, ...args) => execFileSync(name, args, { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 });
  const read = (file) =>
    tool('objdump', '-D', '-b', 'binary', '-m', 'i386:x86-64', '-M', 'intel', '--no-show-raw-insn', file)
      .match(/(?<=^ *[\da-f]+:\t).*/gm)
      // The distance from rip depends on the lengths so far; the address after it does not.
      .map((line) =>
        line
          .replace(/rip\+\w+/, 'rip')
          .replace(/^rex /, '')
          .replace(/\s+/g, ' '),
      );
  writeFileSync(join(folder, 'ours.bin'), Uint8Array.from(assembler.bytes));
  writeFileSync(join(folder, 'theirs.s'), `.intel_syntax noprefix\nstart:\n${lines.join('\n')}\n`);
  tool('as', '--64', '-o', 'theirs.o', 'theirs.s');
  tool('objcopy', '-O', 'binary', '-j', '.text', 'theirs.o', 'theirs.bin');
  const [ours, theirs] = [read('ours.bin'), read('theirs.bin')];
  expect(ours.flatMap((line, i) => (line === theirs[i] ? [] : [[line, theirs[i]]])).slice(0, 5)).toEqual([]);
  expect(ours.length).toBe(lines.filter((line) => !line.endsWith(':')).length);
}

const hasBinutils = spawnSync('objdump', ['--info'], { encoding: 'utf8' }).stdout?.includes('elf64-x86-64') === true;

describeNeeding('binutils for x86-64', hasBinutils, 'the assembler agrees with binutils', () => {
  test.each([
    ['vector', vectorForms],
    ['integer', integerForms],
  ])('on every %s form, with all registers and ways of addressing', (_, forms) => {
    const [assembler, lines] = [new Assembler(), []];
    for (const form of forms.names.map(forms.get)) {
      for (const operands of casesOf(form)) {
        assembler.write(
          form,
          operands.map(([value]) => value),
        );
        lines.push(`${form.mnemonic} ${operands.map(([, text]) => text).join(', ')}`);
      }
    }
    expectSameInstructions(assembler, lines);
  });

  test('on jumps and calls in both directions', () => {
    const mnemonics = { '<': 'jl', '>=': 'jge', '<=': 'jle', '>': 'jg', '=': 'je', '≠': 'jne', aboveOrEqual: 'jae' };
    const [assembler, lines] = [new Assembler(), []];
    const labels = { start: assembler.mark(), end: new Label() };
    for (const [name, label] of Object.entries(labels)) {
      for (const [when, mnemonic] of Object.entries(mnemonics)) {
        assembler.jump(label, when);
        lines.push(`{disp32} ${mnemonic} ${name}`);
      }
      assembler.jump(label).call(label).xgetbv().sfence();
      lines.push(`{disp32} jmp ${name}`, `call ${name}`, 'xgetbv', 'sfence');
    }
    assembler.mark(labels.end);
    expectSameInstructions(assembler, [...lines, 'end:']);
  });
});
