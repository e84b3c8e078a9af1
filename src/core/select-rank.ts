/**
 * Hoare's selection: puts the value of rank `k` in its place, with none greater before it and none less after. It looks
 * from `low` up to `end`, where there must be no NaN.
 */
export function selectRank(values: Float64Array, k: number, low: number, end = values.length): number {
  for (let high = end - 1; low < high;) {
    // A random pivot leaves no input that is always slow.
    const pivot = values[low + Math.floor(Math.random() * (high - low + 1))];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const moved = values[i];
      values[i++] = values[j];
      values[j--] = moved;
    }
    if (j < k) low = i;
    if (k < i) high = j;
  }
  return values[k];
}
