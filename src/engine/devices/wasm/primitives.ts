/* The WebAssembly instructions for each primitive. */
import { isFloat, scalarInfo, type ScalarType } from '../../../core/scalar.js';
import type { PrimitiveName } from '../../../graph/ops/primitives.js';
import { floatConstant, fractionBits, type FloatConstant } from '../vector/float-bits.js';
import { bitsOf } from '../vector/lanes.js';
import type { Vector } from '../vector/machine.js';
import { integerShape, signOf, type VectorCode } from './code.js';

/**
 * Stack code: `$0` is an operand, `.add` takes the lane shape of the operands' type, `int.shl` the integer shape of
 * that width, and a final `_?` the type's signedness. `#name` is a float constant, `@name` a shift count. After
 * `lanes` comes a scalar instruction, where there is no vector one. The most specific column wins: the type itself,
 * then `float`, `unsigned` or `int`, then `any`.
 */
type Row = Readonly<Partial<Record<ScalarType | 'float' | 'unsigned' | 'int' | 'any', string>>>;

// There are no unsigned 64-bit comparisons, but flipping the top bit turns them into signed ones.
const biased = '$0 #sign v128.xor $1 #sign v128.xor';

const table: Readonly<Record<PrimitiveName, Row>> = {
  add: { any: '$0 $1 .add' },
  sub: { any: '$0 $1 .sub' },
  mul: { any: '$0 $1 .mul' },
  neg: { any: '$0 .neg' },
  abs: { unsigned: '$0', any: '$0 .abs' },
  div: { float: '$0 $1 .div' },
  sqrt: { float: '$0 .sqrt' },
  floor: { float: '$0 .floor' },
  ceil: { float: '$0 .ceil' },
  trunc: { float: '$0 .trunc' },
  round: { float: '$0 .nearest' },
  // Both orders of the pseudo-minimum, merged, give NaN and signed zeros as IEEE does, at half the cost of `.min`.
  minimum: {
    float: '$0 $1 .pmin $1 $0 .pmin v128.or',
    i64: '$0 $1 $0 $1 .lt_s v128.bitselect',
    u64: `$0 $1 ${biased} .lt_s v128.bitselect`,
    int: '$0 $1 .min_?',
  },
  maximum: {
    float: '$0 $1 .pmax $1 $0 .pmax v128.and $0 $1 .pmax $1 $0 .pmax .ne v128.or',
    i64: '$1 $0 $0 $1 .lt_s v128.bitselect',
    u64: `$1 $0 ${biased} .lt_s v128.bitselect`,
    int: '$0 $1 .max_?',
  },
  atMost: { float: '$0 $1 .pmin' },
  atLeast: { float: '$0 $1 .pmax' },
  lt: { float: '$0 $1 .lt', u64: `${biased} .lt_s`, int: '$0 $1 .lt_?' },
  le: { float: '$0 $1 .le', u64: `${biased} .le_s`, int: '$0 $1 .le_?' },
  eq: { any: '$0 $1 .eq' },
  ne: { any: '$0 $1 .ne' },
  and: { any: '$0 $1 v128.and' },
  or: { any: '$0 $1 v128.or' },
  xor: { any: '$0 $1 v128.xor' },
  select: { any: '$0 $1 $2 v128.bitselect' },
  shiftUp: { int: 'lanes shl' },
  shiftDown: { int: 'lanes shr_?' },
  quotient: { int: 'lanes div_?' },
  withSign: { float: '$1 $0 #sign v128.bitselect' },
  powerOfTwo: { float: '$0 #biasedRounder .add @fraction int.shl' },
  exponent: { float: '$0 @fraction int.shr_u #unit v128.or #biasedUnit .sub' },
  mantissa: { float: '$0 #fractionMask v128.and #one v128.or' },
  negateIfOdd: { float: '$0 $1 #rounder .add @top int.shl v128.xor' },
};

function columnFor(row: Row, type: ScalarType): string | undefined {
  if (isFloat(type)) return row[type] ?? row.float ?? row.any;
  return row[type] ?? (scalarInfo[type].kind === 'unsigned' ? row.unsigned : undefined) ?? row.int ?? row.any;
}

/** Unsigned values with room to spare in their lanes can use the signed instructions, which are cheaper. */
const withSign = ({ laneBits }: VectorCode, name: string, type: ScalarType): string =>
  name.endsWith('?') ? name.slice(0, -1) + (bitsOf(type) < laneBits ? 's' : signOf(type)) : name;

/** One token of a recipe, ready to be written for any operands. */
type Writer = (code: VectorCode, operands: readonly Vector[]) => unknown;

function writerFor(lanes: VectorCode, token: string, type: ScalarType): Writer {
  if (token[0] === '@') return (code) => code.integer(token === '@top' ? bitsOf(type) - 1 : fractionBits(type));
  if (token[0] === '#') {
    // The table above uses no other names.
    const [value, holder] = floatConstant(token.slice(1) as FloatConstant, type);
    return (code) => code.constant(value, holder);
  }
  const operand = Number(token[1]);
  if (token[0] === '$') return (code, operands) => code.get(operands[operand]);
  let name = token;
  if (token[0] === '.') name = lanes.shape(type) + withSign(lanes, token, type);
  else if (token.startsWith('int.')) name = integerShape(lanes.bitsFor(type)) + token.slice(3);
  return (code) => code.op(name);
}

/** The writers, or the name of a scalar instruction. */
const recipes = new Map<string, readonly Writer[] | string>();

function recipeOf(code: VectorCode, name: PrimitiveName, type: ScalarType): readonly Writer[] | string {
  const key = `${name} ${type} ${code.laneBits}`;
  let recipe = recipes.get(key);
  if (!recipe) {
    const tokens = columnFor(table[name], type)?.split(' ');
    if (!tokens) throw new Error(`no instructions for ${name} on ${type}`);
    recipe = tokens[0] === 'lanes' ? withSign(code, tokens[1], type) : tokens.map((t) => writerFor(code, t, type));
    recipes.set(key, recipe);
  }
  return recipe;
}

export function writePrimitive(
  code: VectorCode,
  name: PrimitiveName,
  type: ScalarType,
  operands: readonly Vector[],
  lastIsUniform: boolean,
): Vector {
  const recipe = recipeOf(code, name, type);
  if (typeof recipe !== 'string') {
    for (let i = 0; i < recipe.length; i++) recipe[i](code, operands);
    return code.keep();
  }
  const [a, b] = operands;
  if (lastIsUniform && name !== 'quotient')
    return code
      .get(a)
      .get(b)
      .op('i32x4.extract_lane', 0)
      .op(`${code.shape(type)}.${recipe}`)
      .keep();
  const instruction = `i${code.bitsFor(type)}.${recipe}`;
  return code.byLane(type, (lane) => code.lane(type, [a], lane).lane(type, [b], lane).op(instruction));
}
