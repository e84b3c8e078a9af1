import { expectError, expectType } from 'tsd';
import { kernel, mapTiles, zeros, type Expr, type NdArray, type Procedure } from 'ndfuse';

const x = zeros([4, 5], 'f32');
expectType<Expr<'f32', 2, [4, 5]>>(mapTiles(x, (samples) => samples.slice('1:-1', '1:-1'), { reach: 1 }));
expectError(mapTiles(x, (samples) => samples, { reach: [1, 1, 1] }));
expectError(mapTiles(zeros([4], 'c64'), (samples) => samples, { reach: 0 }));

const step = kernel((u: NdArray<'f32', 2>) => {
  u.assign(u.mul(2));
});
expectType<Procedure<[u: NdArray<'f32', 2>]>>(step);
expectType<void>(step.repeat(3, x));
expectError(step.repeat(3, zeros([4])));
expectError(kernel((u: Expr<'f32', 2>) => u.neg()).repeat);
