/* Turns one instruction of a program of primitives into vector code, from its row in the table. */
import { isFloat, scalarInfo, type ScalarType } from '../../core/scalar.js';
import { findPrimitive, type Primitive } from '../../graph/ops/primitives.js';
import type { HostFunction, Instruction } from '../../graph/program.js';
import { emitCast } from './cast.js';
import { bitsOf, integerShape, signOf, type Lanes, type Value } from './lanes.js';

function columnFor({ simd }: Primitive, type: ScalarType): string | undefined {
  if (isFloat(type)) return simd[type] ?? simd.float ?? simd.any;
  return simd[type] ?? (scalarInfo[type].kind === 'unsigned' ? simd.unsigned : undefined) ?? simd.int ?? simd.any;
}

function pushNamed(lanes: Lanes, name: string, type: ScalarType): void {
  const [fraction, bias] = type === 'f32' ? [23, 127] : [52, 1023];
  const unit = 2 ** fraction;
  const floats: Partial<Record<string, number>> = {
    '#one': 1,
    '#unit': unit,
    '#biasedUnit': unit + bias,
    '#rounder': 1.5 * unit,
    '#biasedRounder': 1.5 * unit + bias,
  };
  const bitType = bitsOf(type) === 64 ? 'i64' : 'i32';
  if (name === '@fraction') lanes.code.integer(fraction);
  else if (name === '@top') lanes.code.integer(bitsOf(type) - 1);
  else if (name === '#sign') lanes.pushConstant(-(2 ** (bitsOf(type) - 1)), bitType);
  else if (name === '#fractionMask') lanes.pushConstant(unit - 1, bitType);
  else lanes.pushConstant(floats[name] ?? NaN, type);
}

/** Unsigned values with room to spare in their lanes can use the signed instructions, which are cheaper. */
const withSign = (lanes: Lanes, name: string, type: ScalarType): string =>
  name.endsWith('?') ? name.slice(0, -1) + (bitsOf(type) < lanes.bits ? 's' : signOf(type)) : name;

function emitByLane(lanes: Lanes, name: string, [value, other]: readonly Value[], wraps: boolean): Value {
  const { type } = value;
  const { code } = lanes;
  const instruction = withSign(lanes, name, type);
  let result: Value;
  if (other.uniform && name.startsWith('sh')) {
    const shift = `${lanes.shape(type)}.${instruction}`;
    result = lanes.make(type, (half) =>
      code.get(value.locals[half]).get(other.locals[0]).op('i32x4.extract_lane', 0).op(shift),
    );
  } else {
    result = lanes.byLane(type, (lane) => {
      lanes.pushLane(value, lane);
      lanes.pushLane(other, lane).op(`i${lanes.laneBits(type)}.${instruction}`);
    });
  }
  if (!wraps) return result;
  return lanes.make(type, (half) => {
    code.get(result.locals[half]);
    lanes.wrap(type);
  });
}

/** One token of a recipe, ready to be written for any operands. */
type Writer = (lanes: Lanes, operands: readonly Value[], half: number) => unknown;

interface Recipe {
  readonly writers: readonly Writer[];
  /** The scalar instruction, where there is no vector one. */
  readonly byLane: string | undefined;
  readonly wraps: boolean;
}

function writerFor(lanes: Lanes, token: string, type: ScalarType): Writer {
  if (token[0] === '#' || token[0] === '@') return (own) => pushNamed(own, token, type);
  const operand = Number(token[1]);
  if (token[0] === '$') return ({ code }, operands, half) => code.get(operands[operand].locals[half]);
  let name = token;
  if (token[0] === '.') name = lanes.shape(type) + withSign(lanes, token, type);
  else if (token.startsWith('int.')) name = integerShape(lanes.laneBits(type)) + token.slice(3);
  return ({ code }) => code.op(name);
}

const recipes = new Map<string, Recipe>();

function recipeOf(lanes: Lanes, op: string, type: ScalarType): Recipe {
  const key = `${op} ${type} ${lanes.bits}`;
  let recipe = recipes.get(key);
  if (!recipe) {
    const row = findPrimitive(op);
    const tokens = row && columnFor(row, type)?.split(' ');
    if (!tokens) throw new Error(`no instructions for ${op} on ${type}`);
    const byLane = tokens[0] === 'lanes' ? tokens[1] : undefined;
    const writers = byLane ? [] : tokens.map((token) => writerFor(lanes, token, type));
    recipes.set(key, (recipe = { writers, byLane, wraps: row.wraps === true && !isFloat(type) }));
  }
  return recipe;
}

function emitPrimitive(lanes: Lanes, step: Instruction, given: readonly Value[]): Value {
  const { type } = given[0];
  const { writers, byLane, wraps } = recipeOf(lanes, step.op, type);
  if (byLane) return emitByLane(lanes, byLane, given, wraps);

  const hasMask = given[given.length - 1].type === 'bool';
  const halves = bitsOf(type) === 64 || (hasMask && given.every(({ locals }) => locals.length === 2)) ? 2 : 1;
  const operands = hasMask ? given.map((value) => (value.type === 'bool' ? lanes.mask(value, halves) : value)) : given;
  const emitHalf = (half: number): void => {
    for (let i = 0; i < writers.length; i++) writers[i](lanes, operands, half);
    if (wraps) lanes.wrap(type);
  };
  return lanes.make(step.type, emitHalf, halves);
}

function emitHostCall(lanes: Lanes, imported: number, [given, usual, ...operands]: readonly Value[]): Value {
  const { code } = lanes;
  const { type } = usual;
  const condition = lanes.mask(given, 1);
  const result = lanes.variable(usual);
  const perLocal = lanes.count / result.locals.length;
  code.get(condition.locals[0]).op('v128.any_true');
  code.when(() => {
    for (let lane = 0; lane < lanes.count; lane++) {
      const local = result.locals[Math.floor(lane / perLocal)];
      lanes.pushLane(condition, lane).when(() => {
        code.get(local);
        for (const operand of operands) {
          lanes.pushLane(operand, lane);
          if (operand.type === 'f32') code.op('f64.promote_f32');
        }
        code.op('call', imported);
        if (type === 'f32') code.op('f32.demote_f64');
        code.op(`${lanes.shape(type)}.replace_lane`, lane % perLocal).set(local);
      });
    }
  });
  return result;
}

/** `hosts` lists the functions that the module imports; a new one is added. */
export function emitInstruction(
  lanes: Lanes,
  step: Instruction,
  operands: readonly Value[],
  hosts: HostFunction[],
): Value {
  if (step.op === 'constant') return lanes.constant(step.value ?? 0, step.type);
  let value: Value;
  if (step.host) {
    if (!hosts.includes(step.host)) hosts.push(step.host);
    value = emitHostCall(lanes, hosts.indexOf(step.host), operands);
  } else value = step.op === 'cast' ? emitCast(lanes, operands[0], step.type) : emitPrimitive(lanes, step, operands);
  return operands.every(({ uniform }) => uniform) ? { ...value, uniform: true } : value;
}
