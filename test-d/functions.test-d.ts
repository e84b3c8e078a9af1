import { expectError, expectType } from 'tsd';
import * as nd from 'ndfuse';
import type { Box, ComplexValue, Dec, Dims, Elem, Expr, Float, NdArray, Real } from 'ndfuse';
import type { TinyMatrix, TinyVector } from 'ndfuse';
import * as fd from 'ndfuse/filters';

const { vec, zeros } = nd;
const wide = zeros([2, 3], 'f32');
const bytes = zeros([2, 3], 'u8');
const square = zeros([3, 3], 'f32');
const waves = zeros([3, 3], 'c64');
declare const anyRank: NdArray<'f64'>;

// Numeric properties have the dtype's own values.
expectType<number>(nd.numeric('f32').epsilon);
expectType<bigint>(nd.numeric('u64').huge);
expectType<boolean>(nd.numeric('bool').one);
expectType<ComplexValue>(nd.numeric('c64').one);
expectError(nd.numeric('c64').huge);
expectError(nd.numeric('float32'));
expectType<Expr<'f32', 2, [2, 3]>>(nd.frexp(bytes).mantissa);
expectType<Expr<'i32', 2, [2, 3]>>(nd.frexp(wide).exponent);
expectError(nd.frexp(waves));

// Making arrays.
expectType<NdArray<'f64', 1>>(nd.arange(1, 5));
expectType<NdArray<'i32', 1>>(nd.arange(5, 'i32'));
expectError(nd.arange(5, 'c64'));
expectType<NdArray<'f64', 1, [5]>>(nd.linspace(0, 1, 5));
expectType<NdArray<'f32', 1, [5]>>(nd.linspace(0, 1, 5, { dtype: 'f32' }));
expectError(nd.linspace(0, 1, 5, { dtype: 'u8' }));
expectType<NdArray<'f64', 2, [3, 3]>>(nd.eye(3));
expectType<NdArray<'u8', 2, [2, 3]>>(nd.eye([2, 3], 'u8'));
expectType<NdArray<'f64', 2, [2, 3]>>(nd.eye(vec(2, 3)));
expectError(nd.eye([2, 3, 4]));
expectType<NdArray<'i32', 2, [2, 3]>>(nd.fromFunction([2, 3], (i, j) => i.add(j)));
expectType<NdArray<'bool', 2, [2, 3]>>(nd.fromFunction(vec(2, 3), (i, j) => i.eq(j)));
expectError(nd.fromFunction([2], (i: Expr, j: Expr) => i.add(j)));
expectError(nd.fromFunction(vec(2), (i: Expr, j: Expr) => i.add(j)));
expectType<NdArray<'f32', 2, [2, 3]>>(nd.onesLike(wide));
expectType<NdArray<'i64', 2, [2, 3]>>(nd.fullLike(wide, 1n, 'i64'));
expectError(nd.onesLike([2, 3]));
expectError(nd.fullLike(wide, vec(1, 2)));
expectType<NdArray<'f32', 2>>(nd.resizeAndPreserve(wide, [4, 4]));
expectError(nd.resizeAndPreserve(wide, [4]));

// Groups, ranges and boxes.
expectType<[typeof wide, typeof wide]>(nd.cycleArrays([wide, wide]));
expectError(nd.cycleArrays([wide, square]));
expectType<[typeof wide, typeof wide]>(nd.interlaceArrays([wide, wide.neg()]));
expectError(nd.interlaceArrays([wide, bytes]));
expectType<NdArray<'f32', 2, [number, 3]>>(wide.slice(nd.shiftRange(':-1', 1)));
expectError(nd.shiftRange('1-2', 1));
expectType<Box<2>>(nd.box(wide).shrink([0, 1]));
expectType<Box<3>>(nd.box([0, 0, 0], vec(4, 4, 4), 2));
expectType<NdArray<'f32', 2>>(nd.box(vec(0, 0), [1, 1]).view(wide));
expectType<Expr<'f32', 2>>(nd.box(wide).view(wide.neg()));
expectError(nd.box([0, 0], [1]));
expectError(nd.box([0], [1]).view(wide));

// Scattering.
const rows = zeros([4], 'i32');
expectType<NdArray<TinyVector<'i32', 2>, 1>>(nd.find(wide.gt(0)));
expectError(nd.find(wide));
expectType<Expr<TinyVector<'i64', 2>, 2>>(nd.indexSet([[0, 1], rows]));
expectError(nd.indexSet([zeros([2])]));
expectType<NdArray<TinyVector<'i32', 2>, 1>>(nd.strips([{ start: [0, 1], length: 2 }]));
expectType<typeof wide>(nd.scatter(wide, [rows, rows], zeros([4], 'u8')));
expectType<typeof wide>(nd.scatter(wide, nd.indexSet([[0], [1]]), 0.5));
expectType<typeof bytes>(nd.scatter(bytes, nd.find(wide.gt(0)), 7));
expectType<typeof rows>(nd.scatter(rows, rows, rows, { accumulate: true }));
expectError(nd.scatter(wide, rows, 1));
expectError(nd.scatter(wide, [rows], 1));
expectError(nd.scatter(wide, nd.strips([{ start: [0], length: 2 }]), 1));
expectError(nd.scatter(wide, [rows, rows], zeros([5], 'f32')));
expectError(nd.scatter(bytes, [rows, rows], zeros([4])));
expectError(nd.scatter(wide.neg(), [rows, rows], 1));

// Random arrays.
const stream = nd.random(1);
expectType<NdArray<'f64', 2, [2, 3]>>(stream.uniform([2, 3]));
expectType<NdArray<'f32', 2, [2, 3]>>(stream.normal(vec(2, 3), { std: 2, dtype: 'f32' }));
expectType<NdArray<'i32', 1, [4]>>(stream.integers([4], { high: 6 }));
expectType<NdArray<'u64', 1, [4]>>(stream.integers([4], { high: 2n ** 64n, dtype: 'u64' }));
expectType<nd.Random>(nd.random(stream.save()));
expectError(nd.random('seed'));
expectError(stream.gamma([4]));
expectError(stream.normal([4], { dtype: 'i32' }));
expectError(stream.normal([4], { sigma: 2 }));

// Order.
expectType<typeof bytes>(nd.sort(bytes, 0));
expectType<NdArray<'i32', 2, [2, 3]>>(nd.argsort(wide));
expectType<number>(nd.median(bytes));
expectType<NdArray<'f32', 1, [3]>>(nd.median(bytes, 0));
expectType<number>(nd.quantile(wide, 0.5));
expectType<[number, number]>(nd.quantile(wide, [0.1, 0.9]));
expectType<NdArray<'f32', 1, [2]>>(nd.quantile(wide, 0.5, -1));
expectType<NdArray<'f32', 2, [1, 2]>>(nd.quantile(bytes, [0.5], 1));
expectType<NdArray<'f64', 1>>(nd.histogram(bytes, { bins: 4 }).counts);
expectType<NdArray<'f64', 2, [2, number]>>(nd.histogram(bytes, { axis: 1 }).counts);
expectError(nd.sort(waves));
expectError(nd.argsort(wide, 2));
expectError(nd.median(waves, 0));
expectError(nd.quantile(wide, 0.5, 2));
expectError(nd.histogram(wide, { axis: 2 }));

// Linear algebra.
expectType<NdArray<'f32', 1, [3]>>(nd.solve(square, zeros([3], 'f32')));
expectType<NdArray<'f64', 2, [3, 2]>>(nd.solve(square, zeros([3, 2], 'i32')));
expectType<NdArray<'f64', 1, [3]>>(nd.leastSquares(wide, zeros([2])));
expectType<NdArray<'f32', 2, [3, 3]>>(nd.inverse(square.cast('u8')));
expectType<NdArray<'f64'>>(nd.inverse(anyRank));
expectType<typeof square>(nd.cholesky(square));
expectType<number>(nd.determinant(square));
expectType<NdArray<'i32', 1, [3]>>(nd.lu(square).permutation);
expectType<NdArray<'f32', 1, [3]>>(nd.symmetricEigen(square).values);
expectError(nd.solve(square, zeros([2])));
expectError(nd.leastSquares(wide, zeros([3])));
expectError(nd.inverse(wide));
expectError(nd.cholesky(wide));
expectError(nd.determinant(zeros([3])));
expectError(nd.lu(wide));
expectError(nd.symmetricEigen(zeros([2, 2, 3])));

// Exchange.
expectType<NdArray>(nd.fromText(nd.toText(wide)));
expectType<NdArray<'f32', 2>>(nd.fromText('', { dtype: 'f32', rank: 2 }));
expectError((): NdArray<'f32'> => nd.fromText(''));
expectType<NdArray<'u8', 3, [number, number, 4]>>(nd.fromImageData(new ImageData(1, 1)));
expectType<ImageData>(nd.toImageData(zeros([2, 2, 4], 'u8')));
expectError(nd.toImageData(zeros([2, 2, 3], 'u8')));
expectError(nd.toImageData(bytes));
expectError(nd.fromImageData({ data: new Float32Array(4), width: 1, height: 1 }));
expectError(nd.toText([1, 2]));
expectError(nd.toImageData(zeros([2, 2, 4], 'f32')));

// Finite differences.
const plane = zeros([4, 5], nd.vectorOf('f32', 2));
const space = zeros([4, 5, 6], nd.vectorOf('i32', 3));
const colours = zeros([4, 5], nd.vectorOf('f32', 3));
expectType<Expr<'f32', 2, [2, 3]>>(fd.centralDifference(bytes, 1, { derivative: 3, accuracy: 4 }));
expectType<Expr<'f64', 2, [2, 3]>>(fd.forwardDifference(wide, 0, { dtype: 'f64' }));
expectType<Expr<TinyVector<'f32', 2>, 2, [4, 5]>>(fd.backwardDifference(plane, -1));
expectType<Expr<'f32', 2, [2, 3]>>(fd.mixedDifference(wide, 0, 1));
expectType<Expr<TinyVector<'f32', 2>, 2, [2, 3]>>(fd.grad(bytes));
expectType<Expr<TinyVector<'c64', 2>, 2, [3, 3]>>(fd.secondDerivatives(waves));
expectType<Expr<'f64', 3, [4, 5, 6]>>(fd.divergence(space));
expectType<Expr<'f32', 2, [4, 5]>>(fd.curl(plane));
expectType<Expr<TinyVector<'f64', 3>, 3, [4, 5, 6]>>(fd.curl(space));
expectType<Expr<TinyMatrix<'f32', 3, 2>, 2, [4, 5]>>(fd.jacobian(colours));
expectType<typeof wide>(fd.conjugateGradient((u) => fd.laplacian(u), wide).solution);
expectError(fd.centralDifference(wide, 2));
expectError(fd.centralDifference(wide, 0, { accuracy: 1 }));
expectError(fd.forwardDifference(wide, 0, { boundary: 'crop' }));
expectError(fd.backwardDifference(wide, 0, { accuracy: 4 }));
expectError(fd.secondDerivatives(plane));
expectError(fd.mixedDifference(wide, 1, 1));
expectError(fd.grad(wide, { spacing: [1, 1, 1] }));
expectError(fd.grad(plane));
expectError(fd.divergence(colours));
expectError(fd.curl(colours));
expectError(fd.curl(zeros([4], nd.vectorOf('f32', 1))));
expectError(fd.jacobian(wide));
expectError(fd.conjugateGradient((u) => u.sum(0), wide));

// Code that is generic in dtype and rank needs no cast.
export function generic<T extends Float, R extends Real, E extends Elem, N extends number, S extends Dims<N>>(
  x: NdArray<T, N, S>,
  real: Expr<R, N, S>,
  any: NdArray<E, N, S>,
  a: NdArray<T, 2>,
  b: NdArray<T, 1>,
): void {
  expectType<NdArray<R, N, S>>(nd.sort(real));
  expectType<number>(nd.median(real));
  expectType<NdArray<'f64', 1>>(nd.histogram(real).counts);
  nd.median(x, 0) satisfies NdArray<T, Dec<N>>;
  nd.quantile(x, 0.1, 0) satisfies NdArray<T, Dec<N>>;
  expectType<NdArray<T, N, S>>(nd.fullLike(x, nd.numeric(x.dtype).neghuge));
  expectType<NdArray<T, N, S>>(stream.normal(x.extents, { dtype: x.dtype }));
  expectType<NdArray<T, N, S>>(nd.fromFunction(x.extents, (...index) => index[0].cast(x.dtype)));
  expectType<NdArray<E, N>>(nd.box(any).shrink(1).view(any));
  expectType<NdArray<E, N>>(nd.resizeAndPreserve(any, any.extents.add(1)));
  const points = nd.find(x.gt(0));
  expectType<NdArray<E, N, S>>(nd.scatter(any, points, nd.gather(any, points)));
  expectType<NdArray<T, 1>>(nd.solve(nd.cholesky(nd.inverse(a)), nd.leastSquares(a, b)));
  expectType<NdArray<T, 1>>(nd.symmetricEigen(nd.lu(a).upper).values);
  expectType<Expr<T, N, S>>(fd.divergence(fd.grad(fd.centralDifference(x, 0))));
  expectType<Expr<TinyMatrix<T, N, N>, N, S>>(fd.jacobian(fd.grad(x)));
  expectType<Expr<T, 2>>(fd.curl(fd.grad(a)));
  expectType<NdArray<T, N, S>>(fd.conjugateGradient((u) => u.sub(fd.laplacian(u)), x).solution);
}

// The parameter becomes the message, in the words that the tests of the run-time checks expect.
declare function parameters<Args extends unknown[]>(of: (...args: Args) => unknown): Args;
expectType<'this operation needs real numbers, not c64'>(parameters(nd.sort<'c64', 1, [2], 0>)[0]);
expectType<'expected a square matrix, not shape [2, 3]'>(parameters(nd.determinant<'f64', 2, [2, 3]>)[0]);
expectType<'cannot solve [2, 2] for a right side [3]'>(parameters(nd.solve<'f64', 2, [2, 2], 'f64', 1, [3]>)[1]);
expectType<'expected u8 [height, width, 4], not u8 [2, 2, 3]'>(parameters(nd.toImageData<3, [2, 2, 3]>)[0]);
expectType<'a field of rank 2 needs vectors of length 2, not 3'>(parameters(fd.divergence<'f32', 3, 2, [4, 4]>)[0]);
expectType<'curl needs rank 2 or 3, not 1'>(parameters(fd.curl<'f32', 3, 1, [4]>)[0]);
