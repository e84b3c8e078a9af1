/**
 * The type-level programs of ndfuse, for libraries that compute result types the way it does. There is no run-time code.
 * It also exports `Expr`, `NdArray`, the element types and the shapes that are listed under `ndfuse`.
 *
 * @module ndfuse/types
 */
export type { Add, Multiply, Size } from './arithmetic.js';
export type * from './dtypes.js';
export type { Einsum } from './einsum.js';
export type { Dim, ExtentName, NamedShape } from './extents.js';
export type { Formula } from './formula.js';
export type { Expr, NdArray, Nested, Progress, Strided } from './expr.js';
export type {
  CanStore,
  ElemOfOperand,
  ExprOf,
  Family,
  Gives,
  Operand,
  Refusal,
  Shaped,
  ShapedArray,
  ShapeOfOperand,
  ThenWith,
  With,
} from './operands.js';
export type {
  MaskOptions,
  Merge,
  Reduced,
  ReducedElem,
  ReduceOptions,
  SpreadOptions,
  WithoutAxis,
} from './reductions.js';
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
  KeptAxis,
  MatMul,
  OfRank,
  Ok,
  PerAxis,
  Position,
  Rank,
  Reduce,
  Reshape,
  Reverse,
  SetAxis,
  ShowShape,
  Taken,
  Transpose,
  UnknownRank,
} from './shapes.js';
export type { Slice, SliceSpec } from './slice.js';
export type { ComplexTable, FloatTable, PartTable, PromoteTable, SumTable } from './tables.js';
export type { CheckedIndex, Extents, Literals, TinyMatrix, TinyVector } from './tiny.js';
