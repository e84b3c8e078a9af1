/* Turns methods and data-first functions round. The core checks every argument at run time. */
import { ArgumentError, isExpr, type NdArray } from '../array/index.js';
import { checkExpr } from '../core/operands.js';

type Operation = (...args: never) => unknown;
type MethodName = Extract<keyof NdArray, string>;

export const invoke = (x: unknown, name: MethodName, args: readonly unknown[]): unknown =>
  Reflect.apply(Reflect.get(checkExpr(x, name), name), x, args);

/** A method without arguments, as a function of type `F`. */
export function unary<F>(name: MethodName): F;
export function unary(name: MethodName): (x: unknown) => unknown {
  return (x: unknown) => invoke(x, name, []);
}

/** A method, as a function of type `F` from its arguments to a function of its receiver. */
export function method<F>(name: MethodName): F;
export function method(name: MethodName): (...args: unknown[]) => (x: unknown) => unknown {
  return (...args: unknown[]) =>
    (x: unknown) =>
      invoke(x, name, args);
}

/** A function whose first argument is the array, with that argument last. */
export function flipped<F>(operation: Operation): F;
export function flipped(operation: Operation): (...args: unknown[]) => (x: unknown) => unknown {
  return (...args: unknown[]) =>
    (x: unknown) =>
      Reflect.apply(operation, undefined, [x, ...args]);
}

/**
 * For a method or function whose arguments are optional, where forgetting the call would quietly give a function as the
 * result.
 */
export function optional<F>(name: MethodName): F;
export function optional<F>(operation: Operation, name: string): F;
export function optional(
  operation: MethodName | Operation,
  name: string = String(operation),
): (...args: unknown[]) => unknown {
  type Step = (...args: unknown[]) => unknown;
  const step = typeof operation === 'string' ? method<Step>(operation) : flipped<Step>(operation);
  return (...args: unknown[]) => {
    if (isExpr(args[0])) throw new ArgumentError(`${name} takes its array last: write ${name}()`);
    return step(...args);
  };
}
