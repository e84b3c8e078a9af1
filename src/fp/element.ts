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
import { show } from '../toolkit/arguments.js';

/** What the instances and codecs describe. @category Instances */
export type Tensor = Expr | TinyVector | TinyMatrix;

export function checkTensor(x: unknown): Tensor {
  if (isExpr(x) || isTinyVector(x) || isTinyMatrix(x)) return x;
  throw new ArgumentError(`expected an array, a vector or a matrix, not ${show(x)}`);
}

/** `[]` for a scalar, `[length]` for a vector and `[rows, columns]` for a matrix. */
export const frameOf = (element: Elem): number[] =>
  typeof element === 'string' ? [] : element.kind === 'vector' ? [element.length] : [element.rows, element.columns];

export const showShape = (shape: readonly (number | null)[]): string =>
  `[${shape.map((extent) => extent ?? '?').join(', ')}]`;

/** As the messages of the core name it: `f32`, `f32[3]` or `f32[2, 2]`. */
export const showElement = (element: Elem): string =>
  typeof element === 'string' ? element : element.dtype + showShape(frameOf(element));

export const elementOf = (x: Tensor): Elem => (isExpr(x) ? x.dtype : x);
export const shapeOf = (x: Tensor): readonly number[] => (isExpr(x) ? x.shape : []);
export const sizeOf = (shape: readonly number[]): number =>
  shape.includes(0) ? 0 : shape.reduce((size, extent) => size * extent, 1);

/** Real and imaginary parts lie side by side. */
export function scalarsOf(x: Tensor): ArrayLike<number | bigint> {
  if (isExpr(x)) return x.toTypedArray();
  // An array cannot hold an empty vector.
  return sizeOf(frameOf(x)) === 0 ? [] : scalarsOf(x.toExpr());
}
