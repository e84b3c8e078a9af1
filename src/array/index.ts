/**
 * Typed arrays, and the lazy expressions that run on them as fused SIMD loops.
 *
 * @module ndfuse
 */
import { installMethods } from './methods.js';

installMethods();

// The type-level programs are in `ndfuse/types` alone.
export type {
  Axis,
  CheckedAxis,
  Complex,
  ComplexOf,
  ComplexValue,
  Dec,
  Dims,
  DType,
  DTypeOf,
  Elem,
  ElemOf,
  Expr,
  Extents,
  Float,
  FloatOf,
  Inc,
  Inexact,
  Input,
  Int,
  Merge,
  NdArray,
  Nested,
  Numeric,
  Operand,
  PerAxis,
  Position,
  Progress,
  Promote,
  Rank,
  Real,
  RealOf,
  ReduceOptions,
  ScalarInput,
  ScalarOf,
  ScalarValue,
  Signed,
  SliceSpec,
  SpreadOptions,
  Strided,
  SumOf,
  TinyMatrix,
  TinyVector,
  TypedArray,
  TypedArrayOf,
  Unsigned,
  Value,
  WithScalar,
} from '../../types/index.js';
export type {
  BroadcastTo,
  CanStore,
  CheckedIndex,
  DropAxis,
  ExprOf,
  ExtentAt,
  Family,
  InsertAxis,
  MatMul,
  Ok,
  Reduced,
  Reshape,
  Reverse,
  SetAxis,
  Shaped,
  ShapedArray,
  Size,
  Slice,
  Transpose,
  With,
  WithoutAxis,
  Add,
  Multiply,
  Broadcast,
  Concat,
  Einsum,
  Formula,
  ElemOfOperand,
  ShapeOfOperand,
  Literals,
  ShowElem,
  ShowShape,
} from '../../types/index.js';
export {
  AbortError,
  ArgumentError,
  AxisError,
  DTypeError,
  FormulaError,
  IndexError,
  LimitError,
  NdError,
  OutOfMemoryError,
  ReadOnlyError,
  ShapeError,
  SingularError,
  WorkerError,
} from '../core/errors.js';
export { limits } from '../core/limits.js';
export { assignAll } from './assign-all.js';
export { perAxis } from './checks.js';
export { array, full, ones, zeros, zerosLike, type LayoutOptions } from './create.js';
export { reduceTogether } from './custom-reduce.js';
export { einsum, matmul } from './einsum/index.js';
export * from './extras/index.js';
export { formula } from './formula/index.js';
export { complex, indices, mapElements, polar, where, zip, zipMatrix } from './functions.js';
export { gather, take } from './gather.js';
export * from './guards.js';
export * from './image.js';
export { configure, explain, type Backend, type Configuration, type Explanation } from './inspect.js';
export { concat, stack } from './join.js';
export { kernel, type Kernel } from './kernel.js';
export { pad, roll, running, stencil, type At, type Boundary, type BoundaryOptions } from './neighbourhood.js';
export { scan } from './scan.js';
export { matrixOf, tinyMatrix, tinyVector, vec, vectorOf } from './tiny.js';
export { Workspace } from './workspace.js';
export { fromStrided, wrap } from './wrap.js';
