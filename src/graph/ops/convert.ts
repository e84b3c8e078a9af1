import { extremes, isBig, isFloat, toRaw, type Raw, type ScalarType } from '../../core/scalar.js';

/** Rounds once, where going through a double would round twice. */
function bigintToFloat32(value: bigint): number {
  const magnitude = value < 0n ? -value : value;
  if (magnitude < 1n << 53n) return Math.fround(Number(value));
  const sticky = magnitude & 0x7ffn ? 0x800n : 0n;
  return Math.fround(Number((magnitude & ~0x7ffn) | sticky)) * (value < 0n ? -1 : 1);
}

/**
 * The meaning of `cast`. Floats truncate and saturate on the way to an integer (NaN is 0); integers wrap, which
 * storing the result does.
 */
export function converter(from: ScalarType, to: ScalarType): (value: Raw) => Raw {
  if (to === 'bool') return (value) => +(value !== 0 && value !== 0n);
  if (isFloat(to)) return to === 'f32' && isBig(from) ? (value) => bigintToFloat32(BigInt(value)) : Number;
  if (isFloat(from)) {
    const [least, greatest] = extremes(to);
    return (value) =>
      value <= least ? least : value >= greatest ? greatest : toRaw(Math.trunc(Number(value)) || 0, to);
  }
  if (isBig(to)) return BigInt;
  return isBig(from) ? (value) => Number(BigInt.asIntN(32, BigInt(value))) : (value) => value;
}
