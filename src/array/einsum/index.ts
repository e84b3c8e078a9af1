import type { IfFitting, OkIfKnown, Seen } from '../../../types/gates.js';
import type { AnyOf, Joint } from '../../../types/unions.js';
import type { Einsum } from '../../../types/einsum.js';
import type {
  Dims,
  DType,
  Expr,
  ExprOf,
  MatMul,
  NdArray,
  Ok,
  Promote,
  Rank,
  ShapedArray,
  ShapeOfOperand,
} from '../../../types/index.js';
import { checkChoice, checkOptions } from '../../core/checks.js';
import { ArgumentError, describe, LimitError } from '../../core/errors.js';
import { dense } from '../indexing/selection.js';
import { evaluateToArray } from '../run/run.js';
import { contract } from './contract.js';
import { matrixProduct } from './matrices.js';
import { bindNotation } from './notation.js';

const mostOperands = 30;
const accumulations = ['f32', 'f64'] as const;
const longestText = 4096;

/**
 * Products and sums in index notation, as in NumPy: outer products, permutations, diagonals, traces and contractions.
 * `...` stands for any number of axes, which are broadcast. Without `->`, the output has those, and then the indices that
 * occur once, in alphabetical order. It is lazy. Three or more operands are contracted in the order with the fewest
 * multiplications. The compiler checks a literal text against the shapes.
 *
 * @signature (text: string, ...operands: Expr[]): Expr
 * @throws FormulaError for bad text; ShapeError if ranks or extents clash; LimitError beyond 30 operands or 4,096
 * characters.
 * @example
 * ```ts
 * import { array, einsum, ones } from 'ndfuse';
 * const m = array([[1, 2], [3, 4]]);
 * einsum('ij,jk->ik', m, ones([2, 4])); // Expr<'f64', 2, [2, 4]>
 * einsum('ii', m).get(); // => 5
 * einsum('...ij,...j->...i', ones([5, 2, 3]), ones([3])); // Expr<'f64', 2, [5, 2]>
 * ```
 * @category Notation
 */
export function einsum<F extends string, const Operands extends readonly Expr[], Now = unknown>(
  text: OkIfKnown<ShapeOfOperand<Operands[number]>, Einsum<F, Operands>, F, Now>,
  ...operands: Operands
): ExprOf<Einsum<F, Operands>>;
export function einsum(text: unknown, ...given: unknown[]): Expr {
  if (typeof text !== 'string') throw new ArgumentError(`einsum takes text first, not ${describe(text)}`);
  if (given.length > mostOperands || text.length > longestText) {
    throw new LimitError(`einsum is beyond the limit of ${mostOperands} operands or ${longestText} characters`);
  }
  const { operands, output, extents } = bindNotation(text, given);
  return contract(operands, output, (label) => extents.get(label) ?? 0);
}

/**
 * The matrix product, computed now, by a packed kernel that keeps a block of sums in registers. As in NumPy, leading axes are a batch and are
 * broadcast, and a vector is a row on the left and a column on the right. Floats are summed in float64. For float32
 * operands, `{ accumulate: 'f32' }` sums in float32 as NumPy does: twice as fast, with an error that grows with the inner extent.
 *
 * @signature <T extends DType, U extends DType>(a: Expr<T>, b: Expr<U>, options?: { accumulate?: 'f32' | 'f64' }): NdArray<Promote<T, U>>
 * @throws ShapeError if the inner extents differ, the batches do not broadcast, or an operand has rank 0.
 * @example
 * ```ts
 * import { array, matmul } from 'ndfuse';
 * matmul(array([[1, 2], [3, 4]]), array([1, 1])).toArray(); // => [3, 7]
 * ```
 * @category Linear algebra
 */
export function matmul<N extends Rank, S extends Dims<N>, M extends Rank, R extends Dims<M>>(
  a: Expr<'f32', N, S>,
  b: Ok<MatMul<S, R>, Expr<'f32', M, R>>,
  options: { readonly accumulate?: 'f32' | 'f64' },
): ShapedArray<'f32', MatMul<S, R>>;
export function matmul<
  T extends DType,
  N extends Rank,
  S extends Dims<N>,
  M extends Rank,
  R extends Dims<M>,
  const GivenA = never,
  const GivenB = never,
  Extra = [],
>(
  a: Expr<T, N, S> | Seen<GivenA>,
  b: Ok<MatMul<S, R>, Expr<NoInfer<T>, M, R>> | Seen<GivenB>,
  ...gate: IfFitting<[GivenA, GivenB], [Expr<T, N, S>, Ok<MatMul<S, R>, Expr<T, M, R>>], Extra>
): ShapedArray<T, MatMul<S, R>>;
export function matmul<
  T extends DType,
  N extends Rank,
  S extends Dims<N>,
  U extends DType,
  M extends Rank,
  R extends Dims<M>,
  A = never,
  B = never,
  Now = unknown,
>(
  a: AnyOf<T, N, S, A, Now>,
  b: Ok<MatMul<Joint<N, S, A, Now>, Joint<M, R, B, Now>>, AnyOf<U, M, R, B, Now>>,
): ShapedArray<Promote<T, U>, MatMul<Joint<N, S, A, Now>, Joint<M, R, B, Now>>>;
export function matmul(first: unknown, second: unknown, options?: unknown): NdArray {
  // `list.reduce(matmul)` passes an index.
  const { accumulate = 'f64' } = checkOptions(Number.isInteger(options) ? undefined : options, ['accumulate']);
  return evaluateToArray(
    matrixProduct(dense(first), dense(second), checkChoice(accumulate, accumulations, 'accumulate')),
  );
}
