import {
  full,
  zeros,
  type Dims,
  type Extents,
  type Float,
  type Int,
  type NdArray,
  type Rank,
  type Real,
  type ShapedArray,
  type TinyVector,
} from '../array/index.js';
import { checkFields, checkFinite, checkFlag, checkInteger, checkOptions, type Fields } from '../core/checks.js';
import { checkDType, kindOf, scalarOf } from '../core/dtype.js';
import { ArgumentError, describe, DTypeError } from '../core/errors.js';
import { isBig, toRaw, type Cells, type Raw, type ScalarType } from '../core/scalar.js';
import { Sampler } from './sampler.js';
import { isWord, nextWord, restoredTwister, seededTwister, type Twister } from './twister.js';

type Given<Options, Extra> = object extends Options ? [options?: Options & Extra] : [options: Options & Extra];

/**
 * Makes a new array of independent samples. Its dtype is `Usual`, or the option `dtype`.
 *
 * @signature (shape: Position<N>, options?: Options & { dtype?: T }): NdArray<T, N>
 * @category Random
 */
export interface Distribution<Options, Kinds extends Real = Float, Usual extends Kinds = Extract<'f64', Kinds>> {
  <N extends Rank, S extends Dims<N>, T extends Kinds>(
    shape: TinyVector<Real, N, S>,
    options: Options & { readonly dtype: T },
  ): NdArray<T, N, S>;
  <N extends Rank, S extends Dims<N>>(
    shape: TinyVector<Real, N, S>,
    ...options: Given<Options, { readonly dtype?: Usual }>
  ): NdArray<Usual, N, S>;
  <const S extends number[]>(
    shape: Extents<S>,
    ...options: Given<Options, { readonly dtype?: Usual }>
  ): ShapedArray<Usual, S>;
  <const S extends number[], T extends Kinds>(
    shape: Extents<S>,
    options: Options & { readonly dtype: T },
  ): ShapedArray<T, S>;
}

/** Where a generator stands. It survives JSON. @category Random */
export interface RandomState {
  /** The algorithm. */
  readonly generator: 'mt19937';
  /** The version of this form. Any other is refused. */
  readonly version: 1;
  /** The 624 words of the generator. */
  readonly words: readonly number[];
  /** How many of them are used up. */
  readonly position: number;
  /** The second of a pair of normal samples, if it is still to come. */
  readonly spare: number | null;
}

/** A stream of random numbers. Each call goes on where the last one stopped. @category Random */
export interface Random {
  /**
   * Uniform samples from `low` (0), which is included by default, to `high` (1), which is not. The ends hold after
   * rounding too.
   *
   * @throws ArgumentError unless `low < high` and both are finite.
   * @example
   * ```ts
   * import { random } from 'ndfuse';
   * random(42).uniform([2], { high: 10 }).toArray(); // => [3.7454, 9.5071]
   * ```
   */
  readonly uniform: Distribution<{ low?: number; high?: number; includeLow?: boolean; includeHigh?: boolean }>;
  /**
   * Whole numbers from `low` (0) up to, but not including, `high`. The dtype is `'i32'` by default.
   *
   * @throws ArgumentError unless `low < high` and both are whole; DTypeError if the dtype cannot hold the range.
   * @example
   * ```ts
   * import { random } from 'ndfuse';
   * random(42).integers([3], { high: 10 }).toArray(); // => [6, 3, 7]
   * ```
   */
  readonly integers: Distribution<{ low?: number | bigint; high: number | bigint }, Int | 'bool', 'i32'>;
  /**
   * Normal samples, with `mean` 0 and `std` 1 by default.
   *
   * @throws ArgumentError if a parameter is not finite, or `std` is negative.
   * @example
   * ```ts
   * import { random } from 'ndfuse';
   * random(42).normal([2]).toArray(); // => [0.4967, -0.1383]
   * ```
   */
  readonly normal: Distribution<{ mean?: number; std?: number }>;
  /**
   * Exponential samples with mean `scale`, 1 by default.
   *
   * @throws ArgumentError unless the parameters are finite and positive.
   * @example
   * ```ts
   * import { random } from 'ndfuse';
   * random(42).exponential([2]).toArray(); // => [0.4693, 3.0101]
   * ```
   */
  readonly exponential: Distribution<{ scale?: number }>;
  /**
   * Gamma samples, with a density proportional to `x^(shape - 1) · exp(-x / scale)`.
   *
   * @throws ArgumentError unless the parameters are finite and positive.
   * @example
   * ```ts
   * import { random } from 'ndfuse';
   * random(42).gamma([2], { shape: 2 }).toArray(); // => [2.3937, 1.4945]
   * ```
   */
  readonly gamma: Distribution<{ shape: number; scale?: number }>;
  /**
   * Beta samples, with a density proportional to `x^(a - 1) · (1 - x)^(b - 1)`.
   *
   * @throws ArgumentError unless the parameters are finite and positive.
   * @example
   * ```ts
   * import { random } from 'ndfuse';
   * random(42).beta([2], { a: 2, b: 3 }).toArray(); // => [0.4945, 0.3752]
   * ```
   */
  readonly beta: Distribution<{ a: number; b: number }>;
  /**
   * Chi-square samples with `df` degrees of freedom.
   *
   * @throws ArgumentError unless the parameters are finite and positive.
   * @example
   * ```ts
   * import { random } from 'ndfuse';
   * random(42).chiSquare([2], { df: 3 }).toArray(); // => [3.5792, 2.0472]
   * ```
   */
  readonly chiSquare: Distribution<{ df: number }>;
  /**
   * Fisher's F, with the degrees of freedom of its numerator and denominator.
   *
   * @throws ArgumentError unless the parameters are finite and positive.
   * @example
   * ```ts
   * import { random } from 'ndfuse';
   * random(42).f([2], { numerator: 3, denominator: 8 }).toArray(); // => [1.4002, 0.7676]
   * ```
   */
  readonly f: Distribution<{ numerator: number; denominator: number }>;
  /**
   * The state, for `random(state)` to go on from.
   *
   * @throws ArgumentError with a generator of your own.
   * @example
   * ```ts
   * import { random } from 'ndfuse';
   * const stream = random();
   * const twin = random(stream.save());
   * twin.normal([]).get() === stream.normal([]).get(); // => true
   * ```
   */
  save(): RandomState;
}

type Draw = () => Raw;

function positive(settings: Fields, name: string, usual?: number): number {
  const value = checkFinite(settings[name] ?? usual, name);
  if (value <= 0) throw new ArgumentError(`${name} must be positive, not ${value}`);
  return value;
}

function checkOrder(low: Raw, high: Raw): void {
  if (!(low < high)) throw new ArgumentError(`low must be less than high, not ${low} and ${high}`);
}

function uniform(sampler: Sampler, settings: Fields, type: ScalarType): Draw {
  const end = (name: string, usual: number): number =>
    checkFinite(toRaw(checkFinite(settings[name] ?? usual, name), type), name);
  const [low, high] = [end('low', 0), end('high', 1)];
  const includeLow = checkFlag(settings.includeLow ?? true, 'includeLow');
  const includeHigh = checkFlag(settings.includeHigh, 'includeHigh');
  checkOrder(low, high);
  const width = checkFinite(high - low, 'high - low');
  return () => {
    for (;;) {
      const exact = low + width * (includeHigh ? sampler.unit() / (1 - 2 ** -53) : sampler.unit());
      const value = type === 'f32' ? Math.fround(exact) : exact;
      if ((includeLow || value > low) && (includeHigh ? value <= high : value < high)) return value;
    }
  };
}

function integers(sampler: Sampler, settings: Fields, type: ScalarType): Draw {
  const end = (value: unknown, name: string): bigint =>
    typeof value === 'bigint' ? value : BigInt(checkInteger(value, name));
  const [low, high] = [end(settings.low ?? 0, 'low'), end(settings.high, 'high')];
  checkOrder(low, high);
  // Storing the ends raises the error for a range that the dtype cannot hold.
  for (const each of [low, high - 1n]) full([], each as never, type);
  const first = Number(low);
  const draw = sampler.upTo(high - 1n - low);
  return isBig(type) ? () => low + BigInt(draw()) : () => first + Number(draw());
}

function startFrom(seed: unknown): [Twister, number | null] {
  if (isWord(seed)) return [seededTwister(seed), null];
  if (typeof seed !== 'object')
    throw new ArgumentError(`a seed must be a whole number from 0 to 2^32 - 1, not ${describe(seed)}`);
  const { generator, version, words, position, spare } = checkFields(seed, 'a saved state');
  const twister = generator === 'mt19937' && version === 1 && restoredTwister(words, position);
  if (!twister) throw new ArgumentError('this is not a saved state of mt19937 in version 1');
  return [twister, spare === null ? null : checkFinite(spare, 'spare')];
}

/**
 * A stream of random arrays, from the generator MT19937. A seed gives the numbers of NumPy's `RandomState(seed)`. Pass
 * one stream around to share its state, or make several to keep them apart. It is not for secrets.
 *
 * @param seed - A whole number below 2^32; a state from `save`; or a generator of your own, which gives 32 random bits
 * at each call. Without one, every stream differs.
 * @throws ArgumentError for any other seed, and from a distribution for parameters outside its range.
 * @example
 * ```ts
 * import { random } from 'ndfuse';
 * const stream = random(42);
 * stream.integers([3], { high: 10 }).toArray(); // => [6, 3, 7]
 * stream.normal([64, 64], { std: 2, dtype: 'f32' }); // NdArray<'f32', 2, [64, 64]>
 * ```
 * @category Random
 */
export function random(seed?: number | RandomState | (() => number)): Random;
export function random(seed: unknown = Math.floor(Math.random() * 2 ** 32)): Record<keyof Random, unknown> {
  const own = typeof seed === 'function' && seed;
  const [twister, spare] = startFrom(own ? 0 : seed);
  const sampler = new Sampler(() => {
    if (!own) return nextWord(twister);
    const word: unknown = own();
    if (isWord(word)) return word;
    throw new ArgumentError(`a generator must give whole numbers from 0 to 2^32 - 1, not ${describe(word)}`);
  }, spare);

  const distribution =
    (names: string[], prepare: (settings: Fields, type: ScalarType) => Draw, whole = false) =>
    (extents: number[], options: unknown) => {
      const settings = checkOptions(options, [...names, 'dtype']);
      const dtype = checkDType(settings.dtype ?? (whole ? 'i32' : 'f64'));
      if (kindOf(dtype) === 'complex' || whole === (kindOf(dtype) === 'float'))
        throw new DTypeError(`this distribution gives ${whole ? 'integers' : 'floats'}, not ${dtype}`);
      const draw = prepare(settings, scalarOf(dtype));
      const result = zeros(extents, dtype);
      const data: Cells = result.toTypedArray();
      for (let i = 0; i < data.length; i++) {
        sampler.draws = 0;
        data[i] = draw();
      }
      return result;
    };
  /** A distribution of positive parameters, all of which must be given but `scale`. */
  const withPositive = (names: string[], draw: (first: number, second: number) => number): unknown =>
    distribution(names, (settings) => {
      const [first, second] = names.map((name) => positive(settings, name, name === 'scale' ? 1 : undefined));
      return () => draw(first, second);
    });

  return {
    uniform: distribution(['low', 'high', 'includeLow', 'includeHigh'], (o, type) => uniform(sampler, o, type)),
    integers: distribution(['low', 'high'], (o, type) => integers(sampler, o, type), true),
    normal: distribution(['mean', 'std'], (o) => {
      const [mean, std] = [checkFinite(o.mean ?? 0, 'mean'), o.std === 0 ? 0 : positive(o, 'std', 1)];
      return () => mean + std * sampler.normal();
    }),
    exponential: withPositive(['scale'], (scale) => scale * sampler.exponential()),
    gamma: withPositive(['shape', 'scale'], (shape, scale) => scale * sampler.gamma(shape)),
    beta: withPositive(['a', 'b'], (a, b) => sampler.beta(a, b)),
    chiSquare: withPositive(['df'], (df) => 2 * sampler.gamma(df / 2)),
    f: withPositive(['numerator', 'denominator'], (m, n) => (sampler.gamma(m / 2) * n) / (sampler.gamma(n / 2) * m)),
    save(): RandomState {
      if (own) throw new ArgumentError('cannot save the state of a generator of your own');
      const { words, position } = twister;
      return { generator: 'mt19937', version: 1, words: [...words], position, spare: sampler.spare };
    },
  };
}
