/* Arrays, vectors and matrices alike, as an element type, a shape and scalars in row-major order. */
import {
  ArgumentError,
  isExpr,
  isTinyMatrix,
  isTinyVector,
  type Elem,
  type Expr,
  type TinyMatrix,
  type TinyVector,
} from '../array/index.js';
import { frameOf } from '../core/dtype.js';
import { describe } from '../core/errors.js';
import { sizeOf } from '../core/view.js';

/** What the instances and codecs describe. @category Instances */
export type Tensor = Expr | TinyVector | TinyMatrix;

export function checkTensor(x: unknown): Tensor {
  if (isExpr(x) || isTinyVector(x) || isTinyMatrix(x)) return x;
  throw new ArgumentError(`expected an array, a vector or a matrix, not ${describe(x)}`);
}

export const elementOf = (x: Tensor): Elem => (isExpr(x) ? x.dtype : x);
export const shapeOf = (x: Tensor): readonly number[] => (isExpr(x) ? x.shape : []);

/** Real and imaginary parts lie side by side. */
export function scalarsOf(x: Tensor): ArrayLike<number | bigint> {
  if (isExpr(x)) return x.toTypedArray();
  // An array cannot hold an empty vector.
  return sizeOf(frameOf(x)) === 0 ? [] : scalarsOf(x.toExpr());
}
