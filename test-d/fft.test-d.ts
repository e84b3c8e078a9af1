import { expectError, expectType } from 'tsd';
import {
  dim,
  named,
  vectorOf,
  zeros,
  type Complex,
  type Dim,
  type Dims,
  type Expr,
  type Float,
  type ComplexOf,
  type NdArray,
  type Rank,
  type TinyVector,
} from 'ndfuse';
import {
  fastLength,
  fft,
  fftFreq,
  fftn,
  fftShift,
  hfft,
  ifft,
  ifftn,
  ifftShift,
  ihfft,
  irfft,
  irfftn,
  rfft,
  rfftFreq,
  rfftn,
} from 'ndfuse/fft';
import * as f from 'ndfuse/filters';
import * as F from 'ndfuse/fp';

const x = zeros([6, 9], 'f32');
const z = zeros([6, 10], 'c128');
const table = named(zeros([5, 7]), ['n', 'p']);
declare const count: number;
declare const list: number[];
declare const anyRank: NdArray<'f64'>;
declare const either: NdArray<'f64', 2, [4, 6]> | NdArray<'f64', 2, [8, 6]>;

// Elements
expectType<NdArray<'c64', 2, [6, 9]>>(fft(x));
expectType<NdArray<'c64', 1, [4]>>(fft(zeros([4], 'u16')));
expectType<NdArray<'c128', 1, [4]>>(ifft(zeros([4], 'i32')));
expectType<NdArray<TinyVector<'c64', 3>, 1, [3]>>(rfft(zeros([4], vectorOf('f32', 3))));
expectError(rfft(z));
expectError(ihfft(z));
expectError(rfftn(z));

// One axis
expectType<NdArray<'c64', 2, [16, 9]>>(fft(x, { n: 16, axis: 0, norm: 'ortho' }));
expectType<NdArray<'c64', 2, [6, number]>>(fft(x, { n: count }));
expectType<NdArray<'c64', 2, [6, 9]>>(fft(x, { axis: count }));
expectType<NdArray<'c64', 2, [6, 5]>>(rfft(x));
expectType<NdArray<'c64', 2, [524289, 9]>>(rfft(x, { n: 1048576, axis: -2 }));
expectType<NdArray<'c64', 2, [6, 1]>>(ihfft(x, { n: 1 }));
expectType<NdArray<'c64', 2>>(rfft(x, { axis: count }));
expectType<NdArray<'f64', 2, [6, 18]>>(irfft(z));
expectType<NdArray<'f64', 1, [1998]>>(hfft(zeros([1000])));
expectType<NdArray<'f32', 2, [6, 9]>>(irfft(rfft(x), { n: 9 }));
expectType<NdArray<'c128'>>(rfft(anyRank, { axis: 3 }));
expectType<NdArray<'c128', 2, [number, 4]>>(rfft(either));
expectError(fft(x, { axis: 2 }));
expectError(ifft(x, { norm: 'none' }));
expectError(irfft(x, 8));
expectError(hfft(x, { axis: -3 }));

// Several axes
expectType<NdArray<'c64', 2, [6, 9]>>(fftn(x, { axes: [0] }));
expectType<NdArray<'c128', 2, [6, 4]>>(ifftn(z, { s: [4] }));
expectType<NdArray<'c64', 2, [3, 2]>>(fftn(x, { s: [2, 3], axes: [-1, 0] }));
expectType<NdArray<'c64', 2>>(fftn(x, { s: list }));
expectType<NdArray<'c64', 2, [6, 5]>>(rfftn(x));
expectType<NdArray<'c64', 2, [4, 9]>>(rfftn(x, { axes: [1, 0] }));
expectType<NdArray<'f64', 2, [6, 18]>>(irfftn(z));
expectType<NdArray<'f32', 2, [6, 9]>>(irfftn(rfftn(x), { s: x.shape }));
expectType<NdArray<'c128'>>(rfftn(anyRank, { axes: [0, 4] }));
expectError(fftn(x, { axes: [0, 2] }));
expectError(ifftn(x, { axes: [1, -1] }));
expectError(irfftn(x, { n: 4 }));

// Frequencies
expectType<NdArray<'f64', 1, [8]>>(fftFreq(8));
expectType<NdArray<'f32', 1, [5]>>(rfftFreq(9, 0.5, 'f32'));
expectType<NdArray<'f64', 1>>(rfftFreq(count));
expectType<Expr<'f32', 2, [6, 9]>>(fftShift(x));
expectType<Expr<'f32', 2, [6, 9]>>(ifftShift(x, [0]));
expectType<number>(fastLength(7));
expectError(fftFreq(8, 1, 'i32'));
expectError(rfftFreq('8'));
expectError(fftShift(x, 2));
expectError(ifftShift(x, [0, 0]));
expectError(fastLength(x));

// Names
const [, p] = table.shape;
expectType<NdArray<'c128', 2, [Dim<'n'>, Dim<'m'>]>>(fft(table, { n: dim('m', 8) }));
expectType<Expr<'c128', 2, [Dim<'n'>, Dim<'p / 2 + 1'>]>>(rfft(table).mul(rfftFreq(p)));
expectType<NdArray<'c128', 2, [Dim<'n'>, Dim<'(p - 1) / 2 + 1'>]>>(rfft(table.slice(':', '1:')));
expectType<NdArray<'f64', 2, [Dim<'n'>, number]>>(irfft(rfft(table)));
expectType<NdArray<'f64', 2, [Dim<'n'>, Dim<'p'>]>>(irfft(rfft(table), { n: p }));
expectType<NdArray<'f64', 2, [Dim<'n'>, Dim<'p'>]>>(irfftn(rfftn(table), { s: table.shape }));
expectError(rfft(table).mul(fftFreq(p)));

// Generic code
export function roundTrip<T extends Complex, N extends Rank, S extends Dims<N>>(y: Expr<T, N, S>): NdArray<T, N, S> {
  return ifftn(fftn(ifft(fft(y))));
}
export function spectrum<T extends Float, M extends number, P extends number>(
  y: Expr<T, 2, [M, P]>,
): NdArray<ComplexOf<T>, 2, [M, number]> {
  return rfft(y);
}
export function lowPass<M extends number, P extends number>(y: Expr<'f32', 2, [M, P]>): NdArray<'f32', 2, [M, P]> {
  const [, length] = y.shape;
  return irfft(rfft(y).mul(rfftFreq(length).lt(0.1)), { n: length });
}
export function smooth<T extends Float, M extends number>(y: Expr<T, 1, [M]>): Expr<T, 1, [M]> {
  return irfft(rfft(y), { n: y.shape[0] }).cast(y.dtype);
}
export function restore<T extends Float, N extends Rank, S extends Dims<N>>(y: Expr<T, N, S>): NdArray<T, N, S> {
  f.phaseCrossCorrelation(y, y);
  return f.richardsonLucy(f.convolve(y, y, { method: f.autoMethod }), y);
}

// Filters
const image = zeros([6, 9], 'u16');
expectType<Expr<'f32', 2, [6, 9]>>(f.convolve(image, x, { method: f.autoMethod }));
expectType<Expr<'c64', 2, [6, 9]>>(f.correlate(image, z, { method: f.fftMethod }));
expectType<Expr<'f32', 2>>(f.convolveFull(x, x, { method: f.fftMethod }));
expectType<NdArray<'f32', 2, [6, 9]>>(f.richardsonLucy(image, x, { iterations: 5 }));
expectType<[number, number]>(f.phaseCrossCorrelation(image, x).shift);
expectError(f.convolve(image, x, { method: 'fft' }));
expectError(f.richardsonLucy(image, zeros([3])));
expectError(f.richardsonLucy(z, x));
expectError(f.phaseCrossCorrelation(x, z));

// Data last
expectType<NdArray<'c64', 2, [8, 9]>>(F.pipe(x, F.fft({ n: 8, axis: 0 }), F.ifft({ axis: 0 })));
expectType<NdArray<'f32', 2, [6, 8]>>(F.pipe(x, F.rfft(), F.irfft()));
expectType<NdArray<'f32', 2, [6, 9]>>(F.pipe(x, F.ihfft(), F.hfft({ n: 9 })));
expectType<NdArray<'c64', 2, [6, 4]>>(F.pipe(x, F.fftn({ s: [4] }), F.ifftn()));
expectType<NdArray<'f64', 2, [Dim<'n'>, Dim<'p'>]>>(F.pipe(table, F.rfftn(), F.irfftn({ s: table.shape })));
expectType<Expr<'f32', 2, [6, 9]>>(F.pipe(x, F.fftShift(), F.ifftShift(0)));
expectType<Expr<'f32', 2, [6, 9]>>(F.pipe(image, F.convolve(x, { method: F.autoMethod })));
expectType<NdArray<'f32', 2, [6, 9]>>(F.pipe(image, F.richardsonLucy(x)));
expectType<f.Registration<2>>(F.pipe(image, F.phaseCrossCorrelation(x)));
expectError(F.fft({ axis: 2 })(x));
expectError(F.ifft({ norm: 'none' }));
expectError(F.rfft()(z));
expectError(F.irfft({ axis: -3 })(z));
expectError(F.hfft({ s: [4] }));
expectError(F.ihfft()(z));
expectError(F.fftn({ axes: [2] })(x));
expectError(F.ifftn({ axes: [0, 0] })(x));
expectError(F.rfftn()(z));
expectError(F.irfftn({ n: 4 }));
expectError(F.fftShift(2)(x));
expectError(F.ifftShift([1, 1])(x));
expectError(F.richardsonLucy(zeros([3]))(x));
expectError(F.phaseCrossCorrelation(z)(x));
