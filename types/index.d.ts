/**
 * The type-level programs of ndfuse, for libraries that compute result types the way it does. There is no run-time code.
 *
 * @module
 */
export type { Add, Multiply, Size } from './arithmetic.js';
export type * from './dtypes.js';
export type { Einsum } from './einsum.js';
export type { Formula } from './formula.js';
export type { Expr, NdArray, Nested, Progress, Strided } from './expr.js';
export type {
  CanStore,
  ElemOfOperand,
  ExprOf,
  Family,
  Operand,
  Shaped,
  ShapedArray,
  ShapeOfOperand,
  With,
} from './operands.js';
export type { Merge, Reduced, ReduceOptions, SpreadOptions, WithoutAxis } from './reductions.js';
export type {
  Axis,
  Broadcast,
  BroadcastTo,
  CheckedAxis,
  Concat,
  Dec,
  Dims,
  DropAxis,
  ExtentAt,
  Inc,
  InsertAxis,
  MatMul,
  Ok,
  PerAxis,
  Position,
  Rank,
  Reshape,
  Reverse,
  SetAxis,
  ShowShape,
  Transpose,
} from './shapes.js';
export type { Slice, SliceSpec } from './slice.js';
export type { CheckedIndex, Extents, Literals, TinyMatrix, TinyVector } from './tiny.js';
