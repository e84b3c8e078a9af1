import {
  type Expr,
  isTinyMatrix,
  type Real,
  type TinyMatrix,
  type TinyVector,
  vec,
  where,
  zip,
} from '../array/index.js';
import { LightingError } from './light-state.js';

/**
 * A 4 × 4 matrix that acts on column vectors, as a `TinyMatrix` or as its rows.
 *
 * @category Lighting
 */
export type Transform = TinyMatrix<Real, 4, 4> | readonly (readonly number[])[];

export type Rows = readonly (readonly number[])[];
export type Vectors = Expr<TinyVector<'f32', 3>>;

export const identity: Rows = [0, 1, 2, 3].map((row) => [0, 1, 2, 3].map((column) => Number(row === column)));

export function rowsOf(matrix: Transform): Rows {
  const rows: unknown = isTinyMatrix(matrix) ? matrix.cast('f64').toArray() : matrix;
  const isRow = (row: unknown): row is number[] => Array.isArray(row) && row.length === 4 && row.every(Number.isFinite);
  if (!Array.isArray(rows) || rows.length !== 4 || !rows.every(isRow)) {
    throw new LightingError('INVALID_VALUE', 'the modelview matrix takes 4 rows of 4 finite numbers');
  }
  return rows.map((row) => row.map(Math.fround));
}

/** The product with as much of the upper left of the matrix as the vector is long. */
export const times = (rows: Rows, vector: readonly number[]): number[] =>
  vector.map((_, row) => vector.reduce((sum, value, column) => sum + rows[row][column] * value, 0));

export const triple = ([x, y, z]: readonly number[]): TinyVector<'f32', 3> => vec(x, y, z).cast('f32');

/** Vectors of length 1, or 0 where they have no direction. */
export function unit(vectors: Vectors): Vectors {
  const length = vectors.norm();
  return vectors.div(where(length.gt(0), length, 1));
}

export function transformPoints(rows: Rows, points: Vectors): Vectors {
  const [x, y, z, w] = rows.map((row) => points.dot(triple(row)).add(row[3]));
  return zip([x, y, z]).div(w);
}

/** By the inverse transpose, and then to length 1. Only the direction counts, so the cofactors serve. */
export function transformNormals(rows: Rows, normals: Vectors): Vectors {
  const [a, b, c] = rows.map(([x, y, z]) => vec(x, y, z));
  const cofactors = [b.cross(c), c.cross(a), a.cross(b)];
  const size = Math.max(...cofactors.map((row) => row.norm())) || 1;
  const scale = a.dot(cofactors[0]) < 0 ? -size : size;
  const [x, y, z] = cofactors.map((row) => normals.dot(row.div(scale).cast('f32')));
  return unit(zip([x, y, z]));
}
