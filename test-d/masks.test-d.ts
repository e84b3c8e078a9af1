import { expectError, expectType } from 'tsd';
import { compress, dim, median, quantile, reduceTogether, zeros } from 'ndfuse';
import type { Dec, Dim, Dims, Expr, Float, NdArray, Rank, TinyVector } from 'ndfuse';
import * as fp from 'ndfuse/fp';

const a = zeros([2, 3], 'f32');
const X = zeros([dim('n', 5), dim('p', 3)]);
const [rows, columns] = [X.pick(1, 0).gt(0), X.pick(0, 0).gt(0)];
const wrong = zeros([4], 'bool');

expectType<Expr<'f32', 1, [3]>>(a.mean({ axes: 0, skipNaN: true }));
expectType<Expr<'f32', 0>>(a.sum({ where: a.gt(0) }));
expectType<Expr<'f64', 2, [1, Dim<'p'>]>>(X.std({ axes: 0, keepDims: true, where: columns, ddof: 1 }));
expectType<Expr<'i32', 1, [Dim<'n'>]>>(X.argmax({ axes: 1, skipNaN: true }));
expectType<Expr<'i32', 0, []>>(X.argmin({ where: columns }));
expectType<{ min: number; max: number }>(a.minmax({ skipNaN: true }));
expectType<TinyVector<'f64', 2>>(a.maxIndex({ where: a.lt(1) }));
expectError(a.sum({ where: wrong }));
expectError(a.sum({ axes: 0, where: wrong }));
expectError(a.sum({ axes: 0, keepDims: true, where: wrong }));
expectError(X.mean({ axes: 0, where: rows }));
expectError(a.sum({ where: a }));
expectError(a.mean({ axes: 0, skipNan: true }));
expectError(a.argmax({ axes: 2 }));
expectError(a.argmax({ where: wrong }));
expectError(reduceTogether([a], ([p], [q]) => [p.add(q)], [0], { where: wrong }));

expectType<number>(median(a, { skipNaN: true }));
expectType<[number, number]>(quantile(a, [0.1, 0.9], { where: a.gt(0) }));
expectType<NdArray<'f64', 1, [Dim<'p'>]>>(median(X, { axes: 0, skipNaN: true }));
expectType<NdArray<'f32', 2, [1, 1]>>(median(a.cast('u8'), { keepDims: true }));
expectType<NdArray<'f32', 1, [2]>>(quantile(a, [0.1, 0.9], { axes: [0, 1] }));
expectError(median(a, { axes: 2 }));
expectError(median(a, { axis: 0 }));
expectError(quantile(a, 0.5, { where: wrong }));

expectType<Expr<'f64', 2, [number, Dim<'p'>]>>(compress(X, rows));
expectType<Expr<'f64', 2, [Dim<'n'>, number]>>(compress(X, columns, 1));
expectType<Expr<'f32', 2, [number, 3]>>(compress(a, [true, false]));
expectError(compress(X, columns));
expectError(compress(a, wrong, 1));
expectError(compress(a, a.gt(0)));

expectType<Expr<'f32', 1, [3]>>(fp.pipe(a, fp.mean({ axes: 0, skipNaN: true })));
expectType<Expr<'i32', 1, [3]>>(fp.pipe(a, fp.argmin({ axes: 0, skipNaN: true })));
expectType<number>(fp.pipe(a, fp.median({ skipNaN: true })));
expectType<NdArray<'f32', 1, [2]>>(fp.pipe(a, fp.quantile(0.5, { axes: 1, where: a.gt(0) })));
expectType<Expr<'f64', 2, [number, Dim<'p'>]>>(fp.pipe(X, fp.compress(rows)));
expectError(fp.pipe(X, fp.compress(columns)));
expectError(fp.pipe(a, fp.sum({ axes: 0, where: wrong })));

export function anyRank<T extends Float, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>, axis: number): void {
  const where = x.gt(0);
  expectType<Expr<T, 0>>(x.mean({ where }));
  x.sub(x.mean({ axes: axis, keepDims: true, skipNaN: true })) satisfies Expr<T, N>;
  x.mean({ axes: axis, where }) satisfies Expr<T, Dec<N>>;
  x.argmax({ axes: axis, where }) satisfies Expr<'i32', Dec<N>>;
  median(x, { axes: axis, where }) satisfies NdArray<T, Dec<N>>;
  median(x, { skipNaN: true }) satisfies number;
  compress(x, zeros([axis], 'bool'), axis) satisfies Expr<T, N>;
}

export function anyExtents<T extends Float, R extends number, C extends number>(x: Expr<T, 2, [R, C]>): void {
  expectType<Expr<T, 1, [C]>>(x.mean({ axes: 0, where: x.gt(0) }));
  expectType<Expr<'i32', 1, [R]>>(x.argmax({ axes: 1, skipNaN: true }));
  median(x, { axes: 0, where: x.gt(0) }) satisfies NdArray<T, 1, [C]>;
  expectType<Expr<T, 2, [number, C]>>(compress(x, x.pick(1, 0).gt(0)));
}
