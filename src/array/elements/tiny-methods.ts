/* The methods of vectors and matrices. Float64 is plain JavaScript; other dtypes go through the engine, for its rules. */
import type { TinyMatrix, TinyVector } from '../../../types/index.js';
import { DTypeError, ShapeError } from '../../core/errors.js';
import { range } from '../../core/view.js';
import { checkIndex } from '../checks.js';
import type { Methods } from '../declared.js';
import { apply } from '../elementwise/apply.js';
import { operate, type OperatorName } from '../elementwise/operators.js';
import { Lazy, rankOf, scalarLazy, toLazy } from '../lazy.js';
import { showValue } from '../run/print.js';
import { get } from '../run/run.js';
import { assemble, componentsIn, cross, dot, total } from './components.js';
import { checkComponent, componentsOf, componentValue, elementOf, makeTiny, Matrix, Tiny, Vector } from './element.js';

type OnDoubles = (a: number, b: number) => number;

const onDoubles: Readonly<Partial<Record<OperatorName, OnDoubles>>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  minimum: Math.min,
  maximum: Math.max,
  neg: (a) => -a,
  abs: Math.abs,
  floor: Math.floor,
  ceil: Math.ceil,
};

const doubles = (x: unknown): number[] | undefined =>
  x instanceof Tiny && x.element.dtype === 'f64' ? x.raw.map(Number) : undefined;
const now = (x: Lazy): unknown => get(x, []);

function elementwise(name: OperatorName, x: Tiny, other: unknown): unknown {
  const direct = onDoubles[name];
  if (direct && x.element.dtype === 'f64') {
    const unary = direct.length === 1;
    if (unary || typeof other === 'number')
      return makeTiny(
        x.element,
        x.raw.map((a) => direct(Number(a), Number(other))),
      );
    if (other instanceof Tiny && other.element === x.element)
      return makeTiny(
        x.element,
        x.raw.map((a, i) => direct(Number(a), Number(other.raw[i]))),
      );
  }
  if (other instanceof Lazy && rankOf(other) > 0)
    throw new DTypeError(`cannot combine ${x.element.name} with an array: start from toExpr()`);
  if (x.raw.length > 0) return now(operate(name, toLazy(x), other));
  if (other instanceof Tiny && other.raw.length > 0)
    throw new DTypeError(`cannot combine elements ${x.element.name} and ${other.element.name}`);
  return x;
}

function fold(x: Tiny, op: 'add' | 'mul' | 'minimum' | 'maximum', empty?: number): unknown {
  const [values, direct] = [doubles(x), onDoubles[op]];
  if (x.raw.length > 0)
    return values && direct ? values.reduce((a, b) => direct(a, b)) : now(total(componentsIn(toLazy(x)), op));
  if (empty === undefined) throw new ShapeError('an empty vector has no least or greatest component');
  return now(scalarLazy(empty, elementOf(x.element.dtype)));
}

const part = (x: Tiny, indices: readonly number[], frame: readonly number[]): Tiny =>
  makeTiny(
    elementOf(x.element.dtype, frame),
    indices.flatMap((i) => x.raw.slice(i * x.element.width, (i + 1) * x.element.width)),
  );

const componentAt = (x: Tiny, index: number): unknown => componentValue(x.element, (i) => x.raw[i], index);

type Elementwise = (x: Tiny, other: unknown) => unknown;

function elementwiseMethods<Name extends OperatorName>(...names: Name[]): Record<Name, Elementwise> {
  const entries = names.map((name): [Name, Elementwise] => [name, (x, other) => elementwise(name, x, other)]);
  return Object.fromEntries(entries) as Record<Name, Elementwise>;
}

const shared = {
  ...elementwiseMethods('add', 'sub', 'mul', 'div', 'floorDiv', 'mod', 'pow', 'minimum', 'maximum'),
  ...elementwiseMethods('neg', 'abs', 'floor', 'ceil', 'round', 'cast'),
  toExpr: (x: Tiny) => toLazy(x),
  sum: (x: Tiny) => fold(x, 'add', 0),
  prod: (x: Tiny) => fold(x, 'mul', 1),
  min: (x: Tiny) => fold(x, 'minimum'),
  max: (x: Tiny) => fold(x, 'maximum'),
  norm: (x: Tiny) => Math.hypot(...x.raw.map(Number)),
  equals: (x: Tiny, other: unknown) =>
    other instanceof Tiny &&
    other.element.width === x.element.width &&
    other.element.frame.join() === x.element.frame.join() &&
    x.raw.every((value, i) => value <= other.raw[i] && value >= other.raw[i]),
  toString: (x: Tiny) => showValue(x, x.element),
};

const lengthOf = (x: Tiny): number => x.element.frame[0];

export const vectorMethods: Methods<TinyVector, Vector> = {
  ...shared,
  get: (x: Vector, index: unknown) => componentAt(x, checkIndex(index, lengthOf(x))),
  with: (x: Vector, index: unknown, value: unknown) =>
    makeTiny(
      x.element,
      x.raw.toSpliced(
        checkIndex(index, lengthOf(x)) * x.element.width,
        x.element.width,
        ...checkComponent(value, x.element),
      ),
    ),
  toArray: componentsOf,
  [Symbol.iterator]: (x: Vector) => componentsOf(x).values(),
  dot(x: Vector, other: unknown): unknown {
    const [u, v] = [doubles(x), other instanceof Vector ? doubles(other) : undefined];
    return u && u.length === v?.length ? u.reduce((sum, a, i) => sum + a * v[i], 0) : now(dot(toLazy(x), other));
  },
  cross(x: Vector, other: unknown): unknown {
    const [u, v] = [doubles(x), other instanceof Vector ? doubles(other) : undefined];
    if (u?.length !== 3 || v?.length !== 3) return now(cross(toLazy(x), other));
    return makeTiny(x.element, [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]]);
  },
};

function matrixProduct(x: Matrix, given: unknown): unknown {
  const other = toLazy(given);
  const [rows, inner] = x.element.frame;
  const [length = 0, columns = 1] = other.element.frame;
  if (length !== inner) throw new ShapeError(`lengths ${inner} and ${length} must be equal`);
  const frame = other.element.frame.with(0, rows);
  const each = <T>(entry: (row: number, column: number) => T): T[] =>
    range(rows * columns).map((i) => entry(Math.floor(i / columns), i % columns));
  const [u, v] = [doubles(x), doubles(given)];
  if (u && v)
    return makeTiny(
      elementOf('f64', frame),
      each((i, j) => range(inner).reduce((sum, k) => sum + u[i * inner + k] * v[k * columns + j], 0)),
    );
  const [a, b] = [componentsIn(toLazy(x)), componentsIn(other)];
  return now(
    assemble(
      each((i, j) => total(range(inner).map((k) => apply('mul', a[i * inner + k], b[k * columns + j])))),
      frame,
    ),
  );
}

const rowsOf = (x: Matrix): unknown[][] =>
  range(x.element.frame[0]).map((i) =>
    range(x.element.frame[1]).map((j) => componentAt(x, i * x.element.frame[1] + j)),
  );

export const matrixMethods: Methods<TinyMatrix, Matrix> = {
  ...shared,
  get(x: Matrix, row: unknown, column: unknown): unknown {
    const [rows, columns] = x.element.frame;
    return componentAt(x, checkIndex(row, rows) * columns + checkIndex(column, columns));
  },
  row(x: Matrix, index: unknown): Tiny {
    const [rows, columns] = x.element.frame;
    return part(
      x,
      range(columns).map((j) => checkIndex(index, rows) * columns + j),
      [columns],
    );
  },
  column(x: Matrix, index: unknown): Tiny {
    const [rows, columns] = x.element.frame;
    return part(
      x,
      range(rows).map((i) => i * columns + checkIndex(index, columns)),
      [rows],
    );
  },
  transpose(x: Matrix): Tiny {
    const [rows, columns] = x.element.frame;
    return part(
      x,
      range(rows * columns).map((i) => (i % rows) * columns + Math.floor(i / rows)),
      [columns, rows],
    );
  },
  toArray: rowsOf,
  matmul: matrixProduct,
};
