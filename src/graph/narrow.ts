/*
 * Restates a graph so that a small view of a concatenation or of a chain of filters reads only what it needs. Those
 * may be computed in full before they are read, and the crop would then come too late. No value changes.
 *
 *     concat(a, b)[-8:]               →   b[-8:]
 *     window(extend(x), 31)[100:108]  →   window(extend(x[85:123]), 31)[15:23]
 */
import { isFloat } from '../core/scalar.js';
import { sameShape, sizeOf, type Shape } from '../core/view.js';
import { hasCrop, makeNode, remap, withArgs, type Extern, type Node } from './node.js';

type Kind<K extends Node['kind']> = Extract<Node, { kind: K }>;

interface Box {
  readonly start: readonly number[];
  readonly shape: Shape;
}

/** A node that stands for a box of another, from `start`. Only what was asked of it is sure to be right. */
interface Framed {
  readonly node: Node;
  readonly start: readonly number[];
}

/** Gives its result once the operands have been built. */
type Build = () => Framed;

/** A box that readers want of one node. */
interface Piece {
  box: Box;
  /** The piece that has taken this one in. */
  into?: Piece;
  built?: Framed;
}

/** Far apart boxes of one node stay apart, up to this many. */
const mostPieces = 8;

const fitsAnyShape = ({ shape }: Node): boolean => shape.length === 0;
const wholeOf = ({ shape }: Node): Box => ({ start: shape.map(() => 0), shape });
const asItIs = (node: Node): Framed => ({ node, start: node.shape.map(() => 0) });

const withSpan = ({ start, shape }: Box, axis: number, from: number, length: number): Box => ({
  start: start.with(axis, from),
  shape: shape.with(axis, length),
});

function hull(a: Box, b: Box): Box {
  const start = a.start.map((from, k) => Math.min(from, b.start[k]));
  return { start, shape: start.map((from, k) => Math.max(a.start[k] + a.shape[k], b.start[k] + b.shape[k]) - from) };
}

function cropped({ node, start }: Framed, box: Box): Node {
  if (fitsAnyShape(node)) return node;
  const maps = box.start.map((from, axis) => ({ axis, step: 1, origin: from - start[axis] }));
  return remap(node, box.shape, maps);
}

/** The node itself if nothing has changed. */
function rebuilt(node: Node, args: readonly Node[], shape: Shape): Node {
  const isSame = sameShape(shape, node.shape) && args.every((arg, i) => arg === node.args[i]);
  return isSame ? node : withArgs(node, args, shape);
}

/** An extern that is told its places in `whole`, although it runs on the part from `start`. */
const moved = ({ reach, compute }: Extern, start: readonly number[], whole: Shape): Extern => ({
  reach,
  compute: (tile) =>
    compute({ ...tile, whole, start: tile.start.map((from, k) => (reach[k] > 0 ? from + start[k] : from)) }),
});

class Narrowing {
  /** By height: the nodes that are wanted, and their pieces. */
  readonly #wanted: (Map<Node, Piece[]> | undefined)[] = [];

  /** Asks for a box of a node. Readers are higher than their operands, so all have asked before it is looked at. */
  #need(node: Node, asked: Box): Build {
    if (node.height === 0) return () => asItIs(node);
    const box = fitsAnyShape(node) ? wholeOf(node) : asked;
    const level = (this.#wanted[node.height] ??= new Map<Node, Piece[]>());
    const pieces = level.get(node) ?? [];
    level.set(node, pieces);
    const isNear = (other: Piece): boolean =>
      sizeOf(hull(other.box, box).shape) <= 2 * (sizeOf(other.box.shape) + sizeOf(box.shape));
    let piece = pieces.find(isNear);
    if (piece) piece.box = hull(piece.box, box);
    else pieces.push((piece = { box }));
    const total = pieces.reduce((sum, each) => sum + sizeOf(each.box.shape), 0);
    if (pieces.length > mostPieces || total > sizeOf(node.shape)) {
      for (const other of pieces.splice(1)) {
        pieces[0].box = hull(pieces[0].box, other.box);
        other.into = pieces[0];
      }
    }
    const own = piece;
    return () => (own.into ?? own).built ?? asItIs(node);
  }

  #exactly(node: Node, box: Box): () => Node {
    const build = this.#need(node, box);
    return () => cropped(build(), box);
  }

  /** Each operand over a box of its own, and the result over `box`. */
  #over(node: Node, box: Box, boxOf: (arg: Node, position: number) => Box): Build {
    const args = node.args.map((arg, i) => this.#exactly(arg, boxOf(arg, i)));
    return () => ({
      node: rebuilt(
        node,
        args.map((arg) => arg()),
        box.shape,
      ),
      start: box.start,
    });
  }

  /** Operands with one frame, such as the neighbours of a stencil, keep it and need no crop each. */
  #elementwise(node: Node, box: Box): Build {
    const builds = node.args.map((arg) => this.#need(arg, box));
    return () => {
      const args = builds.map((build) => build());
      const [first = args[0], ...others] = args.filter((arg) => !fitsAnyShape(arg.node));
      const isAlike = (arg: Framed): boolean =>
        sameShape(arg.start, first.start) && sameShape(arg.node.shape, first.node.shape);
      const frame = others.every(isAlike) ? { start: first.start, shape: first.node.shape } : box;
      const operands = args.map((arg) => (frame === box ? cropped(arg, box) : arg.node));
      return { node: rebuilt(node, operands, frame.shape), start: frame.start };
    };
  }

  #view(node: Kind<'remap'>, box: Box): Build {
    const { info, args } = node;
    const firsts = info.map(({ axis, step, origin }) => (axis < 0 ? origin : origin + step * box.start[axis]));
    const reaches = info.map(({ axis, step }) => (axis < 0 ? 0 : step * (box.shape[axis] - 1)));
    const source = this.#need(args[0], {
      start: firsts.map((first, k) => first + Math.min(0, reaches[k])),
      shape: reaches.map((reach) => Math.abs(reach) + 1),
    });
    return () => {
      const { node: under, start } = source();
      if (under === args[0]) return asItIs(node);
      const maps = info.map(({ axis, step }, k) => ({ axis, step, origin: firsts[k] - start[k] }));
      return { node: remap(under, box.shape, maps), start: box.start };
    };
  }

  #concat(node: Kind<'concat'>, box: Box): Build {
    const { info: axis, args } = node;
    const [from, to] = [box.start[axis], box.start[axis] + box.shape[axis]];
    const parts: (() => Node)[] = [];
    for (let i = 0, start = 0; start < to; start += args[i++].shape[axis]) {
      const end = Math.min(to, start + args[i].shape[axis]);
      const first = Math.max(from, start);
      if (first < end) parts.push(this.#exactly(args[i], withSpan(box, axis, first - start, end - first)));
    }
    return () => {
      const built = parts.map((part) => part());
      return { node: built.length === 1 ? built[0] : rebuilt(node, built, box.shape), start: box.start };
    };
  }

  /**
   * A reader of an `extend`. It asks for `reach` on both sides, which also holds all that a mirror shows at an end.
   * The frame starts at a multiple of `anchor`.
   */
  #neighbourhood(node: Node, box: Box, reach: readonly number[], anchor = 1): Build {
    const [extended] = node.args;
    let samples = box;
    reach.forEach((distance, axis) => {
      if (distance === 0) return;
      const extent = node.shape[axis];
      let [from, to] = [box.start[axis] - Math.abs(distance), box.start[axis] + box.shape[axis] + Math.abs(distance)];
      if (extended.info === 'cyclic' && (from < 0 || to > extent)) [from, to] = [0, extent];
      from = Math.floor(Math.max(from, 0) / anchor) * anchor;
      samples = withSpan(samples, axis, from, Math.min(to, extent) - from);
    });
    const source = this.#need(extended, samples);
    return () => {
      const { node: under, start } = source();
      if (node.kind !== 'extern' || under === extended) return { node: rebuilt(node, [under], under.shape), start };
      return { node: makeNode('extern', node.type, under.shape, [under], moved(node.info, start, node.shape)), start };
    };
  }

  #pad(node: Kind<'pad'>, box: Box): Build {
    const [source, fill] = node.args;
    const { rule, before } = node.info;
    const samples = before.reduce((part, margin, axis) => {
      const from = box.start[axis] - margin;
      const isInside = from >= 0 && from + box.shape[axis] <= source.shape[axis];
      return isInside ? withSpan(part, axis, from, box.shape[axis]) : part;
    }, wholeOf(source));
    const part = this.#exactly(source, samples);
    const info = { rule, before: before.map((margin, k) => margin + samples.start[k] - box.start[k]) };
    return () => ({ node: makeNode('pad', node.type, box.shape, [part(), fill], info), start: box.start });
  }

  /** A reduction or a scan, which needs `axes` from end to end. */
  #alongLines(node: Node, box: Box, axes: readonly number[]): Build {
    const lines = ({ shape }: Node): Box => axes.reduce((part, axis) => withSpan(part, axis, 0, shape[axis]), box);
    return this.#over(node, lines(node), lines);
  }

  #pick(node: Node, box: Box): Build {
    const [states] = node.args;
    const source = this.#need(states, box);
    return () => {
      const { node: under, start } = source();
      // The last states of a scan have length 1 along its axis.
      const shape = under.shape.map((extent, k) => Math.min(extent, node.shape[k]));
      return { node: rebuilt(node, [under], shape), start };
    };
  }

  #pieceOf(node: Node, box: Box): Build {
    if (sizeOf(box.shape) === 0 || node.args.some(({ shape }) => node.kind !== 'concat' && sizeOf(shape) === 0))
      return () => asItIs(node);
    switch (node.kind) {
      case 'map':
      case 'cast':
        return this.#elementwise(node, box);
      case 'extend':
      case 'call':
        return this.#over(node, box, () => box);
      case 'remap':
        return this.#view(node, box);
      case 'concat':
        return this.#concat(node, box);
      case 'shift':
        return this.#neighbourhood(node, box, node.info);
      case 'extern':
        return this.#neighbourhood(node, box, node.info.reach);
      case 'window': {
        const { axis, size, before, op } = node.info;
        const reach = node.shape.map((_, k) => (k === axis ? Math.max(before, size - 1 - before) : 0));
        // A float sum rounds by the blocks of one window, which are anchored to index 0.
        return this.#neighbourhood(node, box, reach, op === 'add' && isFloat(node.type) ? size : 1);
      }
      case 'pad':
        return this.#pad(node, box);
      case 'reduce':
        return this.#alongLines(node, box, node.info.axes);
      case 'scan':
        return this.#alongLines(node, box, [node.info.axis]);
      case 'pick':
        return this.#pick(node, box);
      case 'reshape':
        return sameShape(node.shape, node.args[0].shape)
          ? this.#over(node, box, () => box)
          : this.#over(node, wholeOf(node), wholeOf);
      default:
        return this.#over(node, wholeOf(node), wholeOf);
    }
  }

  restate(roots: readonly Node[]): Node[] {
    const results = roots.map((root) => this.#exactly(root, wholeOf(root)));
    const builds: [Piece, Build][] = [];
    for (let height = this.#wanted.length - 1; height > 0; height--) {
      for (const [node, pieces] of this.#wanted[height] ?? [])
        for (const piece of pieces) builds.push([piece, this.#pieceOf(node, piece.box)]);
    }
    for (const [piece, build] of builds.reverse()) piece.built = build();
    return results.map((result) => result());
  }
}

export function marksOf(roots: readonly Node[]): number {
  let marks = 0;
  for (let i = 0; i < roots.length; i++) marks |= roots[i].marks;
  return marks;
}

/** Nodes with the values of `roots`. They are the same ones, unless there is a crop to move down. */
export const narrowed = (roots: readonly Node[]): readonly Node[] =>
  marksOf(roots) & hasCrop ? new Narrowing().restate(roots) : roots;
