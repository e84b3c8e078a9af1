import { expectAssignable, expectError, expectType } from 'tsd';
import * as nd from 'ndfuse';
import type { Complex, ComplexValue, Dim, Dims, Expr, Float, FloatOf, NdArray, Rank, Real } from 'ndfuse';
import type { TinyMatrix, TinyVector } from 'ndfuse';
import { hessian } from 'ndfuse/filters';
import * as F from 'ndfuse/fp';
import { pipe } from 'ndfuse/fp';

const { zeros } = nd;
const square = zeros([3, 3], 'f32');
const tall = zeros([12, 3], 'f32');
const bytes = zeros([9, 10], 'u8');
const waves = zeros([3, 3], 'c64');
const batch = zeros([5, 3, 3]);
const vector = zeros([3], 'f32');
const field = zeros([8, 9], nd.matrixOf('f32', 3, 3));
const oblong = zeros([8, 9], nd.matrixOf('c64', 3, 2));
const arrows = zeros([9], nd.vectorOf('f64', 3));
declare const anyRank: NdArray<'f64'>;
declare const named: NdArray<'f64', 2, [Dim<'n'>, Dim<'p'>]>;
declare const either: boolean;
type Field<T extends nd.Elem> = Expr<T, 2, [8, 9]>;

// Systems.
expectType<NdArray<'c64', 1, [3]>>(nd.solve(waves, vector));
expectType<NdArray<'f64', 2, [5, 3]>>(nd.solve(batch, vector));
expectType<NdArray<'f64', 4, [7, 5, 3, 2]>>(nd.solve(batch, zeros([7, 1, 3, 2])));
expectType<NdArray<'f64', 1, [3]>>(nd.solve(anyRank, vector));
expectType<NdArray<'f64'>>(nd.solve(square, anyRank));
expectType<Field<TinyVector<'f64', 3>>>(nd.solve(field, arrows));
expectType<NdArray<'f32', 2, [3, 3]>>(nd.solveTriangular(square, square, { lower: true }));
expectType<NdArray<'f32', 2, [10, 2]>>(nd.leastSquares(bytes, zeros([9, 2], 'i8'), { rtol: 0.1 }));
expectType<Field<TinyVector<'c128', 2>>>(nd.leastSquares(oblong, arrows));
expectType<Field<TinyMatrix<'f32', 3, 3>>>(nd.inverse(field));
expectType<NdArray<'f64', 2, [Dim<'p'>, Dim<'n'>]>>(nd.pseudoInverse(named));
expectType<NdArray<'f64', 3, [5, 3, 3]>>(nd.matrixPower(batch, -2));
expectError(nd.solve(batch, zeros([4, 3, 1])));
expectError(nd.solve(batch, zeros([5, 3])));
expectError(nd.solve(field, vector));
expectError(nd.solveTriangular(tall, zeros([12])));
expectError(nd.inverse(oblong));
expectError(nd.inverse(arrows));
expectError(nd.pseudoInverse(vector));
expectError(nd.matrixPower(named, 2));

// Factors.
expectType<NdArray<'i32', 2, [5, 3]>>(nd.lu(batch).permutation);
expectType<Field<TinyVector<'i32', 3>>>(nd.lu(field).permutation);
expectType<nd.LU<'f32', 2, [3, 3]>>(nd.lu(square));
expectAssignable<nd.LU<'f32'>>(nd.lu(square));
expectAssignable<nd.Eigen<'f32'>>(nd.symmetricEigen(square));
expectType<typeof waves>(nd.cholesky(waves));
expectType<NdArray<'f32', 2, [12, 3]>>(nd.qr(tall).q);
expectType<NdArray<'f32', 2, [9, 10]>>(nd.qr(bytes).r);
expectType<NdArray<'f32', 2, [12, 12]>>(nd.qr(tall, { mode: 'complete' }).q);
expectType<NdArray<'f64', 2, [Dim<'n'>, number]>>(nd.qr(named).q);
expectError(nd.qr(tall, { mode: 'full' }));
expectType<NdArray<'f32', 1, [3]>>(nd.svd(waves).s);
expectType<NdArray<'f32', 2, [9, 10]>>(nd.svd(bytes).vt);
expectType<NdArray<'f32', 2, [10, 10]>>(nd.svd(bytes, { fullMatrices: true }).vt);
expectType<NdArray<'f32', 2, [number, 10]>>(nd.svd(bytes, { fullMatrices: either }).vt);
expectType<Field<TinyMatrix<'c64', 3, 2>>>(nd.svd(oblong).u);
expectType<NdArray<'f64'>>(nd.svd(anyRank).s);
expectType<Field<TinyVector<'f32', 2>>>(nd.singularValues(oblong));
expectType<NdArray<'f32', 1, [3]>>(nd.symmetricEigen(waves).values);
expectType<NdArray<'f64', 2, [5, 3]>>(nd.symmetricEigenvalues(batch));
expectType<Expr<TinyVector<'f32', 2>, 2, [9, 10]>>(nd.symmetricEigen(hessian(bytes)).values);
expectType<NdArray<'c64', 2, [3, 3]>>(nd.eigen(square).vectors);
expectType<NdArray<'c128', 2, [5, 3]>>(nd.eigenvalues(batch));
expectError(nd.svd(vector));
expectError(nd.singularValues(arrows));
expectError(nd.symmetricEigenvalues(tall));
expectError(nd.eigen(tall));
expectError(nd.eigenvalues(oblong));

// One number for each matrix.
expectType<ComplexValue>(nd.determinant(waves));
expectType<number>(nd.determinant(anyRank));
expectType<NdArray<'f64', 1, [5]>>(nd.determinant(batch));
expectType<Field<'f32'>>(nd.determinant(field));
expectType<ComplexValue>(nd.logDeterminant(waves).sign);
expectType<number>(nd.logDeterminant(waves).logAbs);
expectType<NdArray<'i32', 1, [5]>>(nd.matrixRank(batch));
expectType<number | NdArray<'i32'>>(nd.matrixRank(anyRank));
expectType<Field<'f32'>>(nd.matrixNorm(oblong, { ord: 'nuc' }));
expectType<number>(nd.conditionNumber(tall));
expectType<number>(nd.vectorNorm(waves, { ord: Infinity }));
expectType<Expr<'f32', 1, [9]>>(nd.vectorNorm(bytes, { axes: -1 }));
expectType<Expr<'f32', 2, [1, 1]>>(nd.vectorNorm(waves, { keepDims: true }));
expectType<number>(nd.trace(bytes));
expectType<Expr<'u64', 1, [5]>>(nd.trace(batch.cast('u8')));
expectError(nd.logDeterminant(tall));
expectError(nd.matrixRank(vector));
expectError(nd.matrixNorm(square, { ord: 'max' }));
expectError(nd.conditionNumber(vector));
expectError(nd.vectorNorm(bytes, { axes: 2 }));
expectError(nd.vectorNorm(bytes, { axis: 0, ord: 1 }));
expectError(nd.vectorNorm(arrows));
expectError(nd.trace(vector));

// Products and polynomials.
expectType<Expr<'u8', 1, [9]>>(nd.diagonal(bytes));
expectType<Expr<'u8', 1, [number]>>(nd.diagonal(bytes, { offset: 1 }));
expectType<Field<TinyMatrix<'c64', 2, 3>>>(nd.matrixTranspose(oblong));
expectType<Expr<'f64', 2, [3, 4]>>(nd.outer(vector, zeros([4])));
expectType<Expr<'f64', 2, [5, 3]>>(nd.vecdot(batch, vector));
expectType<Expr<'f32', 1, [3]>>(nd.vecdot(tall, tall, 0));
expectType<Expr<'f32', 2, [12, 3]>>(nd.cross(vector, tall));
expectType<Expr<'f64', 1, [5]>>(nd.tensordot(batch, square));
expectType<Expr<'f64', 3, [5, 3, 12]>>(nd.tensordot(batch, tall, [[1], [-1]]));
expectType<NdArray<'f32', 2, [5, 3]>>(nd.polyfit(zeros([12], 'u8'), tall, 4));
expectType<Expr<'f32', 2, [9, 10]>>(nd.polyval(vector, bytes));
expectError(nd.diagonal(vector));
expectError(nd.matrixTranspose(vector));
expectError(nd.outer(vector, square));
expectError(nd.vecdot(bytes, vector));
expectError(nd.cross(vector, bytes));
expectError(nd.tensordot(batch, tall, 1));
expectError(nd.polyfit(vector, tall, 1));
expectError(nd.polyval(square, vector));

// Generic code needs no cast.
export function generic<T extends Float, K extends number, L extends number, N extends Rank, S extends Dims<N>>(
  a: Expr<T, 2, [K, L]>,
  s: Expr<T, 2, [K, K]>,
  many: Expr<T, 3, [L, K, K]>,
  h: Expr<TinyMatrix<T, 3, 3>, N, S>,
): void {
  expectType<NdArray<T, 2, [K, number]>>(nd.svd(a).u);
  expectType<NdArray<T, 1, [K]>>(nd.svd(s).s);
  expectType<NdArray<T, 2, [K, K]>>(nd.qr(a, { mode: 'complete' }).q);
  expectType<NdArray<T, 2, [L, K]>>(nd.pseudoInverse(a));
  expectType<NdArray<T, 3, [L, K, L]>>(nd.solve(many, a));
  expectType<NdArray<T, 1, [L]>>(nd.determinant(many));
  expectType<number>(nd.determinant(s));
  expectType<Expr<T, 1, [K]>>(nd.vecdot(a, a));
  expectType<Expr<T, 1, [K]>>(nd.diagonal(s));
  expectType<Expr<TinyVector<T, 3>, N, S>>(nd.symmetricEigenvalues(h));
  expectType<Expr<TinyMatrix<T, 3, 3>, N, S>>(nd.symmetricEigen(h).vectors);
  expectType<Expr<T, N, S>>(nd.determinant(h));
  expectError(nd.eigen(a));
}
export function wider<T extends Real, U extends Float | Complex>(a: Expr<T, 2>, b: Expr<U, 2>): void {
  expectType<NdArray<FloatOf<T>, 2>>(nd.inverse(a));
  expectType<NdArray<FloatOf<T>, 1>>(nd.symmetricEigen(a).values);
  expectAssignable<nd.LU<FloatOf<T>>>(nd.lu(a));
  expectType<number>(nd.determinant(a));
  expectType<NdArray<U, 2>>(nd.qr(b).q);
  expectType<NdArray<nd.RealOf<U>, 1>>(nd.singularValues(b));
}

// Data-last forms.
expectType<NdArray<'f64', 2, [5, 3]>>(pipe(batch, F.solve(vector)));
expectType<typeof vector>(pipe(square, F.solveTriangular(vector, { lower: true })));
expectType<typeof vector>(pipe(tall, F.leastSquares(zeros([12], 'f32'))));
expectType<typeof square>(pipe(square, F.inverse, F.cholesky, F.matrixPower(2)));
expectType<NdArray<'f32', 2, [3, 12]>>(pipe(tall, F.pseudoInverse()));
expectType<typeof square>(pipe(square, F.lu).upper);
expectType<typeof square>(pipe(tall, F.qr()).r);
expectType<typeof tall>(pipe(tall, F.svd()).u);
expectType<typeof vector>(pipe(tall, F.matrixTranspose, F.singularValues));
expectType<typeof vector>(pipe(square, F.symmetricEigen).values);
expectType<Field<TinyVector<'f32', 3>>>(pipe(field, F.symmetricEigenvalues));
expectType<typeof waves>(pipe(square, F.eigen).vectors);
expectType<NdArray<'c64', 1, [3]>>(pipe(square, F.eigenvalues));
expectType<number>(pipe(square, F.determinant));
expectType<number>(pipe(square, F.logDeterminant).sign);
expectType<number>(pipe(tall, F.matrixRank()));
expectType<number>(pipe(tall, F.vectorNorm()));
expectType<Expr<'f32', 1, [3]>>(pipe(tall, F.vectorNorm({ axes: 0 })));
expectType<number>(pipe(tall, F.matrixNorm({ ord: 1 })));
expectType<number>(pipe(tall, F.conditionNumber()));
expectType<Expr<'f32', 1, [3]>>(pipe(tall, F.diagonal()));
expectType<Field<'f32'>>(pipe(field, F.trace()));
expectType<Expr<'f32', 2, [3, 3]>>(pipe(vector, F.outer(vector)));
expectType<Expr<'f32', 1, [12]>>(pipe(tall, F.cross(vector), F.vecdot(vector)));
expectType<Expr<'f32', 1, [12]>>(pipe(tall, F.tensordot(vector, 1)));
expectType<NdArray<'f32', 1, [2]>>(pipe(vector, F.polyfit(vector, 1)));
expectType<Expr<'f32', 2, [12, 3]>>(pipe(vector, F.polyval(tall)));
expectError(F.solve(vector)(tall));
expectError(F.solveTriangular(zeros([4]))(square));
expectError(F.leastSquares(vector)(tall));
expectError(F.inverse(tall));
expectError(F.cholesky(tall));
expectError(F.matrixPower(2)(tall));
expectError(F.pseudoInverse()(vector));
expectError(F.lu(tall));
expectError(F.qr()(vector));
expectError(F.svd()(vector));
expectError(F.matrixTranspose(vector));
expectError(F.singularValues(vector));
expectError(F.symmetricEigen(tall));
expectError(F.symmetricEigenvalues(tall));
expectError(F.eigen(tall));
expectError(F.eigenvalues(tall));
expectError(F.determinant(tall));
expectError(F.logDeterminant(tall));
expectError(F.matrixRank()(vector));
expectError(F.vectorNorm({ axes: 2 })(tall));
expectError(F.matrixNorm()(vector));
expectError(F.conditionNumber()(vector));
expectError(F.diagonal()(vector));
expectError(F.trace()(vector));
expectError(F.outer(vector)(tall));
expectError(F.cross(vector)(bytes));
expectError(F.vecdot(vector)(bytes));
expectError(F.tensordot(vector, 1)(bytes));
expectError(F.polyfit(tall, 1)(vector));
expectError(F.polyval(vector)(tall));
