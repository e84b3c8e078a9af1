/* The set on which an algebraic structure lives: arrays of one element type and shape, or vectors or matrices of one type. */
import {
  ArgumentError,
  DTypeError,
  full,
  isExpr,
  ShapeError,
  type Dims,
  type DType,
  type Elem,
  type Expr,
  type Rank,
  type ScalarOf,
  type TinyMatrix,
  type TinyVector,
} from '../array/index.js';
import { dtypeOf, showElement } from '../core/dtype.js';
import { showShape } from '../core/view.js';
import { invoke } from './data-last.js';
import { checkTensor, elementOf, shapeOf, type Tensor } from './element.js';

/** Any value with the element type and shape of `X`. @category Instances */
export type Member<X> = X extends {
  readonly rank: infer N extends Rank;
  readonly dtype: infer T extends Elem;
  readonly shape: readonly [...infer S];
}
  ? Expr<T, N, Extract<S, Dims<N>>>
  : X extends TinyVector
    ? TinyVector<X['dtype'], X['length']>
    : X extends TinyMatrix
      ? TinyMatrix<X['dtype'], X['rows'], X['columns']>
      : never;

/** The message unless the dtype of `X` is among `Lawful`.  */
export type Holding<Structure extends string, X extends Tensor, Lawful extends DType> =
  | { readonly dtype: Lawful | { readonly dtype: Lawful } }
  | `there is no lawful ${Structure} for ${ScalarOf<X['dtype']>}`;

type BinaryName = 'add' | 'sub' | 'mul' | 'minimum' | 'maximum' | 'and' | 'or' | 'xor';

export interface Carrier {
  readonly dtype: DType;
  /** The value as an expression, if it has the right element type. */
  readonly checkElement: (x: unknown) => Expr;
  readonly constant: (value: number | bigint) => Tensor;
  readonly unary: (name: 'neg' | 'not') => (a: Tensor) => Tensor;
  readonly binary: (name: BinaryName) => (a: Tensor, b: Tensor) => Tensor;
}

export function carrierOf(given: unknown): Carrier {
  const like = checkTensor(given);
  const [ofArrays, element, shape] = [isExpr(like), elementOf(like), shapeOf(like)];

  const checkElement = (value: unknown): Expr => {
    const x = checkTensor(value);
    if (isExpr(x) !== ofArrays) throw new ArgumentError(`this instance is ${ofArrays ? 'only' : 'not'} for arrays`);
    const [expected, found] = [element, elementOf(x)].map(showElement);
    if (found !== expected) throw new DTypeError(`expected dtype ${expected}, not ${found}`);
    return isExpr(x) ? x : x.toExpr();
  };
  const enter = (value: unknown): Expr => {
    const x = checkElement(value);
    const [expected, found] = [shape, x.shape].map(showShape);
    if (found !== expected) throw new ShapeError(`expected shape ${expected}, not ${found}`);
    return x;
  };
  const leave = (x: unknown): Tensor => checkTensor(ofArrays ? x : invoke(x, 'get', []));

  return {
    dtype: dtypeOf(element),
    checkElement,
    // Taken from a broadcast, so that an identity is read-only even where its shape repeats nothing.
    constant: (value) => leave(full([], value, element).broadcastTo([2]).pick(0, 0).broadcastTo(shape)),
    unary: (name) => (a) => leave(invoke(enter(a), name, [])),
    binary: (name) => (a, b) => leave(invoke(enter(a), name, [enter(b)])),
  };
}
