import { expectError, expectType } from 'tsd';
import { type DType, type Expr, type NdArray, vec, zeros } from 'ndfuse';
import { type BlockWorker, evalBlocks, explainBlocks, openStored, startWorker, writeBlocks } from 'ndfuse/blocks';
import { gaussian } from 'ndfuse/filters';

const stack = await openStored('stack.zarr', { dtype: 'u16', rank: 3, channel: 1 });
expectType<Expr<'u16', 3>>(stack.data);
expectType<Expr<DType, number>>((await openStored('stack.zarr')).data);
expectError(stack.data.set(0, 0, 0, 1));
expectError(openStored('stack.zarr', { dtype: 'uint16' }));

expectType<NdArray<'f32', 3>>(await evalBlocks(gaussian(stack.data, 2)));
expectType<NdArray<'u16', 2>>(await evalBlocks(stack.data.max(0), { block: vec(64, 64, 64) }));
expectType<NdArray<'f32', 2, [2, 3]>>(await evalBlocks(zeros([2, 3], 'f32').neg()));
expectError(evalBlocks(stack.data, { restart: true }));

expectType<Promise<void>>(writeBlocks('out.zarr', { ...stack, data: gaussian(stack.data, 2) }, { memory: 2 ** 29 }));
expectError(writeBlocks('out.zarr', stack, { memory: '512M' }));
expectType<number>(explainBlocks(stack, { block: [64, 64, 64] }).passes[0].blocks);

expectType<BlockWorker>(await startWorker({ queue: 'redis://host', root: '.' }));
expectError(startWorker({ queue: 'redis://host' }));
