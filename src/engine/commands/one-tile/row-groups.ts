/*
 * Folds long rows four at a time, as in a matrix times a vector. A processor fetches ahead on several streams at once,
 * which nearly doubles what it reads from beyond its second cache, and an operand that all rows share is loaded once.
 */
import { range } from '../../../core/view.js';
import { resultTypes, together, type Fold } from '../../../graph/fold.js';
import { ProgramBuilder, argumentTypes } from '../../../graph/program.js';
import type { Launch } from '../commands.js';
import { kernelKey, type KernelInput, type Loop } from '../kernel.js';
import { foldKernel } from '../kernels.js';

export const rowsInGroup = 4;
/** Shorter rows lie in one stream anyway, and longer programs do not wait for memory. */
const fewestElements = 128;
const mostInstructions = 8;
const fewestInAll = 2 ** 15;

/** Each stream of the grouped loop is a stream of the single one, at one of the rows. */
interface Grouped {
  readonly loop: Loop;
  readonly origins: readonly { readonly stream: number; readonly row: number }[];
}

/** By loop, and then by which of its streams move from row to row, as bits. */
const known = new WeakMap<Loop, Map<number, Grouped>>();

function grouped({ kernel, steps }: Loop, fold: Fold, moving: number): Grouped {
  const { program, inputs, streams } = kernel;
  const rowsOf = (stream: number): number[] => range(moving & (1 << stream) ? rowsInGroup : 1);
  const origins = streams.flatMap((_, stream) => rowsOf(stream).map((row) => ({ stream, row })));
  const [builder, types] = [new ProgramBuilder(), argumentTypes(program)];
  const all: KernelInput[] = [];
  const positions = inputs.map((input, i) => {
    const type = types[i];
    if (!type) return [];
    const first = 'stream' in input ? origins.findIndex(({ stream }) => stream === input.stream) : 0;
    const copies = 'stream' in input ? rowsOf(input.stream).map((row) => ({ ...input, stream: first + row })) : [input];
    return copies.map((copy) => builder.argument(all.push(copy) - 1, type));
  });
  const argumentsAt = (row: number): number[] => positions.map((own) => own[row] ?? own[0]);
  const results = range(rowsInGroup).flatMap((row) => builder.inline(program, argumentsAt(row)));
  const folds = together(
    range(rowsInGroup).map(() => fold),
    range(rowsInGroup).map(() => resultTypes(program)),
  );
  const read = origins.slice(0, -rowsInGroup).map(({ stream }) => streams[stream]);
  const wide = foldKernel(builder.finish(results), all, read, folds);
  const classes = origins.map(({ stream }) => steps[stream]);
  const key = `rows ${classes.join()} ${kernelKey(wide)}`;
  return { loop: { kernel: wide, steps: classes, mode: 'across', inBands: false, key }, origins };
}

/** Launches that do the same. The order of a row's additions depends on whether it is among the last three. */
export function inGroupsOfRows(launch: Launch): Launch[] | undefined {
  const { nest, buffers, offsets, scalars } = launch;
  const { loop, planes, rows, count, steps } = nest;
  const { fold, states, program } = loop.kernel;
  if (!fold || loop.mode !== 'across' || count < fewestElements || rows < rowsInGroup || rows * count < fewestInAll)
    return undefined;
  if (states.length > 1 || program.instructions.length > mostInstructions || steps[steps.length - 2] === 0)
    return undefined;
  let moving = 0;
  for (let s = 0; s < buffers.length; s++) {
    if (loop.steps[s] !== 'unit' && loop.steps[s] !== 'none') return undefined;
    if (steps[3 * s + 1] !== 0) moving |= 1 << s;
  }
  const variants = known.get(loop) ?? new Map<number, Grouped>();
  const variant = variants.get(moving) ?? grouped(loop, fold, moving);
  known.set(loop, variants.set(moving, variant));

  const whole = Math.floor(rows / rowsInGroup);
  const wideSteps: number[] = [];
  for (const { stream: s } of variant.origins)
    wideSteps.push(steps[3 * s], rowsInGroup * steps[3 * s + 1], steps[3 * s + 2]);
  const wide: Launch = {
    kind: 'launch',
    nest: { loop: variant.loop, planes, rows: whole, count, steps: wideSteps },
    buffers: variant.origins.map(({ stream }) => buffers[stream]),
    offsets: variant.origins.map(({ stream, row }) => offsets[stream] + row * steps[3 * stream + 1]),
    scalars,
  };
  if (rows === whole * rowsInGroup) return [wide];
  const rest: Launch = {
    kind: 'launch',
    nest: { loop, planes, rows: rows - whole * rowsInGroup, count, steps },
    buffers,
    offsets: offsets.map((offset, s) => offset + whole * rowsInGroup * steps[3 * s + 1]),
    scalars,
  };
  return [wide, rest];
}
