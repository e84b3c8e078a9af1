import { expectAssignable, expectError, expectType } from 'tsd';
import { array, tinyMatrix, vec, zeros } from 'ndfuse';
import type { Elem, Expr, FloatOf, Image, NdArray, Position, Rank, TinyVector } from 'ndfuse';
import {
  affineTransform,
  BSpline,
  BSplineKernel,
  distance,
  extendedDistance,
  fitSplineToPointCloud,
  fitSplineToSpline,
  interpolant,
  prefilter,
  resize,
  sample,
} from 'ndfuse/splines';

declare const volume: NdArray<'u16', 3>;
declare const line: NdArray<'f64', 1>;
declare const field: NdArray<TinyVector<'i32', 2>, 2>;
declare const loose: NdArray<'f32'>;
declare const image: Image<'u8', 3>;
declare const positions: NdArray<TinyVector<'f32', 3>, 2>;
declare const rows: NdArray<'f64', 2>;
declare const path: TinyVector<'f64', 3>[];
declare const some: number;

// Orders
expectType<17>(new BSplineKernel(17).order);
expectType<number>(new BSplineKernel(some).at(0.5, 1));
expectError(new BSplineKernel(18));
expectError(new BSplineKernel(2.5));
expectError(prefilter(volume, { order: -1 }));
expectError(resize(volume, [4, 4, 4], { order: 18 }));
expectError(sample(volume, positions, { order: 18 }));

// Resampling
expectType<Expr<'f32', 2, [2, 3]>>(prefilter(zeros([2, 3], 'u8'), { order: some }));
expectType<Expr<'f32', 3, [4, 5, 6]>>(resize(volume, [4, 5, 6], { order: 5 }));
expectType<Expr<'f32', 3, [4, 5, 6]>>(resize(volume, vec(4, 5, 6)));
expectType<Expr<'f32', 3>>(resize(volume, volume.extents.mul(2)));
expectType<TinyVector<'f64', 2>>(resize(field, [4, 5], { boundary: 'value', value: vec(1, 2) }).dtype);
expectAssignable<Expr<'f32'>>(resize(loose, [4, 5]));
expectType<Image<'f32', 3>>(resize(image, [4, 5, 6]));
expectError(resize(volume, [4, 5]));
expectError(resize(image, [4, 5]));
expectError(resize(volume, [4, 5, 6], { boundary: 'crop' }));

expectType<Expr<'f32', 2>>(sample(volume, positions));
expectType<Expr<'f32', 1>>(sample(volume, rows, { derivative: [0, 0, 1] }));
expectType<Expr<'f32', 1, [7]>>(sample(volume, zeros([7, 3])));
expectType<Expr<'f32', 1>>(sample(volume, path));
expectType<Expr<'f32', 1>>(sample(volume, [[1, 2, 3]]));
expectType<number>(sample(volume, vec(1, 2, 3)).get());
expectType<number>(sample(volume, [1, 2, 3]).get());
expectType<number>(sample(line, 0.5).get());
expectType<Expr<'f64', 1, [2]>>(sample(line, array([0.5, 1])));
expectAssignable<Expr<'f32'>>(sample(loose, rows));
expectType<Expr<'f32', 2>>(interpolant(volume, { order: 2 })(positions, { derivative: 1 }));
expectError(sample(volume, vec(1, 2)));
expectError(sample(volume, 1));
expectError(interpolant(volume)([1, 2]));
expectError(sample(volume, zeros([7, 2])));
expectError(sample(field, positions));
expectError(sample(volume, positions, { derivative: [0, 1] }));

const turn = tinyMatrix([
  [0, 1],
  [-1, 0],
]);
expectType<Expr<'f64', 2>>(affineTransform(rows, turn, { offset: vec(0, 1), shape: [3, 3] }));
expectType<Expr<'f64', 2>>(
  affineTransform(rows, [
    [0, 1, 5],
    [-1, 0, 5],
  ]),
);
expectError(affineTransform(volume, turn));

export const generic = <T extends Elem, N extends Rank>(x: Expr<T, N>, shape: Position<N>): Expr<FloatOf<T>, N> =>
  resize(x, shape);

// Curves
const scalar = new BSpline(1, [0, 4]);
const plane = new BSpline(1, [vec(0, 0), vec(4, 1)]);
expectType<BSpline<number>>(scalar);
expectType<BSpline<number>>(new BSpline());
expectType<BSpline<number>>(new BSpline(3, 7).derivativeCurve());
expectType<BSpline<TinyVector<'f64', 2>>>(plane);
expectType<BSpline<TinyVector<'f64', 3>>>(new BSpline(3, path));
expectType<BSpline<TinyVector<'f64', 3>>>(new BSpline(3, 7, { dimension: 3 }));
expectType<BSpline<TinyVector<'f64', 3>>>(new BSpline(3, zeros([7, 3])));
expectType<BSpline<TinyVector<'f64', 2>>>(new BSpline(0, [[0, 1]]));
expectType<number>(scalar.at(0.5));
expectType<TinyVector<'f64', 2>>(plane.setControlPoint(0, vec(2, 2)).derivativeAt(0.5));
expectType<BSpline<TinyVector<'f64', 2>>>(fitSplineToPointCloud(plane, [0, 1], [vec(1, 2), [3, 4]]));
expectType<number>(distance(plane, [1, 2]).u);
expectAssignable<BSpline>(plane);
expectAssignable<BSpline>(scalar);
expectError(new BSpline(1, [vec(0, 0), vec(1, 2, 3)]));
expectError(plane.setControlPoint(0, 1));
expectError(distance(plane, vec(1, 2, 3)));
expectError(distance(scalar, vec(1, 2)));
expectError(fitSplineToSpline(plane, scalar));
expectType<typeof plane>(fitSplineToSpline(plane, plane));
expectType<number>(extendedDistance(plane, vec(1, 2), 0, 1).distance);
expectError(extendedDistance(plane, 1));
expectError(fitSplineToPointCloud(plane, [0, 1], [1, 2]));
