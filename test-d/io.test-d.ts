import type { TaskEither } from 'fp-ts/lib/TaskEither.js';
import { expectError, expectType } from 'tsd';
import {
  channelOf,
  cropImage,
  type DType,
  type Image,
  makeImage,
  type NdError,
  type Real,
  type TinyVector,
  vec,
  zeros,
} from '../dist/index.js';
import * as fp from '../dist/fp/io.js';
import { encodeImage, openImage, readBSpline, readImage, writeBSpline, writeImage } from '../dist/io/index.js';
import { BSpline } from '../dist/splines/index.js';

// A demand becomes the type.
expectType<Image<'u16', 3>>(await readImage('x.tif', { dtype: 'u16', rank: 3 }));
expectType<Image<'f32', number>>(await readImage('x.tif', { dtype: 'f32' }));
expectType<Image<DType, 2>>(await (await openImage('x.tif')).read({ plane: 0, rank: 2 }));
expectType<Image>(await readImage(new Uint8Array()));
expectType<TaskEither<NdError, Image<'u8', 2>>>(fp.readImage('x.png', { dtype: 'u8', rank: 2 }));

// Without a demand, which is checked at run time, an annotation cannot claim a type.
const takesVolume = (image: Image<'u16', 3>) => image;
expectError(takesVolume(await readImage('x.tif')));
expectError(takesVolume(await (await openImage('x.tif')).read()));
expectError(readImage('x.tif', { dtype: 'float32' }));

const volume = await readImage('x.tif', { dtype: 'u16', rank: 3 });
expectType<number>(volume.data.get(0, 0, 0));
expectError(volume.data.get(0, 0));
expectType<Image<'u16', 2>>(channelOf(volume, 0));
expectType<Image<'u16', 3>>(cropImage(volume, [0, 0, 0], vec(1, 2, 3)));
expectError(cropImage(volume, [0, 0], [1, 2]));
expectType<Image<'f32', 2>>(makeImage(zeros([2, 3], 'f32'), { spacing: 0.5 }));

expectType<Promise<void>>(writeImage('x.tif', { ...volume, data: volume.data.mul(2) }));
expectType<Promise<void>>(writeImage('x.npy', zeros([2, 3])));
expectError(writeImage('x.npy', [1, 2, 3]));
expectError(encodeImage('zarr', volume));

expectType<BSpline<TinyVector<'f64', 3>>>(await readBSpline('x.h5', { dimension: 3 }));
expectType<BSpline<number>>(await readBSpline('x.h5', { key: 'a', dimension: 'scalar' }));
expectType<BSpline>(await readBSpline('x.h5'));
expectType<Promise<void>>(writeBSpline('x.h5', new BSpline(1, [0, 1])));
expectType<Promise<void>>(writeBSpline('x.h5', new BSpline(1, [vec(0, 1), vec(2, 3)])));

expectType<Image<Real, 3>>(await readImage('x.tif', { dtype: 'real', rank: 3 }));
expectType<Image<'u8' | 'u16', number>>(await readImage('x.tif', { dtype: ['u8', 'u16'] }));
expectType<Image<Real, 2>>(await (await openImage('x.tif')).read({ dtype: 'real', rank: 2 }));
