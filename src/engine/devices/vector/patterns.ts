import { isFloat, scalarInfo, toRaw, type Raw, type ScalarType } from '../../../core/scalar.js';
import { bitsOf } from './lanes.js';

const integerOfBits: Readonly<Record<number, ScalarType>> = { 8: 'i8', 16: 'i16', 32: 'i32', 64: 'i64' };

const pattern = new Uint8Array(32);
const views = new Map<ScalarType, { fill(value: Raw): unknown }>();

/** The bytes of a vector with `value` in every lane. The next call overwrites them. */
export function patternOf(value: Raw, type: ScalarType, laneBits: number): Uint8Array {
  const holder = isFloat(type) ? type : integerOfBits[Math.max(laneBits, bitsOf(type))];
  const cells = views.get(holder) ?? new scalarInfo[holder].Cells(pattern.buffer);
  views.set(holder, cells);
  cells.fill(toRaw(type === 'bool' ? -value : value, holder));
  return pattern;
}
