import type { DType, Real } from './dtypes.js';
import type { MathsMethod } from './elementwise.js';

type Maths = MathsMethod<DType>;
type RealMaths = MathsMethod<Real>;

/** The maths functions of one argument. */
export interface MathsOps {
  /**
   * The square root.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([4, -1]).sqrt().toArray(); // => [2, NaN]
   * ```
   * @category Maths functions
   */
  readonly sqrt: Maths;

  /**
   * `1 / x`. Integers become floats, as in `div`.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([4, -0]).reciprocal().toArray(); // => [0.25, -Infinity]
   * ```
   * @category Maths functions
   */
  readonly reciprocal: Maths;

  /**
   * `1 / sqrt(x)`.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([4]).rsqrt().toArray(); // => [0.5]
   * ```
   * @category Maths functions
   */
  readonly rsqrt: RealMaths;

  /**
   * The cube root.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([-8]).cbrt().toArray(); // => [-2]
   * ```
   * @category Maths functions
   */
  readonly cbrt: RealMaths;

  /**
   * `e^x`.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([0, 1]).exp().toArray(); // => [1, 2.718]
   * ```
   * @category Maths functions
   */
  readonly exp: Maths;

  /**
   * `2^x`.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([10]).exp2().toArray(); // => [1024]
   * ```
   * @category Maths functions
   */
  readonly exp2: RealMaths;

  /**
   * `e^x - 1`, accurate near 0.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1e-20]).expm1().toArray(); // => [1e-20]
   * ```
   * @category Maths functions
   */
  readonly expm1: RealMaths;

  /**
   * The natural logarithm.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1, 0]).log().toArray(); // => [0, -Infinity]
   * ```
   * @category Maths functions
   */
  readonly log: Maths;

  /**
   * The logarithm to base 2.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([8]).log2().toArray(); // => [3]
   * ```
   * @category Maths functions
   */
  readonly log2: Maths;

  /**
   * The logarithm to base 10.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1000]).log10().toArray(); // => [3]
   * ```
   * @category Maths functions
   */
  readonly log10: Maths;

  /**
   * `log(1 + x)`, accurate near 0.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1e-20]).log1p().toArray(); // => [1e-20]
   * ```
   * @category Maths functions
   */
  readonly log1p: RealMaths;

  /**
   * The binary exponent, `floor(log2 |x|)`.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([10, 0.5]).logb().toArray(); // => [3, -1]
   * ```
   * @category Maths functions
   */
  readonly logb: RealMaths;

  /**
   * The sine, of radians.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([0, Math.PI / 6]).sin().toArray(); // => [0, 0.5]
   * ```
   * @category Maths functions
   */
  readonly sin: Maths;

  /**
   * The cosine.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([0, Math.PI]).cos().toArray(); // => [1, -1]
   * ```
   * @category Maths functions
   */
  readonly cos: Maths;

  /**
   * The tangent.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([Math.PI / 4]).tan().toArray(); // => [1]
   * ```
   * @category Maths functions
   */
  readonly tan: Maths;

  /**
   * The inverse sine.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1]).asin().toArray(); // => [1.571]
   * ```
   * @category Maths functions
   */
  readonly asin: Maths;

  /**
   * The inverse cosine.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([-1]).acos().toArray(); // => [3.142]
   * ```
   * @category Maths functions
   */
  readonly acos: Maths;

  /**
   * The inverse tangent.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1]).atan().toArray(); // => [0.785]
   * ```
   * @category Maths functions
   */
  readonly atan: Maths;

  /**
   * The hyperbolic sine.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1]).sinh().toArray(); // => [1.175]
   * ```
   * @category Maths functions
   */
  readonly sinh: Maths;

  /**
   * The hyperbolic cosine.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1]).cosh().toArray(); // => [1.543]
   * ```
   * @category Maths functions
   */
  readonly cosh: Maths;

  /**
   * The hyperbolic tangent.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([0, 100]).tanh().toArray(); // => [0, 1]
   * ```
   * @category Maths functions
   */
  readonly tanh: Maths;

  /**
   * The inverse hyperbolic sine.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1]).asinh().toArray(); // => [0.881]
   * ```
   * @category Maths functions
   */
  readonly asinh: Maths;

  /**
   * The inverse hyperbolic cosine.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([2]).acosh().toArray(); // => [1.317]
   * ```
   * @category Maths functions
   */
  readonly acosh: Maths;

  /**
   * The inverse hyperbolic tangent.
   *
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([0.5]).atanh().toArray(); // => [0.549]
   * ```
   * @category Maths functions
   */
  readonly atanh: Maths;

  /**
   * The error function.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1]).erf().toArray(); // => [0.8427]
   * ```
   * @category Maths functions
   */
  readonly erf: RealMaths;

  /**
   * `1 - erf(x)`, accurate for large x.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([5]).erfc().toArray(); // => [1.537e-12]
   * ```
   * @category Maths functions
   */
  readonly erfc: RealMaths;

  /**
   * The gamma function.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([5, 0.5]).gamma().toArray(); // => [24, 1.772]
   * ```
   * @category Maths functions
   */
  readonly gamma: RealMaths;

  /**
   * The logarithm of the magnitude of the gamma function.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([101]).lgamma().toArray(); // => [363.74]
   * ```
   * @category Maths functions
   */
  readonly lgamma: RealMaths;

  /**
   * The Bessel function of the first kind and order 0.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1]).j0().toArray(); // => [0.7652]
   * ```
   * @category Maths functions
   */
  readonly j0: RealMaths;

  /**
   * The Bessel function of the first kind and order 1.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1]).j1().toArray(); // => [0.4401]
   * ```
   * @category Maths functions
   */
  readonly j1: RealMaths;

  /**
   * The Bessel function of the second kind and order 0.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1]).y0().toArray(); // => [0.0883]
   * ```
   * @category Maths functions
   */
  readonly y0: RealMaths;

  /**
   * The Bessel function of the second kind and order 1.
   *
   * @throws DTypeError for complex numbers.
   * @example
   * ```ts
   * import { array } from 'ndfuse';
   * array([1]).y1().toArray(); // => [-0.7812]
   * ```
   * @category Maths functions
   */
  readonly y1: RealMaths;
}

export {};
