import type { Dims, Elem, Expr, Extents, NdArray, Rank, Real, ShapedArray, TinyVector } from '../../../types/index.js';
import { checkFlag, checkOptions, checkWhole } from '../../core/checks.js';
import { LimitError, OutOfMemoryError } from '../../core/errors.js';
import { limits } from '../../core/limits.js';
import { scalarInfo } from '../../core/scalar.js';
import { checkArraySize, showShape, type Shape } from '../../core/view.js';
import type { Arena } from '../../engine/devices/arena.js';
import { InterpreterArena } from '../../engine/devices/interpreter/device.js';
import { WasmArena } from '../../engine/devices/wasm/device.js';
import { evaluateFresh } from '../../engine/evaluate.js';
import { canRunWasm } from '../../engine/devices/wasm/compile.js';
import { checkShape } from '../checks.js';
import { checkElement, type Element } from '../elements/element.js';
import { dense } from '../indexing/selection.js';
import { outputTo, rowMajor, type Stored } from '../lazy.js';

/** Address space only: pages that no tile touches take no memory. */
const scratchBytes = 2 ** 25;
const mostPadding = 2 ** 26;
const largeArray = 4096;
/** Keeps large arrays of equal size from sharing cache sets. */
const stagger = 320;

/**
 * A fixed amount of WebAssembly memory. Where WebAssembly runs, as in a browser, kernels work on its arrays in place,
 * without the copy through a tile that ordinary arrays need there. Native code works on every array in place, and gains
 * nothing from it. Its arrays mix freely with ordinary ones. Nothing in it is freed singly: it is collected whole, once
 * it and all of its arrays are out of reach.
 *
 * @example
 * ```ts
 * import { ones, Workspace } from 'ndfuse';
 * const space = new Workspace(1 << 20);
 * const u = space.copy(ones([100], 'f32'));
 * for (let step = 0; step < 3; step++) u.assign(u.mul(0.5));
 * u.get(0); // => 0.125
 * space.usedBytes; // => 400
 * ```
 * @category Run
 */
export class Workspace {
  /** How many bytes of arrays it can hold. */
  readonly bytes: number;
  readonly #arena: Arena;
  #used = 0;
  #next = scratchBytes;

  /**
   * Reserves room for `bytes` of arrays. Pages that are never written take no memory.
   *
   * @param options - With `shared`, the memory is a `SharedArrayBuffer`.
   * @throws ArgumentError unless `bytes` is a whole number from 0 up;
   * LimitError beyond `limits.workspaceBytes`; OutOfMemoryError if the machine refuses.
   */
  constructor(bytes: number, options?: { readonly shared?: boolean }) {
    this.bytes = checkWhole(bytes, 'the size of a workspace', 0);
    if (bytes > limits.workspaceBytes)
      throw new LimitError(`a workspace of ${bytes} bytes is beyond the limit of ${limits.workspaceBytes}`);
    const shared = checkFlag(checkOptions(options, ['shared']).shared, 'shared');
    const total = scratchBytes + bytes + Math.min(bytes + largeArray, mostPadding);
    this.#arena = new (canRunWasm() ? WasmArena : InterpreterArena)(total, scratchBytes, shared);
  }

  /** How many bytes its arrays take. */
  get usedBytes(): number {
    return this.#used;
  }

  #allocate(element: Element, shape: Shape): Stored {
    const { bytes: size, Cells } = scalarInfo[element.scalar];
    const length = checkArraySize(shape, element.parts);
    const bytes = length * size;
    const address =
      bytes < largeArray ? Math.ceil(this.#next / size) * size : Math.ceil(this.#next / 64) * 64 + stagger;
    if (this.#used + bytes > this.bytes || address + bytes > this.#arena.bytes.length) {
      throw new OutOfMemoryError(
        `the workspace has ${this.bytes - this.#used} of ${this.bytes} bytes left, and ${element.name} ${showShape(shape)} needs ${bytes}`,
      );
    }
    this.#used += bytes;
    this.#next = address + bytes;
    return rowMajor(element, shape, new Cells(this.#arena.bytes.buffer, address, length), this.#arena);
  }

  /**
   * A new array of zeros in this workspace, of dtype `'f64'` by default.
   *
   * @signature <T extends Elem>(shape: Extents, dtype?: T): NdArray<T>
   * @throws OutOfMemoryError if there is no room; ShapeError and DTypeError as `zeros` does.
   * @example
   * ```ts
   * import { Workspace } from 'ndfuse';
   * const space = new Workspace(1000);
   * space.zeros([10, 10]).sum(); // => 0
   * space.zeros([10, 10]); // throws OutOfMemoryError
   * ```
   */
  zeros<const S extends number[]>(shape: Extents<S>): ShapedArray<'f64', S>;
  zeros<N extends Rank, S extends Dims<N>, T extends Elem>(shape: TinyVector<Real, N, S>, dtype: T): NdArray<T, N, S>;
  zeros<const S extends number[], T extends Elem>(shape: Extents<S>, dtype: T): ShapedArray<T, S>;
  zeros(shape: unknown, dtype: unknown = 'f64'): NdArray {
    return this.#allocate(checkElement(dtype), checkShape(shape));
  }

  /**
   * A new array in this workspace, with the values of an array or expression.
   *
   * @throws OutOfMemoryError if there is no room.
   * @example
   * ```ts
   * import { array, Workspace } from 'ndfuse';
   * new Workspace(1000).copy(array([1, 2]).mul(2)).toArray(); // => [2, 4]
   * ```
   */
  copy<T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>): NdArray<T, N, S>;
  copy(given: unknown): NdArray {
    const x = dense(given);
    const result = this.#allocate(x.element, x.domain);
    evaluateFresh([outputTo(result, x.parts)]);
    return result;
  }
}
