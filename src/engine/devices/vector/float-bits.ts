import type { Raw, ScalarType } from '../../../core/scalar.js';
import { bitsOf } from './lanes.js';

/** The constants with which primitives take floats apart. */
export type FloatConstant = 'one' | 'unit' | 'biasedUnit' | 'rounder' | 'biasedRounder' | 'sign' | 'fractionMask';

export const fractionBits = (type: ScalarType): number => (bitsOf(type) === 64 ? 52 : 23);

/** The value, and the type to write it as. */
export function floatConstant(name: FloatConstant, type: ScalarType): [Raw, ScalarType] {
  const unit = 2 ** fractionBits(type);
  const [bias, bitType] = bitsOf(type) === 64 ? ([1023, 'i64'] as const) : ([127, 'i32'] as const);
  if (name === 'sign') return [-(2 ** (bitsOf(type) - 1)), bitType];
  if (name === 'fractionMask') return [unit - 1, bitType];
  // Adding `rounder` leaves a whole number in the low bits of the fraction.
  return [{ one: 1, unit, biasedUnit: unit + bias, rounder: 1.5 * unit, biasedRounder: 1.5 * unit + bias }[name], type];
}
