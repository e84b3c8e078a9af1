import { scalarInfo, type Cells, type ScalarType } from '../../../core/scalar.js';
import { expand } from '../../../graph/expand.js';
import { argumentTypes, type Program } from '../../../graph/program.js';
import { words, type KernelState, type Loop } from '../../commands/kernel.js';
import { BlockEvaluator } from './block.js';

interface Memory {
  readonly cells: Readonly<Record<ScalarType, Cells>>;
  readonly words: Int32Array;
}

const block = 128;

const evaluatorOf = (program: Program): BlockEvaluator => new BlockEvaluator(expand(program), block);

function copy(from: Cells, start: number, to: Cells | undefined, count: number): void {
  if (to) for (let i = 0; i < count; i++) to[i] = from[start + i];
}

/** Runs a loop without generating code, a block of elements at a time. */
export function interpret({ kernel, mode }: Loop, memory: Memory): () => void {
  const { inputs, streams, stores, states, fold } = kernel;
  const body = evaluatorOf(kernel.program);
  const lift = fold && evaluatorOf(fold.lift);
  const merge = fold && evaluatorOf(fold.merge);
  const carried = states.map(({ type }) => new scalarInfo[type].Cells(block));
  const partial = states.map(({ type }) => new scalarInfo[type].Cells(block));
  const types = argumentTypes(kernel.program);
  let plane = 0;
  let row = 0;
  let x = 0;

  const stepOf = (stream: number): number => memory.words[words.stream(stream) + 3];
  function positionOf(stream: number): number {
    const at = words.stream(stream);
    return memory.words[at] + plane * memory.words[at + 1] + row * memory.words[at + 2] + x * memory.words[at + 3];
  }

  function load(type: ScalarType, address: number, step: number, into: Cells, count: number): void {
    const cells = memory.cells[type];
    const { bytes } = scalarInfo[type];
    for (let i = 0, at = (address >>> 0) / bytes; i < count; i++, at += step / bytes) into[i] = cells[at];
    if (type === 'bool') for (let i = 0; i < count; i++) into[i] = +(into[i] !== 0);
  }

  function store(stream: number, values: Cells, count: number): void {
    const cells = memory.cells[streams[stream]];
    const { bytes } = scalarInfo[streams[stream]];
    for (let i = 0, at = (positionOf(stream) >>> 0) / bytes; i < count; i++, at += stepOf(stream) / bytes)
      cells[at] = values[i];
  }

  function runBody(count: number): void {
    inputs.forEach((input, argument) => {
      const into = body.inputs[argument];
      const type = types[argument];
      if (!into || !type) return;
      if (input.kind === 'load') load(type, positionOf(input.stream) + input.offset, stepOf(input.stream), into, count);
      else if (input.kind === 'scalar') load(type, memory.words[words.scalars] + input.offset, 0, into, count);
      else if (input.kind === 'state') copy(carried[input.state], 0, into, count);
      else for (let i = 0, first = positionOf(input.stream); i < count; i++) into[i] = first + i * stepOf(input.stream);
    });
    body.run(count);
    if (lift) {
      body.outputs.forEach((values, i) => copy(values, 0, lift.inputs[i], count));
      lift.run(count);
      lift.outputs.forEach((values, i) => copy(values, 0, partial[i], count));
    } else {
      carried.forEach((state, i) => copy(body.outputs[i], 0, state, count));
      stores.forEach((stream, i) => store(stream, body.outputs[states.length + i], count));
    }
  }

  /** Merges `count` partial states, from `start` on, into the first ones of `into`. */
  function absorb(into: readonly Cells[], start: number, count: number): void {
    if (!merge) return;
    into.forEach((state, i) => copy(state, 0, merge.inputs[i], count));
    partial.forEach((state, i) => copy(state, start, merge.inputs[states.length + i], count));
    merge.run(count);
    merge.outputs.forEach((values, i) => copy(values, 0, into[i], count));
  }

  function begin({ type, from }: KernelState, i: number, count: number): void {
    if ('stream' in from) load(type, positionOf(from.stream), stepOf(from.stream), carried[i], count);
    else carried[i].fill(from.value);
  }
  const beginAll = (count: number): void => states.forEach((state, i) => begin(state, i, count));
  const endAll = (count: number): void =>
    states.forEach(({ to }, i) => to === undefined || store(to, carried[i], count));

  function runColumns(rows: number, length: number): void {
    for (x = 0; x < length; x += block) {
      const count = Math.min(block, length - x);
      row = 0;
      beginAll(count);
      for (; row < rows; row++) {
        runBody(count);
        absorb(carried, 0, count);
      }
      row = 0;
      endAll(count);
    }
  }

  function foldRow(length: number): void {
    x = 0;
    beginAll(1);
    for (; x < length; x += block) {
      let count = Math.min(block, length - x);
      runBody(count);
      for (; count > 1; count -= count >> 1) absorb(partial, count - (count >> 1), count >> 1);
      absorb(carried, 0, 1);
    }
    x = 0;
    endAll(1);
  }

  return () => {
    const rows = memory.words[words.rows];
    const length = memory.words[words.count];
    for (plane = 0; plane < memory.words[words.planes]; plane++) {
      if (mode === 'across') for (row = 0; row < rows; row++) foldRow(length);
      else runColumns(rows, length);
    }
  };
}
