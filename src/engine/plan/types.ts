/* A plan is plain data: it holds no array and no function, so it can be cached and printed. */
import type { Extension } from '../../core/boundary.js';
import type { Raw, ScalarType } from '../../core/scalar.js';
import type { Fold } from '../../graph/fold.js';
import type { NodeInfo, Recurrence } from '../../graph/node.js';
import type { Program } from '../../graph/program.js';
import type { Extents, Link, Offset, Slot } from './numbers.js';

/** How a sweep says where things are. A plan has the form `Planned`; a schedule fills in the numbers. */
export interface Form {
  readonly access: { readonly array: number; readonly type: ScalarType };
  readonly index: unknown;
  /** The real samples of a stage along one sweep axis. */
  readonly domain: { readonly axis: number };
  readonly gather: unknown;
}

/** An array, with a link for each of its axes. With `denseAs`, it is taken as a row-major array of those extents. */
export interface Access {
  readonly array: number;
  readonly type: ScalarType;
  readonly links: readonly Link[];
  readonly denseAs?: Extents;
}

export interface Planned extends Form {
  readonly access: Access;
  readonly index: { readonly link: Link };
  readonly domain: { readonly axis: number; readonly from: Offset; readonly extent: Slot };
  /** `source` is over its own axes, of which the sources index `indexed`. `access` has those at 0. */
  readonly gather: { readonly source: Access; readonly extents: Extents; readonly indexed: readonly number[] };
}

export type ScalarSource =
  { readonly kind: 'parameter'; readonly slot: number } | { readonly kind: 'constant'; readonly value: Raw };

export interface StageSource<F extends Form = Planned> {
  readonly kind: 'stage';
  readonly stage: Stage<F>;
  readonly output: number;
  readonly offsets: readonly number[];
}

/**
 * How a stage gets values beyond its domain:
 * - `near`: copied from samples close to the edge, which the tile holds anyway;
 * - `whole`: copied from anywhere on the axis, all of which the tile must hold;
 * - `direct`: computed from the inputs at the mapped position, for stages that read no other stage.
 */
export type Edge<F extends Form = Planned> = F['domain'] & { readonly method: 'near' | 'whole' | 'direct' };

/** How an array or a stage continues beyond its domain. */
export interface Boundary<F extends Form = Planned> {
  readonly rule: Extension;
  readonly fill: ScalarSource;
  readonly edges: readonly Edge<F>[];
}

export type Source<F extends Form = Planned> =
  /** With `boundary`, it is a neighbour that a stencil reads in place. */
  | { readonly kind: 'array'; readonly access: F['access']; readonly boundary?: Boundary<F> }
  | { readonly kind: 'index'; readonly index: F['index'] }
  | ScalarSource
  | StageSource<F>;

export type Role<F extends Form = Planned> =
  | { readonly kind: 'map' }
  | ({ readonly kind: 'extend' } & Boundary<F>)
  /** The last sources are the first states. Outputs are the last states, then the outputs of the step. */
  | { readonly kind: 'scan'; readonly recurrence: Recurrence; readonly domain: F['domain'] }
  /** A scan forwards along an axis too long for a tile. Its states pass from tile to tile through arrays. */
  | { readonly kind: 'carry'; readonly recurrence: Recurrence }
  | ({ readonly kind: 'window'; readonly domain: F['domain'] } & Omit<NodeInfo['window'], 'axis'>)
  /** Runs `sweep`, which has this sweep's axes and then the reduced ones, for each tile. */
  | { readonly kind: 'reduce'; readonly sweep: Sweep<F>; readonly fold: Fold }
  | { readonly kind: 'accumulate'; readonly fold: Fold }
  /** Each source is an index along one axis of the array. */
  | { readonly kind: 'gather'; readonly access: F['access']; readonly axes: F['gather'] }
  | { readonly kind: 'call'; readonly slot: number }
  /** By axis of the extern: its reach, and its domain where that is not 0. */
  | {
      readonly kind: 'extern';
      readonly slot: number;
      readonly reach: readonly number[];
      readonly domains: readonly (F['domain'] | undefined)[];
    };

/** One loop over a tile. The program takes the sources to what the role needs: for most, the outputs. */
export interface Stage<F extends Form = Planned> {
  readonly role: Role<F>;
  readonly program: Program;
  readonly sources: Source<F>[];
  readonly types: readonly ScalarType[];
  /** Along which sweep axes its values can differ. */
  readonly varies: readonly boolean[];
}

/** `components` results of the last stage, `componentStride` elements apart. */
export interface Sink<F extends Form = Planned> {
  readonly access: F['access'];
  readonly components: number;
  readonly componentStride: F extends Planned ? Slot : number;
}

/** Stages that run tile by tile over one index space, producers first. The last one gives the results. */
export interface Sweep<F extends Form = Planned> {
  /** In a plan, these are slots. */
  readonly shape: readonly number[];
  readonly stages: readonly Stage<F>[];
  readonly sinks: readonly Sink<F>[];
}

export interface Temporary {
  readonly array: number;
  readonly type: ScalarType;
  readonly extents: Extents;
}

export interface Step {
  readonly sweep: Sweep;
  /**
   * Makes the last result of the sweep a mask. `into` takes the values that it selects; without that, they are the
   * result of the plan.
   */
  readonly select?: { readonly into?: Temporary };
  /** Made before the step, and dropped after it. */
  readonly make: Temporary[];
  readonly drop: Temporary[];
}

/** The slots of an array's strides, or for a temporary array, which is row-major, of its extents. */
export interface Layout {
  readonly kind: 'strided' | 'rowMajor';
  readonly slots: Extents;
}

export interface Plan {
  readonly steps: readonly Step[];
  /** By array. */
  readonly layouts: readonly Layout[];
  /**
   * For each input, how it is read once the outputs are being written: not at all, only through this access at the
   * position being written, or in some other way.
   */
  readonly lateReads: readonly ('none' | Access | 'scattered')[];
  /** A step can fail on its data after some of the output is written. */
  readonly fallible: boolean;
  /** Rare lanes, such as huge angles, need JavaScript. */
  readonly hasRareLanes: boolean;
  readonly hasCallbacks: boolean;
}
