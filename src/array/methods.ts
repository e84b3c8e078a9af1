/*
 * Puts the public methods, which types/ declares, on the classes. The functions behind them check every argument at
 * run time, and would import the classes in a cycle if they were written as methods.
 */
import type { Expr, NdArray, TinyMatrix, TinyVector } from '../../types/index.js';
import { ArgumentError, ShapeError } from '../core/errors.js';
import { sizeOf, type Shape } from '../core/view.js';
import { toStrided } from './create/wrap.js';
import type { Getters, Methods } from './declared.js';
import { component, cross, imag, norm, pack, real, unpack } from './elements/components.js';
import { descriptorOf, elementOf, makeTiny, Matrix, Vector, type Tiny } from './elements/element.js';
import { matrixMethods, vectorMethods } from './elements/tiny-methods.js';
import { mapByCallback } from './elementwise/apply.js';
import { operators, type OperatorName } from './elementwise/operators.js';
import { countOf, filter } from './indexing/selection.js';
import { Lazy, rankOf, Stored } from './lazy.js';
import { reduceWith } from './reductions/custom-reduce.js';
import { dotMethod } from './reductions/dot.js';
import { minmax, reductions } from './reductions/reduce.js';
import { cumulative } from './reductions/scan.js';
import { extremeIndex, searches } from './reductions/search.js';
import { show } from './run/print.js';
import { monitored } from './run/progress.js';
import { assign, entries, evaluateToArray, get, isContiguous, set, toNested, toTypedArray } from './run/run.js';
import { assignAsync, evaluateAsync } from './run/run-async.js';
import { reshape } from './views/reshape.js';
import { broadcastTo, crop, expandDims, flip, pick, slice, sliceAlong, swapAxes, transpose } from './views/views.js';

type Method<T> = (self: T, ...args: unknown[]) => unknown;

function define(prototype: object, name: PropertyKey, descriptor: PropertyDescriptor): void {
  Object.defineProperty(prototype, name, { ...descriptor, configurable: true });
}

function install<T extends object>(prototype: T, methods: Readonly<Record<PropertyKey, Method<T>>>): void {
  for (const name of Reflect.ownKeys(methods)) {
    const method = methods[name];
    define(prototype, name, {
      writable: true,
      value(this: T, ...args: unknown[]) {
        return method(this, ...args);
      },
    });
  }
}

function addMethods<Declared, T extends object, Elsewhere extends keyof Declared = never>(
  prototype: T,
  methods: Methods<Declared, T, Elsewhere>,
): void {
  install<T>(prototype, methods);
}

function addGetters<Declared, T extends object, Elsewhere extends keyof Declared = never>(
  prototype: T,
  getters: Getters<Declared, T, Elsewhere>,
): void {
  for (const [name, getter] of Object.entries<(self: T) => unknown>(getters)) {
    define(prototype, name, {
      get(this: T) {
        return getter(this);
      },
    });
  }
}

type Writing = 'set' | 'assign' | 'assignAsync';

const shapeOf = ({ mask, domain }: Lazy): Shape => (mask ? [countOf(mask)] : domain);
const vectorFrom = (values: readonly number[]): Tiny => makeTiny(elementOf('f64', [values.length]), [...values]);
const inspect = Symbol.for('nodejs.util.inspect.custom');

/** JSON has no 64-bit integers, so they become decimal strings, which the codecs of `ndfuse/fp` read. */
const forJson = (value: unknown): unknown =>
  Array.isArray(value) ? value.map(forJson) : typeof value === 'bigint' ? String(value) : value;

function addExpressionMethods(): void {
  for (const [name, { apply }] of operators) {
    define(Lazy.prototype, name, {
      writable: true,
      value(this: Lazy, b: unknown, c: unknown) {
        return apply(this, b, c);
      },
    });
  }
  addGetters<Expr, Lazy>(Lazy.prototype, {
    dtype: (x) => descriptorOf(x.element),
    rank: rankOf,
    shape: (x) => shapeOf(x).slice(),
    extents: (x) => vectorFrom(shapeOf(x)),
    size: (x) => sizeOf(shapeOf(x)),
  });
  addMethods<Expr, Lazy, OperatorName>(Lazy.prototype, {
    ...reductions,
    ...searches,
    minmax,
    filter,
    pick,
    sliceAlong,
    crop,
    transpose,
    swapAxes,
    flip,
    reshape,
    expandDims,
    broadcastTo,
    real,
    imag,
    pack,
    unpack,
    dot: dotMethod,
    cross,
    norm,
    toTypedArray,
    reduce: reduceWith,
    minIndex: (x, options) => extremeIndex('min', x, options),
    maxIndex: (x, options) => extremeIndex('max', x, options),
    cumsum: (x, axis) => cumulative('add', x, axis),
    cumprod: (x, axis) => cumulative('mul', x, axis),
    map: (x, callback, dtype) => mapByCallback([x], callback, dtype),
    slice: (x, ...specs) => slice(x, specs),
    flatten: (x) => reshape(x, [-1]),
    component: (x, ...index) => component(x, index),
    eval: (x, progress) =>
      progress === undefined ? evaluateToArray(x) : monitored(progress, (monitor) => evaluateToArray(x, monitor)),
    evalAsync: evaluateAsync,
    get: (x, ...index) => get(x, index),
    toArray: toNested,
    *values(x) {
      for (const [, value] of entries(x)) yield value;
    },
    *entries(x) {
      for (const [index, value] of entries(x)) yield [vectorFrom(index), value];
    },
    *[Symbol.iterator](given) {
      if (rankOf(given) === 0) throw new ShapeError('cannot iterate over rank 0: use get()');
      const x = given instanceof Stored ? given : evaluateToArray(given);
      for (let i = 0; i < x.domain[0]; i++) yield x.domain.length === 1 ? get(x, [i]) : slice(x, [i]);
    },
    toString: show,
  });
  // An expression has the writing methods too, so that it can say why it cannot be written to.
  addMethods<Pick<NdArray, Writing>, Lazy>(Lazy.prototype, {
    set: (x, ...args) => set(x, args),
    assign(x, value, progress) {
      assign(x, value, progress);
      return x;
    },
    assignAsync,
  });
  install<Lazy>(Lazy.prototype, {
    // Otherwise JSON.stringify would write the internals.
    toJSON: (x) => forJson(toNested(x)),
    [inspect]: (x) => (x instanceof Stored ? show(x) : `${show(x)} (not computed yet: call eval() to see its values)`),
    [Symbol.toPrimitive](x, hint) {
      if (hint === 'number')
        throw new ArgumentError('JavaScript operators do not work on arrays: use methods such as mul and lt, or get');
      return show(x);
    },
  });
}

export function installMethods(): void {
  addExpressionMethods();
  addGetters<NdArray, Stored, keyof Expr | (`${string}eval()` & keyof NdArray)>(Stored.prototype, {
    isContiguous,
    isWritable: (x) => x.writable,
    strides: (x) => x.view.strides.slice(),
  });
  addMethods<NdArray, Stored, keyof Expr | Writing>(Stored.prototype, {
    toStrided,
  });
  const dtype = (x: Tiny): string => x.element.dtype;
  addGetters<TinyVector, Vector>(Vector.prototype, { kind: () => 'vector', dtype, length: (x) => x.element.frame[0] });
  addGetters<TinyMatrix, Matrix>(Matrix.prototype, {
    kind: () => 'matrix',
    dtype,
    rows: (x) => x.element.frame[0],
    columns: (x) => x.element.frame[1],
  });
  addMethods<TinyVector, Vector>(Vector.prototype, vectorMethods);
  install<Vector>(Vector.prototype, {
    toJSON: (x) => forJson(vectorMethods.toArray(x)),
    [inspect]: (x) => `TinyVector ${dtype(x)} ${String(x)}`,
  });
  addMethods<TinyMatrix, Matrix>(Matrix.prototype, matrixMethods);
  install<Matrix>(Matrix.prototype, {
    toJSON: (x) => forJson(matrixMethods.toArray(x)),
    [inspect]: (x) => `TinyMatrix ${dtype(x)} ${String(x)}`,
  });
}
