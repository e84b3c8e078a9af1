/* Where decoding failed, and why. */
import { type Either, mapLeft } from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import { ArgumentError, NdError } from '../../array/index.js';
import { describe } from '../../core/errors.js';

/**
 * Outside data that a codec refuses. {@link decode} gives it on the left.
 *
 * @example
 * ```ts
 * import * as t from 'io-ts';
 * import { arrayCodec, decode } from 'ndfuse/fp';
 * const result = decode(t.type({ mask: arrayCodec({ dtype: 'u8', rank: 2 }) }))({ mask: [[1, 300]] });
 * result._tag === 'Left' && result.left.path; // => ['mask', '0', '1']
 * ```
 * @category Errors
 */
export class DecodeError extends NdError {
  /** Always `'DecodeError'`. */
  override readonly name: string = 'DecodeError';

  constructor(
    message: string,
    /** The keys that lead from the input to the value that is wrong. */
    readonly path: readonly string[],
    /** Every failure, as io-ts reports it. */
    readonly errors: t.Errors,
  ) {
    super(message);
  }
}

/** Thrown inside a codec, and turned into a failure at its edge. `path` starts at the codec's input. */
export class Refusal {
  constructor(
    readonly path: readonly (string | number)[],
    readonly value: unknown,
    readonly reason: string,
  ) {}
}

/** Describes a JSON value for a message. A list shows its length, which is often the mistake. */
function describeJson(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  return Array.isArray(value) ? `a list of ${value.length}` : describe(value);
}

export const unexpected = (path: readonly (string | number)[], value: unknown, expected: string): Refusal =>
  new Refusal(path, value, `expected ${expected}, not ${describeJson(value)}`);

/** The members of a union or intersection have a key in the context, but none in the data. */
const branches = (type: object): boolean =>
  '_tag' in type && (type._tag === 'UnionType' || type._tag === 'IntersectionType');

const pathOf = (context: t.Context): string[] =>
  context.filter((_, i) => i > 0 && !branches(context[i - 1].type)).map(({ key }) => key);

const located = (path: readonly string[], reason: string): string =>
  path.length === 0 ? reason : `${path.join('.')}: ${reason}`;

/** The path goes into the message too, since `PathReporter` prints nothing else where there is a message. */
export function failure<A>({ path, value, reason }: Refusal, outer: t.Context): t.Validation<A> {
  const context = path.reduce<t.Context>(
    (parent, key, i) => t.appendContext(parent, String(key), t.unknown, i === path.length - 1 ? value : undefined),
    outer,
  );
  return t.failure(value, context, located(pathOf(context), reason));
}

function toDecodeError(errors: t.Errors): DecodeError {
  // Among the members of a union, the one that got furthest is the one that was meant.
  const { context, value, message } = errors.reduce((best, each) =>
    pathOf(each.context).length > pathOf(best.context).length ? each : best,
  );
  const path = pathOf(context);
  const expected = context.at(-1)?.type.name ?? 'something else';
  return new DecodeError(message ?? located(path, unexpected(path, value, expected).reason), path, errors);
}

/**
 * Decodes with any io-ts codec, and gives one readable error that says where the data is wrong.
 *
 * @throws ArgumentError if `codec` is none. Bad data gives a `Left`.
 * @example
 * ```ts
 * import * as t from 'io-ts';
 * import { arrayCodec, decode } from 'ndfuse/fp';
 * const result = decode(t.type({ mask: arrayCodec({ dtype: 'u8', rank: 2 }) }))({ mask: [[1, 300]] });
 * result._tag === 'Left' && result.left.message; // => 'mask.0.1: expected a whole number from 0 to 255, not 300'
 * ```
 * @category Codecs
 */
export function decode<I, A>(codec: t.Decoder<I, A>): (input: I) => Either<DecodeError, A> {
  if (typeof codec?.decode !== 'function')
    throw new ArgumentError(`decode needs an io-ts codec, not ${describe(codec)}`);
  return (input) => mapLeft(toDecodeError)(codec.decode(input));
}
