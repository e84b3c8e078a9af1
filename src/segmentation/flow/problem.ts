import {
  ArgumentError,
  type Expr,
  type Float,
  type NdArray,
  type Progress,
  type TinyVector,
} from '../../array/index.js';
import { positive } from '../edges/checks.js';
import { checkField } from '../harmonics/projection.js';
import { type Spacing, spacingOf } from '../labels/input.js';

/**
 * What the solvers of gradient vector flow share.
 *
 * @category Vector flow
 */
export interface FlowOptions<N extends number = number> extends Progress {
  /** Only the ratios of the sides matter: lengths are measured in voxels of the last axis. */
  readonly spacing?: Spacing<N>;
  /** How much smoothness counts against staying near the given field; 0.1 by default. */
  readonly mu?: number;
}

export type Field = Expr<TinyVector<Float>>;

export interface FlowProblem {
  /** The field, scaled so that its longest vector has length 1. */
  readonly target: Expr<TinyVector<'f64'>>;
  /** By axis, the weight of a neighbour: mu over the squared distance to it. */
  readonly couplings: readonly number[];
}

export function problemOf(field: Field, options: FlowOptions): FlowProblem {
  checkField(field);
  const spacing = spacingOf(options.spacing, field.rank);
  const mu = positive(options.mu ?? 0.1, 'mu');
  const couplings = spacing.map((side) => mu * (spacing[field.rank - 1] / side) ** 2);
  const wide: NdArray<TinyVector<'f64'>> = field.cast('f64').eval();
  const largest = wide.size > 0 ? wide.abs().max().max() : 0;
  if (!Number.isFinite(largest)) throw new ArgumentError('the field must hold only finite numbers');
  if (largest === 0) return { target: wide, couplings };
  // In two steps, so that no square overflows or vanishes.
  const bounded = wide.div(largest);
  return { target: wide.assign(bounded.div(bounded.norm().max())), couplings };
}
