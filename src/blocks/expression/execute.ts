/* Takes an expression through its passes. */
import * as t from 'io-ts';
import { setImmediate } from 'node:timers/promises';
import type { Labels } from '../../core/labels.js';
import { scalarInfo } from '../../core/scalar.js';
import { dot, rowMajorStrides, sizeOf } from '../../core/view.js';
import { evaluateFresh, input, type Lazy, type Node, type Stored } from '../internals.js';
import { checkAborted } from '../../io/task.js';
import { tidy } from '../run/garbage.js';
import type { Json } from '../run/job.js';
import type { RunOptions } from '../run/options.js';
import { digestOf, type Run } from '../run/run.js';
import { TargetWriter } from '../store/target.js';
import { Evaluator } from './evaluator.js';
import { decodeGraph, encodeGraph } from './format.js';
import { placeOf, reducedAxesOf, type PassSpec } from './kind.js';
import type { Pass } from './passes.js';
import { chunksOf, portable, type Spill } from './portable.js';

export interface Prepared {
  readonly roots: readonly Node[];
  readonly spills: readonly Spill[];
  /** Equal for expressions that give the same from the same stored arrays. */
  identity(): Json;
}

export function prepareExpression({ parts }: Lazy): Prepared {
  const { roots, spills } = portable(parts);
  const graph = encodeGraph(roots);
  const digests = (spill: Spill): string[] => Array.from(chunksOf(spill), ([, bytes]) => digestOf(bytes));
  // Decoding gives the graph with its equal nodes merged, so that a reduction that is written twice runs once.
  return { roots: decodeGraph(graph), spills, identity: () => [graph, spills.map(digests)] };
}

export async function writeSpills(run: Run, spills: readonly Spill[]): Promise<void> {
  for (const spill of spills) {
    const writer = new TargetWriter(spill.target, run.access);
    await run.inOutput(async () => {
      for (const [box, bytes] of chunksOf(spill)) await writer.write(box, bytes);
      writer.seal();
    });
  }
}

/** The part of the progress that falls to each pass. */
export function sharesOf(passes: readonly Pass[]): number[] {
  const sizes = passes.map(({ grid }) => sizeOf(grid.shape));
  const total = sizes.reduce((a, b) => a + b, 0);
  return sizes.map((size) => size / total || 0);
}

/** The pass that writes the output gets its `labels`. */
export async function runPass(run: Run, pass: Pass, number: number, share: number, labels?: Labels): Promise<void> {
  const { grid, roots, folds, tolerance, targets } = pass;
  const writers = targets.map((target) => new TargetWriter(target, run.access, labels));
  const spec = {
    graph: encodeGraph(roots),
    tolerance,
    shape: grid.shape,
    block: grid.block,
    folds,
    targets,
  } satisfies PassSpec;
  const reduced = folds ? reducedAxesOf(roots) : [];
  const results = await run.phase({
    name: `pass-${number}`,
    kind: 'expression',
    spec,
    blocks: grid.size,
    result: t.readonlyArray(t.string),
    share,
    isIntact: (block) => writers.every((writer) => writer.holds(placeOf(grid, block, reduced))),
    lasting: labels && ((block) => writers.flatMap((writer) => [...writer.filesOf(placeOf(grid, block, reduced))])),
  });
  pass.merge?.(results);
  await run.inOutput(() => writers.forEach((writer) => writer.seal()));
}

/** The last pass of an expression whose result stays in memory. It runs on the calling thread. */
export async function fill(run: Run, pass: Pass, result: Stored, share: number, progress: RunOptions): Promise<void> {
  const { grid } = pass;
  const { element, view } = result;
  const { Cells, bytes: width } = scalarInfo[element.scalar];
  const evaluator = new Evaluator(pass, run.access);
  try {
    for (let block = 0; block < grid.size; block++) {
      await setImmediate();
      checkAborted(progress.signal);
      tidy();
      const { start, shape } = grid.boxOf(block);
      const [bytes] = await evaluator.compute({ start, shape });
      const data = new Cells(bytes.buffer, bytes.byteOffset, bytes.length / width);
      const strides = rowMajorStrides(shape, element.parts);
      const nodes = result.parts.map(({ type }, offset) => input(type, { data, offset, shape, strides }));
      evaluateFresh([{ nodes, view: { ...view, shape, offset: dot(start, view.strides) }, componentStride: 1 }]);
      progress.onProgress?.(1 - share + (share * (block + 1)) / grid.size);
    }
  } finally {
    evaluator.close();
  }
}
