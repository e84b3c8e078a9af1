/*
 * The one product in which the factorisations do nearly all their arithmetic. A large one is a `matmul` of the language,
 * and a small one a loop. A complex one is four real ones, so the algorithms above are written once for both kinds.
 */
import { matmul } from '../../array/index.js';
import { Matrix, newMatrix } from './matrix.js';

/** Adds to a column of `c` a combination of the columns of `a`, several at a time. For long columns. */
function addColumns(c: Matrix, a: Matrix, b: Matrix, column: number, factor: number): void {
  const { data: target, down: step, rows } = c;
  const { data, down, across, columns } = a;
  const top = c.at + column * c.across;
  let k = 0;
  for (; k + 4 <= columns; k += 4) {
    const w = factor * b.re(k, column);
    const x = factor * b.re(k + 1, column);
    const y = factor * b.re(k + 2, column);
    const z = factor * b.re(k + 3, column);
    const twice = 2 * across;
    const thrice = 3 * across;
    for (let i = 0, p = top, q = a.at + k * across; i < rows; i++, p += step, q += down)
      target[p] += w * data[q] + x * data[q + across] + (y * data[q + twice] + z * data[q + thrice]);
  }
  if (k + 2 <= columns) {
    const w = factor * b.re(k, column);
    const x = factor * b.re(k + 1, column);
    for (let i = 0, p = top, q = a.at + k * across; i < rows; i++, p += step, q += down)
      target[p] += w * data[q] + x * data[q + across];
    k += 2;
  }
  if (k < columns) {
    const w = factor * b.re(k, column);
    for (let i = 0, p = top, q = a.at + k * across; i < rows; i++, p += step, q += down) target[p] += w * data[q];
  }
}

/** The same by inner products with the rows of `a`, several at a time. For long rows. */
function addInnerProducts(c: Matrix, a: Matrix, b: Matrix, column: number, factor: number): void {
  const { data: vector, down: step } = b;
  const { data, down, across, rows, columns } = a;
  const top = b.at + column * b.across;
  let i = 0;
  let at = c.at + column * c.across;
  for (; i + 4 <= rows; i += 4, at += 4 * c.down) {
    let w = 0;
    let x = 0;
    let y = 0;
    let z = 0;
    const twice = 2 * down;
    const thrice = 3 * down;
    for (let k = 0, p = top, q = a.at + i * down; k < columns; k++, p += step, q += across) {
      const entry = vector[p];
      w += entry * data[q];
      x += entry * data[q + down];
      y += entry * data[q + twice];
      z += entry * data[q + thrice];
    }
    c.data[at] += factor * w;
    c.data[at + c.down] += factor * x;
    c.data[at + 2 * c.down] += factor * y;
    c.data[at + 3 * c.down] += factor * z;
  }
  for (; i < rows; i++, at += c.down) {
    let sum = 0;
    for (let k = 0, p = top, q = a.at + i * down; k < columns; k++, p += step, q += across) sum += vector[p] * data[q];
    c.data[at] += factor * sum;
  }
}

/** The same for two columns, which share what is read of `a`. The rows must be a multiple of four. */
function addTiles(c: Matrix, a: Matrix, b: Matrix, column: number, factor: number): void {
  const { data: left, down, across, rows, columns } = a;
  const { data: right, down: step, across: beside } = b;
  const { data, down: below, across: next } = c;
  const top = b.at + column * beside;
  for (let i = 0, at = c.at + column * next; i < rows; i += 4) {
    let w0 = 0;
    let w1 = 0;
    let x0 = 0;
    let x1 = 0;
    let y0 = 0;
    let y1 = 0;
    let z0 = 0;
    let z1 = 0;
    for (let k = 0, p = top, q = a.at + i * down; k < columns; k++, p += step, q += across) {
      const first = right[p];
      const second = right[p + beside];
      let r = q;
      const w = left[r];
      const x = left[(r += down)];
      const y = left[(r += down)];
      const z = left[r + down];
      w0 += w * first;
      w1 += w * second;
      x0 += x * first;
      x1 += x * second;
      y0 += y * first;
      y1 += y * second;
      z0 += z * first;
      z1 += z * second;
    }
    data[at] += factor * w0;
    data[at + next] += factor * w1;
    data[(at += below)] += factor * x0;
    data[at + next] += factor * x1;
    data[(at += below)] += factor * y0;
    data[at + next] += factor * y1;
    data[(at += below)] += factor * z0;
    data[at + next] += factor * z1;
    at += below;
  }
}

/**
 * Whether the work repays a statement, also before the engine is warm. A product with a vector gains less from one, and
 * that of a narrow panel seldom comes twice with one shape.
 */
function isLarge(rows: number, columns: number, depth: number): boolean {
  const work = rows * columns * depth;
  if (Math.min(rows, columns) >= 4) return work >= 2 ** 16;
  return work >= 2 ** 17 || Math.min(Math.max(rows, columns), depth) >= 128;
}

function addRealProduct(c: Matrix, a: Matrix, b: Matrix, factor: number): void {
  const { rows, columns } = c;
  if (rows < columns) return addRealProduct(c.transposed(), b.transposed(), a.transposed(), factor);
  if (isLarge(rows, columns, a.columns)) {
    const target = c.toArray();
    const product = matmul(a.toArray(), b.toArray());
    target.assign(factor < 0 ? target.sub(product) : target.add(product));
    return;
  }
  let j = 0;
  if (rows % 4 === 0 && a.columns >= 4) for (; j + 2 <= columns; j += 2) addTiles(c, a, b, j, factor);
  for (const add = rows >= a.columns ? addColumns : addInnerProducts; j < columns; j++) add(c, a, b, j, factor);
}

/** Adds `sign · a · b` to `c`, which shares no entry with them, and is complex if one of them is. */
export function addProduct(c: Matrix, a: Matrix, b: Matrix, sign: 1 | -1 = 1): Matrix {
  addRealProduct(c.realPart(), a.realPart(), b.realPart(), sign);
  if (a.isComplex) addRealProduct(c.imaginaryPart(), a.imaginaryPart(), b.realPart(), sign * a.sign * c.sign);
  if (b.isComplex) addRealProduct(c.imaginaryPart(), a.realPart(), b.imaginaryPart(), sign * b.sign * c.sign);
  if (a.isComplex && b.isComplex)
    addRealProduct(c.realPart(), a.imaginaryPart(), b.imaginaryPart(), -sign * a.sign * b.sign);
  return c;
}

export const subtractProduct = (c: Matrix, a: Matrix, b: Matrix): Matrix => addProduct(c, a, b, -1);

export function product(a: Matrix, b: Matrix): Matrix {
  const { rows } = a;
  const { columns } = b;
  const isComplex = a.isComplex || b.isComplex;
  if (isComplex || !isLarge(rows, columns, a.columns)) return addProduct(newMatrix(rows, columns, isComplex), a, b);
  const data = matmul(b.transposed().toArray(), a.transposed().toArray()).toTypedArray();
  return new Matrix(data, 0, rows, columns, 1, rows, 0, 1);
}

/** Where a recursion cuts `length` in two: near the middle, and so that the first part fills whole vectors. */
export const halfOf = (length: number): number => (length > 8 ? ((length + 7) >> 4) << 3 : length >> 1);
