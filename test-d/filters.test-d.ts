import { expectAssignable, expectError, expectType } from 'tsd';
import {
  array,
  makeImage,
  vec,
  vectorOf,
  zeros,
  type Dims,
  type Expr,
  type Float,
  type FloatOf,
  type Image,
  type Inexact,
  type NdArray,
  type Rank,
  type Real,
  type TinyMatrix,
  type TinyVector,
} from 'ndfuse';
import {
  closing,
  convolve,
  convolveFull,
  correlate,
  correlate1d,
  correlateSeparable,
  deriche,
  DericheFilter,
  dilation,
  erosion,
  Filter,
  gaussian,
  gradient,
  gradientMagnitude,
  hessian,
  laplacian,
  localMean,
  localSum,
  LocalSumFilter,
  localVariance,
  maximum,
  median,
  minimum,
  opening,
  SeparableFilter,
  type FilterContext,
} from 'ndfuse/filters';

const bytes = zeros([4, 5], 'u8');
const floats = zeros([4, 5], 'f32');
const waves = zeros([4, 5], 'c64');
const field = zeros([4, 5], vectorOf('i16', 3));

// Result types.
expectType<Expr<'f32', 2, [4, 5]>>(gaussian(bytes, 1));
expectType<Expr<'f64', 2, [4, 5]>>(deriche(bytes.cast('i32'), [1, 2]));
expectType<Expr<'u8', 2, [4, 5]>>(gaussian(bytes, vec(1, 2), { dtype: 'u8' }));
expectType<Expr<'f64', 2, [4, 5]>>(laplacian(floats, { dtype: 'f64', accuracy: 4 }));
expectType<Expr<'c64', 2, [4, 5]>>(localMean(waves, 3, { boundary: 'value', value: { re: 1, im: 2 } }));
expectType<Expr<TinyVector<'f32', 3>, 2, [4, 5]>>(gaussian(field, 1, { boundary: 'value', value: vec(1, 2, 3) }));
expectType<Expr<'f64', 2, [4, 5]>>(localSum(bytes, 3));
expectType<Expr<'f32', 2, [4, 5]>>(localSum(floats, 3));
expectType<Expr<'u16', 2, [4, 5]>>(localSum(bytes, 3, { dtype: 'u16' }));
expectType<Expr<TinyVector<'f64', 3>, 2, [4, 5]>>(localSum(field, 3));
expectType<Expr<'f32', 2, [4, 5]>>(localVariance(waves, 3));
expectType<Expr<'f32', 2, [4, 5]>>(gradientMagnitude(bytes, { sigma: 2 }));
expectType<Expr<TinyVector<'f32', 2>, 2, [4, 5]>>(gradient(bytes));
expectType<Expr<TinyMatrix<'f32', 3, 2>, 2, [4, 5]>>(gradient(field));
expectType<Expr<TinyMatrix<'f32', 2, 2>, 2, [4, 5]>>(hessian(floats, { sigma: [1, 2] }));
expectType<Expr<'u8', 2, [4, 5]>>(median(bytes, 3));
expectType<Expr<'bool', 2, [4, 5]>>(opening(bytes.gt(1), zeros([3, 3], 'bool')));
expectType<Expr<'f32', 2, [4, 5]>>(correlateSeparable(bytes, [[1, 2, 1], null]));
expectType<Expr<'f64', 1>>(convolveFull(array([1, 2]), array([1, 2, 3])));
expectType<Expr<'f32', 2, [4, 5]>>(correlate(bytes, zeros([3, 3])));
expectType<Expr<'c64', 2, [4, 5]>>(correlate(bytes, waves));
expectType<Expr<'c64', 2, [4, 5]>>(convolve(waves, floats));
expectType<Expr<'c128', 2, [4, 5]>>(convolve(floats, waves, { dtype: 'c128' }));
expectType<Expr<'c64', 2>>(convolveFull(floats, waves));
expectType<Expr<'i16', 2, [4, 5]>>(correlate1d(bytes, [-1, 1], -1, { dtype: 'i16' }));
expectType<Expr<'u8', 2, [4, 5]>>(minimum(bytes, [3, 5], { spacing: 2 }));
expectType<Expr<'u8', 2, [4, 5]>>(maximum(bytes, [3, 5], { spacing: 2 }));
expectType<Expr<'u8', 2, [4, 5]>>(erosion(bytes, [3, 5], { spacing: 2 }));
expectType<Expr<'u8', 2, [4, 5]>>(dilation(bytes, [3, 5], { spacing: 2 }));
expectType<Expr<'u8', 2, [4, 5]>>(closing(bytes, [3, 5], { spacing: 2 }));

// Mistakes. The type that a caller expects must not pass for the dtype option.
expectError(((y: Expr<'u8'>) => y)(gaussian(bytes, 1)));
expectError(((y: Expr<'u8'>) => y)(localSum(bytes, 3)));
expectError(gaussian(floats, [1, 2, 3]));
expectError(gaussian(floats, vec(1, 2, 3)));
expectError(gaussian(floats, 1, { order: [1] }));
expectError(deriche(floats, 1, { spacing: [1, 2, 3] }));
expectError(localSum(floats, [3]));
expectError(localSum(floats, 3, { boundary: 'wrap' }));
expectError(localMean(floats, 3, { dtype: 'bool' }));
expectError(laplacian(floats, { accuracy: 3 }));
expectError(correlate1d(floats, [1, 2], 2));
expectError(correlate(floats, zeros([3])));
expectError(correlateSeparable(floats, [[1], [1], [1]]));
expectError(erosion(bytes, zeros([3, 3, 3], 'bool')));
expectError(median(waves, 3));
expectError(hessian(field));
expectError(convolve(floats, waves, { dtype: 'f32' }));
expectError(convolveFull(floats, field));
expectError(gradient(floats, { sigma: [1, 2, 3] }));
expectError(gradientMagnitude(floats, { method: 'fft' }));
expectError(localVariance(floats, [3, 3, 3]));
expectError(minimum(waves, 3));
expectError(maximum(bytes, 3, { dtype: 'f32' }));
expectError(dilation(bytes, [3]));
expectError(opening(bytes, 3, { spacing: [1, 2, 3] }));
expectError(closing(waves, 3));

// Generic code.
export function unsharp<T extends Float, N extends Rank>(x: Expr<T, N>): Expr<T, N> {
  return x.sub(gaussian(x, 2)).mul(0.5).add(x);
}
export function contrast<T extends Float, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>): Expr<T, N, S> {
  return x.sub(localMean(x, 9, { boundary: 'value', value: 1 })).div(localVariance(deriche(x, 1), 9).sqrt());
}
export function slope<T extends Float, N extends Rank>(x: Expr<T, N>): Expr<T, N> {
  return gradient(x, { sigma: 1 }).norm();
}
export function despeckle<T extends Real, N extends Rank>(x: Expr<T, N>): Expr<T, N> {
  return opening(median(x, 3), 3);
}

// Objects.
const image = makeImage(bytes, { spacing: 0.5 });
const smoother = new DericheFilter([1, 2]);
expectType<DericheFilter<2>>(smoother);
expectType<NdArray<'f32', 2, [4, 5]>>(smoother.apply(bytes));
expectType<NdArray<'u8', 2, [4, 5]>>(smoother.applyAlongDim(bytes, 1, { out: bytes }));
expectType<Image<'f32', 2>>(smoother.apply(image));
expectType<Image<'u8', 2>>(smoother.apply(image, { out: image }));
expectType<Image<'f64', 2>>(new LocalSumFilter(3).apply(image));
expectError(smoother.apply(zeros([2, 2, 2])));
expectError(smoother.applyAlongDim(bytes, 2));
expectError(smoother.setSigmaAlong(2, 1));
expectError((smoother.sigma = [1, 2, 3]));
expectError(new DericheFilter(1, { boundary: 'wrap' }));
expectError(new LocalSumFilter([3, 3, 3]).apply(bytes));

// A filter of the user's own may fix the rank, and what integers become.
declare function instanceOf<Class extends abstract new () => unknown>(type: Class): InstanceType<Class>;
expectType<NdArray<'f64', 2, [4, 5]>>(instanceOf(Filter<2, 'f64'>).apply(bytes));
expectType<NdArray<'f32', 2, [4, 5]>>(instanceOf(SeparableFilter<2, undefined>).applyAlongDim(bytes, 0));
expectError(instanceOf(Filter<3>).apply(bytes));
expectError(instanceOf(SeparableFilter<2>).applyAlongDim(bytes, 2));

class Binomial extends SeparableFilter {
  along(x: Expr<Inexact>, axis: number, { boundary, value }: FilterContext): Expr<Inexact> {
    return correlate1d(x, [0.25, 0.5, 0.25], axis, { boundary, value });
  }
}
expectAssignable<Filter<2>[]>([new Binomial(), smoother, new LocalSumFilter(vec(3, 3))]);

// The type that the caller expects must not leak into the option `dtype`.
export function floatsOfAnyReal<T extends Real, N extends Rank>(
  x: Expr<T, N>,
  kernel: Expr<'f64', N>,
): Expr<FloatOf<T>, N>[] {
  const field = x.toFloat();
  return [
    field.add(field.sub(gaussian(field, 1)).mul(2)),
    gradient(x).component(0),
    gradient(x).norm(),
    hessian(x).component(0, 0),
    gradientMagnitude(x),
    localVariance(x, 3),
    localMean(x, 3),
    deriche(x, 3),
    laplacian(x),
    correlate(x, kernel),
    convolve(x, kernel),
    correlate1d(x, [1, 2], 0),
  ];
}
