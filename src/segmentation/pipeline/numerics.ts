export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

export function quantile(values: ArrayLike<number>, fraction: number): number {
  return Float64Array.from(values).sort()[Math.floor(values.length * fraction)];
}

/** The value below which half of the weight lies; `undefined` for no items. */
export function weightedMedian<Item>(
  items: readonly Item[],
  valueOf: (item: Item) => number,
  weightOf: (item: Item) => number,
): number | undefined {
  let left = items.reduce((sum, item) => sum + weightOf(item), 0) / 2;
  const middle = [...items].sort((a, b) => valueOf(a) - valueOf(b)).find((item) => (left -= weightOf(item)) <= 0);
  return middle === undefined ? undefined : valueOf(middle);
}

/** Replaces the lower triangle of a positive definite matrix by its Cholesky factor. The rest is not read. */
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
