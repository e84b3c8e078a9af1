/* A linear filter as one pass along each axis. */
import { full, wrap, type Expr } from '../../array/index.js';
import { componentTypeOf } from '../../core/dtype.js';
import { edgeAlong } from '../boundaries.js';
import type { Edge, Settings } from '../options.js';
import { isWide, toResult, toWorking, type Field } from '../precision.js';

/** A linear filter along one axis. */
export interface Pass {
  /** What it multiplies a constant by. */
  readonly gain: number;
  apply(x: Field, axis: number, edge: Edge): Field;
}

/** A number for each position along an axis, to be broadcast against `x` without widening it. */
export function profile(x: Field, axis: number, at: (index: number) => number): Field {
  const values = new (isWide(componentTypeOf(x)) ? Float64Array : Float32Array)(x.shape[axis]);
  for (let i = 0; i < values.length; i++) values[i] = at(i);
  return wrap(
    values,
    x.shape.map((extent, k) => (k === axis ? extent : 1)),
  );
}

/** The boundary constant after a pass along another axis has scaled it. */
function after({ gain }: Pass, x: Field, edge: Edge): Edge {
  const { value } = edge;
  if (gain === 1) return edge;
  return { ...edge, value: typeof value === 'number' ? value * gain : full([], value, x.dtype).mul(gain).get() };
}

/** Runs the passes, first axis first: that order lets the engine slide along it with the least scratch. */
export function runPasses(x: Field, passes: readonly (Pass | undefined)[], edge: Edge): Field {
  passes.forEach((pass, axis) => {
    if (!pass || x.size === 0) return;
    const along = edgeAlong(edge, axis);
    const isConstant = x.shape[axis] === 1 && along.boundary !== 'value';
    x = isConstant ? x.mul(pass.gain) : pass.apply(x, axis, along);
    edge = after(pass, x, edge);
  });
  return x;
}

/** `runPasses` from any input to the dtype asked for. */
export const separable = (x: Expr, passes: readonly (Pass | undefined)[], settings: Settings): Expr =>
  toResult(runPasses(toWorking(x, settings.dtype), passes, settings), settings.dtype);
