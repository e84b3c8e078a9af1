/*
 * For each kind of node: which boxes of its operands one of its boxes needs, and how it is built from them.
 *
 * A piece may lie in a larger frame than was asked for, with wrong values in the rest. A chain of filters thus keeps
 * one frame from its input on, needs no views between its steps, and fuses as it does in memory.
 */
import { isFloat } from '../../core/scalar.js';
import { range, sizeOf } from '../../core/view.js';
import { broadcast, cast, constant, index, makeNode, map, parameter, remap, type Node } from '../internals.js';
import { type Box, wholeBox } from '../../io/box.js';
import { continued, type Need, samplesFor } from './continued.js';
import { cropped, type Framed, type NodeOf, withArgs } from './nodes.js';
import { boxOf, intersection, mapSpans, type Span, spansOf, withSpan } from './spans.js';

export interface Context {
  readonly need: Need;
  /** A box of a stored array. */
  read(node: NodeOf<'external'>, box: Box): () => Node;
  /** How many steps before a box a scan must start. */
  reach(scan: NodeOf<'scan'>): number;
  /** The span that holds the values of an index, if that can be told without the stored data. */
  valuesOf(index: Node, box: Box): Span | undefined;
}

type Build = () => Framed;

const point: Box = { start: [], shape: [] };

/** An operand with the shape of `box`, or a scalar as it is. */
function exactly(need: Need, operand: Node, box: Box): () => Node {
  const piece = need(operand, operand.shape.length === 0 ? point : box);
  return () => cropped(piece(), box);
}

const all = (pieces: readonly (() => Node)[]): Node[] => pieces.map((piece) => piece());

function elementwise(node: Node, box: Box, { need }: Context): Build {
  const operands = node.args.map((arg) => need(arg, arg.shape.length === 0 ? point : box));
  return () => {
    const pieces = operands.map((operand) => operand());
    const frames = pieces.filter((piece) => piece.node.shape.length > 0).map(({ frame }) => frame);
    const frame = frames.reduce(intersection, frames[0] ?? point);
    const args = pieces.map((piece) => cropped(piece, frame));
    return { node: withArgs(node, args, frame.shape), frame };
  };
}

/** The box of its operand that a view reads. */
export const underView = ({ info }: NodeOf<'remap'>, { start, shape }: Box): Box =>
  boxOf(
    info.map(({ axis, step, origin }) => {
      const ends = axis < 0 ? [origin] : [start[axis], start[axis] + shape[axis] - 1].map((i) => origin + step * i);
      return [Math.min(...ends), Math.max(...ends) + 1];
    }),
  );

function view(node: NodeOf<'remap'>, box: Box, { need }: Context): Build {
  const source = need(node.args[0], underView(node, box));
  return () => {
    const { node: values, frame } = source();
    const maps = node.info.map(({ axis, step, origin }, k) => ({
      axis,
      step,
      origin: origin + (axis < 0 ? 0 : step * box.start[axis]) - frame.start[k],
    }));
    return { node: remap(values, box.shape, maps), frame: box };
  };
}

/** Runs of axes of the two shapes that hold the same elements. Axes of length 1 belong to none. */
function matchingAxes(from: readonly number[], to: readonly number[]): [number[], number[]][] {
  const [left, right] = [from, to].map((shape) => range(shape.length).filter((axis) => shape[axis] > 1));
  const groups: [number[], number[]][] = [];
  while (left.length > 0) {
    const group: [number[], number[]] = [left.splice(0, 1), []];
    for (let a = from[group[0][0]], b = 1; a !== b;) {
      if (a < b) a *= from[group[0][group[0].push(left.shift() ?? -1) - 1]];
      else b *= to[group[1][group[1].push(right.shift() ?? -1) - 1]];
    }
    groups.push(group);
  }
  return groups;
}

/** Each run of axes is taken whole but for its first, so that on both sides it is one stretch of elements. */
function reshape(node: Node, box: Box, { need }: Context): Build {
  const [source] = node.args;
  let [taken, frame] = [wholeBox(source.shape), wholeBox(node.shape)];
  const stretches = matchingAxes(source.shape, node.shape).map(([[outer, ...inner], [axis, ...rest]]) => {
    const [row, unit] = [sizeOf(inner.map((k) => source.shape[k])), sizeOf(rest.map((k) => node.shape[k]))];
    const span = spansOf(box)[axis];
    const [from, to] = span.map((position) => position * unit);
    const [first, last] = [Math.floor(from / row), Math.ceil(to / row)];
    [taken, frame] = [withSpan(taken, outer, [first, last]), withSpan(frame, axis, span)];
    return { held: [first * row, last * row] as const, wanted: [from, to] as const };
  });
  const values = exactly(need, source, taken);
  return () => {
    const held = boxOf(stretches.map((stretch) => stretch.held));
    const flat = { node: withArgs(node, [values()], held.shape), frame: held };
    return { node: withArgs(node, [cropped(flat, boxOf(stretches.map(({ wanted }) => wanted)))], frame.shape), frame };
  };
}

function extension(node: NodeOf<'extend'>, box: Box, need: Need): Build {
  const source = continued(node.args[0], node.info, box, need);
  return () => {
    const { node: values, frame, rule } = source();
    return { node: makeNode('extend', node.type, frame.shape, [values, node.args[1]], rule), frame };
  };
}

const reading =
  (node: Node, operand: Build): Build =>
  () => {
    const { node: values, frame } = operand();
    return { node: withArgs(node, [values], frame.shape), frame };
  };

function extensionUnder({ args: [operand] }: Node): NodeOf<'extend'> {
  if (operand.kind !== 'extend') throw new Error('a neighbourhood reads an extend');
  return operand;
}

/** A running sum of floats rounds by blocks of one window from index 0, so its frame must start on one. */
function window(node: NodeOf<'window'>, box: Box, { need }: Context): Build {
  const { axis, size, before, op } = node.info;
  const anchor = op === 'add' && isFloat(node.type) ? size : 1;
  const [from, to] = spansOf(box)[axis];
  const outer = extensionUnder(node);
  const span: Span = [from - before, to + size - 1 - before];
  const lowest = Math.min(span[0], samplesFor(span, node.shape[axis], outer.info)[0]);
  const samples = withSpan(box, axis, [Math.floor(lowest / anchor) * anchor, span[1]]);
  const source = continued(outer.args[0], outer.info, samples, need);
  return reading(node, () => {
    const piece = source();
    const [first, end] = spansOf(piece.frame)[axis];
    const frame = withSpan(piece.frame, axis, [Math.ceil(first / anchor) * anchor + 0, end]);
    const args = [cropped(piece, frame), outer.args[1]];
    return { node: makeNode('extend', node.type, frame.shape, args, piece.rule), frame };
  });
}

/** An extern may ask where the ends are, so a frame that reaches beyond the box must end where the whole does. */
function extern(node: NodeOf<'extern'>, box: Box, { need }: Context): Build {
  const outer = extensionUnder(node);
  const samples = mapSpans(box, ([from, to], k) => [from - node.info.reach[k], to + node.info.reach[k]]);
  const source = continued(outer.args[0], outer.info, samples, need, true);
  return reading(node, () => {
    const { node: values, frame, rule } = source();
    return { node: makeNode('extend', node.type, frame.shape, [values, outer.args[1]], rule), frame };
  });
}

function pad(node: NodeOf<'pad'>, box: Box, { need }: Context): Build {
  const [values, fill] = node.args;
  if (sizeOf(values.shape) === 0) return () => ({ node: broadcast(fill, box.shape), frame: box });
  const wanted = { ...box, start: box.start.map((start, axis) => start - node.info.before[axis]) };
  const source = continued(values, node.info.rule, wanted, need);
  return () => {
    const { node: part, frame, rule } = source();
    const before = frame.start.map((start, axis) => start - wanted.start[axis]);
    return { node: makeNode('pad', node.type, box.shape, [part, fill], { rule, before }), frame: box };
  };
}

function gather(node: NodeOf<'gather'>, box: Box, { need, valuesOf }: Context): Build {
  const [source, ...indices] = node.args;
  const indexed = range(node.info.length).filter((k) => node.info[k] < 0);
  const taken = boxOf(
    node.info.map((axis, k): Span => {
      if (axis >= 0) return spansOf(box)[axis];
      const values = valuesOf(indices[indexed.indexOf(k)], box);
      return values && values[0] >= 0 && values[1] <= source.shape[k] ? values : [0, source.shape[k]];
    }),
  );
  const values = sizeOf(source.shape) === 0 ? () => source : exactly(need, source, taken);
  const positions = indices.map((each) => exactly(need, each, box));
  return () => {
    const moved = all(positions).map((each, i) => map('sub', [each, parameter(taken.start[indexed[i]], each.type)]));
    return { node: withArgs(node, [values(), ...moved], box.shape), frame: box };
  };
}

function concat(node: NodeOf<'concat'>, box: Box, { need }: Context): Build {
  const [from, to] = spansOf(box)[node.info];
  let end = 0;
  const parts = node.args.flatMap((arg) => {
    const [start, length] = [end, arg.shape[node.info]];
    end += length;
    const span: Span = [Math.max(from - start, 0), Math.min(to - start, length)];
    return span[0] < span[1] ? [exactly(need, arg, withSpan(box, node.info, span))] : [];
  });
  return () => ({ node: parts.length === 1 ? parts[0]() : withArgs(node, all(parts), box.shape), frame: box });
}

function reduce(node: NodeOf<'reduce'>, box: Box, { need }: Context): Build {
  const lines = mapSpans(box, (span, k) => (node.info.axes.includes(k) ? [0, node.args[0].shape[k]] : span));
  const operands = node.args.map((arg) => exactly(need, arg, lines));
  return () => ({ node: withArgs(node, all(operands), box.shape), frame: box });
}

/** A scan that begins in mid-line starts from zero states, early enough to have forgotten them by the box. */
function scan(node: NodeOf<'scan'>, box: Box, { need, reach }: Context): Build {
  const { axis, reverse, states } = node.info;
  const n = node.shape[axis];
  const [from, to] = spansOf(box)[axis];
  const span: Span = reverse ? [from, Math.min(n, to + reach(node))] : [Math.max(0, from - reach(node)), to];
  const frame = withSpan(box, axis, span);
  const fromEnd = reverse ? to + reach(node) > n : from - reach(node) < 0;
  const operands = node.args.map((arg, i) => {
    if (i >= states) return exactly(need, arg, frame);
    return fromEnd ? exactly(need, arg, withSpan(box, axis, [0, 1])) : () => constant(0, arg.type);
  });
  return () => ({ node: withArgs(node, all(operands), frame.shape), frame });
}

function pick(node: NodeOf<'pick'>, box: Box, { need }: Context): Build {
  const [source] = node.args;
  if (source.kind !== 'scan' || node.info >= source.info.states) return reading(node, need(source, box));
  const { axis, reverse } = source.info;
  const last = reverse ? 0 : source.shape[axis] - 1;
  const lastStep = need(source, withSpan(box, axis, [last, last + 1]));
  return reading(node, () => ({ node: lastStep().node, frame: withSpan(lastStep().frame, axis, [0, 1]) }));
}

export function pieceOf(node: Node, box: Box, context: Context): Build {
  switch (node.kind) {
    case 'external': {
      const values = context.read(node, box);
      return () => ({ node: values(), frame: box });
    }
    case 'index': {
      const start = parameter(box.start[node.info], node.type);
      return () => ({ node: map('add', [cast(index(box.shape, node.info), node.type), start]), frame: box });
    }
    case 'map':
    case 'cast':
      return elementwise(node, box, context);
    case 'remap':
      return view(node, box, context);
    case 'reshape':
      return reshape(node, box, context);
    case 'extend':
      return extension(node, box, context.need);
    case 'shift': {
      const samples = mapSpans(box, ([from, to], k) => [
        from + Math.min(node.info[k], 0),
        to + Math.max(node.info[k], 0),
      ]);
      return reading(node, context.need(node.args[0], samples));
    }
    case 'window':
      return window(node, box, context);
    case 'pad':
      return pad(node, box, context);
    case 'gather':
      return gather(node, box, context);
    case 'concat':
      return concat(node, box, context);
    case 'reduce':
      return reduce(node, box, context);
    case 'scan':
      return scan(node, box, context);
    case 'pick':
      return pick(node, box, context);
    case 'extern':
      return extern(node, box, context);
    case 'input':
    case 'parameter':
    case 'constant':
    case 'call':
    case 'compact':
      return () => ({ node, frame: wholeBox(node.shape) });
  }
}
