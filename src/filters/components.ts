/* Taking vector and matrix elements apart, for work that needs scalars. */
import {
  isTinyMatrix,
  isTinyVector,
  zip,
  zipMatrix,
  type DType,
  type Expr,
  type TinyMatrix,
  type TinyVector,
} from '../array/index.js';

const times = <Item>(length: number, make: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, i) => make(i));

export const componentsOf = (x: Expr<TinyVector>): Expr<DType>[] => times(x.dtype.length, (i) => x.component(i));

/** Applies `work` to each component of operands that have one element type. */
export function eachComponent(operands: readonly Expr[], work: (scalars: Expr<DType>[]) => Expr<DType>): Expr {
  const { dtype } = operands[0];
  if (isTinyVector(dtype))
    return zip(times(dtype.length, (i) => work((operands as Expr<TinyVector>[]).map((x) => x.component(i)))));
  if (!isTinyMatrix(dtype)) return work(operands as Expr<DType>[]);
  const at = (i: number, j: number): Expr<DType> =>
    work((operands as Expr<TinyMatrix>[]).map((x) => x.component(i, j)));
  return zipMatrix(times(dtype.rows, (i) => times(dtype.columns, (j) => at(i, j))));
}
