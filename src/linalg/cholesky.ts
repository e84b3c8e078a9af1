/* Cholesky's method on a row-major matrix of doubles, in place. */

/**
 * Replaces the lower triangle of a positive definite matrix by its factor, and neither reads nor writes the rest. For
 * any other matrix, the diagonal ends up with a zero or a NaN.
 */
export function factorise(matrix: Float64Array, side: number): Float64Array {
  for (let i = 0; i < side; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * side + j];
      for (let k = 0; k < j; k++) sum -= matrix[i * side + k] * matrix[j * side + k];
      matrix[i * side + j] = i === j ? Math.sqrt(sum) : sum / matrix[j * side + j];
    }
  }
  return matrix;
}

/** Replaces `vector` by the solution x of L Lᵀ x = vector. */
export function solveFactored(lower: Float64Array, vector: Float64Array): void {
  const side = vector.length;
  for (let i = 0; i < side; i++) {
    for (let k = 0; k < i; k++) vector[i] -= lower[i * side + k] * vector[k];
    vector[i] /= lower[i * side + i];
  }
  for (let i = side - 1; i >= 0; i--) {
    for (let k = i + 1; k < side; k++) vector[i] -= lower[k * side + i] * vector[k];
    vector[i] /= lower[i * side + i];
  }
}
