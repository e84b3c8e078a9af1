/*
 * A concatenation takes a sweep for each part, and planning thousands of those takes seconds. Small parts are run as
 * statements of their own instead, which share one plan wherever they are alike.
 */
import { checkAttached, isRowMajor, rowMajorStrides, sizeOf, type View } from '../../core/view.js';
import { evaluateUnread, freshOutput, isRecording } from '../../engine/evaluate.js';
import { marksOf, narrowed } from '../../graph/narrow.js';
import { hasManySmallParts, hasWideJoin, input, thresholds, withArgs, type Node } from '../../graph/node.js';
import { makeView } from '../lazy.js';

type Concat = Extract<Node, { kind: 'concat' }>;

const mostNodesOfAPart = 64;

/** Statements share no work, so a part must have little under it. A callback must also see each value once only. */
function standsAlone(part: Node): boolean {
  const largest = 4 * Math.max(sizeOf(part.shape), thresholds.smallPart);
  let left = mostNodesOfAPart;
  const isCheap = (node: Node): boolean =>
    --left >= 0 &&
    (node.kind === 'input' || (node.kind !== 'call' && sizeOf(node.shape) <= largest && node.args.every(isCheap)));
  return part.kind === 'input' || isCheap(part);
}

export const isWideJoin = (node: Node): node is Concat =>
  node.kind === 'concat' && hasManySmallParts(node.shape, node.args) && node.args.every(standsAlone);

const liesAlike = ({ shape, strides }: View, into: readonly number[]): boolean =>
  isRowMajor(shape, strides) && isRowMajor(shape, into);

/** Into row-major memory that nothing else can see yet. */
export function writeJoin({ args, info: axis, shape }: Concat, data: View['data']): void {
  const strides = rowMajorStrides(shape);
  let offset = 0;
  for (const part of args) {
    const size = sizeOf(part.shape);
    if (size === 0) continue;
    // A traced function must leave statements, which can be run again.
    if (part.kind === 'input' && liesAlike(part.info, strides) && !isRecording()) {
      const from = checkAttached(part.info);
      data.set(size === from.data.length ? from.data : from.data.subarray(from.offset, from.offset + size), offset);
    } else evaluateUnread([{ nodes: [part], view: makeView(data, offset, part.shape, strides), componentStride: 1 }]);
    offset += part.shape[axis] * strides[axis];
  }
}

/** A join that lies deeper is left to the planner. */
const deepest = 256;

/** Nodes with the values of `roots`, in which such concatenations have been computed now. */
export function withJoinsStored(roots: readonly Node[]): readonly Node[] {
  if (!(marksOf(roots) & hasWideJoin)) return roots;
  const known = new Map<Node, Node>();
  const stored = (node: Concat): Node => {
    const { view } = freshOutput([node]);
    writeJoin(node, view.data);
    return input(node.type, view);
  };
  const restated = (node: Node, depth: number): Node => {
    if (!(node.marks & hasWideJoin) || depth > deepest) return node;
    const result =
      known.get(node) ??
      (isWideJoin(node)
        ? stored(node)
        : withArgs(
            node,
            node.args.map((arg) => restated(arg, depth + 1)),
          ));
    known.set(node, result);
    return result;
  };
  return narrowed(roots).map((root) => restated(root, 0));
}
