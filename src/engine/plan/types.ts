// A plan is plain data: it holds no array and no function, so it can be cached and sent to a worker.
import type { Extension } from '../../core/boundary.js';
import type { Raw, ScalarType } from '../../core/scalar.js';
import type { Shape } from '../../core/view.js';
import type { Fold } from '../../graph/fold.js';
import type { NodeInfo, Recurrence } from '../../graph/node.js';
import type { Program } from '../../graph/program.js';

/** Position `p` is element `origin + Σ p[k] · strides[k]` after the offset of bound array number `array`. */
export interface Access {
  readonly array: number;
  readonly type: ScalarType;
  readonly origin: number;
  readonly strides: readonly number[];
  /** The array lies in the memory that the kernels run in. */
  readonly resident: boolean;
}

export type ScalarSource =
  { readonly kind: 'parameter'; readonly slot: number } | { readonly kind: 'constant'; readonly value: Raw };

export interface StageSource {
  readonly kind: 'stage';
  readonly stage: Stage;
  readonly output: number;
  readonly offsets: readonly number[];
}

/** How an array or a stage continues beyond its domain. */
export interface Boundary {
  readonly rule: Extension;
  readonly fill: ScalarSource;
  readonly edges: readonly Edge[];
}

export type Source =
  /** With `boundary`, it is a neighbour that a stencil reads in place. */
  | { readonly kind: 'array'; readonly access: Access; readonly boundary?: Boundary }
  | { readonly kind: 'index'; readonly origin: number; readonly strides: readonly number[] }
  | ScalarSource
  | StageSource;

/** The real samples of a stage along one sweep axis. */
export interface Domain {
  readonly axis: number;
  readonly from: number;
  readonly to: number;
}

/**
 * How a stage gets values beyond its domain:
 * - `near`: copied from samples close to the edge, which the tile holds anyway;
 * - `whole`: copied from anywhere on the axis, all of which the tile must hold;
 * - `direct`: computed from the inputs at the mapped position, for stages that read no other stage.
 */
export interface Edge extends Domain {
  readonly method: 'near' | 'whole' | 'direct';
}

export type Role =
  | { readonly kind: 'map' }
  | ({ readonly kind: 'extend' } & Boundary)
  /** The last sources are the first states. Outputs are the last states, then the outputs of the step. */
  | ({ readonly kind: 'scan'; readonly recurrence: Recurrence } & Domain)
  | ({ readonly kind: 'window' } & Domain & Omit<NodeInfo['window'], 'axis'>)
  /** Runs `sweep`, which has this sweep's axes and then the reduced ones, for each tile. */
  | { readonly kind: 'reduce'; readonly sweep: Sweep; readonly fold: Fold }
  | { readonly kind: 'accumulate'; readonly fold: Fold }
  /** Each source is an index, along an axis of the array with that stride and extent. */
  | { readonly kind: 'gather'; readonly access: Access; readonly strides: readonly number[]; readonly extents: Shape }
  | { readonly kind: 'call'; readonly slot: number };

/** One loop over a tile. The program takes the sources to what the role needs: for most, the outputs. */
export interface Stage {
  readonly role: Role;
  readonly program: Program;
  readonly sources: Source[];
  readonly types: readonly ScalarType[];
  /** Along which sweep axes its values can differ. */
  readonly varies: readonly boolean[];
}

/** `components` results of the last stage, `componentStride` apart. */
export interface Sink {
  readonly access: Access;
  readonly components: number;
  readonly componentStride: number;
}

/** Stages that run tile by tile over one index space, producers first. The last one gives the results. */
export interface Sweep {
  readonly shape: Shape;
  readonly stages: readonly Stage[];
  readonly sinks: readonly Sink[];
}

export type Work =
  | { readonly kind: 'sweep'; readonly sweep: Sweep }
  /** The last result of the sweep is a mask. `into` takes the selected values; without it they are the result. */
  | {
      readonly kind: 'select';
      readonly sweep: Sweep;
      readonly into?: { readonly array: number; readonly count: number };
    }
  /** A scan along an axis too long for one tile. */
  | {
      readonly kind: 'longScan';
      readonly recurrence: Recurrence;
      readonly shape: Shape;
      readonly operands: readonly { readonly source: Source; readonly type: ScalarType }[];
      readonly results: readonly Access[];
    };

export interface Temporary {
  readonly array: number;
  readonly type: ScalarType;
  readonly shape: Shape;
}

export interface Step {
  readonly work: Work;
  /** Made before the step, and dropped after it. */
  readonly make: Temporary[];
  readonly drop: Temporary[];
}

export interface Plan {
  readonly steps: readonly Step[];
  /**
   * For each input, how it is read once the outputs are being written: not at all, only at the position being
   * written through these strides, or in some other way.
   */
  readonly lateReads: readonly ('none' | Access | 'scattered')[];
  /** A step can fail on its data after some of the output is written. */
  readonly fallible: boolean;
}
