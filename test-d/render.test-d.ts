import { expectError, expectType } from 'tsd';
import { type Expr, type NdArray, type TinyVector, vec, vectorOf, zeros } from 'ndfuse';
import { Lighting, renderMeshes, renderSlices, sphereMesh } from 'ndfuse/render';

const gl = new Lighting();

expectType<TinyVector<'f32', 4>>(gl.getLight(0, 'POSITION'));
expectType<TinyVector<'f32', 3>>(gl.getLight(0, 'SPOT_DIRECTION'));
expectType<TinyVector<'f32', 1>>(gl.getLight(0, 'SPOT_CUTOFF'));
expectType<TinyVector<'i32', 4>>(gl.getLightInteger(0, 'DIFFUSE'));
expectType<TinyVector<'f32', 1>>(gl.getMaterial('SHININESS'));
expectError(gl.getLight(0, 'SHININESS'));
expectError(gl.getLight(0, 'SPOT_DIRECTION').get(3));

gl.setLight(1, 'SPOT_CUTOFF', 30).setLight(1, 'SPOT_DIRECTION', vec(0, 1, 0));
gl.setLight(1, 'AMBIENT', gl.getLight(0, 'DIFFUSE')).setModelview(gl.getModelview());
expectError(gl.setLight(0, 'POSITION', [0, 0, 1]));
expectError(gl.setLight(0, 'POSITION', gl.getLight(0, 'SPOT_DIRECTION')));
expectError(gl.setLight(0, 'AMBIENT', 1));

const points = zeros([5, 6], vectorOf('f64', 3));
expectType<Expr<TinyVector<'f32', 4>, 2, [5, 6]>>(gl.shade(points, points));
expectError(gl.shade(points, zeros([5, 6], vectorOf('f64', 2))));

expectType<NdArray<'u8', 3, [number, number, 3]>>(renderMeshes([sphereMesh(() => 1)]));
expectError(renderSlices(zeros([4, 4])));
expectError(renderSlices(zeros([4, 4, 4]), { spacing: [1, 1] }));
