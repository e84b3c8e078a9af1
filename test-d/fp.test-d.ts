import * as E from 'fp-ts/lib/Either.js';
import type { Monoid } from 'fp-ts/lib/Monoid.js';
import type { Eq } from 'fp-ts/lib/Eq.js';
import type { TaskEither } from 'fp-ts/lib/TaskEither.js';
import * as t from 'io-ts';
import { expectError, expectType } from 'tsd';
import {
  type ComplexValue,
  type Dec,
  type Dims,
  type DType,
  type Expr,
  type Float,
  type FloatOf,
  type Image,
  type Int,
  matrixOf,
  type NdArray,
  type NdError,
  type Rank,
  type Real,
  type TinyMatrix,
  type TinyVector,
  vec,
  vectorOf,
  zeros,
} from 'ndfuse';
import * as F from 'ndfuse/fp';
import type { Bytes, ImageInfo } from 'ndfuse/io';

const { flow, pipe } = F;
type Grid<T extends DType | TinyVector | TinyMatrix> = Expr<T, 2, [2, 3]>;
const a = zeros([2, 3], 'f32');
const bytes = zeros([2, 3], 'u8');
const mask = zeros([2, 3], 'bool');
const z = zeros([2, 3], 'c64');
const field = zeros([2, 3], vectorOf('f32', 3));
const tensors = zeros([2, 3], matrixOf('f64', 2, 4));
declare const unknown: NdArray;
declare const volume: NdArray<'u16', 3>;

// Elementwise: promotion and broadcasting.
expectType<Grid<'f32'>>(pipe(a, F.add(a), F.sqrt, F.mul(2), F.floor));
expectType<Expr<'f64', 3, [4, 2, 3]>>(pipe(a, F.add(zeros([4, 1, 1]))));
expectType<Grid<'f32'>>(pipe(bytes, F.mul(2)));
expectType<Grid<'u8'>>(pipe(bytes, F.add(1n), F.and(15), F.xor(bytes), F.not, F.clip(0n, 9n)));
expectType<Grid<'i16'>>(pipe(bytes, F.sub(zeros([2, 3], 'i8'))));
expectType<Grid<'f32'>>(pipe(bytes, F.div(bytes)));
expectType<Grid<'f32'>>(pipe(bytes, F.div(2n)));
expectType<Grid<'i64'>>(pipe(mask, F.add(1n)));
expectType<Grid<'f64'>>(pipe(bytes, F.clip(0, zeros([3]))));
expectType<Grid<'bool'>>(pipe(a, F.gt(0), F.or(mask), F.eq(mask)));
expectType<Grid<'f32'>>(pipe(z, F.exp, F.abs));
expectType<Grid<'c64'>>(pipe(a, F.mul({ re: 0, im: 1 })));
expectType<Grid<'i32'>>(pipe(a, F.cast('i32')));
expectType<Grid<'u8'>>(
  pipe(
    a,
    F.map((value) => value.toFixed().length, 'u8'),
  ),
);
expectType<Grid<TinyVector<'f64', 3>>>(pipe(field, F.mul(a), F.add(vec(1, 2, 3))));
expectType<Grid<TinyVector<'bool', 3>>>(pipe(field, F.gt(0)));
expectType<Expr<Float | 'c64' | 'c128'>>(pipe(unknown as NdArray<DType>, F.toFloat, F.mul(2)));
expectType<Grid<'f32'>>(pipe(bytes, F.div(a), F.mul(mask)));
expectType<Grid<'f32'>>(pipe(bytes, F.clip(0, a)));
expectType<Grid<'i8'>>(pipe(mask, F.pow(mask)));
expectType<Grid<'u8'>>(pipe(mask, F.shiftLeft(bytes)));
expectType<Grid<'u8'>>(pipe(mask, F.sub(bytes)));
expectType<Grid<TinyVector<'f64', 3>>>(pipe(field, F.mul(zeros([2, 3]))));
expectType<Grid<TinyVector<'bool', 3>>>(pipe(field, F.lt(a)));
expectError(pipe(z, F.minimum(z)));
expectError(pipe(z, F.lt(a)));
expectError(pipe(a, F.add(zeros([4, 5]))));
expectError(pipe(a, F.add('1')));
expectError(pipe(a, F.and(1)));
expectError(pipe(a, F.or(a)));
expectError(pipe(a, F.not));
expectError(pipe(mask, F.neg));
expectError(pipe(mask, F.sub(mask)));
expectError(pipe(z, F.lt(0)));
expectError(pipe(z, F.erf));
expectError(pipe(z, F.clip(0, 1)));
expectError(pipe(field, F.add(vec(1, 2))));

// A step can be named, composed and used on arrays of different types.
const shifted = F.add(zeros([3], 'i8'));
expectType<Grid<'i16'>>(pipe(bytes, shifted));
expectType<Grid<'f32'>>(shifted(a));
expectError(shifted(zeros([4])));
const energy = flow(F.mul(0.5), F.square, F.sum(0));
expectType<Expr<'f32', 1, [3]>>(energy(bytes));
expectType<Expr<'c64', 1, [3]>>(energy(z));

// Reductions.
expectType<number>(pipe(a, F.sum()));
expectType<bigint>(pipe(zeros([2], 'i64'), F.sum()));
expectType<ComplexValue>(pipe(z, F.mean()));
expectType<boolean>(pipe(a, F.any()));
expectType<TinyVector<'f64', 3>>(pipe(field, F.sum()));
expectType<TinyVector<'f32', 3>>(pipe(field, F.max()));
expectType<Expr<'u64', 1, [2]>>(pipe(bytes, F.sum(-1)));
expectType<Expr<'f32', 0>>(pipe(bytes, F.std({ ddof: 1 })));
expectType<Expr<'u8', 2, [1, 3]>>(pipe(bytes, F.min({ axes: 0, keepDims: true })));
expectType<Expr<'f32', 1>>(pipe(volume, F.mean({ axes: [0, 2] })));
expectType<Expr<'i32', 1, [3]>>(pipe(a, F.argmax(0)));
expectType<Grid<'u64'>>(pipe(bytes, F.cumsum(1)));
expectType<Expr<'f32', 1, [3]>>(
  pipe(
    a,
    F.reduce((p, q) => p.hypot(q), 0, 0),
  ),
);
expectType<NdArray<'f32', 1, [2]>>(pipe(bytes, F.median(1)));
expectType<NdArray<'u8', 2, [2, 3]>>(pipe(bytes, F.sort()));
expectError(pipe(a, F.sum));
expectError(pipe(a, F.sum(2)));
expectError(pipe(a, F.sum({ axes: [0, 0] })));
expectError(pipe(a, F.cumsum()));
expectError(
  pipe(
    a,
    F.reduce((p, q) => p.add(q), 0, { axes: [2] }),
  ),
);
expectType<Expr<'f32', 1, [2]>>(
  pipe(
    a,
    F.reduce((p, q) => p.add(q), 0, { axes: [1] }),
  ),
);
expectError(pipe(z, F.max()));
expectError(pipe(a, F.first()));

// Views of arrays are arrays, and those of expressions are not.
expectType<NdArray<'f32', 1, [3]>>(pipe(a, F.slice(0)));
expectType<Expr<'f32', 1, [2]>>(pipe(a, F.neg, F.pick(1, 0)));
expectType<NdArray<'f32', 2, [3, 2]>>(pipe(a, F.transpose(), F.flip()));
expectType<NdArray<'f32', 3, [3, 1, 2]>>(pipe(a, F.expandDims(1), F.transpose([2, 1, 0])));
expectType<NdArray<'f32', 1, [6]>>(pipe(a, F.reshape(vec(3, 2)), F.swapAxes(0, 1), F.flatten));
expectType<NdArray<'f32', 2, [2, number]>>(pipe(a, F.sliceAlong(1, '1:')));
expectType<NdArray<'f32', 2>>(pipe(a, F.crop([0, 0], [1, 1])));
expectType<NdArray<'f32', 2, [2, 3]>>(pipe(z, F.imag));
expectType<NdArray<'f32', 2, [2, 3]>>(pipe(field, F.component(2)));
expectType<NdArray<'f64', 2, [2, 3]>>(pipe(tensors, F.component(1, 3)));
expectType<NdArray<'f64', 4, [2, 3, 2, 4]>>(pipe(tensors, F.unpack));
expectType<NdArray<TinyVector<'f32', 3>, 2, [2, 3]>>(pipe(field, F.unpack, F.pack()));
expectType<Grid<'f32'>>(pipe(field, F.cross(field), F.norm));
expectType<Grid<'f64'>>(pipe(field, F.dot(vec(1, 2, 3))));
expectError(pipe(a, F.slice(0, 0, 0)));
expectError(pipe(a, F.reshape([4, 2])));
expectError(pipe(a, F.transpose([0, 0])));
expectError(pipe(a, F.broadcastTo([3, 3])));
expectError(pipe(a, F.crop([0], [1])));
expectError(pipe(a, F.imag));
expectError(pipe(field, F.component(3)));
expectError(pipe(field, F.cross(vec(1, 2))));

// Selecting, neighbourhoods and running.
expectType<Expr<'f32', 1>>(
  pipe(
    a,
    F.filter((values) => values.gt(0)),
  ),
);
expectType<Expr<'f32', 1>>(pipe(a, F.filter(F.gt(0))));
expectType<Expr<'f32', 1>>(pipe(a, F.filter(zeros([3], 'bool'))));
expectType<Grid<'bool'>>(
  pipe(
    a,
    F.stencil((at) => at(0, 1).gt(at(0, 0))),
  ),
);
expectType<Expr<'u8', 2>>(pipe(bytes, F.roll([1, 0]), F.running('max', { axis: 1, size: 2 }), F.pad(1)));
expectType<Expr<'f32', 2, [2, 5]>>(pipe(a, F.take(zeros([5], 'i32'), 1)));
expectType<NdArray<'f64', 2, [2, 4]>>(pipe(a, F.matmul(zeros([3, 4]))));
expectType<NdArray<'f32', 2, [2, 3]>>(pipe(bytes, F.sqrt, F.evaluate));
expectType<NdArray<'f32', 2, [2, 3]>>(pipe(bytes, F.assignTo(a)));
expectType<number[][]>(pipe(a, F.toArray));
expectType<number>(pipe(a, F.get(0, 1)));
expectType<boolean>(pipe(mask, F.get(vec(0, 1))));
expectError(pipe(a, F.filter(zeros([4], 'bool'))));
expectError(pipe(a, F.filter(a)));
expectError(
  pipe(
    a,
    F.stencil((at) => at(1)),
  ),
);
expectError(pipe(a, F.pad([1, 1, 1])));
expectError(pipe(a, F.matmul(a)));
expectError(pipe(a, F.assignTo(bytes)));
expectError(pipe(a, F.assignTo(zeros([1, 3]))));
expectError(pipe(a, F.get(0)));
expectError(pipe(a, F.running('max', { axis: 2, size: 3 })));
expectError(pipe(a, F.roll([1, 1, 1])));
expectError(pipe(a, F.take(a, 0)));

// Order.
expectError(pipe(z, F.sort()));
expectError(pipe(a, F.median(2)));
expectType<NdArray<'i32', 2, [2, 3]>>(pipe(a, F.argsort(0)));
expectError(pipe(a, F.argsort(2)));
expectType<NdArray<'f32', 1, [3]>>(pipe(bytes, F.quantile(0.1, 0)));
expectError(pipe(z, F.quantile(0.1)));
expectType<NdArray<'f64', 1>>(pipe(bytes, F.histogram({ bins: 4 })).counts);
expectError(pipe(z, F.histogram()));

// Filters.
expectType<Expr<'f32', 3>>(
  pipe(volume, F.medianFilter(3), F.gaussian([1, 2, 2], { spacing: [3, 1, 1] }), F.laplacian()),
);
expectType<Grid<'f64'>>(pipe(bytes, F.localSum(3)));
expectType<Grid<'u8'>>(pipe(a, F.deriche(1, { dtype: 'u8' }), F.opening([1, 3])));
expectType<Grid<'f32'>>(pipe(z, F.convolve(a), F.localVariance(3)));
expectType<Grid<TinyVector<'f32', 2>>>(pipe(bytes, F.gradient()));
expectType<Grid<TinyMatrix<'f32', 3, 2>>>(pipe(field, F.gradient()));
expectType<Grid<TinyMatrix<'f64', 2, 2>>>(pipe(a, F.hessian({ dtype: 'f64' })));
expectError(pipe(volume, F.gaussian([1, 2])));
expectError(pipe(volume, F.gaussian(1, { spacing: [1, 2] })));
expectError(pipe(volume, F.correlate(a)));
expectError(pipe(a, F.correlate1d([1, 2, 1], 2)));
expectError(pipe(z, F.erosion(3)));
expectError(pipe(z, F.erosion([3, 3])));
expectType<Grid<'f32'>>(pipe(bytes, F.deriche(3)));
expectError(pipe(a, F.deriche([1, 2, 3])));
expectType<Grid<'f32'>>(pipe(bytes, F.localMean(3)));
expectError(pipe(a, F.localMean([1, 2, 3])));
expectType<Grid<'f32'>>(pipe(bytes, F.localVariance(3)));
expectError(pipe(a, F.localVariance([1, 2, 3])));
expectError(pipe(a, F.localSum([3])));
expectType<Grid<'f32'>>(pipe(bytes, F.correlate(a)));
expectError(pipe(volume, F.correlate(a)));
expectType<Grid<'f32'>>(pipe(bytes, F.convolve(a)));
expectError(pipe(volume, F.convolve(a)));
expectType<Expr<'f32', 2>>(pipe(bytes, F.convolveFull(a)));
expectError(pipe(volume, F.convolveFull(a)));
expectType<Grid<'f32'>>(pipe(bytes, F.correlate1d([1, 2], 0)));
expectError(pipe(a, F.correlate1d([1], -3)));
expectType<Grid<'f32'>>(pipe(bytes, F.correlateSeparable([1, 2])));
expectError(pipe(a, F.correlateSeparable([[1], [1], [1]])));
expectType<Grid<'f32'>>(pipe(bytes, F.laplacian()));
expectError(pipe(a, F.laplacian({ spacing: [1] })));
expectType<Grid<'f32'>>(pipe(bytes, F.gradientMagnitude()));
expectError(pipe(a, F.gradientMagnitude({ spacing: [1] })));
expectError(pipe(tensors, F.gradient()));
expectError(pipe(field, F.hessian()));
expectType<Grid<'u8'>>(pipe(bytes, F.medianFilter(3)));
expectError(pipe(z, F.medianFilter(3)));
expectType<Grid<'u8'>>(pipe(bytes, F.minimumFilter(3)));
expectError(pipe(z, F.minimumFilter(3)));
expectType<Grid<'u8'>>(pipe(bytes, F.maximumFilter(3)));
expectError(pipe(z, F.maximumFilter(3)));
expectType<Grid<'u8'>>(pipe(bytes, F.erosion(3)));
expectError(pipe(z, F.erosion(3)));
expectType<Grid<'u8'>>(pipe(bytes, F.dilation(3)));
expectError(pipe(z, F.dilation(3)));
expectType<Grid<'u8'>>(pipe(bytes, F.opening(3)));
expectError(pipe(z, F.opening(3)));
expectType<Grid<'u8'>>(pipe(bytes, F.closing(3)));
expectError(pipe(z, F.closing(3)));

// Finite differences.
const plane = zeros([2, 3], vectorOf('u8', 2));
expectType<Grid<'f32'>>(pipe(bytes, F.centralDifference(0)));
expectError(pipe(a, F.centralDifference(2)));
expectType<Grid<'f32'>>(pipe(bytes, F.forwardDifference(0)));
expectError(pipe(a, F.forwardDifference(2)));
expectType<Grid<'f32'>>(pipe(bytes, F.backwardDifference(0)));
expectError(pipe(a, F.backwardDifference(2)));
expectType<Grid<'f64'>>(pipe(a, F.mixedDifference(0, 1, { dtype: 'f64' })));
expectError(pipe(a, F.mixedDifference(0, 2)));
expectType<Grid<TinyVector<'f32', 2>>>(pipe(bytes, F.grad()));
expectError(pipe(field, F.grad()));
expectType<Grid<TinyVector<'f32', 2>>>(pipe(bytes, F.secondDerivatives()));
expectError(pipe(field, F.secondDerivatives()));
expectType<Grid<TinyMatrix<'f32', 3, 2>>>(pipe(field, F.jacobian()));
expectError(pipe(a, F.jacobian()));
expectType<Grid<'f32'>>(pipe(plane, F.divergence()));
expectError(pipe(field, F.divergence()));
expectType<Grid<'f32'>>(pipe(plane, F.curl()));
expectError(pipe(field, F.curl()));
expectType<Expr<TinyVector<'f32', 3>, 3>>(pipe(volume, F.grad(), F.curl()));

// Resampling.
expectType<Expr<'f32', 2, [4, 6]>>(pipe(bytes, F.resize([4, 6])));
expectError(pipe(volume, F.resize([4, 6])));
expectType<Grid<'f32'>>(pipe(volume, F.sample(field)));
expectError(pipe(a, F.sample(field)));
expectType<Expr<'f32', 1>>(
  pipe(
    bytes,
    F.sample([
      [0, 1],
      [1, 2],
    ]),
  ),
);
expectError(pipe(volume, F.sample([vec(0, 1)])));
expectType<Expr<'f32', 2>>(
  pipe(
    bytes,
    F.affineTransform([
      [0, 1],
      [1, 0],
    ]),
  ),
);
expectError(
  pipe(
    volume,
    F.affineTransform([
      [0, 1],
      [1, 0],
    ]),
  ),
);
expectType<Grid<'f32'>>(pipe(bytes, F.prefilter()));
expectError(pipe(a, F.prefilter({ order: 18 })));

// Generic code needs no cast.
export const unsharp = <T extends Float, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>): Expr<T, N, S> =>
  pipe(x, F.sub(pipe(x, F.gaussian(2))), F.mul(0.5), F.add(x), F.abs, F.sqrt, F.clip(0, 1), F.flip(0));
export const project = <T extends Float, N extends Rank>(x: Expr<T, N>): Expr<T, Dec<N>> => pipe(x, F.sum(0), F.mul(2));
export const meanAbove = <T extends Float, N extends Rank>(x: Expr<T, N>): number =>
  pipe(x, F.filter(F.gt(0)), F.mean());
export const lowBits = <T extends Int, N extends Rank>(x: Expr<T, N>): Expr<T, N> =>
  pipe(x, F.add(1n), F.and(7), F.xor(x));
export const smooth = <T extends Real, N extends Rank>(x: Expr<T, N>, sigma: Dims<N>): Expr<FloatOf<T>, N> =>
  pipe(x, F.toFloat, F.gaussian(sigma));
export const store = <T extends Float, N extends Rank>(x: NdArray<T, N>): NdArray<T, N> =>
  pipe(x, F.neg, F.assignTo(x));

// Instances exist only where their laws hold.
expectType<Monoid<Grid<'u8'>>>(F.getMonoid('add', bytes));
expectType<Monoid<TinyVector<'f64', 2>>>(F.getMonoid('minimum', vec(1, 2)));
expectType<Grid<TinyVector<'f32', 3>>>(F.getMagma('add', field).concat(field, field));
expectType<Monoid<Expr<'f32', 2, [number, 3]>>>(F.getConcatMonoid(a, 0));
expectType<TinyMatrix<'i8', 2, 2>>(F.getRing(matrixOf('i8', 2, 2)).one);
expectError(F.getMonoid('add', a));
expectError(F.getSemigroup('mul', field));
expectError(F.getSemigroup('maximum', z));
expectError(F.getGroup(vec(1, 2)));
expectError(F.getLattice(a));
expectError(F.getMonoid('add', bytes).concat(bytes, zeros([3], 'u8')));
expectType<Grid<'f32'>>(F.getSemigroup('maximum', a).concat(a, a));
expectType<Grid<'u8'>>(F.getGroup(bytes).inverse(bytes));
expectType<Grid<'u8'>>(F.getLattice(bytes).one);
expectType<Grid<'bool'>>(F.getBooleanAlgebra(mask).not(mask));
expectType<Eq<typeof a>>(F.getEq<typeof a>());
expectType<-1 | 0 | 1>(F.getOrd().compare(a, vec(1)));
expectType<string>(F.getShow().show(a));
expectError(F.getMagma('sub', mask));
expectError(F.getRing(a));
expectError(F.getBooleanAlgebra(a));
expectError(F.getConcatMonoid(a, 2));
expectError(F.getEq<typeof a>().equals(a, bytes));
expectError(F.getOrd().compare(1, 2));
expectError(F.getShow().show([1]));

// Either forms keep the types.
expectType<E.Either<NdError, number>>(F.attempt(() => a.sum()));
expectType<TaskEither<NdError, typeof a>>(pipe(a, F.neg, F.evaluateAsync()));
expectType<TaskEither<NdError, Image<'u16', 3>>>(F.readImage('a.tif', { dtype: 'u16', rank: 3 }));
expectType<TaskEither<NdError, ImageInfo[]>>(F.listImages('a.h5'));
expectType<TaskEither<NdError, void>>(pipe(a, F.writeImage('a.npy')));
expectType<TaskEither<NdError, Bytes>>(pipe(a, F.encodeImage('npy')));
expectError(F.attempt(a.sum()));
expectError(pipe([1], F.evaluateAsync()));
expectError(F.narrow({ rank: '2' }));
expectError(F.readImage('a.tif', { dtype: 'uint16' }));
expectError(F.listImages(1));
expectError(pipe([1], F.writeImage('a.npy')));
expectError(F.encodeImage('zarr'));
expectType<E.Either<NdError, NdArray<'u16', 2, [2, 3]>>>(pipe(volume, F.attemptK(F.reshape([2, 3]))));
expectType<E.Either<NdError, Grid<'f32'>>>(pipe(bytes, F.attemptK(F.add(a))));
expectType<E.Either<NdError, Grid<'f32'>>>(pipe(bytes, F.attemptK(F.mul(2))));
expectType<E.Either<NdError, NdArray<'u8', 2, [number, 3]>>>(
  pipe(unknown, F.narrow({ dtype: 'u8', shape: [null, 3] })),
);
expectType<E.Either<NdError, Expr<'f32', 3>>>(pipe(unknown.neg(), F.narrow({ dtype: 'f32', rank: 3 })));
expectType<E.Either<NdError, NdArray<'f32', 2, [2, 3]>>>(pipe(a, F.narrow({ dtype: 'f32' })));
expectType<E.Either<NdError, Expr<'f32', 1>>>(
  pipe(unknown, F.narrow({ dtype: 'u8', rank: 2 }), E.map(F.sqrt), E.flatMap(F.attemptK(F.sum(0)))),
);
expectError(pipe(a, F.attemptK(F.reshape([4]))));

// Codecs narrow unknown.
const Scene = t.type({
  any: F.arrayCodec(),
  image: F.arrayCodec({ dtype: 'u16', rank: 3 }),
  flow: F.arrayCodec({ dtype: vectorOf('f32', 2), shape: [4, null] }),
  origin: F.vectorCodec('f64', 3),
  path: F.vectorCodec('i32'),
  turn: F.matrixCodec('f32', 3, 3),
});
declare const scene: t.TypeOf<typeof Scene>;
expectType<NdArray>(scene.any);
expectType<NdArray<'u16', 3>>(scene.image);
expectType<NdArray<TinyVector<'f32', 2>, 2, [4, number]>>(scene.flow);
expectType<TinyVector<'f64', 3>>(scene.origin);
expectType<TinyVector<'i32'>>(scene.path);
expectType<TinyMatrix<'f32', 3, 3>>(scene.turn);
expectType<F.TensorJson>(Scene.encode(scene).image);
expectError(F.arrayCodec({ dtype: 'u8' }).encode(a));
expectError(F.arrayCodec({ dtype: 'float32' }));
expectType<E.Either<F.DecodeError, NdArray<'u8', 1>>>(F.decode(F.arrayCodec({ dtype: 'u8', rank: 1 }))([1]));
expectType<F.Codec<TinyVector<'u8', 3>>>(F.vectorCodec('u8', 3));
expectType<F.Codec<TinyMatrix<'f64', 2, 3>>>(F.matrixCodec('f64', 2, 3));
expectError(F.decode(JSON.parse));
expectError(F.vectorCodec('f64', 3).encode(vec(1, 2)));
expectError(F.matrixCodec('f64').encode(vec(1, 2)));
