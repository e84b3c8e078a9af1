/* Works out, from the last stage back, which positions each stage must hold for a tile. Axes are independent. */
import { walkOf, type Edge, type Stage, type Sweep } from './types.js';

/** A stage reads `producer` up to `margins` away, on either side. */
export interface Dependence {
  readonly producer: number;
  readonly margins: readonly number[];
}

export function dependencesOf({ stages, shape }: Sweep): Dependence[][] {
  const numbers = new Map(stages.map((stage, i) => [stage, i]));
  return stages.map(({ sources }) => {
    const dependences = new Map<Stage, number[]>();
    for (const source of sources) {
      if (source.kind !== 'stage') continue;
      const margins = dependences.get(source.stage) ?? shape.map(() => 0);
      dependences.set(
        source.stage,
        margins.map((margin, k) => Math.max(margin, Math.abs(source.offsets[k]))),
      );
    }
    return [...dependences].map(([stage, margins]) => ({ producer: numbers.get(stage) ?? -1, margins }));
  });
}

/** Along one axis, a stage computes `from` to `to`, and its buffer holds `heldFrom` to `heldTo`. */
export interface Span {
  from: number;
  to: number;
  heldFrom: number;
  heldTo: number;
}

export const emptySpan = (): Span => ({ from: 0, to: 0, heldFrom: 0, heldTo: 0 });

export const edgeAlong = ({ role }: Stage, axis: number): Edge | undefined =>
  role.kind === 'extend' ? role.edges.find((edge) => edge.axis === axis) : undefined;

/** A window works in whole blocks; other stages can stop anywhere. */
export const blockAlong = ({ role }: Stage, axis: number): number =>
  role.kind === 'window' && role.domain.axis === axis ? role.size : 1;

export const coversAxis = (stage: Stage, axis: number): boolean =>
  (stage.role.kind === 'scan' && stage.role.domain.axis === axis) || edgeAlong(stage, axis)?.method === 'whole';

/** Turns what the readers need, which `span` holds on entry, into what the stage computes and holds. */
function settle(stage: Stage, axis: number, span: Span, anywhere: boolean): void {
  const [edge, walk] = [edgeAlong(stage, axis), walkOf(stage)];
  const domain = edge ?? (walk?.axis === axis ? walk : undefined);
  const block = blockAlong(stage, axis);
  span.from = span.heldFrom;
  span.to = span.heldTo;
  if (!stage.varies[axis]) {
    span.from = span.heldFrom = 0;
    span.to = span.heldTo = 1;
  } else if (domain && coversAxis(stage, axis)) {
    span.from = anywhere ? -Infinity : domain.from;
    span.to = anywhere ? Infinity : domain.to;
  } else if (domain && block > 1) {
    span.from -= anywhere ? block - 1 : (span.from - domain.from) % block;
    span.heldTo = anywhere ? span.to + block - 1 : span.from + Math.ceil((span.to - span.from) / block) * block;
  } else if (edge?.method === 'near' && !anywhere) {
    span.from = Math.max(span.from, edge.from);
    span.to = Math.min(span.to, edge.to);
  }
  span.heldFrom = Math.min(span.heldFrom, span.from);
  span.heldTo = Math.max(span.heldTo, span.to);
}

/**
 * Fills `spans`, one per stage, for results from `from` to `to` along `axis`.
 * With `anywhere`, they are bounds that hold wherever a tile of that length lies.
 */
export function demand(
  stages: readonly Stage[],
  dependences: readonly (readonly Dependence[])[],
  axis: number,
  [from, to]: readonly [number, number],
  spans: Span[],
  anywhere = false,
): Span[] {
  const last = stages.length - 1;
  for (let i = 0; i <= last; i++) {
    const span = (spans[i] ??= emptySpan());
    span.heldFrom = i === last ? from : Infinity;
    span.heldTo = i === last ? to : -Infinity;
  }
  for (let i = last; i >= 0; i--) {
    settle(stages[i], axis, spans[i], anywhere);
    for (const { producer, margins } of dependences[i]) {
      spans[producer].heldFrom = Math.min(spans[producer].heldFrom, spans[i].from - margins[axis]);
      spans[producer].heldTo = Math.max(spans[producer].heldTo, spans[i].to + margins[axis]);
    }
  }
  return spans;
}

/** Along the sliding axis, a stage runs `lead` ahead of the results, and keeps what lies from `keep` on. */
export interface Pace {
  readonly lead: number;
  readonly keep: number;
}

export function pacesAlong(
  stages: readonly Stage[],
  dependences: readonly (readonly Dependence[])[],
  axis: number,
): Pace[] {
  const paces = stages.map((_, i) => ({ lead: 0, keep: i === stages.length - 1 ? 0 : Infinity }));
  for (let i = stages.length - 1; i >= 0; i--) {
    for (const { producer, margins } of dependences[i]) {
      const pace = paces[producer];
      pace.lead = Math.max(pace.lead, paces[i].lead + blockAlong(stages[i], axis) - 1 + margins[axis]);
      pace.keep = Math.min(pace.keep, paces[i].lead - margins[axis]);
    }
  }
  return paces;
}
