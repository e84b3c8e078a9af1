import { allocate, rowMajorStrides, sizeOf, type Shape, type View } from '../../core/view.js';
import { resultTypes } from '../../graph/fold.js';
import { broadcast, input, makeNode, parameter, type Node } from '../../graph/node.js';
import type { Bindings, Output } from '../job.js';
import { budgets } from '../plan/footprint.js';
import type { Access, Work } from '../plan/types.js';

/** Runs a scan that no tile can hold as a chain of shorter ones, each starting from the states of the one before. */
export function runLongScan(
  { recurrence, shape, operands, results }: Extract<Work, { kind: 'longScan' }>,
  { arrays, parameters }: Bindings,
  evaluate: (outputs: readonly Output[]) => void,
): void {
  const { axis, reverse, states, step } = recurrence;
  const withLength = (length: number): Shape => shape.map((extent, k) => (k === axis ? length : extent));
  const part = ({ array, origin, strides }: Access, start: number, length: number): View => {
    const { data, offset, home } = arrays[array];
    return { data, offset: offset + origin + start * strides[axis], shape: withLength(length), strides, home };
  };
  const nodesFor = (some: typeof operands, start: number, length: number): Node[] =>
    some.map(({ source, type }) => {
      if (source.kind === 'array') return input(type, part(source.access, start, length));
      return parameter(
        source.kind === 'parameter' ? parameters[source.slot] : source.kind === 'constant' ? source.value : 0,
        type,
      );
    });
  const outputOf = (node: Node, view: View): Output => ({ nodes: [node], view, componentStride: 0 });

  // Each piece also stores its states at every step, of which the next piece needs the last.
  const piece = {
    ...recurrence,
    key: `${recurrence.key} with states`,
    step: { ...step, results: [...step.results, ...step.results.slice(0, states)] },
  };
  const types = resultTypes(piece.step);
  const longest = Math.max(
    1,
    Math.floor(Math.min(budgets.wholeAxes, budgets.tile) / (axis === shape.length - 1 ? 16 : 256)),
  );
  let carried = nodesFor(operands.slice(0, states), 0, 1);
  for (let done = 0; done < shape[axis] && sizeOf(shape) > 0; done += longest) {
    const length = Math.min(longest, shape[axis] - done);
    const start = reverse ? shape[axis] - done - length : done;
    const local = withLength(length);
    const scan = makeNode(
      'scan',
      types[0],
      local,
      [...carried, ...nodesFor(operands.slice(states), start, length)],
      piece,
    );
    const history = types
      .slice(0, states)
      .map((type): View => ({ data: allocate(type, local), offset: 0, shape: local, strides: rowMajorStrides(local) }));
    const views = [...results.slice(states).map((access) => part(access, start, length)), ...history];
    evaluate(views.map((view, i) => outputOf(makeNode('pick', types[states + i], local, [scan], states + i), view)));
    carried = history.map((view, i) =>
      input(types[i], { ...view, offset: reverse ? 0 : (length - 1) * view.strides[axis], shape: withLength(1) }),
    );
  }
  evaluate(carried.map((node, i) => outputOf(broadcast(node, withLength(1)), part(results[i], 0, 1))));
}
