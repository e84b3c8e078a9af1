// The inputs that shell examples may name: small stand-ins for a user's own files.
import { makeImage, stack } from 'ndfuse';
import { writeImage } from 'ndfuse/io';
import { generateNuclei } from 'ndfuse/segmentation';

const { image, labels } = generateNuclei({ shape: [20, 64, 64], diameter: 14, spacing: [1.75, 0.8, 0.8] });
const { axes, spacing } = image;
const labelImage = makeImage(labels, { axes, spacing });
const twoChannels = makeImage(stack([image.data, image.data]).eval(), { axes: `C${axes}`, spacing });

async function writeRawAndLabels(path) {
  await writeImage(path, image, { key: 'raw' });
  await writeImage(path, labelImage, { key: 'label' });
}

const writers = [
  [/^(stack|embryo|other|volume|sheet|big|in)(\.ome)?\.(tif|zarr|npy)$/, (path) => writeImage(path, image)],
  [/^\w+-labels\.tif$/, (path) => writeImage(path, labelImage)],
  [/^channels\.tif$/, (path) => writeImage(path, twoChannels)],
  [/^(cells|ovule)\.h5$/, writeRawAndLabels],
];

/** What writes the sample of this file name, if there is one. */
export const sampleWriter = (name) => writers.find(([names]) => names.test(name))?.[1];
