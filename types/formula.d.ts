import type { Elem } from './dtypes.js';
export type Formula<F, Names> = [Elem, number[]];
