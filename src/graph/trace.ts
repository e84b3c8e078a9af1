import type { ScalarType } from '../core/scalar.js';
import { isScalar, makeNode, nodesUnder, type Node } from './node.js';
import { operationStep, ProgramBuilder, type Instruction, type Program } from './program.js';
import type { Shape } from '../core/view.js';

/** The instruction for a `map` or `cast` node whose operands stand at `args`. */
export function instructionFor(node: Node, args: readonly number[]): Instruction {
  if (node.kind !== 'map') return { kind: 'cast', type: node.type, args };
  return operationStep(node.info.op, node.type, args, node.info.part);
}

/** Stands for an argument while a user's function is traced. It has no values, so it cannot be evaluated. */
export const standIn = (type: ScalarType, shape: Shape): Node => makeNode('pick', type, shape, [], -1);

/**
 * The elementwise program from `args` to `results`. What does not depend on `args` is left outside, and becomes a
 * further argument: `captured` lists those nodes. With `bakeScalars`, numbers become constants instead.
 * Undefined when a result depends on `args` through more than elementwise operations.
 */
export function programOf(
  args: readonly Node[],
  results: readonly Node[],
  bakeScalars: boolean,
): { program: Program; captured: Node[] } | undefined {
  const builder = new ProgramBuilder();
  const positions = new Map<Node, number>(args.map((arg, i) => [arg, builder.argument(i, arg.type)]));
  const dependent = new Set<Node>(args);
  const captured: Node[] = [];
  const positionOf = (node: Node): number => {
    let position = positions.get(node);
    if (position === undefined) {
      const baked = node.kind === 'constant' || (node.kind === 'parameter' && bakeScalars);
      position = baked
        ? builder.constant(node.info, node.type)
        : builder.argument(args.length + captured.push(node) - 1, node.type);
      positions.set(node, position);
    }
    return position;
  };
  let elementwise = true;
  const isKnown = (node: Node): boolean =>
    dependent.has(node) || (bakeScalars && (isScalar(node) || positions.has(node)));
  for (const node of nodesUnder(results)) {
    const pointwise = node.kind === 'map' || node.kind === 'cast';
    const depends = node.args.some((arg) => dependent.has(arg));
    if (depends && !pointwise) elementwise = false;
    if (depends) dependent.add(node);
    if (pointwise && (depends || node.args.every(isKnown))) {
      positions.set(node, builder.push(instructionFor(node, node.args.map(positionOf))));
    } else if (bakeScalars && node.kind === 'remap' && isKnown(node.args[0])) {
      positions.set(node, positionOf(node.args[0]));
    }
  }
  return elementwise ? { program: builder.finish(results.map(positionOf)), captured } : undefined;
}
