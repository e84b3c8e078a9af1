import * as t from 'io-ts';
import { ArgumentError, NdError, wrap, type NdArray } from '../array/index.js';
import { sameShape, showShape } from '../core/view.js';
import { NormalPDF, SegmentationModel } from '../segmentation/index.js';
import { Count, Extent, Positive } from './decode.js';
import { FileError, FormatError, quote, UnsupportedError } from './errors.js';
import { readGroups, writeGroups, type GroupReader } from './hdf5/group.js';
import { scalar, type Hdf5Node } from './hdf5/write.js';
import type { Source } from './open.js';

const modelGroup = 'libsegmentation';
const formatVersion = 1;

const Version = t.type({ ndfuse_format_version: t.union([Extent, t.undefined], Extent.name) });
const Header = t.type({ num_samples: Extent, sampling_dist_um: Positive, num_pdfs: Count });

const dataset = (path: string, x: NdArray<'f64'>): Hdf5Node => ({
  path,
  data: { dtype: 'f64', shape: x.shape, values: x.toTypedArray() },
});

function nodesOf(model: SegmentationModel): Hdf5Node[] {
  if (!(model instanceof SegmentationModel)) throw new ArgumentError('expected a SegmentationModel');
  const attributes = {
    ndfuse_format_version: scalar('i32', formatVersion),
    num_samples: scalar('i32', model.sampler.numSamples),
    sampling_dist_um: scalar('f64', model.sampler.samplingDistance),
    num_pdfs: scalar('u64', model.size),
  };
  const pdfs = model.pdfs.flatMap(({ mean, information }, i) => [
    dataset(`${modelGroup}/pdf_${i}/mean`, mean),
    dataset(`${modelGroup}/pdf_${i}/information`, information),
  ]);
  return [{ path: modelGroup, attributes, whole: true }, ...pdfs];
}

/**
 * Writes a model to an HDF5 file, in the layout of iRoCS with a format version added. It replaces a model that
 * the file has, and nothing else in it; a failure leaves the file as it was. Node only.
 *
 * @throws FileError if the file cannot be written.
 * @category Models
 * @example
 * ```ts
 * import { loadModel, saveModel } from 'ndfuse/io';
 * import { SegmentationModel } from 'ndfuse/segmentation';
 *
 * await saveModel('model.h5', new SegmentationModel(9, 0.5));
 * (await loadModel('model.h5')).sampler.numSamples; // => 9
 * ```
 */
export function saveModel(path: string | URL, model: SegmentationModel): Promise<void> {
  return writeGroups(path, () => nodesOf(model));
}

async function valuesOf(group: GroupReader, name: string, shape: readonly number[]): Promise<Float64Array> {
  const found = await group.numbers(name);
  if (found && sameShape(found.shape, shape)) return found.values;
  const problem = found ? `has the shape ${showShape(found.shape)}, not ${showShape(shape)}` : 'is missing';
  throw new FormatError(`${quote(`${group.path}/${name}`)} ${problem}`);
}

async function modelIn(group: GroupReader): Promise<SegmentationModel> {
  const version = group.attributes(Version).ndfuse_format_version;
  if (version !== undefined && version > formatVersion) {
    throw new UnsupportedError(`the model has format version ${version}; this ndfuse reads up to ${formatVersion}`);
  }
  const header = group.attributes(Header);
  const model = new SegmentationModel(header.num_samples, header.sampling_dist_um);
  const side = header.num_samples - 1;
  for (let i = 0; i < header.num_pdfs; i++) {
    const pdf = group.group(`pdf_${i}`);
    const mean = wrap(await valuesOf(pdf, 'mean', [side]));
    const matrix = wrap(await valuesOf(pdf, 'information', [side, side]), [side, side]);
    model.appendPdf(version ? NormalPDF.fromInformation(mean, matrix) : NormalPDF.fromCovariance(mean, matrix));
  }
  return model;
}

/**
 * Reads a model that {@link saveModel} or iRoCS wrote. A file with no format version is taken to come from iRoCS, which
 * stores the covariance under the name `information`: it is inverted here.
 *
 * @throws FormatError if the file holds no valid model; UnsupportedError for a later format version.
 * @category Models
 * @example
 * ```ts
 * import { loadModel, saveModel } from 'ndfuse/io';
 * import { SegmentationModel } from 'ndfuse/segmentation';
 *
 * await saveModel('empty.h5', new SegmentationModel(9, 0.5));
 * (await loadModel('empty.h5')).size; // => 0
 * ```
 */
export function loadModel(source: Source): Promise<SegmentationModel> {
  return readGroups(source, async (root) => {
    try {
      return await modelIn(root.group(modelGroup));
    } catch (error) {
      if (!(error instanceof NdError) || error instanceof FileError) throw error;
      throw new FormatError(`not a valid segmentation model: ${error.message}`, { cause: error });
    }
  });
}
