// A judge that shares no code with the engine: every operation is a loop over all indices of a plain array.

export function allIndices(shape) {
  return shape.reduce(
    (found, extent) => found.flatMap((index) => Array.from({ length: extent }, (_, i) => [...index, i])),
    [[]],
  );
}

export class Naive {
  constructor(shape, valueAt) {
    this.shape = shape;
    this.data = allIndices(shape).map((index) => valueAt(index));
  }

  at(index) {
    return this.data[index.reduce((flat, i, axis) => flat * this.shape[axis] + i, 0)];
  }

  /** Broadcasts, as NumPy does. */
  stretched(index) {
    return this.at(index.slice(index.length - this.shape.length).map((i, axis) => (this.shape[axis] === 1 ? 0 : i)));
  }

  beyond(index, boundary, value) {
    const inside = index.map((i, axis) => reflected(i, this.shape[axis], boundary));
    return inside.includes(undefined) ? value : this.at(inside);
  }

  line(index, axis) {
    return Array.from({ length: this.shape[axis] }, (_, i) => this.at(index.with(axis, i)));
  }
}

function reflected(i, n, boundary) {
  while (i < 0 || i >= n) {
    if (boundary === 'value') return undefined;
    if (boundary === 'repeat' || n === 1) i = i < 0 ? 0 : n - 1;
    else if (boundary === 'cyclic') i += i < 0 ? n : -n;
    else if (boundary === 'mirror') i = i < 0 ? -i : 2 * n - 2 - i;
    else i = i < 0 ? -i - 1 : 2 * n - 1 - i;
  }
  return i;
}
