import type { Expr } from '../../types/index.js';

/** Every array and expression has this key, by which the checks here know them without importing their classes. */
export const exprTag = Symbol('Expr');

export const isExprTagged = (value: unknown): value is Expr =>
  typeof value === 'object' && value !== null && exprTag in value;
