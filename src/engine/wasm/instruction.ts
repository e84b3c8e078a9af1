/* Turns one instruction of a program of primitives into vector code, from its row in the table. */
import { isFloat, scalarInfo, type ScalarType } from '../../core/scalar.js';
import { findPrimitive, type Primitive } from '../../graph/ops/primitives.js';
import type { HostFunction, Instruction } from '../../graph/program.js';
import { emitCast } from './cast.js';
import { bitsOf, integerShape, signOf, type Lanes, type Value } from './lanes.js';

function recipeFor({ simd }: Primitive, type: ScalarType): string | undefined {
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

function emitPrimitive(lanes: Lanes, step: Instruction, given: readonly Value[]): Value {
  const { type } = given[0];
  const row = findPrimitive(step.op);
  const tokens = row && recipeFor(row, type)?.split(' ');
  if (!tokens) throw new Error(`no instructions for ${step.op} on ${type}`);
  const wraps = row.wraps === true && !isFloat(type);
  if (tokens[0] === 'lanes') return emitByLane(lanes, tokens[1], given, wraps);

  const allWide = given.every(({ locals }) => locals.length === 2);
  const halves = bitsOf(type) === 64 || allWide ? 2 : 1;
  const operands = given.map((value) => (value.type === 'bool' ? lanes.mask(value, halves) : value));
  const emitHalf = (half: number): void => {
    for (const token of tokens) {
      if (token[0] === '$') lanes.code.get(operands[Number(token[1])].locals[half]);
      else if (token[0] === '#' || token[0] === '@') pushNamed(lanes, token, type);
      else if (token[0] === '.') lanes.code.op(lanes.shape(type) + withSign(lanes, token, type));
      else lanes.code.op(token.startsWith('int.') ? integerShape(lanes.laneBits(type)) + token.slice(3) : token);
    }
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
