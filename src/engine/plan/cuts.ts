/*
 * Decides which values are computed in full before they are read. Everything between two cuts is one sweep.
 *
 *     scan(scan(scan(x, z), y), x)   →   t = scan(x, z);  scan(scan(t, y), x)
 */
import { sizeOf } from '../../core/view.js';
import { isScalar, type AxisMap } from '../../graph/node.js';
import { budgets, fits, flat, haloFits, maskOf, stacked, union, type Footprint } from './footprint.js';
import { isStored, type Vertex } from './vertex.js';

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
  if (!isStored(vertex) && !isScalar(vertex.node)) vertex.cut = true;
}

/** The footprint that `build` gives, after cutting as few of the operands as it takes to fit. */
function fitted(vertex: Vertex, build: () => Footprint, shape = vertex.node.shape, share = 1): Footprint {
  let footprint = build();
  if (footprint === flat || fits(footprint, shape, share)) return footprint;
  // A scan's inputs come last, and its first states are usually derived from them.
  for (const arg of vertex.args.filter(isStaged).reverse()) {
    cut(arg);
    footprint = build();
    if (fits(footprint, shape, share)) break;
  }
  return footprint;
}

function throughView(vertex: Vertex, maps: readonly AxisMap[]): Footprint {
  const [source] = vertex.args;
  const below = footprintOf(source);
  if (below === flat) return flat;
  const { shape } = vertex.node;
  const isActive = (k: number): boolean => (below.active & (1 << k)) !== 0;
  const walksOnce = ({ axis, step }: AxisMap): boolean =>
    step === 1 && maps.filter((other) => other.axis === axis).length === 1;
  const repeats = shape.some((extent, axis) => extent > 1 && !maps.some((link) => link.axis === axis));
  // One neighbour of a plain array is cheaper to fetch again than to store.
  const cheap = source.node.kind === 'shift' && below.depth === 1;
  if ((repeats && !cheap) || maps.some((link, k) => isActive(k) && !walksOnce(link))) {
    cut(source);
    return flat;
  }
  const sourceAxes = shape.map((_, axis) => maps.findIndex((link, k) => link.axis === axis && isActive(k)));
  const moved = (mask: number): number => maskOf(sourceAxes.map((k) => k >= 0 && mask & (1 << k)));
  const halo = sourceAxes.map((k) => below.halo[k] ?? 0);
  return { halo, whole: moved(below.whole), active: moved(below.active), depth: below.depth };
}

function extended(vertex: Vertex, cyclic: boolean): Footprint {
  const margins = vertex.margins ?? [];
  const active = maskOf(margins);
  vertex.far = !vertex.windowed && !haloFits(margins, vertex.node.shape);
  if (vertex.far) {
    if (!isSimple(vertex.args[0])) cut(vertex.args[0]);
    return stacked(flat, { active });
  }
  // A window holds a block of samples and a block of results beside its halo.
  const marginsHeld = vertex.windowed ? 6 : 2;
  const build = (): Footprint => {
    const whole = cyclic && isStaged(vertex.args[0]) ? active : 0;
    return stacked(footprintOf(vertex.args[0]), { halo: margins.map((margin) => marginsHeld * margin), active, whole });
  };
  // Tiles that overlap by many rows of many planes outgrow every cache, and a second sweep then costs less.
  const { shape } = vertex.node;
  const isWide = margins.slice(0, -1).some((margin) => marginsHeld * margin >= wideHalo);
  const worthStoring = sizeOf(shape) > budgets.tile && sizeOf(shape) <= mostStoredForSpeed && vertex.shareRead > 0.9;
  const footprint = fitted(vertex, build, shape, worthStoring && isWide ? 1 / 8 : 1);
  if (cyclic && !isStaged(vertex.args[0])) {
    if (!isSimple(vertex.args[0])) cut(vertex.args[0]);
    vertex.direct = true;
  }
  return footprint;
}

function reduced(vertex: Vertex, axes: readonly number[]): Footprint {
  const { halo, whole, active, depth } = fitted(vertex, () => stacked(operandsOf(vertex)), vertex.args[0].node.shape);
  const kept = ~maskOf(vertex.node.shape.map((_, axis) => axes.includes(axis)));
  return {
    halo: halo.map((extra, k) => (kept & (1 << k) ? extra : 0)),
    whole: whole & kept,
    active: active & kept,
    depth,
  };
}

function footprintFor(vertex: Vertex): Footprint {
  const { node, args } = vertex;
  switch (node.kind) {
    case 'remap':
      return throughView(vertex, node.info);
    case 'extend':
      return extended(vertex, node.info === 'cyclic');
    case 'shift':
      return args[0].footprint;
    case 'window':
      return stacked(args[0].footprint, { active: 1 << node.info.axis });
    case 'pad':
      if (!isSimple(args[0])) cut(args[0]);
      return stacked(flat, {
        active: maskOf(node.shape.map((n, k) => node.info.before[k] !== 0 || n !== args[0].node.shape[k])),
      });
    case 'gather':
      cut(args[0]);
      return fitted(vertex, () => stacked(operandsOf(vertex)));
    case 'call':
      return fitted(vertex, () => stacked(operandsOf(vertex)));
    case 'reduce':
      return reduced(vertex, node.info.axes);
    case 'scan': {
      const footprint = fitted(vertex, () => stacked(operandsOf(vertex), { whole: 1 << node.info.axis }));
      if (fits(footprint, node.shape) && sizeOf(node.shape) > 0) return footprint;
      args.forEach(cut);
      vertex.cut = true;
      return flat;
    }
    case 'pick':
      vertex.cut = args[0].cut;
      return args[0].footprint;
    case 'reshape':
    case 'concat':
    case 'compact':
      vertex.cut = true;
      return flat;
    default:
      return fitted(vertex, () => operandsOf(vertex));
  }
}

function gatherMargins(vertices: readonly Vertex[]): void {
  for (const { node, args } of vertices) {
    if (node.kind !== 'shift' && node.kind !== 'window') continue;
    const margins = (args[0].margins ??= node.shape.map(() => 0));
    args[0].windowed ||= node.kind === 'window';
    const widen = (axis: number, by: number): void => void (margins[axis] = Math.max(margins[axis], Math.abs(by)));
    if (node.kind === 'shift') node.info.forEach((offset, axis) => widen(axis, offset));
    else for (const by of [node.info.before, node.info.size - 1 - node.info.before]) widen(node.info.axis, by);
  }
}

/** Top down: a view that is smaller than its source leaves part of it unread. */
function gatherSharesRead(vertices: readonly Vertex[], roots: readonly Vertex[]): void {
  for (const root of roots) root.shareRead = 1;
  for (const { node, args, shareRead } of vertices.toReversed()) {
    for (const arg of args) {
      const part = node.kind === 'remap' ? Math.min(1, sizeOf(node.shape) / (sizeOf(arg.node.shape) || 1)) : 1;
      arg.shareRead = Math.max(arg.shareRead, shareRead * part);
    }
  }
}

const opensStage: ReadonlySet<string> = new Set(['extend', 'pad', 'gather', 'call', 'reduce', 'scan']);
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

export function chooseCuts(vertices: readonly Vertex[], roots: readonly Vertex[]): void {
  gatherMargins(vertices);
  gatherSharesRead(vertices, roots);
  for (const vertex of vertices) {
    vertex.footprint = footprintFor(vertex);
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
