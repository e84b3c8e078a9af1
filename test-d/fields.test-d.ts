import { expectError, expectType } from 'tsd';
import { type Expr, type NdArray, type TinyVector, vectorOf, zeros } from 'ndfuse';
import {
  calculateGradients,
  edgeFilter,
  gradientVectorFlow,
  gradientVectorFlowSOR,
  mahalanobisDistance,
  NormalPDF,
  profileFilter,
  ProfileSampler,
  SegmentationModel,
} from 'ndfuse/segmentation';

const volume = zeros([4, 5, 6], 'u16');
const picture = zeros([5, 6]);

expectType<NdArray<'f32', 3>>(edgeFilter(volume, { spacing: [2, 1, 1] }));
expectType<Expr<'f32', 3>>(calculateGradients(volume, 0));
expectError(edgeFilter(picture));
expectError(calculateGradients(volume, 3));

const field = zeros([4, 5, 6], vectorOf('f32', 3));
expectType<NdArray<TinyVector<'f32', 3>, 3>>(gradientVectorFlow(field));
expectType<NdArray<TinyVector<'f32', 3>, 3>>(gradientVectorFlowSOR(field, { iterations: 5 }));
expectType<NdArray<TinyVector<'f64', 2>, 2>>(gradientVectorFlow(zeros([5, 6], vectorOf('f64', 2))));
expectError(gradientVectorFlow(zeros([4, 5, 6], vectorOf('f32', 2))));
expectError(gradientVectorFlow(field, { spacing: [1, 1] }));

const sampler = new ProfileSampler(5, 1);
const { positions } = sampler.sampleCandidates(volume, volume, { center: [1, 2, 3], threshold: 1 });
expectType<NdArray<TinyVector<'f64', 3>, 1>>(positions);
expectType<NdArray<'f64', 2>>(sampler.sample(volume, positions, { center: [1, 2, 3] }));
expectError(sampler.sample(picture, positions, { center: [1, 2] }));
expectError(sampler.sampleAt(picture, [1, 2], { center: [1, 2, 3] }));

const pdf = NormalPDF.fromSamples(picture);
expectType<number>(mahalanobisDistance(pdf, zeros([6])));
expectType<Expr<'f64', 1>>(mahalanobisDistance(pdf, picture));
expectType<NdArray<'f64', 2>>(profileFilter(picture, new SegmentationModel(7, 1, [pdf]), { center: [0, 0] }).score);
