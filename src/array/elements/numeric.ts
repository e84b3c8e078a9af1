import type { Complex, DType, Float, Real, ScalarValue } from '../../../types/index.js';
import { checkDType } from '../../core/dtype.js';
import { integerRange, scalarInfo, toRaw, type Raw } from '../../core/scalar.js';
import { componentValue, elementOf } from './element.js';

/** What every dtype has. @category Inspect */
export interface Identities<D extends DType> {
  /** The identity of addition. */
  readonly zero: ScalarValue<D>;
  /** The identity of multiplication. */
  readonly one: ScalarValue<D>;
}

/** The properties of a real dtype. One that makes no sense for integers is 0 or false. @category Inspect */
export interface NumericProperties<D extends Real> extends Identities<D> {
  /** Binary digits held exactly, without the sign. */
  readonly digits: number;
  /** Decimal digits that always survive. */
  readonly digits10: number;
  /** The same as `digits10`. */
  readonly precision: number;
  /** The base of `digits` and of the exponents. */
  readonly radix: 2;
  /** The gap from 1 to the next float. */
  readonly epsilon: ScalarValue<D>;
  /** The greatest finite value. */
  readonly huge: ScalarValue<D>;
  /** The lowest finite value: the right start for a maximum. */
  readonly neghuge: ScalarValue<D>;
  /** The least positive normal float; of integers, `neghuge`. */
  readonly tiny: ScalarValue<D>;
  /** The least positive subnormal float. */
  readonly denormMin: ScalarValue<D>;
  /** The least `e` for which `2^(e - 1)` is normal. */
  readonly minExponent: number;
  /** The greatest `e` for which `2^(e - 1)` is finite. */
  readonly maxExponent: number;
  /** The least `e` for which `10^e` is normal. */
  readonly minExponent10: number;
  /** The greatest `e` for which `10^e` is finite. */
  readonly maxExponent10: number;
  /** `[minExponent10, maxExponent10]`. */
  readonly range: readonly [number, number];
  /** The worst error of rounding, in units of the last place. */
  readonly roundError: ScalarValue<D>;
  /** 1 is to nearest, and 0 towards zero. */
  readonly roundStyle: D extends Float ? 1 : 0;
  /** Positive infinity. */
  readonly infinity: ScalarValue<D>;
  /** NaN. */
  readonly quietNaN: ScalarValue<D>;
  /** The same NaN: JavaScript keeps no signalling one. */
  readonly signalingNaN: ScalarValue<D>;
  /** Another spelling of `signalingNaN`. */
  readonly signallingNaN: ScalarValue<D>;
  /** Whether there are infinities. */
  readonly hasInfinity: boolean;
  /** Whether there is NaN. */
  readonly hasQuietNaN: boolean;
  /** Whether there are subnormal values. */
  readonly hasDenorm: boolean;
  /** A signalling NaN cannot be relied on to survive. */
  readonly hasSignalingNaN: false;
  /** Another spelling of `hasSignalingNaN`. */
  readonly hasSignallingNaN: false;
  /** Lost accuracy is not flagged. */
  readonly hasDenormLoss: false;
  /** Whether it follows IEEE 754. */
  readonly isIec559: boolean;
  /** True of integers and bool. */
  readonly isInteger: boolean;
  /** Whether arithmetic needs no rounding. */
  readonly isExact: boolean;
  /** Whether there are negative values. */
  readonly isSigned: boolean;
  /** There are finitely many values. */
  readonly isBounded: true;
  /** Whether overflow wraps around, as it does for signed integers too. */
  readonly isModulo: boolean;
  /** Underflow is not detected before rounding. */
  readonly tinynessBefore: false;
  /** No operation traps: an integer over 0 gives 0. */
  readonly traps: false;
}

/**
 * The numeric properties of a dtype, under the names of Blitz++ and Fortran 90. Values have the dtype's own
 * JavaScript type. Complex dtypes have only `zero` and `one`.
 *
 * @throws DTypeError for an unknown dtype.
 * @example
 * ```ts
 * import { numeric } from 'ndfuse';
 * numeric('f32').epsilon; // => 1.1920929e-7
 * numeric('i64').huge; // => 9223372036854775807n
 * ```
 * @category Inspect
 */
export function numeric<D extends Real>(dtype: D): NumericProperties<D>;
export function numeric<D extends Real | Complex>(dtype: D): Identities<D>;
export function numeric(dtype: unknown): Partial<Record<keyof NumericProperties<'f64'>, unknown>> {
  const element = elementOf(checkDType(dtype));
  const { scalar, kind } = element;
  const value = (raw: Raw): unknown => componentValue(element, (part) => (part ? 0 : toRaw(raw, scalar)));
  const identities = { zero: value(0), one: value(1) };
  if (kind === 'complex') return identities;

  const float = kind === 'float';
  const [least, greatest] = integerRange(scalar);
  const [digits, maxExponent] = !float ? [greatest.toString(2).length, 0] : scalar === 'f32' ? [24, 128] : [53, 1024];
  const minExponent = float ? 3 - maxExponent : 0;
  const [epsilon, tiny] = [2 ** (1 - digits), 2 ** (minExponent - 1)];
  const huge = (2 - epsilon) * 2 ** (maxExponent - 1);
  const decimal = (bits: number): number => Math.trunc(bits * Math.log10(2));
  const digits10 = decimal(digits - +float);
  const range = [float ? decimal(minExponent - 1) : 0, decimal(maxExponent)];
  const either = (ofFloats: number, ofIntegers: Raw = 0): unknown => value(float ? ofFloats : ofIntegers);
  return {
    ...identities,
    digits,
    digits10,
    precision: digits10,
    radix: 2,
    epsilon: either(epsilon),
    huge: either(huge, greatest),
    neghuge: either(-huge, least),
    tiny: either(tiny, least),
    denormMin: either(tiny * epsilon),
    minExponent,
    maxExponent,
    minExponent10: range[0],
    maxExponent10: range[1],
    range,
    roundError: either(0.5),
    roundStyle: +float,
    infinity: either(Infinity),
    quietNaN: either(NaN),
    signalingNaN: either(NaN),
    signallingNaN: either(NaN),
    hasInfinity: float,
    hasQuietNaN: float,
    hasDenorm: float,
    hasSignalingNaN: false,
    hasSignallingNaN: false,
    hasDenormLoss: false,
    isIec559: float,
    isInteger: !float,
    isExact: !float,
    isSigned: float || scalarInfo[scalar].kind === 'signed',
    isBounded: true,
    isModulo: kind === 'int',
    tinynessBefore: false,
    traps: false,
  };
}
