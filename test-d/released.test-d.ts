// Code that compiled against the release, and that a wider or stricter type would break.
import { expectType } from 'tsd';
import { einsum, formula, median, pad, sort, zeros, type Dims, type Expr, type Image, type NdArray } from 'ndfuse';
import type { Demand } from 'ndfuse/fp';
import { formatFor, inputFormatOf, listImages, readImage } from 'ndfuse/io';
import type { Format, ImageInfo, InputFormat, OutputFormat } from 'ndfuse/io';
import { resize } from 'ndfuse/splines';

const read: Record<Format, number> = { npy: 0, npz: 1, tiff: 2, hdf5: 3, zarr: 4, png: 5, csv: 6 };
const written: Record<OutputFormat, number> = { ...read, 'ome-tiff': 7, tsv: 8 };
const [info] = await listImages('x.tif');
expectType<number>(read[info.format] + written[formatFor('x.tif')]);
expectType<InputFormat>(inputFormatOf(info));

const labels = { key: undefined, axes: undefined, spacing: undefined, chunks: undefined, columns: undefined };
export const made: ImageInfo = { format: 'npy', dtype: 'u8', shape: [], notes: [], ...labels };

declare const demand: Demand;
expectType<readonly (number | null)[] | undefined>(demand.shape);

// Type arguments keep their places.
const a = zeros([2, 3], 'f32');
expectType<Expr<'i32', 1, [3]>>(a.argmax<2, [2, 3], 0>(0));
expectType<NdArray<'f32', 2, [2, 3]>>(sort<'f32', 2, [2, 3], 0>(a, 0));
expectType<NdArray<'f32', 1, [3]>>(median<'f32', 2, [2, 3], 0>(a, 0));
expectType<Expr<'f32', 2>>(pad<'f32', 2>(a, 1));
expectType<NdArray<'f32', 2>>(a.crop<'f32', 2>([0, 0], [1, 1]));
expectType<Expr<'f32', 2, [4, 4]>>(resize<'f32', 2, [4, 4], 1>(a, [4, 4], { order: 1 }));
expectType<Image<'u8', 2>>(await readImage<'u8', 2>('x.tif', { dtype: 'u8', rank: 2 }));

// Literal extents stay unknown where they were, so that a variable still takes other sizes.
expectType<Expr<'f32', 2>>(pad(a, [0, 1]));
for (const row of a) expectType<NdArray<'f32', 1>>(row);

export function generic<S extends Dims<2>, R extends number>(x: Expr<'f32', 2, S>, y: Expr<'f32', 1, [R]>): void {
  einsum('ij->i', x);
  formula('x + 1', { x });
  expectType<Expr<'f32', 2, [2, 3]>>(y.add(a));
  for (const row of x) row satisfies NdArray<'f32', 1>;
}
