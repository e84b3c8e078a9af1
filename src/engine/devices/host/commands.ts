/* The commands that JavaScript runs, on every device. */
import { scalarInfo, type Raw } from '../../../core/scalar.js';
import { allocate, checkAttached, dot, nextIndex, rowMajorStrides, type Shape } from '../../../core/view.js';
import type { Call, ExternCall, HostCommand, Region } from '../../commands/commands.js';
import type { Bindings } from '../../plan/job.js';
import type { Run } from '../device.js';
import { Copy } from './copy.js';
import { eachRow } from './rows.js';
import type { CompactRow } from './selection.js';

/** After a user's code has run, a buffer may have been transferred or shrunk. */
export function checkArrays({ arrays, firstPrivate }: Bindings): void {
  for (let i = 0; i < firstPrivate; i++) checkAttached(arrays[i]);
}

function call(command: Call, { arena, bindings }: Run): void {
  const { slot, operands, target } = command;
  const callback = bindings.callbacks[slot];
  const cells = operands.map(({ type }) => arena.cells[type]);
  const results = arena.cells[target.type];
  const values = new Array<Raw>(operands.length).fill(0);
  eachRow([...operands, target], command, (rows, length) => {
    const output = rows[values.length];
    for (let i = 0; i < length; i++) {
      for (let k = 0; k < values.length; k++) values[k] = cells[k][rows[k].at + i * rows[k].step];
      results[output.at + i * output.step] = callback(values);
    }
  });
}

/** The extern gets copies, so that it can keep them and cannot reach scratch memory. */
function extern(command: ExternCall, { arena, bindings }: Run): void {
  const { slot, axes, start, whole, samples, target } = command;
  const { reach, compute } = bindings.externs[slot];
  const extents = axes.map((axis) => command.extents[axis] ?? 1);
  const grown = extents.map((extent, k) => extent + 2 * reach[k]);
  const stridesIn = ({ type, strides }: Region): Shape =>
    axes.map((axis) => (strides[axis] ?? 0) / scalarInfo[type].bytes);
  const positionIn = ({ type, offset, strides }: Region, index: Shape): number =>
    (offset + dot(index, strides)) / scalarInfo[type].bytes;
  const copyIn = new Copy(grown, stridesIn(samples), rowMajorStrides(grown));
  const copyOut = new Copy(extents, rowMajorStrides(extents), stridesIn(target));
  const others = command.extents.map((extent, axis) => (axes.includes(axis) ? 1 : extent));
  const index = others.map(() => 0);
  do {
    const given = allocate(samples.type, grown);
    copyIn.apply(arena.cells[samples.type], positionIn(samples, index) - dot(reach, stridesIn(samples)), given, 0);
    const results = compute({ start, extents, whole, samples: given });
    copyOut.apply(results, 0, arena.cells[target.type], positionIn(target, index));
  } while (nextIndex(index, others));
}

export function runHostCommand(command: HostCommand, run: Run, compactRow?: CompactRow): void {
  if (command.kind === 'compact') return run.selection?.add(command, run.arena, compactRow);
  if (command.kind === 'call') call(command, run);
  else extern(command, run);
  checkArrays(run.bindings);
}
