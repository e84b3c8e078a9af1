/* What a device compiles: three nested loops (planes, rows, elements) over streams of elements in memory. */
import type { Raw, ScalarType } from '../../core/scalar.js';
import type { Fold } from '../../graph/fold.js';
import { programKey, rawText, type Program } from '../../graph/program.js';

/** Where the program gets an argument. Offsets are in bytes. */
export type KernelInput =
  | { readonly kind: 'load'; readonly stream: number; readonly offset: number }
  /** The stream's position itself. */
  | { readonly kind: 'index'; readonly stream: number }
  | { readonly kind: 'scalar'; readonly offset: number }
  | { readonly kind: 'state'; readonly state: number };

/** A value carried from row to row. It starts from a stream or a constant, and may end in a stream. */
export interface KernelState {
  readonly type: ScalarType;
  readonly from: { readonly stream: number } | { readonly value: Raw };
  readonly to?: number;
}

export interface Kernel {
  /** Gives the inputs of `fold` if there is one, and otherwise the next states and then the values to store. */
  readonly program: Program;
  readonly inputs: readonly KernelInput[];
  readonly streams: readonly ScalarType[];
  readonly stores: readonly number[];
  readonly states: readonly KernelState[];
  readonly fold?: Fold;
  /** It is a `productKernel` with rows of so many vectors, whose products and sums a device may fuse and reorder. */
  readonly productVectors?: 1 | 2;
}

/** How a stream moves from one element to the next: by 1, 0, -1 or 2 of them, or by a step given at the call.
 * A 'crossed' stream is of the last kind, and moves by one element from row to row. */
export type StepClass = 'unit' | 'none' | 'back' | 'double' | 'any' | 'crossed';

export interface Loop {
  readonly kernel: Kernel;
  readonly steps: readonly StepClass[];
  /**
   * - `map`: elements are independent;
   * - `down`: each element carries its states down the rows;
   * - `across`: each row is folded into the states at its start.
   */
  readonly mode: 'map' | 'down' | 'across';
  /** A fold goes `down` a few rows at a time, so that it reads memory nearly in order. */
  readonly inBands: boolean;
  /**
   * For long rows of independent elements: the stores of the first result are `aligned` to whole vectors, or also
   * `streamed` past the cache. A device may ignore this.
   */
  readonly stores?: 'aligned' | 'streamed';
  /** Equal for loops that are equal. */
  readonly key: string;
}

/** Positions of the integers that describe a call. A device puts them at the start of scratch memory. */
export const words = {
  planes: 0,
  rows: 1,
  count: 2,
  scalars: 3,
  /** Each stream has its address, and its steps per plane, row and element. */
  stream: (stream: number): number => 4 + 4 * stream,
} as const;

function inputKey(input: KernelInput): string {
  switch (input.kind) {
    case 'load':
      return `${input.stream}+${input.offset}`;
    case 'index':
      return `i${input.stream}`;
    case 'scalar':
      return `c${input.offset}`;
    case 'state':
      return `s${input.state}`;
  }
}

const stateKey = ({ type, from, to }: KernelState): string =>
  `${type} ${'stream' in from ? `@${from.stream}` : rawText(from.value)} ${to}`;

export function kernelKey({ program, inputs, streams, stores, states, fold }: Kernel): string {
  const layout = [inputs.map(inputKey), streams, stores, states.map(stateKey)].join(';');
  return `${programKey(program)} ${layout} ${fold?.key ?? ''}`;
}
