/* An expression as JSON: its nodes, operands first, each with what its kind carries. Nothing in it is code. */
import * as t from 'io-ts';
import { limits as arrayLimits } from '../../core/limits.js';
import { extensions } from '../../core/boundary.js';
import { isBig, type Raw, scalarInfo, type ScalarType, scalarTypes, toRaw } from '../../core/scalar.js';
import { rowMajorStrides, sizeOf } from '../../core/view.js';
import { Count, decode, nullable, numberWhere } from '../../io/decode.js';
import { FormatError } from '../../io/errors.js';
import { checkLimit } from '../../io/limits.js';
import { limits } from '../limits.js';
import type { Json } from '../run/job.js';
import { listUpTo, oneOf, perAxisOf, ShapeCodec, wholeIn } from '../store/grid.js';
import { SourceCodec } from '../store/source.js';
import { medianNode, medianOf, nodesUnder, storedNode, storedOf, hasItsPart } from './nodes.js';
import {
  constant,
  evaluateFresh,
  freshOutput,
  input,
  isOperationName,
  isSound,
  makeFold,
  makeNode,
  map,
  operations,
  operationStep,
  parameter,
  programKey,
  rawText,
  resultTypes,
  type Instruction,
  type Node,
  type Program,
} from '../internals.js';

const longestProgram = 2 ** 14;

const Type = oneOf(scalarTypes, 'a scalar type');
const operationNames = Object.keys(operations).filter(isOperationName);
const Distance = wholeIn(-2 * arrayLimits.arraySize, 2 * arrayLimits.arraySize);
const Axis = wholeIn(0, arrayLimits.rank - 1);
const AxisOrNone = wholeIn(-1, arrayLimits.rank - 1);
const Rule = oneOf(extensions, 'a boundary');

const ProgramCodec = t.type({
  instructions: listUpTo(
    longestProgram,
    t.type({
      op: oneOf([...operationNames, 'argument', 'constant', 'cast'], 'an operation'),
      type: Type,
      args: listUpTo(4, Count),
      value: nullable(t.string),
    }),
  ),
  results: listUpTo(longestProgram, Count),
});

const infos = {
  external: t.type({ source: SourceCodec, part: wholeIn(0, 1) }),
  map: t.type({ op: oneOf(operationNames, 'an operation'), part: wholeIn(-1, 1) }),
  remap: perAxisOf(t.type({ axis: AxisOrNone, step: Distance, origin: Distance })),
  window: t.type({
    axis: Axis,
    size: wholeIn(1, arrayLimits.window),
    before: Count,
    op: oneOf(['add', 'minimum', 'maximum'] as const, 'add, minimum or maximum'),
  }),
  pad: t.type({ rule: Rule, before: perAxisOf(Distance) }),
  median: t.type({ offsets: listUpTo(arrayLimits.taps, perAxisOf(Distance)), cropped: t.boolean }),
  // A kind of its own, so that an older worker refuses it and does not take the median.
  percentile: t.type({
    offsets: listUpTo(arrayLimits.taps, perAxisOf(Distance)),
    cropped: t.boolean,
    percent: numberWhere('a percentile', (value) => value >= 0 && value <= 100),
  }),
  reduce: t.type({
    axes: perAxisOf(Axis),
    identity: listUpTo(longestProgram, t.string),
    lift: ProgramCodec,
    merge: ProgramCodec,
    shortRun: nullable(ProgramCodec),
  }),
  scan: t.type({ axis: Axis, reverse: t.boolean, states: Count, step: ProgramCodec }),
};

const NodeCodec = t.type({
  kind: t.string,
  type: Type,
  shape: ShapeCodec,
  args: listUpTo(limits.nodes, Count),
  info: t.unknown,
});

const GraphCodec = t.type({
  nodes: listUpTo(limits.nodes, t.unknown),
  roots: listUpTo(limits.nodes, Count),
});

/** Numbers are written as text, since JSON has no NaN, infinity, -0 or 64-bit integer. */
function rawFrom(text: string, type: ScalarType): Raw {
  if (isBig(type) && !/^-?\d{1,20}$/.test(text)) throw new FormatError('bad job: a constant is not an integer');
  return isBig(type) ? BigInt(text) : toRaw(Number(text), type);
}

function stepJson(step: Instruction): Json {
  const json = (op: string, value?: Raw): Json => ({
    op,
    type: step.type,
    args: step.args,
    value: value === undefined ? null : rawText(value),
  });
  switch (step.kind) {
    case 'argument':
      return json(step.kind, step.index);
    case 'constant':
      return json(step.kind, step.value);
    case 'cast':
      return json(step.kind);
    case 'operation':
      return json(step.name, step.part < 0 ? undefined : step.part);
  }
}

const programJson = ({ instructions, results }: Program): Json => ({
  instructions: instructions.map(stepJson),
  results,
});

function stepFrom({ op, type, args, value }: t.TypeOf<typeof ProgramCodec>['instructions'][number]): Instruction {
  if (op === 'cast') return { kind: op, type, args };
  if (isOperationName(op))
    return operationStep(op, type, args, value === null ? -1 : Number(value) < 0 ? NaN : Number(value));
  if (value === null) throw new FormatError('bad job: an argument or a constant has no value');
  return op === 'argument'
    ? { kind: op, type, args, index: Number(value) }
    : { kind: 'constant', type, args, value: rawFrom(value, type) };
}

function programFrom({ instructions, results }: t.TypeOf<typeof ProgramCodec>): Program {
  const ordered = instructions.every(({ args }, i) => args.every((arg) => arg < i));
  if (!ordered || results.some((result) => result >= instructions.length))
    throw new FormatError('bad job: a program uses a value that it has not computed');
  return { instructions: instructions.map(stepFrom), results };
}

/** The values of a node that is in memory, row-major and little-endian. */
export function bytesOfNode(node: Node): Uint8Array {
  const output = freshOutput([node]);
  evaluateFresh([output]);
  const { buffer, byteOffset, byteLength } = output.view.data;
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export const toBase64 = ({ buffer, byteOffset, length }: Uint8Array): string =>
  Buffer.from(buffer, byteOffset, length).toString('base64');

export function arrayFrom(base64: string, type: ScalarType, shape: readonly number[]): Node {
  const { bytes, Cells } = scalarInfo[type];
  const values = new Uint8Array(Buffer.from(base64, 'base64'));
  if (values.length !== sizeOf(shape) * bytes) throw new FormatError('bad job: an array has the wrong length');
  return input(type, { data: new Cells(values.buffer), offset: 0, shape, strides: rowMajorStrides(shape) });
}

function infoOf(node: Node): Json {
  switch (node.kind) {
    case 'input':
      return toBase64(bytesOfNode(node));
    case 'external':
      return { ...storedOf(node) };
    case 'parameter':
    case 'constant':
      return rawText(node.info);
    case 'map':
      return { op: node.info.op, part: node.info.part };
    case 'remap':
      return node.info.map(({ axis, step, origin }) => ({ axis, step, origin }));
    case 'extern':
      return { ...medianOf(node) };
    case 'call':
      throw new Error('a callback cannot be encoded');
    case 'reduce': {
      const { identity, lift, merge, shortRun } = node.info.fold;
      const programs = {
        lift: programJson(lift),
        merge: programJson(merge),
        shortRun: shortRun ? programJson(shortRun) : null,
      };
      return { axes: node.info.axes, identity: identity.map(rawText), ...programs };
    }
    case 'scan': {
      const { axis, reverse, states, step } = node.info;
      return { axis, reverse, states, step: programJson(step) };
    }
    case 'index':
    case 'cast':
    case 'reshape':
    case 'extend':
    case 'shift':
    case 'window':
    case 'pad':
    case 'gather':
    case 'pick':
    case 'concat':
    case 'compact':
      return node.info;
  }
}

/** Equal nodes become one. The graph must have been through `portable`. */
export function encodeGraph(roots: readonly Node[]): Json {
  const nodes: Json[] = [];
  const byText = new Map<string, number>();
  const numbers = new Map<Node, number>();
  const numberOf = (node: Node): number => numbers.get(node) ?? -1;
  for (const node of nodesUnder(roots)) {
    const { type, shape } = node;
    const kind = node.kind !== 'extern' ? node.kind : medianOf(node)?.percent === undefined ? 'median' : 'percentile';
    const json = { kind, type, shape, args: node.args.map(numberOf), info: infoOf(node) };
    const text = JSON.stringify(json);
    if (!byText.has(text)) byText.set(text, nodes.push(json) - 1);
    numbers.set(node, byText.get(text) ?? -1);
  }
  checkLimit('the number of nodes in the expression', nodes.length, limits.nodes);
  return { nodes, roots: roots.map(numberOf) };
}

function nodeFrom({ kind, type, shape, info }: t.TypeOf<typeof NodeCodec>, args: readonly Node[]): Node | undefined {
  const read = <A>(codec: t.Decoder<unknown, A>): A => decode(codec, info, `job: ${kind} node`);
  switch (kind) {
    case 'input':
      return arrayFrom(read(t.string), type, shape);
    case 'external': {
      const { source, part } = read(infos.external);
      return storedNode(source, part);
    }
    case 'parameter':
    case 'constant':
      return (kind === 'constant' ? constant : parameter)(rawFrom(read(t.string), type), type);
    case 'index':
    case 'concat':
      return makeNode(kind, type, shape, args, read(Axis));
    case 'map': {
      const { op, part } = read(infos.map);
      return args.length > 0 ? map(op, args, part) : undefined;
    }
    case 'cast':
    case 'reshape':
      return makeNode(kind, type, shape, args, null);
    case 'remap':
      return makeNode(kind, type, shape, args, read(infos.remap));
    case 'extend':
      return makeNode(kind, type, shape, args, read(Rule));
    case 'shift':
      return makeNode(kind, type, shape, args, read(perAxisOf(Distance)));
    case 'window':
      return makeNode(kind, type, shape, args, read(infos.window));
    case 'pad':
      return makeNode(kind, type, shape, args, read(infos.pad));
    case 'gather':
      return makeNode(kind, type, shape, args, read(perAxisOf(AxisOrNone)));
    case 'median':
      return args.length === 1 ? medianNode(args[0], { ...read(infos.median), percent: 50 }) : undefined;
    case 'percentile':
      return args.length === 1 ? medianNode(args[0], read(infos.percentile)) : undefined;
    case 'reduce': {
      const { axes, identity, lift, merge: stated, shortRun } = read(infos.reduce);
      const merge = programFrom(stated);
      const start = resultTypes(merge).map((state, i) => rawFrom(identity[i] ?? '', state));
      const fold = makeFold(start, programFrom(lift), merge, shortRun ? programFrom(shortRun) : undefined);
      return makeNode(kind, type, shape, args, { axes, fold });
    }
    case 'scan': {
      const { axis, reverse, states, step: stated } = read(infos.scan);
      const step = programFrom(stated);
      return makeNode(kind, type, shape, args, { axis, reverse, states, step, key: programKey(step) });
    }
    case 'pick':
      return makeNode(kind, type, shape, args, read(Count));
    default:
      return undefined;
  }
}

/** The roots of a graph. It refuses one that the array functions could not have built. */
export function decodeGraph(value: unknown): Node[] {
  const graph = decode(GraphCodec, value, 'job');
  const nodes: Node[] = [];
  const earlier = (number: number): Node => {
    if (number >= nodes.length) throw new FormatError(`bad job: node ${number} is used before it is made`);
    return nodes[number];
  };
  for (const json of graph.nodes) {
    const stated = decode(NodeCodec, json, `job: node ${nodes.length}`);
    const node = nodeFrom(stated, stated.args.map(earlier));
    if (!node || !isSound(node) || !hasItsPart(node))
      throw new FormatError(`bad job: node ${nodes.length} makes no sense`);
    nodes.push(node);
  }
  return graph.roots.map(earlier);
}
