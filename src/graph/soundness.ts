/* The rules that the array functions keep when they build a node, for nodes that come from outside. */
import { limits } from '../core/limits.js';
import { sameShape, type Shape, sizeOf } from '../core/view.js';
import { resultTypes } from './fold.js';
import { isScalar, type Node } from './node.js';
import { takes, typeOfOperation } from './typing.js';

const fits = (operand: Node, shape: Shape): boolean => operand.shape.length === 0 || sameShape(operand.shape, shape);

/** These have no values of their own. */
function isReadRightly(operand: Node, reader: Node): boolean {
  if (operand.kind === 'extend') return ['shift', 'window', 'extern'].includes(reader.kind);
  return (operand.kind === 'reduce' || operand.kind === 'scan') === (reader.kind === 'pick');
}

function followsItsKind(node: Node): boolean {
  const { args, shape, type } = node;
  const rank = shape.length;
  const [first, second] = args;
  const types = args.map((arg) => arg.type);
  const passesOn = (count: number): boolean => args.length === count && first.type === type;
  const readsExtension = (): boolean => passesOn(1) && first.kind === 'extend' && sameShape(first.shape, shape);
  const hasFill = (): boolean => passesOn(2) && isScalar(second) && second.type === type;
  const collapsed = (axes: readonly number[], from: Shape): Shape => from.map((n, k) => (axes.includes(k) ? 1 : n));
  switch (node.kind) {
    case 'index':
      return args.length === 0 && node.info < rank;
    case 'map':
      return typeOfOperation(node.info.op, node.info.part, types) === type && args.every((arg) => fits(arg, shape));
    case 'cast':
      return args.length === 1 && sameShape(first.shape, shape);
    case 'remap':
      return (
        passesOn(1) &&
        node.info.length === first.shape.length &&
        node.info.every(({ axis, step, origin }, k) => {
          const ends = [origin, axis < 0 ? origin : origin + step * (shape[axis] - 1)];
          return axis < rank && ends.every((index) => index >= 0 && index < first.shape[k]);
        })
      );
    case 'reshape':
      return passesOn(1) && sizeOf(first.shape) === sizeOf(shape);
    case 'extend':
      return hasFill() && sameShape(first.shape, shape);
    case 'shift':
      return readsExtension() && node.info.length === rank;
    case 'window':
      return readsExtension() && node.info.axis < rank && node.info.before < node.info.size;
    case 'extern':
      return readsExtension() && node.info.reach.length === rank;
    case 'pad':
      return hasFill() && first.shape.length === rank && node.info.before.length === rank;
    case 'gather':
      return (
        passesOn(1 + node.info.filter((axis) => axis < 0).length) &&
        node.info.length === first.shape.length &&
        node.info.every((axis, k) => axis < 0 || shape[axis] === first.shape[k]) &&
        args.slice(1).every((index) => sameShape(index.shape, shape) && ['i32', 'f64'].includes(index.type))
      );
    case 'concat':
      return (
        node.info < rank &&
        args.every(
          (arg) => arg.type === type && sameShape(collapsed([node.info], arg.shape), collapsed([node.info], shape)),
        ) &&
        args.reduce((length, arg) => length + arg.shape[node.info], 0) === shape[node.info]
      );
    case 'reduce': {
      const { axes, fold } = node.info;
      const states = resultTypes(fold.merge);
      return (
        args.length > 0 &&
        args.every((arg) => sameShape(arg.shape, first.shape)) &&
        axes.every((axis, i) => axis < rank && axes.indexOf(axis) === i) &&
        sameShape(collapsed(axes, first.shape), shape) &&
        String(resultTypes(fold.lift)) === String(states) &&
        takes(fold.lift, types) &&
        takes(fold.merge, [...states, ...states]) &&
        (!fold.shortRun ||
          (takes(fold.shortRun, [...types, ...types]) && String(resultTypes(fold.shortRun)) === String(types)))
      );
    }
    case 'scan': {
      const { axis, states, step } = node.info;
      return (
        axis < rank &&
        states <= Math.min(args.length, step.results.length) &&
        args.every((arg, i) => fits(arg, i < states ? collapsed([axis], shape) : shape)) &&
        String(resultTypes(step).slice(0, states)) === String(types.slice(0, states)) &&
        takes(step, types)
      );
    }
    case 'pick':
      if (args.length !== 1) return false;
      if (first.kind === 'reduce')
        return resultTypes(first.info.fold.merge)[node.info] === type && sameShape(first.shape, shape);
      return (
        first.kind === 'scan' &&
        resultTypes(first.info.step)[node.info] === type &&
        sameShape(collapsed(node.info < first.info.states ? [first.info.axis] : [], first.shape), shape)
      );
    case 'external':
    case 'input':
    case 'parameter':
    case 'constant':
    case 'call':
    case 'compact':
      return true;
  }
}

/** Only an input can be empty: the sender of a graph has worked out all that is made from one. */
export const isSound = (node: Node): boolean =>
  sizeOf(node.shape) <= limits.expressionSize &&
  (node.kind === 'input' || sizeOf(node.shape) > 0) &&
  node.args.every((arg) => isReadRightly(arg, node)) &&
  followsItsKind(node);
