/* Turns methods and data-first functions round. The core checks every argument at run time. */
import { ArgumentError, type Expr, isExpr, type NdArray } from '../array/index.js';

type Operation = (...args: never) => unknown;
type MethodName = Extract<keyof NdArray, string>;

function checkExpr(x: unknown, name: string): Expr {
  if (isExpr(x)) return x;
  throw new ArgumentError(`${name} needs an array or expression, not ${x === null ? 'null' : typeof x}`);
}

export const invoke = (x: unknown, name: MethodName, args: readonly unknown[]): unknown =>
  Reflect.apply(Reflect.get(checkExpr(x, name), name), x, args);

/** A method without arguments, as a function of type `F`. */
export function unary<F>(name: MethodName): F;
export function unary(name: MethodName): unknown {
  return (x: unknown) => invoke(x, name, []);
}

/** A method, as a function of type `F` from its arguments to a function of its receiver. */
export function method<F>(name: MethodName): F;
export function method(name: MethodName): unknown {
  return (...args: unknown[]) =>
    (x: unknown) =>
      invoke(x, name, args);
}

/** `method` for arguments that are optional, where forgetting the call would quietly give a function as the result. */
export function optional<F>(name: MethodName): F;
export function optional(name: MethodName): unknown {
  return (...args: unknown[]) => {
    if (isExpr(args[0])) throw new ArgumentError(`${name} takes its array last: write ${name}()`);
    return (x: unknown) => invoke(x, name, args);
  };
}

/** A function whose first argument is the array, with that argument last. */
export function flipped<F>(operation: Operation): F;
export function flipped(operation: Operation): unknown {
  return (...args: unknown[]) =>
    (x: unknown) =>
      Reflect.apply(operation, undefined, [x, ...args]);
}
