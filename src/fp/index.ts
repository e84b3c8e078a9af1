/**
 * Data-last operations for `pipe`, lawful fp-ts instances, `Either` forms and io-ts codecs. `pipe` and `flow` of
 * fp-ts are exported here too.
 *
 * `op(...args)(x)` is `x.op(...args)`, or `op(x, ...args)`, with the same laziness, fusion and result types. A view of an
 * array is an array that writes through. Errors come when a step meets its array.
 *
 * @module ndfuse/fp
 */
export { flow, pipe } from 'fp-ts/lib/function.js';
export * from './algebra.js';
export * from './arranging.js';
export * from './binary.js';
export type { Member } from './carrier.js';
export type { Cast, HasAxis, KeptOr, Like, Takes, Truth, Unless } from './checks.js';
export * from './comparing.js';
export { narrow, type AnyDemand, type Demand, type Demanded } from './demand.js';
export * from './differences.js';
export { attempt, attemptK, evaluateAsync } from './either.js';
export type { Tensor } from './element.js';
export * from './elementwise.js';
export * from './fields.js';
export * from './filters.js';
export * from './fourier.js';
export * from './io.js';
export * from './json/codecs.js';
export * from './json/curve.js';
export { decode, DecodeError } from './json/failure.js';
export type { TensorJson } from './json/form.js';
export type { FloatJson, ScalarJson } from './json/scalar.js';
export * from './labels.js';
export * from './linalg.js';
export * from './neighbourhoods.js';
export type { Arithmetic, Bitwise, Clip, Clipped, Comparison, Pending, WithBigint } from './operand-types.js';
export * from './order.js';
export * from './reductions.js';
export * from './resampling.js';
export * from './run.js';
export * from './sorting.js';
export * from './statistics.js';
export * from './unary.js';
export * from './views.js';
