/**
 * Typed arrays, and the lazy expressions that run on them as fused SIMD loops.
 *
 * @module ndfuse
 */
export * from './array/index.js';
export * from './interchange/index.js';
export * from './linalg/index.js';
export * from './random/index.js';
export * from './statistics/index.js';
