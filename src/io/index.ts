/**
 * Reading and writing npy, npz, TIFF, HDF5, Zarr, PNG and CSV, and reading JPEG, with axes and voxel size.
 *
 * @module ndfuse/io
 */
export type { Writable } from './edge.js';
export { FileError, FormatError, UnsupportedError } from './errors.js';
export type { Contrast } from './png/contrast.js';
export type { Source } from './open.js';
export type {
  ImageFile,
  ImageInfo,
  NamedImage,
  OpenOptions,
  ReadOptions,
  RealReadOptions,
  ShapeOption,
} from './read.js';
export { inputFormatOf, listImages, openImage, readImage } from './read.js';
export type { Range, Selection } from './select.js';
export { readBSpline, writeBSpline } from './spline.js';
export type { Format, InputFormat } from './stored.js';
export type { TableOptions } from './table/read.js';
export type { Cell } from './table/write.js';
export type { EncodeOptions, OutputFormat, WriteOptions } from './write.js';
export { encodeImage, formatFor, writeImage, writeTable } from './write.js';
export { loadModel, saveModel } from './model.js';
export type { Bytes } from './bytes/source.js';
