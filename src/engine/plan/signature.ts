import { ArgumentError } from '../../core/errors.js';
import type { NumberList } from '../../core/number-list.js';
import { infoOf } from '../../core/scalar.js';
import type { Node } from '../../graph/node.js';
import { rawText } from '../../graph/program.js';

const mostTexts = 4096;
const texts = new Map<string, number>();
let textCount = 0;

/** Numbers are never given out twice, so forgetting a text costs no more than a new plan. */
function numberOf(text: string): number {
  let number = texts.get(text);
  if (number === undefined) {
    if (texts.size === mostTexts) texts.clear();
    texts.set(text, (number = textCount++));
  }
  return number;
}

/** `kind` is below 32, and the rank at most 63. */
const head = (kind: number, { type, shape }: Node, detail = 0): number =>
  kind + 32 * (infoOf(type).id + 16 * (shape.length + 64 * detail));

export const headOfMap = (node: Extract<Node, { kind: 'map' }>): number =>
  head(0, node, node.info.part + 1 + 3 * node.info.number);

export const headOfLeaf = (node: Node): number => head(node.kind === 'input' ? 1 : 2, node);

/** Of a kind that no node has. */
export const headOfOutput = (rank: number, roots: number): number => 31 + 32 * (rank + 64 * roots);

/** Adds all that tells `node` from another with the same operands, apart from its extents, positions and data. */
export function addStructure(signature: NumberList, node: Node): void {
  switch (node.kind) {
    case 'map':
      return signature.add(headOfMap(node));
    case 'input':
    case 'parameter':
      return signature.add(headOfLeaf(node));
    case 'cast':
      return signature.add(head(3, node));
    case 'remap':
      signature.add(head(4, node, node.info.length));
      for (const { axis, step, origin } of node.info) {
        signature.add(2 * axis + (origin === 0 ? 0 : 1));
        signature.add(step);
      }
      return;
    case 'pick':
      if (node.args.length > 0) return signature.add(head(5, node, node.info));
      throw new ArgumentError('the arguments of a traced function have no values: use elementwise operations on them');
    case 'reduce':
      signature.add(head(6, node, numberOf(node.info.fold.key)));
      return signature.addList(node.info.axes);
    case 'constant':
      return signature.add(head(7, node, numberOf(rawText(node.info))));
    case 'index':
      return signature.add(head(8, node, node.info));
    case 'concat':
      return signature.add(head(9, node, node.info));
    case 'extend':
      return signature.add(head(10, node, numberOf(node.info)));
    case 'shift':
      signature.add(head(11, node));
      return signature.addAll(node.info);
    case 'gather':
      signature.add(head(12, node));
      return signature.addList(node.info);
    case 'window':
      signature.add(head(13, node, numberOf(node.info.op)));
      return signature.addAll([node.info.axis, node.info.size, node.info.before]);
    case 'pad':
      return signature.add(head(14, node, numberOf(node.info.rule)));
    case 'scan':
      signature.add(head(15, node, numberOf(node.info.key)));
      return signature.addAll([node.info.axis, +node.info.reverse, node.info.states]);
    case 'extern':
      signature.add(head(16, node));
      return signature.addAll(node.info.reach);
    case 'reshape':
      return signature.add(head(17, node));
    case 'compact':
      return signature.add(head(18, node));
    case 'call':
      return signature.add(head(19, node));
    case 'external':
      throw new ArgumentError(node.info.refusal);
    default:
      return node satisfies never;
  }
}
