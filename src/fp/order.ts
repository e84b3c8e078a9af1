/* Equality, order and text. */
import type { Eq } from 'fp-ts/lib/Eq.js';
import type { Ord } from 'fp-ts/lib/Ord.js';
import type { Ordering } from 'fp-ts/lib/Ordering.js';
import type { Show } from 'fp-ts/lib/Show.js';
import { isExpr, isNdArray } from '../array/index.js';
import { dtypeOf, showElement } from '../core/dtype.js';
import { checkTensor, elementOf, scalarsOf, shapeOf, type Tensor } from './element.js';

type Scalar = number | bigint;
type Compare<A> = (a: A, b: A) => Ordering;

const natural: Compare<Scalar | string> = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
/** A wrapped `Uint8Array` can say true with any byte but 0. */
const truths: Compare<Scalar> = (a, b) => natural(a === 0 ? 0 : 1, b === 0 ? 0 : 1);

/** A total order: -0 comes before 0, and NaN after everything else. */
const totally: Compare<Scalar> = (a, b) => {
  if (a === b) return a === 0 ? natural(1 / a, 1 / Number(b)) : 0;
  return natural(a, b) || natural(Number(Number.isNaN(a)), Number(Number.isNaN(b)));
};

function lexically(a: ArrayLike<Scalar>, b: ArrayLike<Scalar>, compare: Compare<Scalar>): Ordering {
  if (a.length !== b.length) return natural(a.length, b.length);
  for (let i = 0; i < a.length; i++) {
    const order = compare(a[i], b[i]);
    if (order !== 0) return order;
  }
  return 0;
}

const compareTensors: Compare<Tensor> = (a, b) =>
  natural(Number(isExpr(a)), Number(isExpr(b))) ||
  natural(showElement(elementOf(a)), showElement(elementOf(b))) ||
  lexically(shapeOf(a), shapeOf(b), natural) ||
  lexically(scalarsOf(a), scalarsOf(b), dtypeOf(elementOf(a)) === 'bool' ? truths : totally);

const compare: Compare<Tensor> = (a, b) => compareTensors(checkTensor(a), checkTensor(b));
const equals = (a: Tensor, b: Tensor): boolean => compare(a, b) === 0;

/**
 * Equal element type, shape and values, whatever the layout in memory. Values are compared as by `Object.is`: NaN
 * equals NaN, and -0 differs from 0. Nothing is broadcast or promoted. Expressions are run.
 *
 * @throws ArgumentError, from the instance, for anything but an array, an expression, a vector or a matrix.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { getEq } from 'ndfuse/fp';
 * getEq().equals(array([1, NaN]), array([1, NaN])); // => true
 * ```
 * @category Instances
 */
export const getEq = <A extends Tensor = Tensor>(): Eq<A> => ({ equals });

/**
 * A total order that agrees with `getEq`, for sorting and for keys: by the name of the element type, then by rank, then
 * by shape, then by the first scalar that differs in row-major order. -0 comes before 0, and NaN last.
 *
 * @throws ArgumentError, from the instance, for anything but an array, an expression, a vector or a matrix.
 * @example
 * ```ts
 * import { vec } from 'ndfuse';
 * import { getOrd } from 'ndfuse/fp';
 * [vec(2, 0), vec(1, 5)].sort(getOrd().compare).join(' '); // => '(1, 5) (2, 0)'
 * ```
 * @category Instances
 */
export const getOrd = <A extends Tensor = Tensor>(): Ord<A> => ({ equals, compare });

/**
 * The type, shape and values, with the middle of long axes left out. Expressions are run, so equal values look alike.
 *
 * @throws ArgumentError, from the instance, for anything but an array, an expression, a vector or a matrix.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { getShow } from 'ndfuse/fp';
 * getShow().show(array([1, 2]).mul(2)); // => 'NdArray f64 [2] [2, 4]'
 * ```
 * @category Instances
 */
export const getShow = <A extends Tensor = Tensor>(): Show<A> => ({
  show(given: Tensor) {
    const x = checkTensor(given);
    if (isExpr(x)) return (isNdArray(x) ? x : x.eval()).toString();
    return `${x.kind === 'vector' ? 'TinyVector' : 'TinyMatrix'} ${x.dtype} ${x.toString()}`;
  },
});
