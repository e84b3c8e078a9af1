/*
 * Applies a method to each matrix of its operands, in double precision, and rounds once. Small matrices go through
 * lanes if they are the elements of a field, which keeps the result lazy, or if there are very many. All others are
 * factored one by one.
 */
import {
  assignAll,
  find,
  matrixOf,
  vectorOf,
  where,
  wrap,
  zeros,
  zip,
  zipMatrix,
  type DType,
  type Elem,
  type Expr,
  type NdArray,
  type TinyMatrix,
  type TinyVector,
} from '../array/index.js';
import { checkFinite } from '../core/checks.js';
import { complexOf, dtypeOf, floatOf, isComplexType, promote, scalarOf } from '../core/dtype.js';
import { NdError, SingularError } from '../core/errors.js';
import { range, showShape, sizeOf, type Shape } from '../core/view.js';
import { copy, largest, Matrix, recycleMatrices } from './dense/matrix.js';
import { all, mapGrid, partsOf, type Grid, type Lane } from './lanes/grid.js';
import { commonShape, type Matrices } from './operands.js';

/** What a method gives for each matrix. */
export interface Result {
  /** Of a scalar, a vector or a matrix. */
  readonly shape: Shape;
  /** By default, it is complex if an operand is. */
  readonly kind?: 'real' | 'complex' | 'index';
}

export interface Method {
  readonly results: readonly Result[];
  /** It must not write to its arguments. A method with a right side factors `a` once, and gives a function of that side. */
  readonly dense: (a: Matrix) => Matrix[] | ((b: Matrix) => Matrix[]);
  /** Where it fails, the first result is NaN. */
  readonly lanes?: (a: Grid, b: Grid) => Grid[];
}

/** The code of a method in lanes grows with the cube of the side, or faster. */
const largestInLanes = 4;
/** This many matrices repay the time to generate it. */
const fewestInLanes = 4096;

const wide = (dtype: DType): 'f64' | 'c128' => (isComplexType(dtype) ? 'c128' : 'f64');

function dtypeFor({ kind }: Result, dtype: DType): DType {
  if (kind === 'index') return 'i32';
  return kind === 'real' ? scalarOf(dtype) : kind === 'complex' ? complexOf(dtype) : dtype;
}

const elementFor = (dtype: DType, shape: Shape): Elem =>
  shape.length === 0 ? dtype : shape.length === 1 ? vectorOf(dtype, shape[0]) : matrixOf(dtype, shape[0], shape[1]);

const ownShape = ({ rows, columns, isVector }: Matrices): Shape => (isVector ? [rows] : [rows, columns]);

/** Matrices of one shape, one after another in row-major order. */
class Stack {
  constructor(
    readonly data: Float64Array,
    readonly batch: Shape,
    readonly shape: Shape,
    readonly dtype: 'f64' | 'c128',
  ) {}

  /** It shares the operand's memory where that is laid out so already. */
  static of(operand: Matrices, dtype: 'f64' | 'c128'): Stack {
    const { x } = operand;
    const converted = (dtypeOf(x.dtype) === dtype ? x : x.cast(dtype)) as Expr<'f64'>;
    return new Stack(converted.toTypedArray(), operand.batch, ownShape(operand), dtype);
  }

  at(index: number): Matrix {
    const [rows = 1, columns = 1] = this.shape;
    const width = this.dtype === 'c128' ? 2 : 1;
    return new Matrix(this.data, index * rows * columns * width, rows, columns, columns * width, width, width - 1, 1);
  }

  /** Which of its matrices is broadcast to position `index` of the larger batch. */
  indexFor(index: number, batch: Shape): number {
    let own = 0;
    for (let k = 1, step = 1; k <= this.batch.length; k++) {
      const [extent, whole] = [this.batch[this.batch.length - k], batch[batch.length - k]];
      own += step * ((index % whole) % extent);
      step *= extent;
      index = Math.floor(index / whole);
    }
    return own;
  }

  asField(): NdArray {
    return wrap(this.data, [...this.batch], elementFor(this.dtype, this.shape));
  }

  asArray(): NdArray {
    return wrap(this.data, [...this.batch, ...this.shape], this.dtype);
  }
}

function gridOf(field: Expr, [rows, columns]: Shape): Grid {
  const x = field.cast(wide(dtypeOf(field.dtype)));
  return range(rows).map((i) =>
    columns === undefined
      ? [(x as Expr<TinyVector<'f64'>>).component(i)]
      : range(columns).map((j) => (x as Expr<TinyMatrix<'f64'>>).component(i, j)),
  );
}

const fieldOf = (grid: Grid, { length }: Shape): Expr =>
  length === 0 ? grid[0][0] : length === 1 ? zip(grid.flat()) : zipMatrix(grid);

/** The results of a method in lanes, which are NaN for a matrix that is not finite. */
function inLanes(lanes: NonNullable<Method['lanes']>, a: Grid, b: Grid): Grid[] {
  const taint = where(
    all(
      a
        .flat()
        .flatMap(partsOf)
        .map((x) => x.isFinite()),
    ),
    0,
    NaN,
  );
  return lanes(a, b).map((grid) => mapGrid(grid, (x): Lane => x.add(taint)));
}

function positionIn(batch: Shape, index: number): number[] {
  return batch.map((extent, k) => Math.floor(index / sizeOf(batch.slice(k + 1))) % extent);
}

/** Gives the function that computes the results at one index of the batch. In a field, a failure leaves NaN. */
function oneByOne(
  method: Method,
  [a, b]: readonly Stack[],
  outputs: readonly Stack[],
  isField: boolean,
): (index: number) => void {
  const { batch } = outputs[0];
  let [factored, preparedIndex]: [ReturnType<Method['dense']>, number] = [[], -1];
  return (index) => {
    const own = a.indexFor(index, batch);
    let isFinite = true;
    try {
      if (own !== preparedIndex) {
        recycleMatrices();
        preparedIndex = -1;
        const most = largest(a.at(own));
        isFinite = Number.isFinite(most);
        checkFinite(most, 'an entry of the matrix');
        [factored, preparedIndex] = [method.dense(a.at(own)), own];
      }
      const results = Array.isArray(factored) ? factored : factored(b.at(b.indexFor(index, batch)));
      outputs.forEach((output, k) => copy(output.at(index), results[k]));
    } catch (error) {
      if (isField && (!isFinite || error instanceof SingularError)) {
        for (const output of outputs) output.data.fill(NaN, output.at(index).at, output.at(index + 1).at);
        return;
      }
      if (error instanceof NdError && a.batch.length > 0)
        error.message += `, at ${showShape(positionIn(a.batch, own))} in the batch`;
      throw error;
    }
  };
}

/** Runs a batch in lanes, and gives the indices at which that failed. */
function failuresInLanes(
  lanes: NonNullable<Method['lanes']>,
  inputs: readonly Stack[],
  outputs: readonly Stack[],
): number[] {
  const [a, b] = inputs.map((input) => gridOf(input.asField(), input.shape));
  const grids = inLanes(lanes, a, b);
  const failed = zeros([...outputs[0].batch], 'bool');
  const pairs = outputs.map((output, k): [NdArray, Expr] => [output.asField(), fieldOf(grids[k], output.shape)]);
  assignAll([...pairs, [failed, grids[0][0][0].isNaN()]]);
  return failed.any() ? [...find(failed.flatten()).component(0).toTypedArray()] : [];
}

/** A scalar result of one matrix is a JavaScript value. */
export function forEachMatrix(method: Method, ...operands: [Matrices] | [Matrices, Matrices]): unknown[] {
  const [a, b = a] = operands;
  const { results, lanes } = method;
  const batch = commonShape(a.batch, b.batch) ?? a.batch;
  const dtypes = results.map((result) => dtypeFor(result, commonDType(a, b)));
  const sides = operands.flatMap(ownShape);
  const isSmall = lanes && sides.every((side) => side > 0 && side <= largestInLanes);
  if (isSmall && a.isField) {
    const [first, second] = operands.map((operand) => gridOf(operand.x, ownShape(operand)));
    return inLanes(lanes, first, second).map((grid, k) => fieldOf(grid, results[k].shape).cast(dtypes[k]));
  }

  const inputs = operands.map((operand, k) => Stack.of(operand, wide(k === 0 ? a.dtype : commonDType(a, b))));
  const outputs = results.map(({ shape }, k) => {
    const dtype = wide(dtypes[k]);
    return new Stack(zeros([...batch, ...shape], dtype).toTypedArray(), batch, shape, dtype);
  });
  const compute = oneByOne(method, inputs, outputs, a.isField);
  const count = sizeOf(batch);
  if (isSmall && count >= fewestInLanes) failuresInLanes(lanes, inputs, outputs).forEach((index) => compute(index));
  else if (count === 1 || outputs.some(({ data }) => data.length > 0)) for (let i = 0; i < count; i++) compute(i);

  return outputs.map((output, k) => {
    const result = a.isField ? output.asField() : output.asArray();
    if (result.rank === 0 && !a.isField) return result.get();
    return output.dtype === dtypes[k] ? result : result.cast(dtypes[k]).eval();
  });
}

/** Integers are promoted before they become floats. */
const commonDType = (a: Matrices, b: Matrices): DType => floatOf(promote(dtypeOf(a.x.dtype), dtypeOf(b.x.dtype)));
