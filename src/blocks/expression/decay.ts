/* How far back a scan remembers. Where its states follow s ← A·s + (something else), the powers of A tell. */
import { isFloat } from '../../core/scalar.js';
import { range } from '../../core/view.js';
import { expand, type Node, type PrimitiveInstruction } from '../internals.js';
import type { NodeOf } from './nodes.js';

/** A value inside a scan's step: its coefficient for each state, and its constant value if it has one. */
interface Affine {
  readonly weights: readonly number[];
  readonly known?: number | undefined;
}

type Matrix = readonly (readonly number[])[];

const mostStates = 64;

/** An output is a sum of a few states with weights near 1, and the size of a turning state swings. */
const safety = 8;

function knownValue(node: Node): number | undefined {
  while (node.kind === 'remap' || (node.kind === 'cast' && isFloat(node.type))) node = node.args[0];
  return node.kind === 'parameter' || node.kind === 'constant' ? Number(node.info) : undefined;
}

const scaled = ({ weights, known }: Affine, factor: number): Affine => ({
  weights: weights.map((weight) => weight * factor),
  known: known === undefined ? undefined : known * factor,
});

const added = (a: Affine, b: Affine): Affine => ({
  weights: a.weights.map((weight, i) => weight + b.weights[i]),
  known: a.known === undefined || b.known === undefined ? undefined : a.known + b.known,
});

/** Undefined where the result is not affine in the states. */
function applied(step: PrimitiveInstruction, operands: readonly Affine[]): Affine | undefined {
  const [a, b] = operands;
  const op = step.kind === 'primitive' ? step.name : step.kind;
  if (isFloat(step.type)) {
    if (op === 'cast') return a;
    if (op === 'neg') return scaled(a, -1);
    if (op === 'add' || op === 'sub') return added(a, op === 'add' ? b : scaled(b, -1));
    if (op === 'mul' && a.known !== undefined) return scaled(b, a.known);
    if ((op === 'mul' || op === 'div') && b.known !== undefined) return scaled(a, op === 'mul' ? b.known : 1 / b.known);
  }
  return operands.every(({ weights }) => weights.every((weight) => weight === 0)) ? { weights: a.weights } : undefined;
}

function transitionOf({ args, info: { states, step } }: NodeOf<'scan'>): Matrix | undefined {
  const { instructions, results } = expand(step);
  const unit = (state: number): number[] => range(states).map((i) => Number(i === state));
  const values: (Affine | undefined)[] = [];
  for (const instruction of instructions) {
    const operands = instruction.args.flatMap((arg) => values[arg] ?? []);
    if (instruction.kind === 'constant') values.push({ weights: unit(-1), known: Number(instruction.value) });
    else if (instruction.kind === 'argument') {
      const { index } = instruction;
      values.push({ weights: unit(index), known: index < states ? undefined : knownValue(args[index]) });
    } else values.push(operands.length === instruction.args.length ? applied(instruction, operands) : undefined);
  }
  const rows = results.slice(0, states).flatMap((result) => values[result] ?? []);
  return rows.length === states ? rows.map(({ weights }) => weights) : undefined;
}

const times = (a: Matrix, b: Matrix): Matrix =>
  a.map((row) => b.map((_, j) => row.reduce((sum, weight, k) => sum + weight * b[k][j], 0)));

const norm = (a: Matrix): number => Math.max(0, ...a.map((row) => row.reduce((sum, x) => sum + Math.abs(x), 0)));

/**
 * The number of steps after which a wrong start has shrunk to `tolerance` of itself. Infinity for a scan that is not
 * seen to forget within its axis, such as a running total: a block then takes its lines from their beginning.
 */
export function reachOf(scan: NodeOf<'scan'>, tolerance: number): number {
  const transition = scan.info.states <= mostStates ? transitionOf(scan) : undefined;
  if (!transition) return Infinity;
  const isSmall = (power: Matrix): boolean => norm(power) <= tolerance / safety;
  const squares = [transition];
  for (let last = transition; !isSmall(last); squares.push((last = times(last, last)))) {
    if (2 ** (squares.length - 1) > scan.shape[scan.info.axis]) return Infinity;
  }
  // The longest power that is not small, bit by bit.
  let steps = 0;
  let power: Matrix | undefined;
  for (let bit = squares.length - 2; bit >= 0; bit--) {
    const longer: Matrix = power ? times(power, squares[bit]) : squares[bit];
    if (!isSmall(longer)) [steps, power] = [steps + 2 ** bit, longer];
  }
  return steps + 1;
}
