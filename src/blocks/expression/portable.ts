/* Prepares an expression for sending: parts that need this process run now, and large arrays go to the store. */
import { ArgumentError } from '../../array/index.js';
import { scalarInfo } from '../../core/scalar.js';
import { sizeOf } from '../../core/view.js';
import { broadcast, evaluateFresh, freshOutput, input, type Node } from '../internals.js';
import { type Box, overlaps, wholeBox } from '../../io/box.js';
import { limits } from '../limits.js';
import { chunksFor } from '../store/chunks.js';
import type { StoredFile } from '../store/stamp.js';
import { sourceOf, type Target } from '../store/target.js';
import { bytesOfNode } from './format.js';
import { above, cropped, isExternal, medianOf, nodesUnder, replaced, storedNode, storedOf } from './nodes.js';

/** An array in memory that blocks read from the work folder. */
export interface Spill {
  readonly target: Target;
  readonly node: Node;
}

export function* chunksOf({ target, node }: Spill): Generator<[Box, Uint8Array]> {
  const frame = wholeBox(node.shape);
  for (const box of overlaps(frame, target.chunks)) yield [box, bytesOfNode(cropped({ node, frame }, box))];
}

function evaluated(node: Node): Node {
  const output = freshOutput([node]);
  if (sizeOf(node.shape) > 0) evaluateFresh([output]);
  return input(node.type, output.view);
}

/** Up to this many samples, a block reduces its lines itself. Longer reductions get a pass of their own. */
const longestInBlock = 32;

export const isLongReduction = (node: Node): boolean =>
  node.kind === 'reduce' && sizeOf(node.args[0].shape) > longestInBlock * sizeOf(node.shape);

const isCallback = (node: Node): boolean => node.kind === 'call' || (node.kind === 'extern' && !medianOf(node));

/** Evaluates the parts that need no stored array and cannot be, or are not worth being, computed in blocks. */
function settled(given: readonly Node[]): Node[] {
  const hasValues = ({ kind }: Node): boolean => kind !== 'reduce' && kind !== 'scan' && kind !== 'extend';
  const roots = replaced(given, (node) => hasValues(node) && sizeOf(node.shape) === 0, evaluated);
  const stored = above(nodesUnder(roots), isExternal);
  for (const node of stored) {
    if (isCallback(node))
      throw new ArgumentError('a JavaScript callback cannot run in blocks, as a job is data: use array operations');
  }
  const isLocal = (node: Node): boolean => {
    if (stored.has(node) || !hasValues(node)) return false;
    const operands = node.kind === 'pick' && node.args.length > 0 ? node.args[0].args : node.args;
    const ofNothing = operands.some(({ shape }) => sizeOf(shape) === 0);
    return (
      ofNothing ||
      node.kind === 'call' ||
      node.kind === 'extern' ||
      node.kind === 'compact' ||
      node.args.some(isLongReduction)
    );
  };
  return replaced(roots, isLocal, evaluated);
}

export function portable(given: readonly Node[]): { roots: Node[]; spills: Spill[] } {
  const spills: Spill[] = [];
  const carried = (array: Node): Node => {
    if (array.kind !== 'input' || sizeOf(array.shape) === 0) return array;
    const { type, info } = array;
    const shape = info.shape.map((extent, axis) => (info.strides[axis] === 0 ? Math.min(extent, 1) : extent));
    const node = input(type, { ...info, shape });
    if (sizeOf(shape) * scalarInfo[type].bytes <= limits.inlineBytes) return broadcast(node, array.shape);
    const chunks = chunksFor(shape, { shape, dtype: type });
    const target = { name: `operand-${spills.length}`, dtype: type, shape, chunks, compress: false, axes: null };
    spills.push({ target, node });
    return broadcast(storedNode(sourceOf(target), 0), array.shape);
  };
  return { roots: replaced(settled(given), ({ kind }) => kind === 'input', carried), spills };
}

/** The user's files that a graph reads. */
export const inputsOf = (roots: readonly Node[]): StoredFile[] =>
  nodesUnder(roots)
    .filter(isExternal)
    .map((node) => storedOf(node).source)
    .filter(({ inWork }) => !inWork);
