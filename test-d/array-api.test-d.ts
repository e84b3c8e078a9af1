import { expectError, expectType } from 'tsd';
import * as nd from 'ndfuse';
import { dim, einsum, formula, vectorOf, zeros } from 'ndfuse';
import type { ComplexValue, Dec, Dim, Dims, DType, Expr, Float, Int, NdArray, Rank, TinyVector } from 'ndfuse';
import * as F from 'ndfuse/fp';
import { pipe } from 'ndfuse/fp';

type N = Dim<'n'>;
type P = Dim<'p'>;
const [n, p] = [dim('n', 5), dim('p', 3)];
const X = zeros([n, p], 'f32');
const [y, w] = [zeros([n]), zeros([p], 'u8')];
const a = zeros([2, 3], 'f32');
const v = zeros([3]);
const cube = zeros([2, 3, 4]);
const z = zeros([3], 'c64');
declare const any: Expr<'f32'>;
declare const axis: number;
declare const dtype: DType;

expectType<NdArray<'f64', 3, [3, 4, 2]>>(nd.moveAxis(cube, 0, -1));
expectType<Expr<'f32', 2, [P, N]>>(nd.moveAxis(X.neg(), [0, 1], [1, 0]));
expectType<NdArray<'f64', 3, [number, number, number]>>(nd.moveAxis(cube, axis, 0));
expectType<Expr<'f32', number, number[]>>(nd.moveAxis(any, 0, 1));
expectType<NdArray<'f64', 3, [4, 2, 3]>>(pipe(cube, F.moveAxis(2, 0)));
expectError(nd.moveAxis(cube, 3, 0));
expectError(pipe(cube, F.moveAxis(0, 3)));

expectType<NdArray<'f64', 1, [3]>>(nd.squeeze(zeros([1, 3, 1])));
expectType<Expr<'f32', 1, [P]>>(nd.squeeze(X.sum({ axes: 0, keepDims: true }), 0));
expectType<NdArray<'f32', number, number[]>>(nd.squeeze(X));
expectType<NdArray<'f64', 2, [1, 3]>>(pipe(zeros([1, 3, 1]), F.squeeze(-1)));
expectError(nd.squeeze(a, 0));
expectError(pipe(a, F.squeeze(2)));

expectType<NdArray<'f32', 1, [P]>[]>(nd.unstack(X));
expectType<NdArray<'f32', 1, [N]>[]>(pipe(X, F.unstack(1)));
expectError(nd.unstack(X, 2));
expectError(pipe(X, F.unstack(2)));

expectType<[NdArray<'f32', 2, [N, P]>, Expr<'u8', 2, [N, P]>]>(nd.broadcastArrays(X, w.abs()));
expectType<[NdArray<'f32', 2, [N, P]>, NdArray<'u8', 2, [N, P]>]>(pipe(X, F.broadcastArrays(w)));
expectType<[4, 2, 3]>(nd.broadcastShapes([2, 1], [3], [4, 1, 1]));
expectType<[N, P]>(nd.broadcastShapes(X.shape, w.shape));
expectType<[N, P]>(pipe(X.shape, F.broadcastShapes(w.shape)));
expectError(nd.broadcastArrays(X, y));
expectError(pipe(X, F.broadcastArrays(y)));
expectError(nd.broadcastShapes([2], [3]));
expectError(pipe(X.shape, F.broadcastShapes(y.shape)));

expectType<[NdArray<'f64', 2, [P, N]>, NdArray<'u8', 2, [P, N]>]>(nd.meshgrid(y, w));
expectType<Expr<'f64', 3, [N, P, 3]>>(nd.meshgrid(y.neg(), w, v, { indexing: 'ij' })[0]);
expectType<NdArray<'u8', 2, [N, P]>>(pipe(y, F.meshgrid(w, { indexing: 'ij' }))[1]);
expectError(nd.meshgrid(X, y));
expectError(pipe(X, F.meshgrid(y)));

expectType<Expr<'f32', 2, [2, 9]>>(nd.repeat(a, 3, 1));
expectType<Expr<'f32', 2, [number, P]>>(nd.repeat(X, 2, 0));
expectType<Expr<'f32', 2, [N, number]>>(nd.repeat(X, w, 1));
expectType<Expr<'f32', 2, [N, P]>>(nd.repeat(X.sum({ axes: 0, keepDims: true }), n, 0));
expectType<Expr<'f32', 1, [12]>>(pipe(a, F.repeat(2)));
expectType<Expr<'u8', 2, [N, P]>>(nd.tile(w, [n, 1]));
expectType<Expr<'f32', 2, [2, 6]>>(pipe(a, F.tile(2)));
expectError(nd.repeat(a, 2, 2));
expectError(pipe(a, F.repeat(v, 1)));
expectError(nd.tile(a, 'twice'));
expectError(pipe(a, F.tile(v)));

expectType<Expr<'f32', 2, [N, P]>>(nd.tril(X));
expectType<Expr<'f32', 2, [N, P]>>(nd.triu(X, 1));
expectType<Expr<'f32', 2, [N, P]>>(pipe(X, F.tril(-1), F.triu()));
expectError(nd.tril(y));
expectError(nd.triu(y));
expectError(pipe(y, F.tril()));
expectError(pipe(y, F.triu()));

expectType<Expr<'f32', 2, [N, P]>>(nd.takeAlongAxis(X, nd.argsort(X)));
expectType<Expr<'f32', 2, [1, P]>>(nd.takeAlongAxis(X, X.argmax({ axes: 0, keepDims: true }), 0));
expectType<Expr<'f32', 2, [N, 7]>>(pipe(X, F.takeAlongAxis(zeros([1, 7], 'i32'))));
expectError(nd.takeAlongAxis(X, w));
expectError(pipe(X, F.takeAlongAxis(nd.argsort(X).transpose())));

expectType<Expr<'f32', 1, [P]>>(w.reciprocal());
expectType<Expr<'c64', 1, [3]>>(pipe(z, F.reciprocal));
expectType<Expr<'bool', 2, [N, P]>>(X.signbit());
expectType<Expr<'bool', 2, [N, P]>>(pipe(X, F.signbit));
expectType<Expr<'f32', 2, [N, P]>>(X.logaddexp(w));
expectType<Expr<'f32', 2, [N, P]>>(pipe(X, F.logaddexp(0)));
expectError(w.reciprocal(2));
expectError(pipe(2, F.reciprocal));
expectError(z.signbit());
expectError(pipe(z, F.signbit));
expectError(X.logaddexp(y));
expectError(pipe(z, F.logaddexp(0)));

expectType<Expr<'bool', 2, [N, P]>>(nd.isClose(X, 1));
expectType<Expr<'bool', 2, [N, P]>>(nd.isClose(w, X, { atol: 0 }));
expectType<Expr<'bool', 2, [N, P]>>(pipe(X, F.isClose(w)));
expectType<boolean>(nd.allClose(v, [1, 2, 3]));
expectType<boolean>(pipe(X, F.allClose(w, { equalNaN: true })));
expectType<boolean>(nd.arrayEqual(X, y));
expectType<boolean>(pipe(X, F.arrayEqual(y)));
expectError(nd.isClose(X, y));
expectError(pipe(X, F.isClose(y)));
expectError(nd.allClose(v, [1, 2]));
expectError(pipe(X, F.allClose(y)));
expectError(nd.arrayEqual(X, 'X'));
expectError(pipe(X, F.arrayEqual('X')));

expectType<number>(nd.dot(y, y));
expectType<ComplexValue>(nd.dot(z, v));
expectType<bigint>(w.cast('i64').dot(w));
expectType<number>(pipe(y, F.dot(y)));
expectError(nd.dot(y, w));
expectError(y.dot(w));
expectError(nd.dot(X, w));
expectError(pipe(y, F.dot(w)));

expectType<'i16'>(nd.resultType('i8', w));
expectType<'f64'>(nd.resultType('u16', 2, 'i16'));
expectType<'u8'>(pipe(w, F.resultType(1n)));
expectType<true>(nd.canCast('u8', 'i16'));
expectType<boolean>(nd.canCast(dtype, 'f32'));
expectType<false>(pipe(X.dtype, F.canCast('i64')));
if (nd.isDTypeKind(dtype, ['integral', 'bool'])) expectType<Int | 'bool'>(dtype);
expectType<boolean>(nd.isDTypeKind('u8', 'numeric'));
expectType<Float[]>([dtype].filter(F.isDTypeKind('real floating')));
expectError(nd.resultType('float'));
expectError(F.resultType('float'));
expectError(nd.canCast('u8', 'float'));
expectError(F.canCast('float'));
expectError(nd.isDTypeKind('u8', 'integer'));
expectError(F.isDTypeKind('integer'));

expectType<NdArray<'f32', 1>>(nd.unique(X));
expectType<NdArray<TinyVector<'u8', 3>, 1>>(pipe(zeros([4], vectorOf('u8', 3)), F.unique()));
expectType<NdArray<'i32', 1>>(nd.uniqueCounts(z).counts);
expectType<NdArray<'u8', 1>>(pipe(w, F.uniqueCounts()).values);
expectType<NdArray<'i32', 2, [N, P]>>(nd.uniqueInverse(X).inverseIndices);
expectType<NdArray<'i32', 2, [N, P]>>(pipe(X, F.uniqueInverse()).inverseIndices);
expectType<nd.Uniques<'f32', 2, [N, P]>>(nd.uniqueAll(X));
expectType<nd.Uniques<'f32', 2, [N, P]>>(pipe(X, F.uniqueAll({ equalNaN: true })));
expectError(nd.unique([1, 2]));
expectError(pipe([1, 2], F.unique()));
expectError(nd.uniqueCounts(X).indices);
expectError(pipe(X, F.uniqueCounts()).indices);
expectError(nd.uniqueInverse(X).counts);
expectError(pipe(X, F.uniqueInverse()).counts);
expectError(nd.uniqueAll(X, { axis: 0 }));
expectError(F.uniqueAll({ axis: 0 }));

expectType<Expr<'i32', 2, [N, P]>>(nd.searchSorted(v, X));
expectType<number>(pipe(v, F.searchSorted(2, { side: 'right' })));
expectType<Expr<'bool', 2, [N, P]>>(nd.isIn(X, [1, 2]));
expectType<Expr<'bool', 2, [N, P]>>(pipe(X, F.isIn(cube)));
expectType<Expr<'f64', 2, [N, P]>>(nd.interp(X, y, y));
expectType<number>(nd.interp(0.5, [0, 1], v));
expectType<Expr<'f64', 1, [P]>>(pipe(w, F.interp(y, y)));
expectError(nd.searchSorted(X, 1));
expectError(pipe(z, F.searchSorted(1)));
expectError(nd.isIn(z, [1]));
expectError(pipe(z, F.isIn([1])));
expectError(nd.interp(X, y, w));
expectError(F.interp(X, y));

expectType<Expr<'f32', 2, [N, Dim<'p - 1'>]>>(nd.diff(X));
expectType<Expr<'f32', 2, [Dim<'n - 2'>, P]>>(nd.diff(X, { axis: 0, n: 2 }));
expectType<Expr<'f32', 2, [N, number]>>(nd.diff(X, { prepend: 0 }));
expectType<Expr<'f32', 2, [Dim<'n - 1'>, P]>>(pipe(X, F.diff({ axis: 0 })));
nd.diff(y).div(y.slice('1:'));
expectError(nd.diff(y).div(y));
expectError(nd.diff(X, { axis: 2 }));
expectError(pipe(X, F.diff({ axis: 2 })));

expectType<NdArray<'f64', 2, [N, N]>>(nd.cov(X));
expectType<NdArray<'f64', 2, [P, P]>>(nd.corrcoef(X, { rowVar: false }));
expectType<NdArray<'f64', 2, [2, 2]>>(nd.corrcoef(y, y));
expectType<NdArray<'c128', 2, [3, 3]>>(nd.cov(a, z, { ddof: 0 }));
expectType<NdArray<'f64', 0, []>>(pipe(y, F.cov()));
expectType<NdArray<'f64', 2, [P, P]>>(pipe(X, F.corrcoef({ rowVar: false })));
expectError(nd.cov(cube));
expectError(nd.corrcoef(y, w));
expectError(pipe(cube, F.cov()));
expectError(pipe(cube, F.corrcoef()));

expectType<Expr<'f32', 1, [N]>>(einsum('...j,j', X, w));
expectType<Expr<'f32', number, number[]>>(einsum('...j,j->...', any, w));
expectType<Expr<'f64', 1, [N]>>(formula('X @ w - y', { X, w, y }));
expectError(einsum('...j,...', X, w));
expectError(formula('X @ y', { X, y }));

export function anyRank<T extends Float, M extends Rank, S extends Dims<M>>(x: Expr<T, M, S>): void {
  nd.moveAxis(x, axis, 0) satisfies Expr<T, M>;
  nd.unstack(x, axis)[0] satisfies Expr<T, Dec<M>>;
  nd.repeat(x, 2, axis) satisfies Expr<T, M>;
  nd.takeAlongAxis(x, nd.argsort(x), axis) satisfies Expr<T, M>;
  nd.diff(x, { axis }) satisfies Expr<T, M>;
  nd.allClose(x, x.reciprocal()) satisfies boolean;
  expectType<Expr<T, M, S>>(nd.tril(x).logaddexp(x));
  expectType<Expr<'bool', M, S>>(nd.isClose(x, x));
  expectType<Expr<'bool', M, S>>(nd.isIn(x, x));
  expectType<Expr<'i32', M, S>>(nd.searchSorted(v, x));
  expectType<Expr<'f64', M, S>>(nd.interp(x, v, v));
  expectType<NdArray<'i32', M, S>>(nd.uniqueInverse(x).inverseIndices);
}

export function anyExtents<T extends Float, R extends number, C extends number>(
  x: Expr<T, 2, [R, C]>,
  u: Expr<T, 1, [C]>,
): void {
  expectType<Expr<T, 2, [C, R]>>(nd.moveAxis(x, 0, 1));
  expectType<Expr<T, 2, [R, C]>>(nd.takeAlongAxis(x, nd.argsort(x)));
  expectType<Expr<T, 2, [R, C]>>(nd.tile(u, [x.shape[0], 1]));
  expectType<Expr<T, 2, [R, C]>>(nd.meshgrid(u, x.pick(1, 0))[0]);
  expectType<Expr<T, 2, [R, C]>>(nd.broadcastArrays(x, u)[1]);
  expectType<Expr<T, 1, [C]>>(nd.squeeze(u.expandDims(0), 0));
  nd.repeat(x, 2, 0) satisfies Expr<T, 2, [number, C]>;
  nd.diff(x) satisfies Expr<T, 2, [R, number]>;
  nd.cov(x, { rowVar: false }) satisfies NdArray<'f64', 2, [C, C]>;
  nd.dot(u, u) satisfies number;
}

// Axes that stay whole keep their names.
expectType<Expr<'f32', 2, [N, number]>>(nd.pad(X, [0, 1]));
expectType<Expr<'f32', 2, [number, P]>>(nd.pad(X, { before: [2, 0] }, { boundary: 'repeat' }));
expectType<Expr<'f32', 2, [number, number]>>(nd.pad(X, { before: [2, 0], after: 1 }));
expectType<Expr<'f32', 2, [number, number]>>(nd.pad(X, [0, axis].reverse()));
expectType<NdArray<'f32', 2, [number, P]>>(X.crop([1, 0], [n, p]));
expectType<NdArray<'f32', 2, [number, number]>>(X.crop([0, 0], [n, p], [2, 2]));
for (const row of X) expectType<NdArray<'f32', 1, [P]>>(row);
expectError(nd.pad(X, [0, 1, 0]));
expectError(X.crop([0], [n]));

for (const each of [a, zeros([5, 3], 'f32')]) {
  expectType<NdArray<'f64', 1, [number]>>(nd.matmul(each, v));
  expectType<NdArray<'f32', 2, [3, 3]>>(nd.matmul(each.transpose(), each));
  expectError(nd.matmul(each, zeros([4])));
}
