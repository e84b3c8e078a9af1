import { expectAssignable, expectError, expectType } from 'tsd';
import { type Expr, type NdArray, type TinyVector, vec, vectorOf, zeros } from 'ndfuse';
import {
  connectedComponents,
  distanceTransform,
  fillHoles,
  forwardSH,
  generateMask,
  geodesicSH,
  inverseSH,
  measureRegions,
  type Region,
  type Segmentation,
  type SegmentedObject,
  otsu,
  radialProjection,
  scoreLabels,
  segment,
  watershed,
} from 'ndfuse/segmentation';

declare const volume: NdArray<'u16', 3>;
declare const plane: NdArray<'f32', 2>;

// The toolbox keeps the rank, and checks what must have it.
expectType<NdArray<'u32', 3>>(connectedComponents(volume.gt(5)).labels);
expectType<NdArray<'bool', 2>>(fillHoles(plane.gt(0)));
expectType<NdArray<'f64', 3>>(distanceTransform(volume.gt(5), { spacing: vec(2, 1, 1) }));
expectType<NdArray<'u32', 2>>(watershed(plane, connectedComponents(plane.lt(0)).labels));
expectType<TinyVector<'f64', 2>>(measureRegions(plane)[0].centroid);
expectError(distanceTransform(volume.gt(5), { spacing: [1, 1] }));
expectError(watershed(plane, volume));
expectError(scoreLabels(plane, volume));
expectError(otsu(zeros([4], 'c64')));

expectType<NdArray<'u32', 3>>(segment(volume, { diameter: 14, spacing: [1.75, 0.8, 0.8] }).labels);
expectType<NdArray<'u32', 2>>(segment(plane, { diameter: 14 }).labels);
expectType<number>(segment(volume).diameter);
expectType<number>(segment(volume).objects[0].confidence);

// What programs of the first release can put in the place of a result.
declare const region: Region<2>;
declare const object: Omit<SegmentedObject, 'confidence'>;
expectType<Region<2>[]>(measureRegions(plane, { intensity: plane }));
measureRegions(plane).push(region);
expectType<number>(measureRegions(plane, { channels: [] })[0].solidity);
expectType<Segmentation>(segment(volume, { diameter: 14 }));
expectAssignable<Segmentation>({ labels: segment(volume).labels, objects: [object] });
expectError(segment(plane, { spacing: [1, 1, 1] }));
expectError(segment(plane).objects[0].surface);

// Coefficients are complex arrays, and fields are arrays of vectors as long as their rank.
const force = zeros([4, 4, 4], vectorOf('f32', 3));
expectType<NdArray<'c128', 2>>(inverseSH(forwardSH(plane)));
expectType<Expr<'f32', 3>>(radialProjection(force, { center: [1, 1, 1] }));
expectType<NdArray<'bool', 3>>(
  generateMask(geodesicSH(force, { center: vec(1, 1, 1), radius: 2 }), volume.shape, { center: [1, 1, 1] }),
);
expectError(inverseSH(zeros([4])));
expectError(radialProjection(zeros([4, 4, 4], vectorOf('f32', 2)), { center: [1, 1, 1] }));
expectError(radialProjection(force, { center: [1, 1] }));
expectError(geodesicSH(volume, { center: [1, 1, 1], radius: 2 }));
