// Written by `npm run generate`. Do not edit.

/** The family of each function of two operands. */
export interface BinaryFunctions {
  add: 'arithmetic';
  sub: 'subtraction';
  mul: 'arithmetic';
  div: 'division';
  floorDiv: 'remainder';
  mod: 'remainder';
  fmod: 'remainder';
  pow: 'power';
  minimum: 'ordered';
  maximum: 'ordered';
  atan2: 'realMaths';
  hypot: 'realMaths';
  logaddexp: 'realMaths';
  remainder: 'realMaths';
  copysign: 'realMaths';
  nextafter: 'realMaths';
  ldexp: 'realMaths';
  lt: 'comparison';
  le: 'comparison';
  gt: 'comparison';
  ge: 'comparison';
  unordered: 'comparison';
  eq: 'equality';
  ne: 'equality';
  and: 'bitwise';
  or: 'bitwise';
  xor: 'bitwise';
  shiftLeft: 'shift';
  shiftRight: 'shift';
}

export type MathsName =
  | 'sqrt'
  | 'reciprocal'
  | 'exp'
  | 'log'
  | 'log2'
  | 'log10'
  | 'sin'
  | 'cos'
  | 'tan'
  | 'asin'
  | 'acos'
  | 'atan'
  | 'sinh'
  | 'cosh'
  | 'tanh'
  | 'asinh'
  | 'acosh'
  | 'atanh';
export type RealMathsName =
  | 'rsqrt'
  | 'cbrt'
  | 'exp2'
  | 'expm1'
  | 'log1p'
  | 'logb'
  | 'erf'
  | 'erfc'
  | 'gamma'
  | 'lgamma'
  | 'j0'
  | 'j1'
  | 'y0'
  | 'y1';
export type KeepingName = 'square' | 'conj' | 'round';
export type RealKeepingName = 'sign' | 'floor' | 'ceil' | 'trunc';
export type NumericKeepingName = 'neg';
export type BitwiseKeepingName = 'not';
export type PredicateName = 'isNaN' | 'isInf' | 'isFinite';
export type RealPredicateName = 'signbit';

export type UnaryFunctionName =
  | MathsName
  | RealMathsName
  | KeepingName
  | RealKeepingName
  | NumericKeepingName
  | BitwiseKeepingName
  | PredicateName
  | RealPredicateName;
