import type { Cells } from '../core/scalar.js';
import { allocate, checkAttached, rowMajorStrides, sizeOf, type View } from '../core/view.js';
import { input, nodesUnder, withArgs, type Node } from '../graph/node.js';
import type { Executable, Monitor } from './executable.js';
import { overlaps, reachOfOverlap } from './overlap.js';
import type { Job, Output } from './plan/job.js';
import { prepare, type Attendance, type Prepared } from './prepare.js';
import type { Statement } from './sequence.js';
import { dropTemporary, newStorage, resultStorage, takeTemporary } from './storage.js';

/** How many times values have been read. Tracing watches it to notice a function that looks at its data. */
export const activity = { reads: 0 };

/** What a traced function did. */
export interface Recording {
  readonly statements: Statement[];
  /** By statement: its inputs and outputs. */
  readonly arrays: View[][];
  /** Arrays that its statements made, and fill afresh each time. */
  readonly owned: Set<Cells>;
  /** It did something with values other than run statements. */
  hasRead: boolean;
}

let recording: Recording | undefined;

export const isRecording = (): boolean => recording !== undefined;

export function record<T>(action: () => T): { result: T; recording: Recording } {
  const [outer, reads] = [recording, activity.reads];
  const own: Recording = (recording = { statements: [], arrays: [], owned: new Set(), hasRead: false });
  try {
    const result = action();
    own.hasRead ||= activity.reads !== reads + own.statements.length;
    return { result, recording: own };
  } finally {
    recording = outer;
  }
}

/** Runs a statement: a run whose values go to arrays, and not to the program. */
function runStatement({ job, executable, workspace }: Prepared, monitor?: Monitor): void {
  const own = recording;
  activity.reads++;
  if (!own) return void executable.run(job, workspace, monitor);
  const { parameters, callbacks, externs, inputCount, firstPrivate, outputs } = job;
  own.statements.push({ executable, parameters, callbacks, externs, inputCount, firstPrivate });
  own.arrays.push([...job.arrays]);
  own.hasRead ||= monitor !== undefined || workspace !== undefined;
  if (firstPrivate === inputCount) for (const { view } of outputs) own.owned.add(view.data);
  // What a callback evaluates is no statement.
  recording = undefined;
  try {
    executable.run(job, workspace, monitor);
  } finally {
    recording = own;
  }
}

/** As `prepare`, for a plan that is about to run. With `fresh`, nothing else can see the outputs yet. */
export function prepareToRun(
  outputs: readonly Output[],
  fresh: boolean,
  attendance?: Attendance,
  selecting?: boolean,
): Prepared {
  const prepared = prepare(outputs, selecting, attendance);
  const { job } = prepared;
  if (fresh) job.firstPrivate = job.inputCount;
  for (let i = 0; i < job.inputCount; i++) checkAttached(job.arrays[i]);
  return prepared;
}

const rowMajorOutput = (nodes: readonly Node[], shape: View['shape'], data: Cells): Output => ({
  nodes,
  view: { data, offset: 0, shape, strides: rowMajorStrides(shape, nodes.length), workspace: undefined, isOwn: false },
  componentStride: 1,
});

/** A new row-major array for `nodes`, with their values side by side. */
export const freshOutput = (nodes: readonly Node[], shape = nodes[0].shape, make = newStorage): Output =>
  rowMajorOutput(nodes, shape, make(nodes[0].type, shape, nodes.length));

/** Stands for an array that is not made: for a selection, or for a plan that is only looked at. */
export const absentOutput = (nodes: readonly Node[], shape = nodes[0].shape): Output =>
  rowMajorOutput(nodes, shape, new Uint8Array(0));

/** Computes into arrays that nothing else can see yet. */
export function evaluateFresh(outputs: readonly Output[], monitor?: Monitor): void {
  const { job, executable, workspace } = prepareToRun(outputs, true, monitor && 'monitor');
  activity.reads++;
  executable.run(job, workspace, monitor);
}

/** The same, for `eval`, which hands the arrays to the program unread. */
export const evaluateUnread = (outputs: readonly Output[], monitor?: Monitor): void =>
  runStatement(prepareToRun(outputs, true, monitor && 'monitor'), monitor);

/** As `reachOfOverlap`, for all outputs. Undefined if the plan can fail after it has begun to write. */
function reachOfWrites(
  { plan, device }: Executable,
  outputs: readonly Output[],
  inputs: readonly View[],
): number | undefined {
  if (plan.fallible) return undefined;
  const mayRestart = plan.hasRareLanes && device.addressesArrays;
  let reach = 0;
  for (let i = 0; i < outputs.length; i++)
    reach = Math.max(reach, reachOfOverlap(outputs[i], inputs, plan, mayRestart));
  return reach;
}

function writerFor(executable: Executable, outputs: readonly Output[], reach?: number): Executable | undefined {
  if (reach === 0) return executable;
  const mayDelay = reach !== undefined && outputs.length === 1 && outputs[0].nodes.length === 1;
  return mayDelay ? executable.withDelayedWrites(reach) : undefined;
}

/** What writes straight into the outputs with these inputs, as if all were read first. Undefined if nothing does. */
export const directWriter = (
  executable: Executable,
  outputs: readonly Output[],
  inputs: readonly View[],
): Executable | undefined => writerFor(executable, outputs, reachOfWrites(executable, outputs, inputs));

/** Copies what `freshOutput`s hold into `targets`. */
export function copyInto(targets: readonly Output[], staged: readonly Output[]): void {
  const copies = staged.map(({ nodes, view }, i) => ({
    nodes: nodes.map(({ type }, c) => input(type, c === 0 ? view : { ...view, offset: c })),
    view: checkAttached(targets[i].view),
    componentStride: targets[i].componentStride,
  }));
  runStatement(prepareToRun(copies, false));
}

/** From this many elements on, a second pass over the target costs more than a statement that copies an operand. */
const worthSparing = 2 ** 13;

/**
 * The outputs with copies in place of the operands that overlap them and are much smaller, as a row is in
 * `a -= a[0]`. Undefined if there are none. The target can then be written directly, with no temporary array of its size.
 */
function withSmallOverlapsCopied({ nodes, nodeCount, outputs }: Job, size: number): Output[] | undefined {
  const isToCopy = (node: Node): boolean =>
    node.kind === 'input' && 8 * sizeOf(node.shape) <= size && outputs.some((output) => overlaps(node.info, output));
  let first = 0;
  while (first < nodeCount && !isToCopy(nodes[first])) first++;
  if (first === nodeCount) return undefined;
  const restated = new Map<Node, Node>();
  const current = (node: Node): Node => restated.get(node) ?? node;
  for (const node of nodesUnder(outputs.flatMap((output) => output.nodes))) {
    if (isToCopy(node)) {
      const copy = freshOutput([node], node.shape, resultStorage);
      evaluateUnread([copy]);
      restated.set(node, input(node.type, copy.view));
    } else if (node.args.some((arg) => restated.has(arg))) restated.set(node, withArgs(node, node.args.map(current)));
  }
  return outputs.map((output) => ({ ...output, nodes: output.nodes.map(current) }));
}

/** Computes into existing arrays, as if all operands were read first. Nothing is written if it fails or is stopped. */
export function evaluateInto(outputs: readonly Output[], monitor?: Monitor): void {
  const prepared = prepareToRun(outputs, false);
  const size = sizeOf(outputs[0].view.shape);
  if (size === 0) return;
  const { executable, job } = prepared;
  const reach = monitor ? undefined : reachOfWrites(executable, outputs, job.arrays);
  const restated = reach === Infinity && size >= worthSparing ? withSmallOverlapsCopied(job, size) : undefined;
  if (restated) return evaluateInto(restated);
  const writer = writerFor(executable, outputs, reach);
  if (writer) return runStatement(writer === executable ? prepared : { ...prepared, executable: writer });
  const staged = outputs.map(({ nodes, view }) =>
    freshOutput(nodes, view.shape, recording ? newStorage : takeTemporary),
  );
  evaluateUnread(staged, monitor);
  copyInto(outputs, staged);
  if (!recording) for (const { view } of staged) dropTemporary(view.data);
}

export const selectionOutputs = (nodes: readonly Node[], mask: Node): Output[] => [
  absentOutput(nodes, mask.shape),
  absentOutput([mask]),
];

/** The values of `nodes`, side by side, at the positions where `mask` holds, in row-major order. */
export function evaluateSelected(nodes: readonly Node[], mask: Node, monitor?: Monitor): Cells {
  const { job, executable, workspace } = prepareToRun(selectionOutputs(nodes, mask), true, monitor && 'monitor', true);
  activity.reads++;
  return executable.run(job, workspace, monitor) ?? allocate(nodes[0].type, [0]);
}
