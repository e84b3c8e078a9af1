/* The array language: what the layers above are written in. */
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
  Dim,
  Dims,
  DType,
  DTypeOf,
  Elem,
  ElemOf,
  Expr,
  ExtentName,
  Extents,
  Float,
  FloatOf,
  Inc,
  Inexact,
  Input,
  Int,
  MaskOptions,
  Merge,
  NamedShape,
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
  KeptAxis,
  OfRank,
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
  ConvergenceError,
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
export { broadcastArrays, broadcastShapes, moveAxis, squeeze, unstack } from './arrange/axes.js';
export { meshgrid, tril, triu, type GridOptions } from './arrange/grids.js';
export { repeat, tile } from './arrange/repeat.js';
export { perAxis } from './checks.js';
export { array, full, ones, zeros, zerosLike, type LayoutOptions } from './create/arrays.js';
export { arange, eye, fromFunction, fullLike, linspace, onesLike, resizeAndPreserve } from './create/patterns.js';
export { Workspace } from './create/workspace.js';
export { fromStrided, wrap } from './create/wrap.js';
export { einsum, matmul } from './einsum/index.js';
export { canCast, isDTypeKind, resultType, type DTypeKinds } from './elements/dtypes.js';
export { numeric, type Identities, type NumericProperties } from './elements/numeric.js';
export { matrixOf, tinyMatrix, tinyVector, vec, vectorOf } from './elements/tiny.js';
export { allClose, arrayEqual, isClose, type CloseOptions } from './elementwise/close.js';
export { frexp } from './elementwise/frexp.js';
export { complex, indices, mapElements, polar, where, zip, zipMatrix } from './elementwise/functions.js';
export { formula } from './formula/index.js';
export * from './guards.js';
export * from './image.js';
export { compress } from './indexing/compress.js';
export { gather, take, takeAlongAxis } from './indexing/gather.js';
export { find, indexSet, scatter, strips, type Points, type ScatterOptions, type Strip } from './indexing/scatter.js';
export { dim, named, withShape } from './named.js';
export { pad, roll, running, stencil, type At, type Boundary, type BoundaryOptions } from './neighbourhood.js';
export { reduceTogether } from './reductions/custom-reduce.js';
export { dot } from './reductions/dot.js';
export { scan } from './reductions/scan.js';
export { assignAll } from './run/assign-all.js';
export { mapTiles, type Tile } from './tiles.js';
export { configure, explain, type Backend, type Configuration, type Explanation, type Target } from './run/inspect.js';
export { kernel, type Kernel, type Procedure } from './run/kernel.js';
export { box, shiftRange, type Box } from './views/domain.js';
export { cycleArrays, interlaceArrays } from './views/groups.js';
export { concat, stack } from './views/join.js';
