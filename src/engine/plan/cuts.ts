/*
 * Decides which values are computed in full before they are read. Everything between two cuts is one sweep.
 *
 *     scan(scan(scan(x, z), y), x)   →   t = scan(x, z);  scan(scan(t, y), x)
 */
import { sizeOf } from '../../core/view.js';
import { budgets } from '../budgets.js';
import type { Conditions } from './conditions.js';
import { fits, flat, haloFits, maskOf, stacked, union, type Footprint } from './footprint.js';
import { shapeOf, type Extents, type Link, type Numbers } from './numbers.js';
import { isScalarVertex, isStored, type Vertex } from './vertex.js';

/** Trees up to this size are cheaper to repeat than to store. */
const trivialCost = 8;
/** Trees up to this size are sure to fit one kernel, as a stage that computes at mapped positions must. */
const singleKernelCost = 100;
/** From this halo on, a filter may take a second sweep for speed. Chains of narrower ones stay fused, to save memory. */
const wideHalo = 48;
/** Elements of a temporary array that is made only because that is faster. */
const mostStoredForSpeed = 2 ** 28;

const footprintOf = (vertex: Vertex): Footprint => (vertex.cut ? flat : vertex.footprint);
const costOf = (vertex: Vertex): number => (vertex.cut ? 0 : vertex.cost);
const isStaged = (vertex: Vertex): boolean => footprintOf(vertex).depth > 0;
const isSimple = (vertex: Vertex): boolean => !isStaged(vertex) && costOf(vertex) <= singleKernelCost;
const operandsOf = (vertex: Vertex): Footprint => vertex.args.map(footprintOf).reduce(union, flat);

function cut(vertex: Vertex): void {
  if (!isStored(vertex) && !isScalarVertex(vertex)) vertex.cut = true;
}

const anyLong = (numbers: Numbers, extents: Extents): boolean => shapeOf(numbers, extents).some((n) => n > 1);
const isZero = (numbers: Numbers, slot: number): boolean => numbers[slot] === 0;

const isMostOf = (numbers: Numbers, part: Extents, whole: Extents): boolean =>
  sizeOf(shapeOf(numbers, part)) > 0.9 * sizeOf(shapeOf(numbers, whole));

function isWorthStoring(numbers: Numbers, extents: Extents): boolean {
  const size = sizeOf(shapeOf(numbers, extents));
  return size > budgets.tile && size <= mostStoredForSpeed;
}

/** The axes along which a pad reaches beyond its source, or is moved against it. */
export const paddedAxes = (conditions: Conditions, { extents, details, args }: Vertex): boolean[] =>
  extents.map((slot, k) => !conditions.ask(isZero, details[k]) || !conditions.same([slot], [args[0].extents[k]]));

class Cutter {
  readonly #conditions: Conditions;
  readonly #vertices: readonly Vertex[];
  readonly #roots: readonly Vertex[];

  constructor(conditions: Conditions, vertices: readonly Vertex[], roots: readonly Vertex[]) {
    this.#conditions = conditions;
    this.#vertices = vertices;
    this.#roots = roots;
  }

  /** The footprint that `build` gives, after cutting as few of the operands as it takes to fit. */
  #fitted(vertex: Vertex, build: () => Footprint, extents = vertex.extents, share = 1): Footprint {
    let footprint = build();
    if (footprint === flat || fits(this.#conditions, footprint, extents, share)) return footprint;
    // A scan's inputs come last, and its first states are usually derived from them.
    for (const arg of vertex.args.filter(isStaged).reverse()) {
      cut(arg);
      footprint = build();
      if (fits(this.#conditions, footprint, extents, share)) break;
    }
    return footprint;
  }

  #throughView({ args: [source], extents, links }: Vertex): Footprint {
    const below = footprintOf(source);
    if (below === flat) return flat;
    const isActive = (k: number): boolean => (below.active & (1 << k)) !== 0;
    const walksOnce = ({ axis, step }: Link): boolean =>
      step === 1 && links.filter((other) => other.axis === axis).length === 1;
    const unwalked = extents.filter((_, axis) => !links.some((link) => link.axis === axis));
    // One neighbour of a plain array is cheaper to fetch again than to store.
    const cheap = source.node.kind === 'shift' && below.depth === 1;
    const repeats = !cheap && unwalked.length > 0 && this.#conditions.ask(anyLong, unwalked);
    if (repeats || links.some((link, k) => isActive(k) && !walksOnce(link))) {
      cut(source);
      return flat;
    }
    const sourceAxes = extents.map((_, axis) => links.findIndex((link, k) => link.axis === axis && isActive(k)));
    const moved = (mask: number): number => maskOf(sourceAxes.map((k) => k >= 0 && mask & (1 << k)));
    const halo = sourceAxes.map((k) => below.halo[k] ?? 0);
    return { halo, whole: moved(below.whole), active: moved(below.active), depth: below.depth };
  }

  /** Top down: a view that is smaller than its source leaves part of it unread. */
  #isMostlyRead(wanted: Vertex): boolean {
    if (wanted.mostlyRead !== undefined) return wanted.mostlyRead;
    for (const vertex of this.#vertices) vertex.mostlyRead = false;
    for (const root of this.#roots) root.mostlyRead = true;
    for (const { node, args, extents, mostlyRead } of this.#vertices.toReversed()) {
      const passesOn =
        mostlyRead && (node.kind !== 'remap' || this.#conditions.ask(isMostOf, extents, args[0].extents));
      if (passesOn) for (const arg of args) arg.mostlyRead = true;
    }
    return wanted.mostlyRead === true;
  }

  #extended(vertex: Vertex, cyclic: boolean): Footprint {
    const { margins = [], extents, args } = vertex;
    const active = maskOf(margins);
    vertex.far = !vertex.wholeHaloReader && !this.#conditions.ask(haloFits, margins, extents);
    if (vertex.far) {
      if (!isSimple(args[0])) cut(args[0]);
      return stacked(flat, { active });
    }
    // A window holds a block of samples and a block of results beside its halo.
    const marginsHeld = vertex.wholeHaloReader === 'window' ? 6 : 2;
    const build = (): Footprint => {
      const whole = cyclic && isStaged(args[0]) ? active : 0;
      return stacked(footprintOf(args[0]), { halo: margins.map((margin) => marginsHeld * margin), active, whole });
    };
    // Tiles that overlap by many rows of many planes outgrow every cache, and a second sweep then costs less.
    const isWide = margins.slice(0, -1).some((margin) => marginsHeld * margin >= wideHalo);
    const stores = isWide && this.#conditions.ask(isWorthStoring, extents) && this.#isMostlyRead(vertex);
    const footprint = this.#fitted(vertex, build, extents, stores ? 1 / 8 : 1);
    if (cyclic && !isStaged(args[0])) {
      if (!isSimple(args[0])) cut(args[0]);
      vertex.direct = true;
    }
    return footprint;
  }

  #reduced(vertex: Vertex, axes: readonly number[]): Footprint {
    const build = (): Footprint => stacked(operandsOf(vertex));
    const { halo, whole, active, depth } = this.#fitted(vertex, build, vertex.args[0].extents);
    const kept = ~maskOf(vertex.extents.map((_, axis) => axes.includes(axis)));
    return {
      halo: halo.map((extra, k) => (kept & (1 << k) ? extra : 0)),
      whole: whole & kept,
      active: active & kept,
      depth,
    };
  }

  /** One that no tile can hold is cut, and carries its states from tile to tile. */
  #scanned(vertex: Vertex, axis: number): Footprint {
    const footprint = this.#fitted(vertex, () => stacked(operandsOf(vertex), { whole: 1 << axis }));
    if (fits(this.#conditions, footprint, vertex.extents) && !this.#conditions.isEmpty(vertex.extents))
      return footprint;
    vertex.args.filter(isStaged).forEach(cut);
    vertex.cut = true;
    return flat;
  }

  footprintFor(vertex: Vertex): Footprint {
    const { node, args } = vertex;
    switch (node.kind) {
      case 'input':
      case 'external':
      case 'parameter':
      case 'constant':
      case 'index':
        return flat;
      case 'map':
      case 'cast':
        return this.#fitted(vertex, () => operandsOf(vertex));
      case 'remap':
        return this.#throughView(vertex);
      case 'extend':
        return this.#extended(vertex, node.info === 'cyclic');
      case 'shift':
        return args[0].footprint;
      case 'window':
        return stacked(args[0].footprint, { active: 1 << node.info.axis });
      case 'extern':
        return stacked(args[0].footprint);
      case 'pad':
        if (!isSimple(args[0])) cut(args[0]);
        return stacked(flat, { active: maskOf(paddedAxes(this.#conditions, vertex)) });
      case 'gather':
        cut(args[0]);
        return this.#fitted(vertex, () => stacked(operandsOf(vertex)));
      case 'call':
        return this.#fitted(vertex, () => stacked(operandsOf(vertex)));
      case 'reduce':
        return this.#reduced(vertex, node.info.axes);
      case 'scan':
        return this.#scanned(vertex, node.info.axis);
      case 'pick':
        vertex.cut = args[0].cut;
        return args[0].footprint;
      case 'reshape':
      case 'concat':
      case 'compact':
        vertex.cut = true;
        return flat;
    }
  }
}

function gatherMargins(vertices: readonly Vertex[]): void {
  for (const { node, args, extents } of vertices) {
    if (node.kind !== 'shift' && node.kind !== 'window' && node.kind !== 'extern') continue;
    const margins = (args[0].margins ??= extents.map(() => 0));
    const widen = (by: number, axis: number): void => void (margins[axis] = Math.max(margins[axis], Math.abs(by)));
    if (node.kind !== 'shift') args[0].wholeHaloReader = node.kind;
    if (node.kind === 'window')
      widen(Math.max(node.info.before, node.info.size - 1 - node.info.before), node.info.axis);
    else (node.kind === 'shift' ? node.info : node.info.reach).forEach(widen);
  }
}

const opensStage: ReadonlySet<string> = new Set(['extend', 'pad', 'gather', 'call', 'extern', 'reduce', 'scan']);
const cannotBeStored: ReadonlySet<string> = new Set(['extend', 'reduce', 'scan']);

/**
 * Top down: a value that would be computed again for many views or sweeps is cut, and one that several stages of a
 * sweep read is marked as shared. Without this, repeated sharing would take exponential time.
 */
function limitRepetition(vertices: readonly Vertex[], roots: readonly Vertex[]): void {
  const contexts = new Map<Vertex, Set<string>>(roots.map((root) => [root, new Set([''])]));
  const readers = new Map<Vertex, Vertex | 'root' | 'several'>(roots.map((root) => [root, 'root']));
  for (let id = vertices.length - 1; id >= 0; id--) {
    const vertex = vertices[id];
    const { kind } = vertex.node;
    const storable = !cannotBeStored.has(kind);
    const worthKeeping = isStaged(vertex) || vertex.cost > trivialCost;
    let own = [...(contexts.get(vertex) ?? [])];
    if (storable && worthKeeping && own.length > (isStaged(vertex) ? 3 : 8)) cut(vertex);
    if (vertex.cut) own = [`${id}`];
    else if (!worthKeeping) own = [];
    else if (kind === 'remap' || kind === 'reduce') own = own.map((context) => `${context}/${id}`);
    contexts.delete(vertex);

    const computed = kind === 'map' || kind === 'cast';
    vertex.severalReaders = readers.get(vertex) === 'several';
    vertex.shared = vertex.severalReaders && computed && worthKeeping && !vertex.cut;
    const reader = vertex.cut || vertex.shared || opensStage.has(kind) ? vertex : (readers.get(vertex) ?? vertex);
    if (kind === 'extend' && vertex.node.info !== 'cyclic' && !vertex.far) vertex.args[0].extension = vertex;
    vertex.args.forEach((arg, position) => {
      const known = contexts.get(arg) ?? new Set();
      for (const context of kind === 'concat' ? [`${id}.${position}`] : own) known.add(context);
      contexts.set(arg, known);
      readers.set(arg, (readers.get(arg) ?? reader) === reader ? reader : 'several');
    });
  }
}

export function chooseCuts(conditions: Conditions, vertices: readonly Vertex[], roots: readonly Vertex[]): void {
  const cutter = new Cutter(conditions, vertices, roots);
  gatherMargins(vertices);
  for (const vertex of vertices) {
    vertex.footprint = cutter.footprintFor(vertex);
    const own = vertex.args.length === 0 || vertex.node.kind === 'remap' ? 0 : 1;
    vertex.cost = Math.min(
      vertex.args.reduce((sum, arg) => sum + costOf(arg), own),
      1e6,
    );
  }
  limitRepetition(vertices, roots);
  // A view needs no copy of its own, where its source has been cut after all.
  for (const vertex of vertices) if (vertex.node.kind === 'remap' && isStored(vertex.args[0])) vertex.cut = false;
}
