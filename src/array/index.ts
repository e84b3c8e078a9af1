/**
 * Typed arrays, and the lazy expressions that run on them as fused SIMD loops.
 *
 * @module ndfuse
 */
import { installMethods } from './methods.js';

installMethods();

export type * from '../../types/index.js';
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
