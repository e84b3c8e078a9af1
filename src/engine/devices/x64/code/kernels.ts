/* The routines that the driver calls. Each reads the words of `commands/kernel.ts`, and gives 0 unless it gave up. */
import { scalarInfo, type ScalarType } from '../../../../core/scalar.js';
import { callsHost } from '../../../../graph/expand.js';
import { words, type Loop } from '../../../commands/kernel.js';
import { writeLoop } from '../../vector/loops.js';
import { laneBitsFor } from '../../vector/unrolling.js';
import {
  Assembler,
  at,
  Label,
  r10,
  r11,
  r12,
  r8,
  r9,
  rax,
  rbp,
  rbx,
  rcx,
  rdi,
  rdx,
  rsi,
  type Memory,
  type Routine,
} from './assembler.js';
import { X64Machine, x64Traits } from './machine.js';

export function loopRoutine(loop: Loop): Routine | undefined {
  const { program, fold } = loop.kernel;
  const programs = fold ? [program, fold.lift, fold.merge] : [program];
  const machine = new X64Machine(laneBitsFor(loop.kernel, x64Traits), programs.some(callsHost));
  writeLoop(loop, machine);
  return machine.finish();
}

const loads = { 1: 'movzx.8', 2: 'movzx.16', 4: 'mov.32', 8: 'mov' } as const;
const stores = { 1: 'mov.store8', 2: 'mov.store16', 4: 'mov.store32', 8: 'mov.store' } as const;

const word = (position: number): Memory => at(rdi, 8 * position);
const [start, rowStep, step] = [0, 2, 3].map((field) => (stream: number) => word(words.stream(stream) + field));

function copyElement(assembler: Assembler, type: ScalarType, from: number, to: number): void {
  const { bytes } = scalarInfo[type];
  assembler.op(loads[bytes], rax, at(from)).op(stores[bytes], at(to), rax);
}

export interface GatherLoop {
  readonly type: ScalarType;
  readonly indices: readonly ScalarType[];
  /** Each row has one set of indices, and is contiguous on both sides. */
  readonly inWholeRows: boolean;
  /** It looks up a contiguous table by one contiguous `i32` index, into contiguous results. */
  readonly isLookup: boolean;
}

const gathering = { source: r8, target: r9, x: r10, firstIndex: r11, element: rbx };

/** Four elements at a time, for as long as more follow and no index is negative or out of range. Then it goes to `rest`. */
function lookUp(assembler: Assembler, type: ScalarType, rest: Label): void {
  const { bytes } = scalarInfo[type];
  const { source, target, x, firstIndex } = gathering;
  const [extent, last, places] = [rcx, rdx, [rax, rbx, rbp, r12]];
  assembler.op('mov', extent, start(3)).op('mov', last, word(words.count)).op('add.constant', last, -places.length);
  assembler.op('cmp', x, last).jump(rest, '>=').align(16);
  const next = assembler.mark();
  places.forEach((place, k) =>
    assembler
      .op('movsxd', place, at(firstIndex, 4 * k))
      .op('cmp', place, extent)
      .jump(rest, 'aboveOrEqual'),
  );
  places.forEach((place, k) =>
    assembler.op(loads[bytes], place, at(source, 0, place, bytes)).op(stores[bytes], at(target, k * bytes), place),
  );
  assembler.op('add.constant', firstIndex, 4 * places.length).op('add.constant', target, bytes * places.length);
  assembler.op('add.constant', x, places.length).op('cmp', x, last).jump(next, '<');
}

/**
 * Streams are the source, the target and the indices. After them comes one for each index that holds no elements: its
 * address is the extent of that axis, and its step the stride. An index out of range makes the routine give up.
 */
export function gatherRoutine({ type, indices, inWholeRows, isLookup }: GatherLoop): Routine {
  const assembler = new Assembler();
  const [refuse, next] = [new Label(), new Label()];
  const { source, target, x, firstIndex, element } = gathering;
  const row = assembler.mark();
  assembler.op('mov', source, start(0)).op('mov', target, start(1)).op('mov', firstIndex, start(2));
  assembler.op('mov.constant', x, 0);
  if (isLookup) lookUp(assembler, type, next);
  assembler.align(16).mark(next);
  assembler.op('mov', element, source);
  indices.forEach((indexType, k) => {
    const axis = 2 + indices.length + k;
    if (k > 0)
      assembler
        .op('mov', rax, x)
        .op('imul', rax, step(2 + k))
        .op('add', rax, start(2 + k));
    const place = at(k > 0 ? rax : firstIndex);
    if (indexType === 'i32') assembler.op('movsxd', rax, place);
    else assembler.vector('vcvttsd2si', rax, place);
    // Negative indices count from the end.
    assembler.op('mov', rcx, rax).op('add', rcx, start(axis)).op('cmp.constant', rax, 0).op('cmovs', rax, rcx);
    assembler.op('cmp', rax, start(axis)).jump(refuse, 'aboveOrEqual');
    assembler.op('imul', rax, step(axis)).op('add', element, rax);
  });
  if (inWholeRows) {
    assembler.op('mov', r12, rdi).op('imul.constant', rcx, word(words.count), scalarInfo[type].bytes);
    assembler.op('mov', rsi, element).op('mov', rdi, target).op('rep movsb').op('mov', rdi, r12);
  } else {
    copyElement(assembler, type, element, target);
    assembler.op('add', source, step(0)).op('add', target, step(1)).op('add', firstIndex, step(2));
    assembler.op('add.constant', x, 1).op('cmp', x, word(words.count)).jump(next, '<');
  }
  for (let stream = 0; stream < 2 + indices.length; stream++)
    assembler.op('mov', rax, rowStep(stream)).op('add.store', start(stream), rax);
  assembler.op('add.constant', word(words.rows), -1).jump(row, '≠');
  assembler.op('mov.constant', rax, 0).op('ret');
  assembler.mark(refuse);
  assembler.op('mov.constant', rax, 1).op('ret');
  return { bytes: assembler.bytes, entry: 0 };
}

/**
 * Streams are the values, the mask and the target, for one row. Every value is written and the target moves on only if
 * it is selected, so that there is no branch to miss. The word `rows` gets the number that were.
 */
export function compactRoutine(type: ScalarType): Routine {
  const assembler = new Assembler();
  const [values, mask, target, left, selected, spacing] = [r8, r9, r10, r11, rbx, rbp];
  assembler.op('mov', values, start(0)).op('mov', mask, start(1)).op('mov', target, start(2));
  assembler.op('mov', spacing, step(2)).op('mov', left, word(words.count)).op('mov.constant', selected, 0).align(16);
  const next = assembler.mark();
  copyElement(assembler, type, values, target);
  assembler.op('movzx.8', rdx, at(mask)).op('add', selected, rdx).op('imul', rdx, spacing).op('add', target, rdx);
  assembler.op('add', values, step(0)).op('add', mask, step(1)).op('add.constant', left, -1).jump(next, '≠');
  assembler.op('mov.store', word(words.rows), selected).op('mov.constant', rax, 0).op('ret');
  return { bytes: assembler.bytes, entry: 0 };
}
