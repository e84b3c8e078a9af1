/* types/einsum.d.ts is the type-level twin of the parser here. */
import type { IfFitting, Seen } from '../../../types/gates.js';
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
} from '../../../types/index.js';
import { checkChoice, checkOptions } from '../../core/checks.js';
import { ArgumentError, describe, FormulaError, LimitError, ShapeError } from '../../core/errors.js';
import { dense } from '../indexing/selection.js';
import { evaluateToArray } from '../run/run.js';
import { contract } from './contract.js';
import { matrixProduct } from './matrices.js';

const mostOperands = 30;
const accumulations = ['f32', 'f64'] as const;
const longestText = 4096;

function parse(text: string): { terms: string[][]; output: string[] } {
  const terms: string[][] = [[]];
  let output: string[] | undefined;
  for (const { 0: token, index } of text.matchAll(/->|\S/gu)) {
    const fail = (reason: string): FormulaError => new FormulaError(`einsum: ${reason}`, index + 1);
    if (token === ',' && !output) terms.push([]);
    else if (token === '->' && !output) output = [];
    else if (!/^[a-zA-Z]$/.test(token)) throw fail(`unexpected ${describe(token)}`);
    else if (output?.includes(token)) throw fail(`output index '${token}' is repeated`);
    else if (output && !terms.some((term) => term.includes(token)))
      throw fail(`output index '${token}' is in no operand`);
    else (output ?? terms[terms.length - 1]).push(token);
  }
  const all = terms.flat();
  return { terms, output: output ?? all.filter((label) => all.indexOf(label) === all.lastIndexOf(label)).sort() };
}

/**
 * Products and sums in index notation, as in NumPy: outer products, permutations, diagonals, traces and contractions.
 * Without `->`, the output has the indices that occur once, in alphabetical order. It is lazy. Three or more operands
 * are contracted in the order with the fewest multiplications. The compiler checks a literal text against the shapes.
 *
 * @throws FormulaError for bad text; ShapeError if ranks or extents clash; LimitError beyond 30 operands or 4,096
 * characters.
 * @example
 * ```ts
 * import { array, einsum, ones } from 'ndfuse';
 * const m = array([[1, 2], [3, 4]]);
 * einsum('ij,jk->ik', m, ones([2, 4])); // Expr<'f64', 2, [2, 4]>
 * einsum('ii', m).get(); // => 5
 * ```
 * @category Notation
 */
export function einsum<F extends string, const Operands extends readonly Expr[]>(
  text: Ok<Einsum<F, Operands>, F>,
  ...operands: Operands
): ExprOf<Einsum<F, Operands>>;
export function einsum(text: unknown, ...given: unknown[]): Expr {
  if (typeof text !== 'string') throw new ArgumentError(`einsum takes text first, not ${describe(text)}`);
  if (given.length > mostOperands || text.length > longestText) {
    throw new LimitError(`einsum is beyond the limit of ${mostOperands} operands or ${longestText} characters`);
  }
  const { terms, output } = parse(text);
  if (terms.length !== given.length)
    throw new ShapeError(`einsum: the text has ${terms.length} operands, not ${given.length}`);
  const extents = new Map<string, number>();
  const operands = terms.map((labels, i) => {
    const x = dense(given[i]);
    if (labels.length !== x.domain.length)
      throw new ShapeError(`einsum: '${labels.join('')}' does not fit rank ${x.domain.length}`);
    labels.forEach((label, axis) => {
      const known = extents.get(label) ?? x.domain[axis];
      if (known !== x.domain[axis])
        throw new ShapeError(`einsum: index '${label}' is both ${known} and ${x.domain[axis]}`);
      extents.set(label, known);
    });
    return { x, labels };
  });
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
>(a: Expr<T, N, S>, b: Ok<MatMul<S, R>, Expr<U, M, R>>): ShapedArray<Promote<T, U>, MatMul<S, R>>;
export function matmul(first: unknown, second: unknown, options?: unknown): NdArray {
  // `list.reduce(matmul)` passes an index.
  const { accumulate = 'f64' } = checkOptions(Number.isInteger(options) ? undefined : options, ['accumulate']);
  return evaluateToArray(
    matrixProduct(dense(first), dense(second), checkChoice(accumulate, accumulations, 'accumulate')),
  );
}
