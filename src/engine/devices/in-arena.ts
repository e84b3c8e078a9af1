/* Runs commands from JavaScript, for the devices whose kernels see one memory and take 32-bit addresses in it. */
import { scalarInfo } from '../../core/scalar.js';
import {
  noArray,
  stateRow,
  type Batch,
  type Command,
  type CopyCommand,
  type Launch,
  type Script,
} from '../commands/commands.js';
import { words, type Loop } from '../commands/kernel.js';
import { Arena } from './arena.js';
import type { LoadedBatch, Run } from './device.js';
import { runHostCommand } from './host/commands.js';
import { copyFor } from './host/copy.js';
import { gather } from './host/gather.js';

type Step = (run: Run, shifts: readonly number[]) => void;

/** An arena that kernels run on. */
export abstract class KernelArena extends Arena {
  /** Scripts, with all that depends on the arena alone looked up. */
  readonly bound = new WeakMap<Script, readonly Step[]>();

  /** The loop as a function that reads its arguments from the start of this memory. */
  abstract instanceOf(loop: Loop): () => void;
}

function bindLaunch({ nest, buffers, offsets, scalars }: Launch, ports: readonly number[], arena: KernelArena): Step {
  const [memory, kernel] = [arena.words, arena.instanceOf(nest.loop)];
  const given = [nest.planes, nest.rows, nest.count, scalars];
  offsets.forEach((offset, s) => given.push(offset, nest.steps[3 * s], nest.steps[3 * s + 1], nest.steps[3 * s + 2]));
  const template = given.map((word) => word | 0);
  const moving = [...buffers.keys()].filter((s) => buffers[s] >= stateRow);
  return ({ bindings }, shifts) => {
    for (let i = 0; i < template.length; i++) memory[i] = template[i];
    for (let i = 0; i < moving.length; i++) {
      const s = moving[i];
      const array = ports[buffers[s]];
      let address = offsets[s] + (shifts[buffers[s]] ?? 0);
      if (array !== noArray) {
        const { data, offset } = bindings.arrays[array];
        address += data.byteOffset + offset * data.BYTES_PER_ELEMENT;
      }
      memory[words.stream(s)] = address;
    }
    kernel();
  };
}

function bindCopy(
  { direction, type, layout, buffer, offset, scratch }: CopyCommand,
  array: number,
  arena: Arena,
): Step {
  const { bytes } = scalarInfo[type];
  const [copy, cells, at] = [copyFor(layout, direction), arena.cells[type], scratch / bytes];
  const length = copy.blockLength;
  const block = length > 0 ? cells.subarray(at, at + length) : undefined;
  return ({ bindings }, shifts) => {
    const { data, offset: start } = bindings.arrays[array];
    const position = start + (offset + (shifts[buffer] ?? 0)) / bytes;
    if (direction === 'out') {
      if (block) data.set(block, position);
      else copy.apply(cells, at, data, position, true);
    } else if (block) block.set(data.length === length ? data : data.subarray(position, position + length));
    else copy.apply(data, position, cells, at);
  };
}

function bind(command: Command, ports: readonly number[], arena: KernelArena): Step {
  switch (command.kind) {
    case 'launch':
      return bindLaunch(command, ports, arena);
    case 'copy':
      return bindCopy(command, ports[command.buffer], arena);
    case 'move':
      return () => arena.bytes.copyWithin(command.to, command.from, command.from + command.bytes);
    case 'fill': {
      const at = command.scratch / scalarInfo[command.type].bytes;
      return () => arena.cells[command.type].fill(command.value, at, at + command.count);
    }
    case 'gather': {
      const { buffer } = command.source;
      return ({ bindings }, shifts) => gather(command, bindings.arrays[ports[buffer]], shifts[buffer] ?? 0, arena);
    }
    case 'compact':
    case 'call':
    case 'extern':
      return (run) => runHostCommand(command, run);
  }
}

export function loadInArena({ tasks }: Batch, ports: readonly number[]): LoadedBatch {
  return (run, first, end) => {
    const { arena } = run;
    if (!(arena instanceof KernelArena)) throw new Error('these commands run in an arena with kernels');
    for (let t = first; t < end; t++) {
      const { script, shifts } = tasks[t];
      let steps = arena.bound.get(script);
      if (!steps) arena.bound.set(script, (steps = script.map((command) => bind(command, ports, arena))));
      for (let i = 0; i < steps.length; i++) steps[i](run, shifts);
    }
    return true;
  };
}
