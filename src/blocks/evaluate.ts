/* The public ways to run an expression in blocks. */
import * as t from 'io-ts';
import {
  ArgumentError,
  DTypeError,
  isImage,
  ShapeError,
  type Dims,
  type Elem,
  type Expr,
  type NdArray,
  type Rank,
} from '../array/index.js';
import { Lazy, rowMajor, transpose } from './internals.js';
import { checkFields } from '../core/checks.js';
import { describe } from '../core/errors.js';
import { pickLabels, type Labels } from '../core/labels.js';
import { range, showShape, sizeOf } from '../core/view.js';
import { labelsToSave } from '../io/edge.js';
import type { Writable } from '../io/index.js';
import { omeAxes, omeOrder } from '../io/zarr/write.js';
import { fill, prepareExpression, runPass, sharesOf, writeSpills, type Prepared } from './expression/execute.js';
import { nodesUnder } from './expression/nodes.js';
import { planPasses, resultName, type Destination } from './expression/passes.js';
import { inputsOf } from './expression/portable.js';
import { bytesFor, typicalBlock } from './expression/shaping.js';
import { cuttingFrom, type Cutting, type EvalBlocksOptions, type WriteBlocksOptions } from './options.js';
import { budgetsFor, showBytes } from './run/options.js';
import { Run } from './run/run.js';
import { CellCodec } from './store/grid.js';
import { pathOf } from './stored.js';

function checkExpression(value: unknown): Lazy {
  if (!(value instanceof Lazy)) throw new ArgumentError(`expected an array or an expression, not ${describe(value)}`);
  if (!value.mask) return value;
  throw new ArgumentError('a selection has no shape to cut into blocks: reduce it, or use where');
}

function prepared(x: Lazy, { block }: Cutting): Prepared {
  const result = prepareExpression(x);
  const shapes = [x.domain, ...nodesUnder(x.parts).map(({ shape }) => shape)];
  if (typeof block !== 'object' || shapes.some(({ length }) => length === block.length)) return result;
  const largest = shapes.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
  throw new ShapeError(
    `the option 'block' needs ${largest.length} numbers for ${showShape(largest)}, not ${block.length}`,
  );
}

interface Arranged {
  readonly x: Lazy;
  readonly cutting: Cutting;
  readonly destination: Destination;
  readonly labels: Labels;
}

/** As `writeImage` does, this puts the axes into the order of OME-Zarr. */
function arranged(image: Writable, options: WriteBlocksOptions): Arranged {
  checkFields(options, 'options');
  const { data } = isImage(image) ? image : { data: image };
  const x = checkExpression(data);
  const given = labelsToSave(image, data as NdArray<'f64'>, options.onNote);
  const { block, chunks, ...rest } = cuttingFrom(options, x.domain, ['chunks', 'compress']);
  const letters = omeAxes(given.axes, x.domain.length);
  const order = range(x.domain.length);
  if (letters) order.sort((a, b) => omeOrder.indexOf(letters[a]) - omeOrder.indexOf(letters[b]));
  const inOrder = <A>(items: readonly A[]): readonly A[] =>
    items.length === order.length ? order.map((k) => items[k]) : items;
  const axes = letters ? inOrder([...letters]).join('') : (given.axes ?? null);
  if (order.some((axis, i) => axis !== i))
    options.onNote?.(`OME-Zarr keeps the axes ${given.axes} in the order ${axes}`);
  const cutting = {
    ...rest,
    block: typeof block === 'object' ? inOrder(block) : block,
    chunks: chunks && inOrder(chunks),
  };
  const destination = { dtype: x.element.dtype, axes, chunks: cutting.chunks, compress: cutting.compress };
  return { x: transpose(x, order), cutting, destination, labels: pickLabels(given, order) };
}

const Plan = t.type({ blocks: t.readonlyArray(CellCodec) });

/**
 * Computes an expression block by block, inside a memory budget, and writes it to a Zarr folder as `writeImage` would.
 * Each block reads the halo that the expression needs. The result equals that in memory to the bit, but for recursive
 * filters, which keep to `tolerance`, and the rounding of float reductions.
 *
 * The folder becomes a store, or replaces the one that was there, only once all blocks are done. After a failure or a
 * kill, the same call resumes.
 *
 * @throws Before any work: {@link ResumeError} if the folder holds an unfinished run of something else; `LimitError` if
 * no block fits the memory; `ArgumentError` for a callback or a selection in the expression, or a bad option;
 * `DTypeError` for vector elements. At any time: `FileError`, {@link QueueError}, `WorkerError` or `AbortError`.
 * @example
 * ```ts
 * import { ones } from 'ndfuse';
 * import { openStored, writeBlocks } from 'ndfuse/blocks';
 * import { gaussian } from 'ndfuse/filters';
 * import { readImage, writeImage } from 'ndfuse/io';
 *
 * await writeImage('stack.zarr', ones([16, 32, 32], 'u16'));
 * const stack = await openStored('stack.zarr', { dtype: 'u16', rank: 3 });
 * const smooth = gaussian(stack.data, 2);
 * await writeBlocks('out.zarr', { ...stack, data: smooth.div(smooth.max({})) }, { memory: 512 * 2 ** 20 });
 * (await readImage('out.zarr', { dtype: 'f32', rank: 3 })).data.get(8, 8, 8); // => 1
 * ```
 * @category Run
 */
export async function writeBlocks(
  target: string | URL,
  image: Writable,
  options: WriteBlocksOptions = {},
): Promise<void> {
  const output = pathOf(target);
  const { x, cutting, destination, labels } = arranged(image, options);
  if (x.element.frame.length > 0) throw new DTypeError('a file holds scalar elements: save the components');
  const { roots, spills, identity } = prepared(x, cutting);
  const run = await Run.open({
    ...options,
    output,
    inputs: inputsOf(roots),
    identity: {
      'the expression': [identity(), x.domain],
      'the tolerance': cutting.tolerance,
      'the block shape': cutting.block ?? null,
      "the output's layout": { ...destination },
    },
  });
  const wishes = { ...cutting, destination, earlierBlocks: run.earlierPlan(Plan)?.blocks };
  const { passes, budget } = planPasses(roots, x.domain, wishes, budgetsFor(options));
  const plan = { blocks: passes.map(({ grid }) => grid.block) };
  await run.start({ plan, threads: budget.threads }, async () => {
    await writeSpills(run, spills);
    for (const [i, share] of sharesOf(passes).entries())
      await runPass(run, passes[i], i, share, i === passes.length - 1 ? labels : undefined);
    await run.finish(resultName);
  });
}

/**
 * Computes an expression block by block into a new array: for a result that fits the memory although its operands do
 * not, such as a reduction, a projection or a crop. Write a whole reduction in its lazy form, as in `x.mean({})`.
 * Reductions run on the threads or the queue, and what is left of the expression on the calling thread.
 *
 * @throws As {@link writeBlocks} does, but it takes any elements. It does not resume.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { evalBlocks, openStored } from 'ndfuse/blocks';
 * import { writeImage } from 'ndfuse/io';
 *
 * await writeImage('stack.npy', array([[1, 2, 3], [4, 5, 6]], 'f32'));
 * const { data } = await openStored('stack.npy', { dtype: 'f32', rank: 2 });
 * (await evalBlocks(data.max(0))).toArray(); // => [4, 5, 6]
 * (await evalBlocks(data.filter((v) => v.gt(3)).mean({}))).get(); // => 5
 * ```
 * @category Run
 */
export async function evalBlocks<T extends Elem, N extends Rank, S extends Dims<N>>(
  expression: Expr<T, N, S>,
  options?: EvalBlocksOptions,
): Promise<NdArray<T, N, S>>;
export async function evalBlocks(expression: unknown, options: EvalBlocksOptions = {}): Promise<unknown> {
  const x = checkExpression(expression);
  const cutting = cuttingFrom(options, x.domain, ['scratch']);
  const { roots, spills } = prepared(x, cutting);
  const wishes = { ...cutting, destination: undefined, earlierBlocks: undefined };
  const { passes, budget } = planPasses(roots, x.domain, wishes, budgetsFor(options));
  const result = rowMajor(x.element, x.domain);
  const needsWork = spills.length > 0 || passes.some(({ targets }) => targets.length > 0);
  const run = await Run.open({ ...options, needsWork, identity: {}, inputs: inputsOf(roots) });
  await run.start({ plan: null, threads: budget.threads }, async () => {
    await writeSpills(run, spills);
    const shares = sharesOf(passes);
    const last = passes.length - 1;
    for (const i of range(last)) await runPass(run, passes[i], i, shares[i]);
    await run.release();
    await fill(run, passes[last], result, shares[last], options);
    await run.finish();
  });
  return result;
}

/**
 * One pass over the data: a reduction, or the result.
 *
 * @category Inspect
 */
export interface BlockPass {
  /** The shape that is cut into blocks. */
  readonly shape: readonly number[];
  /** The shape of a block, without its halo. */
  readonly block: readonly number[];
  /** How many blocks there are. */
  readonly blocks: number;
  /** The bytes that a block in the middle reads, halo included. */
  readonly readBytes: number;
  /** The memory that one block needs. */
  readonly memoryBytes: number;
}

/**
 * How an expression would run in blocks.
 *
 * @category Inspect
 */
export interface BlockExplanation {
  /** In the order in which they run. The last gives the result. */
  readonly passes: readonly BlockPass[];
  /** How many blocks run at a time in one process. */
  readonly threads: number;
  /** The same for people to read. Its wording can change. */
  readonly text: string;
}

/**
 * Plans what {@link writeBlocks} would do, without reading any stored values.
 *
 * @throws As {@link writeBlocks} does before any work.
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * import { explainBlocks, openStored } from 'ndfuse/blocks';
 * import { writeImage } from 'ndfuse/io';
 *
 * await writeImage('stack.zarr', zeros([16, 32, 32], 'f32'));
 * const { data } = await openStored('stack.zarr', { dtype: 'f32', rank: 3 });
 * explainBlocks(data.div(data.mean({})), { block: 16 }).passes.map(({ blocks }) => blocks); // => [4, 4]
 * ```
 * @category Inspect
 */
export function explainBlocks(image: Writable, options: WriteBlocksOptions = {}): BlockExplanation {
  const { x, cutting, destination } = arranged(image, options);
  const wishes = { ...cutting, destination, earlierBlocks: undefined };
  const planned = planPasses(prepared(x, cutting).roots, x.domain, wishes, budgetsFor(options));
  const passes = planned.passes.map(({ grid: { shape, block, size }, shaping }): BlockPass => {
    const reads = size === 0 ? [] : typicalBlock(shaping, block).reads;
    const readBytes = reads.reduce((sum, { bytes }) => sum + bytes, 0);
    return { shape, block, blocks: size, readBytes, memoryBytes: size === 0 ? 0 : bytesFor(shaping, block) };
  });
  const lines = passes.map(({ shape, block, blocks, readBytes, memoryBytes }, i) => {
    const what = `pass ${i + 1}: ${planned.passes[i].folds ? 'reduce' : 'compute'} ${showShape(shape)}`;
    const each = `each reads ${showBytes(readBytes)} and needs ${showBytes(memoryBytes)}`;
    return `${what} in ${blocks} ${blocks === 1 ? 'block' : 'blocks'} of ${showShape(block)}; ${each}`;
  });
  const { threads } = planned.budget;
  const where = options.queue === undefined ? `threads: ${threads}` : 'on the queue';
  return { passes, threads, text: [...lines, where].join('\n') };
}
