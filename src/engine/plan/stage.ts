import type { ScalarType } from '../../core/scalar.js';
import { range } from '../../core/view.js';
import { resultTypes } from '../../graph/fold.js';
import type { Program } from '../../graph/program.js';
import type { Access, Form, Role, Source, Stage, Sweep } from './types.js';

const walks = ({ links }: Access, axis: number): boolean => links.some((link) => link.axis === axis);

function sourceVaries(source: Source, axis: number): boolean {
  if (source.kind === 'stage') return source.stage.varies[axis];
  if (source.kind === 'array') return walks(source.access, axis);
  return source.kind === 'index' && source.index.link.axis === axis;
}

function roleVaries(role: Role, axis: number): boolean {
  switch (role.kind) {
    case 'map':
      return false;
    case 'extend':
      return role.edges.some((edge) => edge.axis === axis);
    case 'gather':
      return walks(role.access, axis);
    case 'scan':
    case 'window':
      return role.domain.axis === axis;
    case 'extern':
      return role.domains.some((domain) => domain?.axis === axis);
    // A callback may be impure, so it is called for every element.
    case 'call':
    case 'carry':
    case 'reduce':
    case 'accumulate':
      return true;
  }
}

export function makeStage(
  role: Role,
  program: Program,
  sources: Source[],
  rank: number,
  everywhere = false,
  types: readonly ScalarType[] = resultTypes(program),
): Stage {
  const varies = range(rank).map(
    (axis) => everywhere || roleVaries(role, axis) || sources.some((source) => sourceVaries(source, axis)),
  );
  return { role, program, sources, types, varies };
}

/** `last` and the stages that it reads, producers first. */
export function orderStages<F extends Form>(last: Stage<F>): Stage<F>[] {
  const ordered = new Set<Stage<F>>();
  const entered = new Set<Stage<F>>();
  const stack = [last];
  while (stack.length > 0) {
    const stage = stack[stack.length - 1];
    if (entered.has(stage)) {
      ordered.add(stage);
      stack.pop();
    } else {
      entered.add(stage);
      for (const source of stage.sources)
        if (source.kind === 'stage' && !entered.has(source.stage)) stack.push(source.stage);
    }
  }
  return [...ordered];
}

/** The stages of a sweep and of the sweeps nested in it. */
export function allStages<F extends Form>({ stages }: Sweep<F>): Stage<F>[] {
  return stages.flatMap((stage) => (stage.role.kind === 'reduce' ? [...allStages(stage.role.sweep), stage] : [stage]));
}

/** The arrays that a stage reads tile by tile. */
export const accessesOf = <F extends Form>({ sources }: Stage<F>): F['access'][] =>
  sources.flatMap((source) => (source.kind === 'array' ? [source.access] : []));

/** The programs that the kernels of a stage run. */
export function programsOf<F extends Form>({ role, program }: Stage<F>): Program[] {
  if (role.kind === 'scan' || role.kind === 'carry') return [program, role.recurrence.step];
  return role.kind === 'accumulate' ? [program, role.fold.lift, role.fold.merge] : [program];
}

/** Whether JavaScript does the work of a stage. */
export const isHosted = <F extends Form>({ role }: Stage<F>): boolean => role.kind === 'call' || role.kind === 'extern';
