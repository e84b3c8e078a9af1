import { expectError, expectType } from 'tsd';
import { makeImage, zeros, type Expr, type Image, type NdArray, type TinyVector } from 'ndfuse';
import * as f from 'ndfuse/filters';
import * as F from 'ndfuse/fp';
import * as seg from 'ndfuse/segmentation';
import { affineTransform, resize, sample } from 'ndfuse/splines';

const x = zeros([4, 5], 'u16');
const labels = zeros([4, 5], 'i64');

expectType<NdArray<'bool', 2>>(f.disk(2, { spacing: [1, 0.5] }));
expectType<NdArray<'bool', 3>>(f.ball(2));
expectType<NdArray<'bool', 4>>(f.ball(2, { spacing: [1, 1, 1, 1] }));
expectType<Expr<'u16', 2, [4, 5]>>(f.whiteTopHat(x, f.disk(2)));
expectType<Expr<'u16', 2, [4, 5]>>(f.percentileFilter(x, 10, [3, 3], { origin: [0, 1] }));
expectType<Expr<'u16', 2, [4, 5]>>(f.erosion(x, 3, { heights: zeros([3, 3]) }));
expectType<Expr<'f32', 2, [4, 5]>>(f.rollingBall(x, 9, { spacing: [1, 2] }));
expectType<Expr<'f32', 2, [4, 5]>>(f.thresholdSauvola(x, 3));
expectType<Expr<'f32', 2, [4, 5]>>(f.gaussian(x, 1, { boundaries: ['cyclic', 'crop'], truncate: 3 }));
expectError(f.gaussian(x, 1, { boundaries: ['cyclic'] }));
expectError(f.gaussian(x, 1, { origin: 1 }));
expectError(f.median(x, f.ball(1)));
expectError(f.median(x, 3, { heights: zeros([3, 3]) }));
expectError(f.rollingBall(zeros([4], 'c64'), 2));

expectType<Expr<'i64', 2, [8, 10]>>(resize(labels, [8, 10], { order: 0, dtype: 'i64', pixels: 'areas' }));
expectType<Expr<'f64', 2, [8, 10]>>(resize(labels, [8, 10]));
expectType<Image<'u16', 2>>(resize(makeImage(x), [8, 10], { dtype: 'u16' }));
expectType<Expr<'u8', 0>>(sample(x, [1, 2], { dtype: 'u8' }));
expectType<Expr<'bool', 2>>(affineTransform(x, zeros([2, 2]), { dtype: 'bool' }));
expectError(resize(x, [8, 10], { pixels: 'squares' }));

expectType<NdArray<'i64', 2, [4, 5]>>(seg.removeSmall(labels, 9, { spacing: [1, 2] }));
expectType<NdArray<'i64', 2, [4, 5]>>(seg.clearBorder(labels));
expectType<NdArray<'i64', 2, [4, 5]>>(seg.expandLabels(labels, 2));
expectType<NdArray<'i64', 2, [4, 5]>>(seg.fillLabelHoles(labels));
expectType<NdArray<'bool', 2, [4, 5]>>(seg.skeletonize(labels));
expectType<NdArray<'u32', 2>>(seg.relabel(labels, { background: -1 }).labels);
expectType<TinyVector<'f64', 2>>(seg.measureRegions(labels, { channels: [x] })[0].channels[0].weightedCentroid);
expectError(seg.expandLabels(labels, 2, { spacing: [1, 1, 1] }));
expectError(seg.measureRegions(labels, { channels: [zeros([4])] }));
expectError(seg.countSpots(labels, [[1, 2, 3]]));

expectType<Expr<'u16', 2, [4, 5]>>(F.pipe(x, F.rankFilter(2, 3), F.blackTopHat(f.disk(1))));
expectType<Expr<'f32', 2, [4, 5]>>(F.pipe(x, F.rollingBall(5), F.thresholdLocal([3, 5])));
expectType<NdArray<'i64', 2, [4, 5]>>(F.pipe(labels, F.removeSmall(3), F.clearBorder(), F.expandLabels(1)));
expectType<Expr<'u16', 2, [2, 2]>>(F.pipe(x, F.resize([2, 2], { order: 0, dtype: 'u16' })));
expectError(F.pipe(labels, F.expandLabels(1, { spacing: [1, 1, 1] })));
