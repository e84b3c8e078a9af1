/* Casts from and to floats, on four lanes. */
import { extremes, isFloat, type ScalarType } from '../../../core/scalar.js';
import { bitsOf } from '../vector/lanes.js';
import type { Value, Vector } from '../vector/machine.js';
import { signOf, type VectorCode } from './code.js';

/** Applies an instruction that widens the low two of four lanes, to all four. */
const widened = (code: VectorCode, vector: Vector, instruction: string): Vector[] => [
  code.get(vector).op(instruction).keep(),
  code.shuffle(vector, vector, [2, 3, 2, 3]).op(instruction).keep(),
];

/** Applies an instruction that narrows two lanes into the low half, to both halves, and pushes the four results. */
function pushNarrowed(code: VectorCode, halves: readonly Vector[], instruction: string): VectorCode {
  const [low, high] = halves.map((half) => code.get(half).op(instruction).keep());
  return code.shuffle(low, high, [0, 1, 4, 5]);
}

function laneByLane(code: VectorCode, { type, halves }: Value, to: ScalarType, instruction: string): Vector[] {
  return (bitsOf(to) === 64 ? [0, 2] : [0]).map((first) =>
    code.byLane(to, (lane) => code.lane(type, halves, first + lane).op(instruction)),
  );
}

function fromFloat(code: VectorCode, value: Value, to: ScalarType): Vector[] {
  const { type: from, halves } = value;
  if (to === 'f64') return widened(code, halves[0], 'f64x2.promote_low_f32x4');
  if (to === 'f32') return [pushNarrowed(code, halves, 'f32x4.demote_f64x2_zero').keep()];
  if (bitsOf(to) === 64) return laneByLane(code, value, to, `i64.trunc_sat_${from}_${signOf(to)}`);
  const sign = to === 'u32' ? 'u' : 's';
  if (from === 'f32') code.get(halves[0]).op(`i32x4.trunc_sat_f32x4_${sign}`);
  else pushNarrowed(code, halves, `i32x4.trunc_sat_f64x2_${sign}_zero`);
  const [least, greatest] = extremes(to);
  if (bitsOf(to) < 32) code.constant(least, to).op('i32x4.max_s').constant(greatest, to).op('i32x4.min_s');
  return [code.keep()];
}

export function writeConversion(code: VectorCode, value: Value, to: ScalarType): Vector[] {
  const { type: from, halves } = value;
  if (isFloat(from)) return fromFloat(code, value, to);
  if (bitsOf(from) === 64) return laneByLane(code, value, to, `${to}.convert_i64_${signOf(from)}`);
  const sign = from === 'u32' ? 'u' : 's';
  if (to === 'f64') return widened(code, halves[0], `f64x2.convert_low_i32x4_${sign}`);
  return [code.get(halves[0]).op(`f32x4.convert_i32x4_${sign}`).keep()];
}
