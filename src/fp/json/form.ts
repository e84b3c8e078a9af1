/* The stored form, and nested lists. Sizes are checked against the data at hand before anything is allocated. */
import { isDType, isExpr, limits, matrixOf, NdError, vectorOf, type DType, type Elem } from '../../array/index.js';
import { dtypeOf, frameOf } from '../../core/dtype.js';
import { isExtent } from '../../core/names.js';
import { showShape, sizeOf } from '../../core/view.js';
import type { AnyDemand } from '../demand.js';
import { checkTensor, elementOf, scalarsOf, shapeOf } from '../element.js';
import { Refusal, unexpected } from './failure.js';
import { readerFor, writeScalars, type Scalar, type ScalarJson } from './scalar.js';

/**
 * An array, vector or matrix as plain data, which `JSON.stringify` keeps exactly.
 *
 * @category Codecs
 */
export interface TensorJson {
  /** The version of this form. Any other is refused. */
  readonly version: 1;
  /** What it holds. */
  readonly kind: 'array' | 'vector' | 'matrix';
  /** The type of the scalars. */
  readonly dtype: DType;
  /** In an array of vectors their `[length]`, and in one of matrices their `[rows, columns]`. */
  readonly components?: readonly number[];
  /** The extents, and `[]` at rank 0. */
  readonly shape: readonly number[];
  /** The scalars in row-major order, with the components of an element side by side. */
  readonly data: readonly ScalarJson[];
}

export type Kind = TensorJson['kind'];

export function write(given: unknown): TensorJson {
  const x = checkTensor(given);
  const [dtype, frame] = [dtypeOf(elementOf(x)), frameOf(elementOf(x))];
  const data = writeScalars(scalarsOf(x), dtype);
  if (!isExpr(x)) return { version: 1, kind: x.kind, dtype, shape: frame, data };
  return { version: 1, kind: 'array', dtype, ...(frame.length > 0 && { components: frame }), shape: shapeOf(x), data };
}

/** A decoded input whose number of scalars has been checked against its shape. */
export interface Contents {
  readonly element: Elem;
  readonly shape: readonly number[];
  /** Where the element type and the shape are stated. */
  readonly paths: { readonly dtype: readonly string[]; readonly shape: readonly string[] };
  /** Checks and visits the scalars in row-major order. */
  readonly forEach: (visit: (scalar: Scalar, index: number) => void) => void;
}

/** Runs `make`, and reports any ndfuse error from it as a fault of the field at `path`. */
export function atField<A>(path: readonly string[], value: unknown, make: () => A): A {
  try {
    return make();
  } catch (error) {
    throw error instanceof NdError ? new Refusal(path, value, error.message) : error;
  }
}

function readExtents(json: unknown, key: string, mostAxes: number): number[] {
  if (!Array.isArray(json) || json.length > mostAxes)
    throw unexpected([key], json, `a list of up to ${mostAxes} extents`);
  return Array.from(json, (extent: unknown, axis) => {
    if (typeof extent === 'number' && Number.isInteger(extent) && extent >= 0 && extent <= limits.arraySize)
      return extent;
    throw unexpected([key, axis], extent, `an extent from 0 to ${limits.arraySize}`);
  });
}

function readElement(dtype: DType, components: unknown): Elem {
  const frame = components === undefined ? [] : readExtents(components, 'components', 2);
  return atField(['components'], components, () =>
    frame.length === 0 ? dtype : frame.length === 1 ? vectorOf(dtype, frame[0]) : matrixOf(dtype, frame[0], frame[1]),
  );
}

export function readStored(json: object, kind: Kind): Contents {
  const field = (key: keyof TensorJson): unknown => Reflect.get(json, key);
  const [dtype, data] = [field('dtype'), field('data')];
  if (field('version') !== 1) throw unexpected(['version'], field('version'), 'version 1');
  if (field('kind') !== kind) throw unexpected(['kind'], field('kind'), `"${kind}"`);
  if (!isDType(dtype)) throw unexpected(['dtype'], dtype, 'a dtype');
  const element = readElement(dtype, field('components'));
  const shape = readExtents(field('shape'), 'shape', limits.rank);
  const size = sizeOf([...shape, ...frameOf(element)]);
  if (!Array.isArray(data) || data.length !== size)
    throw unexpected(['data'], data, `a list of ${size} for shape ${showShape(shape)}`);
  const { read, expected } = readerFor(dtype);
  return {
    element,
    shape,
    paths: { dtype: ['dtype'], shape: ['shape'] },
    forEach(visit) {
      for (let i = 0; i < size; i++) {
        const scalar = read(data[i]);
        if (scalar === undefined) throw unexpected(['data', i], data[i], expected);
        visit(scalar, i);
      }
    },
  };
}

/** Visits the innermost lists. `path` is reused between visits. */
function eachRow(
  json: unknown,
  extents: readonly number[],
  path: number[],
  visit: (row: unknown[], path: number[]) => void,
): void {
  const extent = extents[path.length];
  if (!Array.isArray(json) || json.length !== extent) throw unexpected([...path], json, `a list of ${extent}`);
  if (path.length === extents.length - 1) return visit(json, path);
  for (let i = 0; i < extent; i++) {
    path.push(i);
    eachRow(json[i], extents, path, visit);
    path.pop();
  }
}

/** Lists in lists, as `toArray` gives them. The components of vectors and matrices are the innermost. */
export function readNested(
  json: readonly unknown[],
  { dtype: element = 'f64', rank = 0, shape: wanted }: AnyDemand,
): Contents {
  const frame = frameOf(element);
  const extents: number[] = [];
  for (let row: unknown = json; Array.isArray(row); row = row[0]) {
    if (extents.push(row.length) > limits.rank + frame.length)
      throw new Refusal([], json, `the lists are nested beyond the limit of rank ${limits.rank}`);
  }
  // An empty list says nothing of the axes within it, so they are taken as demanded.
  const shape =
    extents.at(-1) === 0
      ? Array.from(
          { length: Math.max(rank, extents.length) },
          (_, axis) => [extents[axis], wanted?.[axis]].find(isExtent) ?? 0,
        )
      : extents.slice(0, Math.max(0, extents.length - frame.length));
  const all = [...shape, ...frame];
  if (sizeOf(all) > limits.arraySize)
    throw new Refusal([], json, `shape ${showShape(all)} is beyond the limit of ${limits.arraySize} scalars`);
  // The first rows alone claim the shape: all of them must bear it out.
  eachRow(json, all, [], () => undefined);
  const { read, expected } = readerFor(dtypeOf(element));
  return {
    element,
    shape,
    paths: { dtype: [], shape: [] },
    forEach(visit) {
      let index = 0;
      eachRow(json, all, [], (row, path) => {
        for (let i = 0; i < row.length; i++) {
          const scalar = read(row[i]);
          if (scalar === undefined) throw unexpected([...path, i], row[i], expected);
          visit(scalar, index++);
        }
      });
    },
  };
}
