/* The sweeps of a plan with their numbers filled in. */
import type { ScalarType } from '../../core/scalar.js';
import type { Shape } from '../../core/view.js';
import type * as planned from '../plan/types.js';

/** Position `p` stands for `origin + Σ p[k] · strides[k]`. */
export interface Linear {
  readonly origin: number;
  readonly strides: readonly number[];
}

/** In elements, from the offset of bound array number `array`. */
export interface Access extends Linear {
  readonly array: number;
  readonly type: ScalarType;
  /** Kernels can address the array where it lies. */
  readonly resident: boolean;
}

export interface Domain {
  readonly axis: number;
  readonly from: number;
  readonly to: number;
}

export interface Resolved extends planned.Form {
  readonly access: Access;
  readonly index: Linear;
  readonly domain: Domain;
  /** Of the axes that the sources index. */
  readonly gather: { readonly strides: readonly number[]; readonly extents: Shape };
}

export type Edge = planned.Edge<Resolved>;
export type Boundary = planned.Boundary<Resolved>;
export type Source = planned.Source<Resolved>;
export type StageSource = planned.StageSource<Resolved>;
export type Role = planned.Role<Resolved>;
export type RoleOf<Kind extends Role['kind']> = Extract<Role, { kind: Kind }>;
export type Stage = planned.Stage<Resolved>;
export type Sink = planned.Sink<Resolved>;
export type Sweep = planned.Sweep<Resolved>;

/** What things take on a device, in rough nanoseconds. */
export interface Costs {
  readonly call: number;
  readonly row: number;
  /** For each element. */
  readonly instruction: number;
  /** Elements in a vector of 32-bit lanes. */
  readonly lanes: number;
  /** Rows of a matrix product, of two vectors each, whose sums fit the registers. */
  readonly productRows: number;
  /** Scratch bytes beyond which a larger tile gains nothing, or crowds other threads out of the cache. */
  readonly scratch: number;
  /** Buffers start this many bytes into a cache line. */
  readonly phase: number;
}

/** The arrays that a stage reads in place, beyond their edges too. */
export const neighboursOf = ({ sources }: Stage): Access[] =>
  sources.flatMap((source) => (source.kind === 'array' && source.boundary ? [source.access] : []));

/** The array that a stage merely copies, if it does. */
export function copiedArray({ role, program, sources }: Stage): Access | undefined {
  const plain =
    (role.kind === 'map' || role.kind === 'extend') &&
    program.instructions.length === 1 &&
    program.results.length === 1;
  return plain && sources[0]?.kind === 'array' ? sources[0].access : undefined;
}

/** The axis that a scan or a window walks. */
export const walkOf = ({ role }: Stage): Domain | undefined =>
  role.kind === 'scan' || role.kind === 'window' ? role.domain : undefined;
