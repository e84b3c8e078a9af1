import type { Shape } from '../../core/view.js';

/** An axis that is walked outside a kernel. */
export interface Axis {
  readonly length: number;
  /** By stream. */
  readonly strides: readonly number[];
}

/**
 * The axes of a box, with each stream's stride along them. Every new extent fills one, so there is one table for all,
 * and nothing is allocated.
 */
class AxisTable {
  streams = 0;
  /** An axis of length 1, along which nothing moves. */
  still = 0;
  /** How many merged axes have not been taken yet. */
  left = 0;
  // Not typed arrays: V8 would read doubles from those, and every list made of them would turn into one of doubles.
  readonly #strides = [0];
  readonly #lengths = [0];
  readonly #open = [0];

  /** Starts with all strides 0. */
  begin(extents: Shape, streams: number): this {
    const rank = extents.length;
    const size = (rank + 1) * streams;
    const strides = this.#strides;
    for (let i = 0; i < size; i++) strides[i] = 0;
    for (let axis = 0; axis < rank; axis++) this.#lengths[axis] = extents[axis];
    this.#lengths[rank] = 1;
    this.streams = streams;
    this.still = rank;
    return this;
  }

  /** `strides` are by stream and axis. */
  from(extents: Shape, strides: readonly (readonly number[])[]): this {
    this.begin(extents, strides.length);
    for (let s = 0; s < strides.length; s++)
      for (let axis = 0; axis < extents.length; axis++) this.setStride(axis, s, strides[s][axis]);
    return this;
  }

  length(axis: number): number {
    return this.#lengths[axis];
  }

  stride(axis: number, stream: number): number {
    return this.#strides[axis * this.streams + stream];
  }

  setStride(axis: number, stream: number, stride: number): void {
    this.#strides[axis * this.streams + stream] = stride;
  }

  /** Opens the axes of `order` that are longer than 1. One that every stream runs through into the next joins that. */
  merge(order: readonly number[], except = -1): void {
    const lengths = this.#lengths;
    let left = 0;
    for (let i = 0; i < order.length; i++) {
      const axis = order[i];
      if (lengths[axis] === 1 || axis === except) continue;
      let merges = left > 0;
      for (let s = 0; merges && s < this.streams; s++)
        merges = this.stride(this.#open[left - 1], s) === this.stride(axis, s) * lengths[axis];
      if (merges) lengths[axis] *= lengths[this.#open[--left]];
      this.#open[left++] = axis;
    }
    this.left = left;
  }

  /** The axis at this position among the open ones, or `still` for -1. */
  at(position: number): number {
    return position < 0 ? this.still : this.#open[position];
  }

  /** The same, after which it is no longer open. */
  take(position = this.left - 1): number {
    const axis = this.at(position);
    if (position >= 0) this.left--;
    for (let k = Math.max(position, 0); position >= 0 && k < this.left; k++) this.#open[k] = this.#open[k + 1];
    return axis;
  }

  copyOf(axis: number): Axis {
    const strides = this.#strides.slice(axis * this.streams, (axis + 1) * this.streams);
    return { length: this.#lengths[axis], strides };
  }

  /** Those that are still open. */
  rest(): readonly Axis[] {
    return this.left === 0 ? noAxes : this.#open.slice(0, this.left).map((axis) => this.copyOf(axis));
  }
}

const noAxes: readonly Axis[] = [];

export const axes = new AxisTable();
