/* The job that computes one block of an expression, or folds one block of a reduction's operand. */
import * as t from 'io-ts';
import { sameShape } from '../../core/view.js';
import { elementOf, type Node } from '../internals.js';
import type { Box } from '../../io/box.js';
import { decode, numberWhere } from '../../io/decode.js';
import { FormatError } from '../../io/errors.js';
import { checkLimit } from '../../io/limits.js';
import { limits } from '../limits.js';
import type { JobKind } from '../run/work.js';
import { CellCodec, Grid, listUpTo, ShapeCodec } from '../store/grid.js';
import { TargetCodec, TargetWriter, writingBytes, type Target } from '../store/target.js';
import { Evaluator } from './evaluator.js';
import { decodeGraph, toBase64 } from './format.js';
import { mapSpans } from './spans.js';

const PassCodec = t.type({
  graph: t.unknown,
  tolerance: numberWhere('above 0 and below 1', (value) => value > 0 && value < 1),
  /** What is cut into blocks: the result, or the operands of the reductions. */
  shape: ShapeCodec,
  block: CellCodec,
  folds: t.boolean,
  /** One for an expression. For a fold, one for each state, or none if the states go back as the job's result. */
  targets: listUpTo(limits.nodes, TargetCodec),
});

export type PassSpec = t.TypeOf<typeof PassCodec>;

/** The axes that a fold runs over. */
export const reducedAxesOf = ([{ args }]: readonly Node[]): readonly number[] =>
  args[0]?.kind === 'reduce' ? args[0].info.axes : [];

/** Where a block's result lies in its target. Along a reduced axis, each block has one place. */
export function placeOf(grid: Grid, block: number, reduced: readonly number[]): Box {
  const cell = grid.cellOf(block);
  return mapSpans(grid.boxAt(cell), (span, axis) => (reduced.includes(axis) ? [cell[axis], cell[axis] + 1] : span));
}

export const partialShape = ({ shape, counts }: Grid, reduced: readonly number[]): number[] =>
  shape.map((extent, axis) => (reduced.includes(axis) ? counts[axis] : extent));

function fitsTogether({ shape, folds, targets }: PassSpec, roots: readonly Node[], grid: Grid): boolean {
  if (roots.length === 0) return false;
  const reduced = folds ? reducedAxesOf(roots) : [];
  const holds = (target: Target, nodes: readonly Node[]): boolean => {
    const { scalar, parts } = elementOf(target.dtype);
    const sameTypes = nodes.length === parts && nodes.every(({ type }) => type === scalar);
    return sameTypes && sameShape(target.shape, partialShape(grid, reduced));
  };
  if (!folds) {
    const hasValues = ({ kind }: Node): boolean => !['extend', 'reduce', 'scan'].includes(kind);
    const inShape = roots.every((root) => hasValues(root) && (root.shape.length === 0 || sameShape(root.shape, shape)));
    return inShape && targets.length === 1 && holds(targets[0], roots);
  }
  const isState = ({ args: [node] }: Node): boolean =>
    node?.kind === 'reduce' && sameShape(node.info.axes, reduced) && sameShape(node.args[0].shape, shape);
  const stored = targets.length === roots.length && targets.every((target, i) => holds(target, [roots[i]]));
  return roots.every(isState) && (targets.length === 0 || stored);
}

export const openPass: JobKind = async (value, access) => {
  const spec = decode(PassCodec, value, 'job');
  const { folds, tolerance, targets } = spec;
  const roots = decodeGraph(spec.graph);
  const grid = new Grid(spec.shape, spec.block);
  if (!fitsTogether(spec, roots, grid))
    throw new FormatError('bad job: its graph, blocks and targets do not fit together');
  const writers = targets.map((target) => new TargetWriter(target, access));
  const writing = targets.reduce((bytes, target) => bytes + writingBytes(target), 0);
  const evaluator = new Evaluator({ roots, folds, tolerance }, access);
  return {
    async run(block) {
      // A job of a run that is over should cost nothing.
      if (writers.length > 0) access.workFolder();
      const results = await evaluator.compute(grid.boxOf(block), writing);
      if (writers.length === 0) {
        checkLimit(
          'the size of a result',
          results.reduce((sum, { length }) => sum + length, 0),
          limits.jobLength,
        );
        return results.map(toBase64);
      }
      const place = placeOf(grid, block, folds ? reducedAxesOf(roots) : []);
      for (const [i, writer] of writers.entries()) await writer.write(place, results[i]);
      return [];
    },
    close: () => evaluator.close(),
  };
};
