/*
 * Fills a job's numbers into a sweep of its plan.
 *
 *     array 0 [i + n3, j]   →   array 0 [200 + 100 i + j]
 */
import { shapeOf, valueOf, type Link, type Numbers } from '../plan/numbers.js';
import type * as planned from '../plan/types.js';
import { readInPlace } from './in-place.js';
import { reuseCopies } from './reuse.js';
import type { Access, Domain, Linear, Role, RoleOf, Source, Stage, Sweep } from './types.js';

export class Resolver {
  readonly #layouts: planned.Plan['layouts'];
  readonly #resident: true | readonly boolean[] | undefined;

  /** `resident` says of all arrays, or of each, whether kernels reach it in place. */
  constructor(
    { layouts }: planned.Plan,
    readonly numbers: Numbers,
    resident: true | readonly boolean[] | undefined,
  ) {
    this.#layouts = layouts;
    this.#resident = resident;
  }

  isResident(array: number): boolean {
    return this.#resident === true || this.#resident?.[array] === true;
  }

  /** For positions of a sweep of `rank` axes, given the stride of each linked axis. */
  linear(given: readonly number[], links: readonly Link[], rank: number): Linear {
    const strides: number[] = [];
    let origin = 0;
    for (let axis = 0; axis < rank; axis++) strides.push(0);
    for (let k = 0; k < links.length; k++) {
      const link = links[k];
      origin += given[k] * valueOf(this.numbers, link.origin);
      if (link.axis >= 0) strides[link.axis] += given[k] * link.step;
    }
    return { origin, strides };
  }

  /** Along one of the array's own axes, in elements. */
  strideOf({ array, denseAs }: planned.Access, axis: number): number {
    const layout = this.#layouts[array];
    if (!denseAs && layout.kind === 'strided') return this.numbers[layout.slots[axis]];
    const extents = denseAs ?? layout.slots;
    let stride = 1;
    for (let k = axis + 1; k < extents.length; k++) stride *= this.numbers[extents[k]];
    return stride;
  }

  access(access: planned.Access, rank: number): Access {
    const { array, type, links } = access;
    const given = links.map((_, axis) => this.strideOf(access, axis));
    const { origin, strides } = this.linear(given, links, rank);
    return { array, type, origin, strides, resident: this.isResident(array) };
  }

  #domain({ axis, from, extent }: planned.Planned['domain']): Domain {
    const start = valueOf(this.numbers, from);
    return { axis, from: start, to: start + this.numbers[extent] };
  }

  #role(role: planned.Role, rank: number): Role {
    switch (role.kind) {
      case 'map':
      case 'carry':
      case 'accumulate':
      case 'call':
        return role;
      case 'extend':
        return { ...role, edges: role.edges.map((edge) => ({ ...this.#domain(edge), method: edge.method })) };
      case 'scan':
      case 'window':
        return { ...role, domain: this.#domain(role.domain) };
      case 'extern':
        return { ...role, domains: role.domains.map((domain) => domain && this.#domain(domain)) };
      case 'reduce':
        return { ...role, sweep: this.sweep(role.sweep) };
      case 'gather':
        return this.gather(role, rank);
    }
  }

  gather(role: Extract<planned.Role, { kind: 'gather' }>, rank: number): RoleOf<'gather'> {
    const { source, extents, indexed } = role.axes;
    const { strides } = this.access(source, extents.length);
    const axes = { strides: indexed.map((k) => strides[k]), extents: indexed.map((k) => this.numbers[extents[k]]) };
    return { kind: 'gather', access: this.access(role.access, rank), axes };
  }

  #source(source: planned.Source, rank: number, resolved: ReadonlyMap<planned.Stage, Stage>): Source {
    switch (source.kind) {
      case 'parameter':
      case 'constant':
        return source;
      case 'array':
        return { kind: 'array', access: this.access(source.access, rank) };
      case 'index':
        return { kind: 'index', index: this.linear([1], [source.index.link], rank) };
      case 'stage': {
        const stage = resolved.get(source.stage);
        if (!stage) throw new Error('a stage comes before one that it reads');
        return { ...source, stage };
      }
    }
  }

  sweep({ shape: extents, stages, sinks }: planned.Sweep): Sweep {
    const shape = shapeOf(this.numbers, extents);
    const rank = shape.length;
    const resolved = new Map<planned.Stage, Stage>();
    for (const stage of stages) {
      const sources = stage.sources.map((source) => this.#source(source, rank, resolved));
      resolved.set(stage, { ...stage, role: this.#role(stage.role, rank), sources });
    }
    return {
      shape,
      stages: reuseCopies(readInPlace([...resolved.values()], shape)),
      sinks: sinks.map(({ access, components, componentStride }) => ({
        access: this.access(access, rank),
        components,
        componentStride: this.numbers[componentStride],
      })),
    };
  }
}
