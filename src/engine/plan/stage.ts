import type { ScalarType } from '../../core/scalar.js';
import type { Shape } from '../../core/view.js';
import { resultTypes } from '../../graph/fold.js';
import type { Program } from '../../graph/program.js';
import type { Access, Role, Source, Stage, Sweep } from './types.js';

function sourceVaries(source: Source, axis: number): boolean {
  if (source.kind === 'stage') return source.stage.varies[axis];
  if (source.kind === 'array') return source.access.strides[axis] !== 0;
  return source.kind === 'index' && source.strides[axis] !== 0;
}

function roleVaries(role: Role, axis: number): boolean {
  if (role.kind === 'extend') return role.edges.some((edge) => edge.axis === axis);
  if (role.kind === 'gather') return role.access.strides[axis] !== 0;
  // A callback may be impure, so it is called for every element.
  return role.kind === 'call' || ((role.kind === 'scan' || role.kind === 'window') && role.axis === axis);
}

export function makeStage(
  role: Role,
  program: Program,
  sources: Source[],
  shape: Shape,
  everywhere = false,
  types: readonly ScalarType[] = resultTypes(program),
): Stage {
  const varies = shape.map(
    (_, axis) => everywhere || roleVaries(role, axis) || sources.some((source) => sourceVaries(source, axis)),
  );
  return { role, program, sources, types, varies };
}

/** The stages of a sweep and of the sweeps nested in it. */
export function allStages({ stages }: Sweep): Stage[] {
  return stages.flatMap((stage) => (stage.role.kind === 'reduce' ? [...allStages(stage.role.sweep), stage] : [stage]));
}

/** The arrays that a stage reads tile by tile. */
export const accessesOf = ({ sources }: Stage): Access[] =>
  sources.flatMap((source) => (source.kind === 'array' ? [source.access] : []));

/** Those of them that it reads in place, beyond their edges too. */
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
