/* Recognises a sweep that multiplies matrices, whatever `matmul` or `einsum` it came from, and chooses its blocks. */
import { isFloat, scalarInfo, type ScalarType } from '../../core/scalar.js';
import { range, sameShape, sizeOf, type Shape } from '../../core/view.js';
import { resultTypes } from '../../graph/fold.js';
import type { Program } from '../../graph/program.js';
import { budgets } from '../budgets.js';
import { shapeOf } from '../plan/numbers.js';
import type * as planned from '../plan/types.js';
import type { Resolver } from './resolve.js';
import type { Access, Costs } from './types.js';

export interface Product {
  /** Of the nested sweep: the result's axes, and then those that are summed over. */
  readonly shape: Shape;
  /** The type of the sums. */
  readonly type: ScalarType;
  /** `left` walks `row` and `right` walks `column`; both walk `depth`. All other axes are looped over. */
  readonly left: Access;
  readonly right: Access;
  readonly row: number;
  readonly column: number;
  readonly depth: number;
  /** The rows and columns of the result that stay in registers. */
  readonly panel: { readonly rows: number; readonly columns: number };
  /** What one task computes, and how much of the left factor and of the depth is packed at a time. */
  readonly block: {
    readonly rows: number;
    readonly columns: number;
    readonly leftRows: number;
    readonly depth: number;
  };
  /** The left factor is read so few times that packing it would cost more than it saves. */
  readonly readsLeftInPlace: boolean;
  /** So is the right one, but for a last panel that it does not fill. */
  readonly readsRightInPlace: boolean;
  /** It is a matrix times its own transpose, in one block: what lies below the diagonal is copied from above. */
  readonly isSymmetric: boolean;
}

function isOnly({ instructions, results }: Program, name: 'add' | 'mul'): boolean {
  const step = instructions[results[0]];
  return (
    instructions.length === 3 &&
    results.length === 1 &&
    step.kind === 'operation' &&
    step.name === name &&
    step.part < 0
  );
}

/** The factors, if the sweep is a float sum of the products of two arrays, and then one elementwise stage. */
function factorsOf({
  stages,
  sinks,
}: planned.Sweep): { extents: Shape; type: ScalarType; factors: planned.Access[] } | undefined {
  const [{ role }, last] = stages;
  if (role.kind !== 'reduce' || last.role.kind !== 'map' || sinks.length === 0) return undefined;
  const { fold, sweep } = role;
  const [type] = resultTypes(fold.merge);
  const [{ program, sources }] = sweep.stages;
  const factors = sources.flatMap((source) => (source.kind === 'array' ? source.access : []));
  // Only contractions promise no more than short runs of additions; a plain sum keeps its order and its roundings.
  const isSum = fold.shortRun !== undefined && isOnly(fold.merge, 'add') && fold.identity[0] === 0 && isFloat(type);
  const lifts = fold.lift.instructions.every(({ kind }) => kind === 'argument' || kind === 'cast');
  const multiplies =
    sweep.stages.length === 1 && factors.length === 2 && isOnly(program, 'mul') && isFloat(factors[0].type);
  return isSum && lifts && multiplies ? { extents: sweep.shape, type, factors } : undefined;
}

/** With fewer rows or columns, most of a panel would be padding. */
const fewestAcross = 4;
/** A panel of the right factor fits the first cache, and a block of the left one the second. */
export const packedDepth = 256;
const leftBlockBytes = 3 * 2 ** 16;
const largestSide = 512;
/** In bytes: along a longer walk down the depth, the cache lines of a factor push each other out. */
const longestWalkInPlace = 2 ** 16;
const mostPanelsInPlace = 16;
/** Beyond this, the commands of one task would be too many. */
const mostLaunches = 2 ** 16;

const roundedUp = (length: number, unit: number): number => Math.ceil(length / unit) * unit;
const evenly = (length: number, most: number, unit: number): number =>
  roundedUp(length / Math.ceil(length / most), unit);

/** Undefined for any other sweep, and for a product too small or too narrow to gain from packing. */
export function productIn(
  sweep: planned.Sweep,
  resolver: Resolver,
  costs: Costs,
  threads: number,
): Product | undefined {
  const found = sweep.shape.length >= 2 && sweep.stages.length === 2 ? factorsOf(sweep) : undefined;
  if (!found) return undefined;
  const shape = shapeOf(resolver.numbers, found.extents);
  if (sizeOf(shape) < budgets.smallSweep || shape.includes(0)) return undefined;
  const rank = sweep.shape.length;
  const longest = (axes: number[]): number | undefined => axes.sort((a, b) => shape[b] - shape[a])[0];
  let [left, right] = found.factors.map((factor) => resolver.access(factor, shape.length));
  const ownAxis = (own: Access, other: Access): number | undefined =>
    longest(
      range(rank).filter((axis) => own.strides[axis] !== 0 && other.strides[axis] === 0 && shape[axis] >= fewestAcross),
    );
  let [row, column] = [ownAxis(left, right), ownAxis(right, left)];
  const depth = longest(range(shape.length).slice(rank));
  if (row === undefined || column === undefined || depth === undefined) return undefined;
  // Vectors run along the columns, so those should be the result's contiguous axis.
  const written = resolver.access(sweep.sinks[0].access, rank).strides;
  if (Math.abs(written[row]) < Math.abs(written[column])) [left, right, row, column] = [right, left, column, row];

  const { type } = found;
  const { bytes } = scalarInfo[type];
  const panel = { rows: costs.productRows, columns: (8 * costs.lanes) / bytes };
  // The blocks of the result do not change any sum, so they may depend on the threads.
  const others = sizeOf(shape.slice(0, rank)) / (shape[row] * shape[column]);
  const wanted = sizeOf(shape) >= 2 ** 20 && threads > 1 ? Math.ceil((2 * threads) / others) : 1;
  const side = Math.min(largestSide, Math.max(48, Math.sqrt(budgets.task)));
  const columns = evenly(shape[column], side, panel.columns);
  const rowBlocks = roundedUp(Math.ceil(shape[row] / side), Math.ceil(wanted / Math.ceil(shape[column] / columns)));
  const rows = roundedUp(Math.max(shape[row] / rowBlocks, Math.min(shape[row], 4 * panel.rows)), panel.rows);
  const block = {
    rows,
    columns,
    leftRows: evenly(rows, leftBlockBytes / packedDepth / bytes, panel.rows),
    depth: evenly(shape[depth], packedDepth, 8),
  };
  const passes = (sizeOf(shape.slice(rank)) / shape[depth]) * Math.ceil(shape[depth] / block.depth);
  const launches = passes * Math.ceil(rows / block.leftRows) * (columns / panel.columns);
  if (launches > mostLaunches) return undefined;
  const suitsInPlace = ({ resident, type: own, strides }: Access, readers: number): boolean =>
    resident &&
    own === type &&
    readers <= mostPanelsInPlace &&
    Math.abs(strides[depth]) * bytes * block.depth <= longestWalkInPlace;
  const readsLeftInPlace = suitsInPlace(left, columns / panel.columns);
  const readsRightInPlace = readsLeftInPlace && right.strides[column] === 1 && suitsInPlace(right, rows / panel.rows);
  const mirrored = right.strides.with(row, right.strides[column]).with(column, 0);
  const isSymmetric =
    left.array === right.array &&
    left.origin === right.origin &&
    sameShape(left.strides, mirrored) &&
    shape[row] === shape[column] &&
    Math.min(rows, columns) >= shape[row];
  return {
    shape,
    type,
    left,
    right,
    row,
    column,
    depth,
    panel,
    block,
    readsLeftInPlace,
    readsRightInPlace,
    isSymmetric,
  };
}
