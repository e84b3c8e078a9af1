/*
 * Turns a graph over stored arrays into one that gives a box of its result from boxes of them in memory.
 *
 *     shift(extend(x), 1)[64:128]   →   shift(extend(read(x, 64:129)), 1)[0:64]
 */
import { type Cells, scalarInfo } from '../../core/scalar.js';
import { rowMajorStrides, sizeOf } from '../../core/view.js';
import { absentOutput, elementOf, evaluateFresh, freshOutput, input, prepare, type Node } from '../internals.js';
import { type Box, wholeBox } from '../../io/box.js';
import { checkLimit } from '../../io/limits.js';
import { limits } from '../limits.js';
import type { Source } from '../store/source.js';
import { reachOf } from './decay.js';
import { above, cropped, type Framed, type NodeOf, nodesUnder, storedOf } from './nodes.js';
import { type Context, pieceOf, underView } from './pieces.js';
import { hull, type Span } from './spans.js';

/** A box of a stored array. Whoever builds the graph puts its memory into `cells` first. */
export interface Read {
  readonly source: Source;
  readonly box: Box;
  readonly bytes: number;
  cells?: Cells;
}

export interface Localised {
  readonly reads: readonly Read[];
  /** The roots, each with the shape of the box or scalar. */
  build(): Node[];
}

/** Tests set it to 0, to keep the boxes of small arrays apart. */
export const tuning = { elementsWorthAPiece: 4096 };

/** Far apart boxes of one node, as in `x + flip(x)`, stay pieces of their own. */
const mostPiecesOfANode = 2048;
const largestPiece = 2 ** 38;
const mostIndicesToLookAt = 2 ** 16;

interface Piece {
  box: Box;
  /** The piece that has taken this one in. */
  into?: Piece;
  built?: Framed;
}

function merged(requests: readonly Piece[]): Piece[] {
  const pieces: Piece[] = [];
  for (let piece of requests) {
    const isNear = ({ box }: Piece): boolean =>
      sizeOf(hull(box, piece.box).shape) <= sizeOf(box.shape) + sizeOf(piece.box.shape) + tuning.elementsWorthAPiece;
    for (let near: number; (near = pieces.findIndex(isNear)) >= 0;) {
      const [other] = pieces.splice(near, 1);
      other.box = hull(other.box, piece.box);
      piece = piece.into = other;
    }
    checkLimit('the number of places at which a block reads one array', pieces.push(piece), mostPiecesOfANode);
  }
  return pieces;
}

function builtOf(piece: Piece): Framed {
  while (piece.into) piece = piece.into;
  if (!piece.built) throw new Error('an operand is built before its reader');
  return piece.built;
}

const plainKinds = ['input', 'parameter', 'constant', 'index', 'map', 'cast', 'remap'];

export class Localiser {
  readonly #roots: readonly Node[];
  readonly nodes: readonly Node[];
  readonly #reaches = new Map<Node, number>();
  /** Nodes that need stored data or more than a glance. */
  readonly #costly: Set<Node>;
  readonly #toleranceOfAScan: number;

  constructor(roots: readonly Node[], tolerance: number) {
    this.#roots = roots;
    this.nodes = nodesUnder(roots);
    this.#costly = above(this.nodes, ({ kind }) => !plainKinds.includes(kind));
    // The errors of scans that follow each other add up.
    this.#toleranceOfAScan = tolerance / this.nodes.filter(({ kind }) => kind === 'scan').length;
  }

  #reach(scan: NodeOf<'scan'>): number {
    const steps = this.#reaches.get(scan) ?? reachOf(scan, this.#toleranceOfAScan);
    this.#reaches.set(scan, steps);
    return steps;
  }

  #valuesOf(node: Node, box: Box): Span | undefined {
    if (this.#costly.has(node)) return undefined;
    while (node.kind === 'remap') [node, box] = [node.args[0], underView(node, box)];
    if (sizeOf(box.shape) > mostIndicesToLookAt) return undefined;
    const part = cropped({ node, frame: wholeBox(node.shape) }, box);
    if (prepare([absentOutput([part])]).executable.temporaryBytes > limits.inlineBytes) return undefined;
    const output = freshOutput([part]);
    evaluateFresh([output]);
    const values = Array.from(output.view.data, Number);
    const span: Span = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b)) + 1];
    return span.every(Number.isInteger) ? span : undefined;
  }

  localise(box: Box): Localised {
    const requests = new Map<Node, Piece[]>();
    const reads = new Map<string, Read>();
    const builders: (() => void)[] = [];
    const context: Context = {
      need(node, wanted) {
        const piece: Piece = { box: wanted };
        const known = requests.get(node);
        if (known) known.push(piece);
        else requests.set(node, [piece]);
        return () => builtOf(piece);
      },
      read(node, { start, shape }) {
        const { source, part } = storedOf(node);
        const { parts } = elementOf(source.dtype);
        const { bytes, Cells } = scalarInfo[node.type];
        const key = JSON.stringify([source, start, shape]);
        const read = reads.get(key) ?? { source, box: { start, shape }, bytes: sizeOf(shape) * parts * bytes };
        reads.set(key, read);
        const strides = rowMajorStrides(shape, parts);
        return () => input(node.type, { data: (read.cells ??= new Cells(0)), offset: part, shape, strides });
      },
      reach: (scan) => this.#reach(scan),
      valuesOf: (node, within) => this.#valuesOf(node, within),
    };
    const results = this.#roots.map((root) => context.need(root, root.shape.length === 0 ? wholeBox([]) : box));
    for (const node of this.nodes.toReversed()) {
      for (const piece of merged(requests.get(node) ?? [])) {
        checkLimit('the number of elements that go into a block', sizeOf(piece.box.shape), largestPiece);
        const build = pieceOf(node, piece.box, context);
        checkLimit(
          'the number of pieces of a block',
          builders.push(() => (piece.built = build())),
          limits.nodes,
        );
      }
      requests.delete(node);
    }
    const build = (): Node[] => {
      for (const builder of builders.toReversed()) builder();
      return results.map((result) => cropped(result(), box));
    };
    return { reads: [...reads.values()], build };
  }
}
