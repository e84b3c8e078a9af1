import { expectAssignable, expectError, expectType } from 'tsd';
import * as nd from 'ndfuse';
import { dim, matmul, named, where, withShape, zeros } from 'ndfuse';
import type { Axis, Dim, Dims, Expr, Float, Image, NdArray, Rank } from 'ndfuse';
import { openStored } from 'ndfuse/blocks';
import * as filters from 'ndfuse/filters';
import * as fp from 'ndfuse/fp';
import { readImage } from 'ndfuse/io';
import { resize } from 'ndfuse/splines';

type n = Dim<'n'>;
type p = Dim<'p'>;
type Lazy<S extends number[]> = Expr<'f64', S['length'], Extract<S, Dims<S['length']>>>;
type Stored<S extends number[]> = NdArray<'f64', S['length'], Extract<S, Dims<S['length']>>>;
declare const count: number;
declare const either: boolean;
declare const unknown: NdArray<'f64'>;

// Names come in.
const [n, p] = [dim('n', count), dim('p', count)];
const [X, y] = [zeros([n, p]), zeros([n])];
expectType<n>(dim('n', count));
expectType<Stored<[n, p]>>(named(unknown, ['n', 'p']));
expectType<Lazy<[n, 3, number]>>(named(unknown.neg(), ['n', 3, null]));
expectType<Stored<[p, n]>>(named(X, ['p', 'n']));
expectType<Stored<[n]>>(withShape(unknown, [n]));
expectType<Lazy<[n, p]>>(withShape(unknown.neg(), X.shape));
expectError(withShape(zeros([3]), [4]));
export async function fromFiles(): Promise<void> {
  expectType<Image<'u8', 2, [n, 3]>>(await readImage('a.csv', { dtype: 'u8', shape: ['n', 3] }));
  expectType<Expr<'f32', 2, [n, p]>>((await openStored('a.zarr', { dtype: 'f32', shape: ['n', 'p'] })).data);
}
expectType<fp.Codec<Stored<[n, p]>>>(fp.arrayCodec({ dtype: 'f64', shape: ['n', 'p'] }));
expectType<Stored<[n]>>(nd.arange(n));
expectType<NdArray<'i32', 1, [n]>>(nd.arange(n, 'i32'));
expectType<Stored<[number]>>(nd.arange(5));
expectType<Stored<[n]>>(nd.linspace(0, 1, n));
expectType<Stored<[n, n]>>(nd.eye(n));
expectType<Stored<[n, p]>>(nd.eye([n, p]));
expectType<Stored<[n, p]>>(nd.random(1).normal([n, p]));
expectType<Stored<[n, p]>>(zeros(X.shape));

// Names flow.
expectType<Lazy<[n, p]>>(X.sub(X.mean(0)));
expectType<Lazy<[n, p]>>(X.div(X.sum({ axes: 1, keepDims: true })));
expectType<Lazy<[n, p]>>(X.add(zeros([3])));
expectType<Lazy<[n, p]>>(X.mul(y.slice(':', null)));
expectType<Stored<[p, p]>>(matmul(X.transpose(), X));
expectType<Lazy<[p]>>(nd.einsum('ij,i->j', X, y));
expectType<Lazy<[n, p]>>(nd.formula('X - mean(X, 0)', { X }));
expectType<Lazy<[2, n]>>(nd.stack([y, y]));
expectType<Lazy<[number, p]>>(nd.concat([X, X]));
expectType<Stored<[n]>>(y.flatten());
expectType<Stored<[n, 1]>>(y.reshape([n, 1]));
expectType<Stored<[p]>>(nd.leastSquares(X, y));
expectType<Stored<[p]>>(nd.median(X, 0));
expectType<Stored<[p]>>(nd.symmetricEigen(nd.eye(p)).values);
expectType<Lazy<[n, p]>>(filters.gaussian(X, 1));
expectType<Lazy<[p, n]>>(resize(X, [p, n]));
expectType<Lazy<[p]>>(fp.pipe(X, fp.sub(X.mean(0)), fp.gaussian(1), fp.sum(0)));
expectError(fp.pipe(X, fp.sub(y)));
expectError(fp.pipe(X, fp.matmul(X)));

// Ranges keep their offset from a name, and from nothing else.
expectType<Stored<[Dim<'n - 2'>]>>(y.slice('1:-1'));
expectType<Stored<[Dim<'n - 13'>]>>(y.slice('1:-1').slice('11::1'));
expectType<Stored<[n]>>(y.slice('0:'));
expectType<Stored<[n, Dim<'p - 1'>]>>(X.sliceAlong(1, ':-1'));
expectType<Lazy<[Dim<'n - 2'>]>>(y.slice('2:').sub(y.slice(':-2')));
expectType<Stored<[number]>>(y.slice('::2'));
expectType<Stored<[number]>>(y.slice('-2:'));
expectType<Stored<[number]>>(y.slice(':5'));
expectType<Stored<[number]>>(y.slice(`:${p}`));
expectType<Stored<[number]>>(y.slice(`${count}:-${p}`));
expectType<Stored<[number]>>(zeros([5]).slice('1:'));

export function genericExtents<
  T extends Float,
  H extends number,
  B extends number,
  M extends number,
  K extends number,
  L extends number,
>(
  a: Expr<T, 2, [M, K]>,
  b: Expr<T, 2, [K, L]>,
  square: NdArray<T, 2, [K, K]>,
  v: Expr<T, 1, [K]>,
  u: Expr<T, 1, [M]>,
  left: Expr<T, 4, [H, B, M, K]>,
  right: Expr<T, 4, [H, B, K, L]>,
  plain: Expr<'f64', 2, [M, K]>,
): void {
  const [m, k] = a.shape;
  expectType<NdArray<T, 2, [M, L]>>(matmul(a, b));
  expectType<NdArray<T, 1, [M]>>(matmul(a, v));
  expectType<NdArray<T, 1, [K]>>(matmul(u, a));
  expectType<NdArray<T, 0, []>>(matmul(v, v));
  expectType<NdArray<T, 4, [H, B, M, L]>>(matmul(left, right));
  expectType<NdArray<T, 4, [H, B, M, L]>>(matmul(left, b));
  expectType<Expr<T, 2, [K, M]>>(a.transpose());
  expectType<Expr<T, 4, [H, M, B, K]>>(left.transpose([0, 2, 1, 3]));
  expectType<Expr<T, 3, [H, B, K]>>(left.sum(-2));
  expectType<Expr<T, 2, [B, M]>>(left.mean({ axes: [0, 3] }));
  expectType<Expr<T, 2, [M, K]>>(a.sub(a.mean(0)).div(a.std(0)));
  expectType<Expr<T, 2, [M, K]>>(a.mean(0).sub(a));
  expectType<Expr<T, 2, [M, K]>>(a.div(a.sum(1).expandDims(1)));
  expectType<Expr<T, 4, [H, B, M, K]>>(left.sub(left.max({ axes: 1, keepDims: true })));
  expectType<Expr<T, 2, [M, K]>>(u.slice(':', null).mul(v));
  expectType<Expr<T, 2, [M, K]>>(where(a.gt(v), a, v));
  expectType<Expr<T, 2, [M, K]>>(where(v.gt(0), a, 0));
  expectType<NdArray<T, 1, [K]>>(nd.solve(square, v));
  expectType<NdArray<T, 2, [K, L]>>(nd.solve(square, b));
  expectType<NdArray<T, 1, [K]>>(nd.leastSquares(a, u));
  expectType<NdArray<T, 2, [K, K]>>(nd.inverse(square));
  expectType<NdArray<'f64', 2, [M, K]>>(zeros([m, k]));
  expectType<NdArray<T, 2, [M, K]>>(zeros([m, k], a.dtype).assign(a));
  expectType<NdArray<T, 2, [K, K]>>(square.assign(v));
  expectType<NdArray<'f64', 2, [K, K]>>(nd.eye(k));
  expectType<NdArray<'f64', 1, [K]>>(nd.arange(k));
  expectType<Expr<T, 2, [K, M]>>(withShape(a, [k, m]));
  expectType<Expr<'f64', 1, [K]>>(nd.einsum('ij->j', plain));
  expectType<Expr<'f64', 2, [M, K]>>(plain.sub(plain.mean(0)).add(zeros([k], 'u8')));
  expectType<Expr<T, 3, [2, M, K]>>(nd.stack([a, a]));

  expectError(matmul(b, a));
  expectError(matmul(a, a));
  expectError(matmul(a, u));
  expectError(matmul(plain, plain));
  expectError(matmul(left, right.swapAxes(0, 1)));
  expectError(a.add(a.transpose()));
  expectError(a.sub(a.mean(1)));
  expectError(plain.sub(plain.mean(1)));
  expectError(a.gt(u));
  expectError(a.sum(2));
  expectError(where(u.gt(0), a, 0));
  expectError(where(a.gt(0), a, u));
  expectError(nd.solve(a, u));
  expectError(nd.solve(square, u));
  expectError(nd.leastSquares(a, v));
  expectError(square.assign(u));
  expectError(zeros([k, m]).add(plain));
  expectError(nd.einsum('ij,jk->ik', plain, plain));
  expectError(fp.pipe(plain, fp.matmul(plain)));
}

export function genericShape<T extends Float, N extends Rank, S extends Dims<N>, R extends Dims<N>>(
  x: Expr<T, N, S>,
  other: Expr<T, N, R>,
  axis: Axis<N>,
): void {
  expectType<Expr<T, N, S>>(x.sub(x.max({ axes: axis, keepDims: true })));
  expectType<Expr<T, N, S>>(x.sub(x.max({ axes: count, keepDims: true })));
  expectType<Expr<T, N, S>>(x.sub(x.max({ axes: -1, keepDims: true })));
  expectType<Expr<'bool', N, S>>(x.eq(x.max({ axes: axis, keepDims: true })));
  expectError(x.sub(x.mean(1)));
  expectError(x.sub(other.max({ axes: axis, keepDims: true })));
}

// Unions of shapes, and plain lists.
for (const v of [zeros([2, 2]), zeros([3, 2])]) {
  expectType<Lazy<[number, 2]>>(v.sqrt());
  expectType<Stored<[number, 2]>>(v.add(1).mul(v).eval());
  expectType<Stored<[number, 2]>>(v.eval());
  expectType<Stored<[2, number]>>(v.transpose());
  expectType<Stored<[2]>>(v.slice(0));
  expectType<Lazy<[2]>>(v.sum(0));
  expectType<Lazy<[number, 1]>>(v.max({ axes: 1, keepDims: true }));
  expectType<number>(v.mean());
  expectType<Lazy<[number, 2]>>(filters.gaussian(v, 1));
  expectType<Lazy<[number, 2]>>(filters.median(v, 3));
  expectType<Stored<[number, 2]>>(nd.zerosLike(v).assign(v));
  expectType<Stored<[number, 2]>>(v.assign(1));
  expectType<Stored<[number, 2]>>(nd.sort(v));
  expectType<Stored<[2]>>(nd.median(v, 0));
  expectAssignable<Lazy<[number, 2]>>(where(v.gt(0), v, 0));
  expectError(v.add(zeros([5])));
}
expectType<Stored<[number, 4]>>(zeros(either ? [3, 4] : [5, 4]));
expectType<NdArray<'u8', 2, [number, 4]>>(nd.full(either ? [3, 4] : [5, 4], 1, 'u8'));
expectType<Lazy<[2, 3]>>(zeros([2, 3]).add([1, 2, 3]));
expectType<Lazy<[2, 3]>>(zeros([3], 'f32').mul([[1], [2]]));
expectType<Expr<'bool', 2, [n, p]>>(X.gt([count, count]));
expectType<Lazy<[3]>>(where(zeros([3]).gt(0), [1, 2, 3], 0));
expectType<Lazy<[2, p]>>(nd.take(X, [0, 5], 0));
expectType<Lazy<[n, number]>>(nd.take(X, new Array<number>(count), 1));
expectType<Lazy<[2, 3]>>(fp.pipe(zeros([2, 3]), fp.add([1, 2, 3])));
expectError(zeros([2, 3]).add([1, 2]));
expectType<number[]>([...y.add(1)]);
expectType<Stored<[n, p]>>(nd.fromMessage(nd.toMessage(X.neg())));
expectError(nd.toMessage([1, 2]));
expectError(nd.fromMessage(X));
expectError(dim(3, 'n'));
expectError(named(X, ['n']));
expectError(X.sum({ axes: 'rows' }));
