import { expectAssignable, expectError, expectNotAssignable, expectType } from 'tsd';
import {
  array,
  assignAll,
  channelOf,
  complex,
  concat,
  configure,
  cropImage,
  einsum,
  explain,
  formula,
  frameOf,
  fromStrided,
  full,
  gather,
  hasDType,
  hasRank,
  hasShape,
  indices,
  isDType,
  isExpr,
  isImage,
  isNdArray,
  isTinyMatrix,
  isTinyVector,
  kernel,
  makeImage,
  mapElements,
  matmul,
  matrixOf,
  ones,
  pad,
  perAxis,
  polar,
  reduceTogether,
  roll,
  running,
  scan,
  spatialAxes,
  stack,
  stencil,
  take,
  tinyMatrix,
  tinyVector,
  vec,
  vectorOf,
  where,
  Workspace,
  wrap,
  zeros,
  zerosLike,
  zip,
  zipMatrix,
  type ComplexValue,
  type Expr,
  type Image,
  type NdArray,
  type TinyMatrix,
  type TinyVector,
} from 'ndfuse';
import { gaussian } from 'ndfuse/filters';
import type {
  Add,
  Broadcast,
  Dec,
  Dims,
  DType,
  Float,
  FloatOf,
  Int,
  Multiply,
  Promote,
  Rank,
  Real,
  Size,
} from 'ndfuse/types';

// test/core/twins.test.ts holds the dtypes, shapes and messages that are also compared with run time.
type A = Expr<'f32', 2, [2, 3]>;
const a = array(
  [
    [1, 2, 3],
    [4, 5, 6],
  ],
  'f32',
);
const ints = zeros([2, 3], 'i32');
const field = zeros([2, 3], vectorOf('f32', 3));
declare const depth: number;
declare const volume: NdArray<'u16', 3>;
declare const anything: NdArray;

// Making
expectType<NdArray<'f32', 2, [2, 3]>>(a);
expectType<NdArray<'f64', 2, [2, 3]>>(zeros(vec(2, 3)));
expectType<NdArray<'u8', 2, [number, 3]>>(ones([depth, 3], 'u8'));
expectType<NdArray<'f64'>>(zeros([1, 2].map(Number)));
expectType<NdArray<'u16', 3>>(wrap(new Uint16Array(8), [depth, depth, depth]));
expectType<NdArray<'f64', 2>>(array([[1]].map((row) => row)));
expectType<NdArray<'i64', 1, [2]>>(full([2], 1n));
expectType<NdArray<TinyVector<'f32', 3>, 2, [2, 3]>>(field);
expectType<NdArray<TinyMatrix<'f64', 2, 2>, 1, [4]>>(zeros([4], matrixOf('f64', 2, 2)));
expectType<NdArray<'bool', 2, [2, 3]>>(zerosLike(a, 'bool'));
expectType<NdArray<'f32', 2, [2, 3]>>(zeros(a.extents, a.dtype));
expectType<NdArray<'i8', 2, [2, 2]>>(fromStrided({ data: new Int8Array(4), shape: [2, 2], stride: [1, 2] }));
expectType<NdArray<'f32', 1, [8]>>(new Workspace(64).zeros([8], 'f32'));
expectType<NdArray<'f32', 2, [2, 3]>>(new Workspace(64).copy(a.neg()));
expectAssignable<NdArray<'f32', 2>>(a);
expectAssignable<Expr<'f32'>>(a);
expectNotAssignable<NdArray<'f32', 2>>(a.neg());
expectError(zeros([2], 'float32'));
expectError(wrap(new Float32Array(2), [2], 'bool'));
expectError(array(['1']));
expectError(ones(2));
expectError(full([2], '1'));
expectError(zerosLike([2, 3]));
expectError(fromStrided({ data: [1, 2], shape: [2], stride: [1] }));
expectError(new Workspace('1 GB'));

// Reading
expectType<number>(a.get(vec(0, 1)));
expectType<bigint>(zeros([1], 'u64').get(0));
expectType<boolean[][]>(a.gt(0).toArray());
expectType<ComplexValue>(complex(a, a).get(0, 0));
expectType<TinyVector<'f32', 3>>(field.get([0, 0]));
expectType<Float32Array>(field.toTypedArray());
expectType<readonly [2, 3]>(a.shape);
expectType<TinyVector<'f64', 2, [2, 3]>>(a.extents);
expectType<NdArray<'f32', 1>[]>([...a]);
expectType<number[]>([...a.values()]);
expectType<Promise<NdArray<'f32', 2, [2, 3]>>>(a.neg().evalAsync());
expectType<number>(explain(a).sweeps);
expectError(a.neg().set(0, 0, 1));
expectError(configure({ backend: 'gpu' }));
expectType<'wasm' | 'interpreter'>(configure({}).backend);
expectError(explain([1, 2]));

// Views keep arrays writable
expectType<NdArray<'f32', 2, [3, 2]>>(a.transpose());
expectType<NdArray<'f32', 1, [3]>>(a.slice(0));
expectType<Expr<'f32', 1, [3]>>(a.neg().slice(0));
expectType<NdArray<'f32', 2, [2, 3]>>(field.component(0));
expectType<NdArray<'f32', 2>>(a.crop([0, 0], vec(1, 2)));
expectType<NdArray<'u16', 2>>(volume.pick(depth, 0));
expectError(a.crop([0], [1]));

// Reductions
expectType<number>(ints.sum());
expectType<bigint>(zeros([1], 'i64').sum());
expectType<ComplexValue>(polar(a, a).mean());
expectType<TinyVector<'f64', 3>>(field.sum());
expectType<TinyVector<'f32', 3>>(field.max());
expectType<boolean>(ints.any());
expectType<{ min: number; max: number }>(a.minmax());
expectType<TinyVector<'f64', 2>>(a.minIndex());
expectType<Expr<'f32', 2>>(volume.mean(0));
expectType<Expr<'f32', 1, [2]>>(a.reduce((p, q) => p.hypot(q), 0, 1));
expectType<[Expr<'f32', 0>, Expr<'i32', 0>]>(
  reduceTogether([a, ints], ([p, i], [q, j]) => [p.add(q), i.add(j)], [0, 0]),
);
expectError(a.sum({ axis: 0 }));
expectError(ints.reduce((p, q) => p.div(q), 1));
expectError(reduceTogether([a, ints], ([p], [q]) => [p.add(q)], [0, 0]));

// The other functions
expectType<NdArray<'f64', 2, [2, 2]>>(matmul(a, ints.transpose()));
expectType<Expr<'i32', 2, [2, 3]>>(indices([2, 3])[1]);
expectType<Expr<'f64', 2, [2, 3]>>(where(a.gt(0), a, ints));
expectType<Expr<TinyVector<'f32', 2>, 2, [2, 3]>>(zip([a, a]));
expectType<Expr<'f32', 2, [2, 5]>>(take(a, zeros([5], 'u8'), 1));
expectType<Expr<'f32', 2, [4, 3]>>(concat([a, a], 0));
expectType<Expr<'f32', 3, [2, 2, 3]>>(stack([a, a]));
expectType<A>(stencil(a, (at) => at(0, 1).sub(at(0, -1))));
expectType<number[]>(perAxis(2, 3, 'sigma'));
expectError(perAxis(2, '3', 'sigma'));
expectError(formula('sqrt(a * a + c * c)', { a }));
expectError(complex(a, zeros([4, 5])));
expectError(polar(complex(a, a), a));
expectError(indices([2, 3])[0].get(0));
expectError(mapElements([a], (x: string) => x.length, 'u8'));
expectError(zip([a, zeros([4, 5])]));
expectError(zipMatrix([a, a]));
expectError(gather(a.flatten(), a));
expectError(stack([a, zeros([3, 2], 'f32')]));
expectType<A>(gather(a.flatten(), ints));
expectType<A>(roll(a, 1, 0));
expectType<Expr<'f32', 2>>(pad(a, { before: [1, 0] }, { boundary: 'repeat' }));
expectType<A>(running(a, 'max', { axis: 1, size: 3 }));
expectType<A>(scan(a, [0], ([total], x) => ({ states: [total.add(x)], output: total }), { axis: 0 }).output);
expectType<Expr<'u8', 2, [2, 3]>>(mapElements([a, field], (x, v) => x + v.get(0), 'u8'));
expectType<Expr<'bool', 2, [2, 3]>>(a.map((x) => x > 1, 'bool'));
expectType<NdArray<'f32', 2, [2, 3]>>(kernel((x: A, gain: number) => x.mul(gain))(a, 2));
expectType<Expr<TinyMatrix<'f32', 1, 2>, 2, [2, 3]>>(zipMatrix([[a, 1]]));
expectType<Expr<'f32', 3>>(formula('x * 2', { x: volume }));
expectType<Expr<'f32', 2, [3, 2]>>(einsum('ij->ji', a));
expectType<void>(
  assignAll([
    [a, ints],
    [ints, 1],
  ]),
);
expectError(
  assignAll([
    [a, ints],
    [ints, a],
  ]),
);
expectError(roll(a, [1, 2, 3]));
expectError(pad(a, [1]));
expectError(running(a, 'sum', { axis: 2, size: 3 }));
expectError(scan(a, [0], ([total]) => ({ states: [total, total], output: total }), { axis: 0 }));
expectError(stencil(a, (at) => at(0, 0), { boundary: 'crop' }));
expectError(take(a, a, 0));
expectError(where(a, 1, 2));
expectError(kernel((x: A) => x)(ints));

// Vectors and matrices
expectType<TinyVector<'f64', 3>>(vec(1, 2, 3).mul(2));
expectType<TinyVector<'f32', 2>>(tinyVector([1, 2], 'u8').div(2));
expectType<TinyVector<'f64', 1>>(tinyMatrix([[1, 2]]).matmul(vec(1, 2)));
expectType<TinyMatrix<'f64', 2, 1>>(tinyMatrix([[1, 2]]).transpose());
expectType<number>(vec(1, 2).get(depth));
expectError(tinyVector([1, 2], 'byte'));
expectError(tinyMatrix([1, 2]));
expectError(matrixOf('f32', 3));

// Images
const movie = makeImage(volume, { axes: 'TYX', spacing: 0.5 });
expectType<Image<'u16', 3>>(makeImage(volume));
expectType<Image<'u16', 3>>(cropImage(movie, [0, 0, 0], vec(1, 2, 2)));
expectType<Image<'u16', 2>>(channelOf(movie, 0));
expectType<Image<'u16', 2>>(frameOf(movie, 0));
expectType<number[]>(spatialAxes(movie));
expectError(makeImage(volume.neg()));
expectError(cropImage(movie, [0, 0], [1, 1]));
expectError(channelOf(volume, 0));
expectError(frameOf(movie, 'last'));
expectError(spatialAxes(volume));

// Narrowing, and what unknown types still allow
expectType<false | NdArray<'f32', 2>>(hasDType(anything, 'f32') && hasRank(anything, 2) && anything);
expectType<false | NdArray<'u16', 3, [1, 2, 3]>>(hasShape(volume, [1, 2, 3]) && volume);
expectError(hasDType(anything, 'float32'));
expectError(hasRank(anything, 2) && anything.get(0));
expectError(hasShape(volume, [1, 2, 3]) && volume.reshape([5]));
declare const stranger: unknown;
expectType<false | DType>(isDType(stranger) && stranger);
expectType<false | Expr>(isExpr(stranger) && stranger);
expectType<false | NdArray>(isNdArray(stranger) && stranger);
expectType<false | TinyVector>(isTinyVector(stranger) && stranger);
expectType<false | TinyMatrix>(isTinyMatrix(stranger) && stranger);
expectType<false | Image>(isImage(stranger) && stranger);
expectError(isDType(stranger) && stranger.rank);
expectError(isExpr(stranger) && stranger.assign(0));
expectError(isNdArray(stranger) && takesVolume(stranger));
expectError(isTinyVector(stranger) && stranger.rows);
expectError(isTinyMatrix(stranger) && stranger.length);
expectError(isImage(stranger) && stranger.shape);
if (isNdArray(stranger)) expectAssignable<Expr>(stranger.sub(stranger).mul(2).sqrt().sum(0).slice(0).gt(1));

// The fourteen mistakes
declare function takesVolume(x: NdArray<'f32', 3>): void;
expectError(takesVolume(zeros(vec(2, 3), 'f32')));
expectError(a.add(zeros([4, 5])));
expectError(a.sum(2));
expectError(a.get(0, 0, 0));
expectError(a.get(vec(0, 0, 0)));
expectError(ints.assign(a));
expectError(a.and(a));
expectError(gaussian(volume, [1, 2]));
expectError(gaussian(volume, vec(1, 2)));
expectError(einsum('ij,jk->ik', a, zeros([4, 5])));
expectError(matmul(a, a));
expectError(a.reshape(vec(4, 2)));
expectError(a.transpose([0, 0]));
expectError(concat([a, zeros([2, 4], 'f32')]));
expectError(vec(1, 2).cross(vec(3, 4)));
expectError(takesVolume(volume));

// Type-level programs
declare function type<T>(): T;
expectType<'f64'>(type<Promote<'i64', 'u64'>>());
expectType<[number, 2, 3]>(type<Broadcast<[2, 3], [number, number, number]>>());
expectType<[1000, 0, 1073741824]>(type<[Add<999, 1>, Multiply<0, 7>, Size<[1024, 1024, 1024]>]>());

// Generic code, without a cast
export function unsharp<T extends Float, N extends Rank>(x: Expr<T, N>): Expr<T, N> {
  return x.sub(gaussian(x, 2)).mul(0.5).add(x);
}
export function project<T extends Float, N extends Rank>(x: Expr<T, N>): Expr<T, Dec<N>> {
  return x.sum(0).mul(2);
}
export function gram<T extends Float>(m: NdArray<T, 2>): NdArray<T, 2> {
  return matmul(m.transpose(), m);
}
export function softmax<T extends Float, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>): Expr<T, N, S> {
  const raised = x.sub(x.max({})).exp();
  return raised.div(raised.sum({}));
}
export function centred<T extends Float, N extends Rank>(x: Expr<T, N>): Expr<T, N> {
  return x.sub(x.mean({ axes: 0, keepDims: true })).div(x.std());
}
export function rectified<T extends Float, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>): NdArray<T, N, S> {
  return zerosLike(x).assign(where(x.gt(0).and(x.isFinite()), x.sqrt().clip(0, 1), 0));
}
export function scaled<T extends Real, N extends Rank>(x: Expr<T, N>): Expr<FloatOf<T>, N> {
  return x.mul(0.5).add(1).log();
}
export function lowBits<T extends Int, N extends Rank>(x: Expr<T, N>): Expr<T, N> {
  return x.add(1n).and(15).shiftLeft(x).mod(x);
}
export function mixed<T extends DType, U extends DType, N extends Rank>(
  x: Expr<T, N>,
  y: Expr<U, N>,
): Expr<Promote<T, U>, N> {
  return x.add(y);
}
export function unit<T extends Float, L extends number, N extends Rank>(
  x: Expr<TinyVector<T, L>, N>,
): Expr<TinyVector<T, L>, N> {
  return x.div(x.norm()).mul(x.dot(x)).mul(2);
}
export function forward<T extends Float, N extends Rank>(x: NdArray<T, N>, axis: number): Expr<T, N> {
  x.set(x.extents.sub(1), 0);
  return stencil(x, (at) => at.along(axis, 1))
    .sub(x.flip(0))
    .mul(indices(x.extents)[0].gt(0));
}
export function joined<T extends Float, N extends Rank>(
  x: Expr<T, N>,
): [Expr<T, N>, Expr<T>, Expr<TinyVector<T, 2>, N>, number] {
  return [
    concat([x, x.neg()], 0),
    stack([x, x]),
    zip([x, x]),
    x
      .filter((v) => v.gt(0))
      .mul(2)
      .sum(),
  ];
}

// A list of unknown length is checked at run time, and a tuple now.
declare const listed: readonly number[];
expectType<number>(zeros([2, 3]).get(listed));
expectType<Expr<'f64', 2>>(pad(zeros([2, 3]), listed));
expectError(pad(zeros([2, 3]), [1, 2, 3]));
expectError(zeros([2, 3]).sum({ axes: 0, keepdims: true }));
