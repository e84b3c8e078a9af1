// F1 at IoU 0.5 on the labelled images and volumes of ../shared/data and on spoilt copies, with and without the surface fit.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { indices, wrap } from '../dist/index.js';
import { readImage } from '../dist/io/index.js';
import { scoreLabels, segment, trainModel } from '../dist/segmentation/index.js';
import { resize } from '../dist/splines/index.js';

const folder = fileURLToPath(new URL('../../shared/data/volumes/', import.meta.url));

const embryo = (name, diameter) => ({
  name,
  diameter,
  spacing: [1.75, 0.8, 0.8],
  files: [[`${name}.tif`], [`${name}-labels.tif`]],
});
const ovule = (name, diameter, membranes) => ({
  name,
  diameter,
  membranes,
  files: [
    [`${name}.h5`, 'raw'],
    [`${name}.h5`, 'label'],
  ],
});
const volumes = [
  embryo('embryo-nuclei', 14),
  embryo('embryo-middle', 15),
  embryo('embryo-early', 20),
  ovule('ovule-nuclei', 3.5, false),
  ovule('ovule-cells', 5, true),
];

async function load({ files, ...options }) {
  const [raw, labels] = await Promise.all(files.map(([name, key]) => readImage(folder + name, { key })));
  const data = raw.data.cast('f32').eval();
  const dark = data.toTypedArray().toSorted()[Math.floor(data.size / 100)];
  const outside = options.membranes ? dark : data.filter(labels.data.eq(0)).mean();
  const contrast = data.filter(labels.data.gt(0)).mean() - outside;
  return { spacing: raw.spacing, ...options, data, truth: labels.data, dark, contrast };
}

/** Of standard deviation 1, and the same on every run. */
function noiseLike({ size, shape }) {
  let state = 1;
  const uniform = () => (state = (state * 48271) % (2 ** 31 - 1)) / (2 ** 31 - 1);
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return wrap(Float32Array.from({ length: size }, normal), shape);
}

const rescaled =
  (factor) =>
  ({ data, truth, spacing }) => {
    const shape = data.shape.map((extent) => Math.round(factor * extent));
    return {
      data: resize(data, shape, { order: 1 }),
      truth: resize(truth, shape, { order: 0 }),
      spacing: spacing.map((side, axis) => (side * data.shape[axis]) / shape[axis]),
    };
  };

const copies = {
  'as given': () => ({}),
  'noise of half the contrast': ({ data, contrast }) => ({ data: data.add(noiseLike(data).mul(contrast / 2)) }),
  'fading to a quarter, 20 photons': ({ data, dark, contrast }) => {
    const gain = indices(data.shape)[2]
      .mul(-0.75 / data.shape[2])
      .add(1);
    const photons = data
      .sub(dark)
      .maximum(0)
      .mul(gain)
      .mul(20 / contrast);
    return { data: photons.add(photons.sqrt().mul(noiseLike(data))).round() };
  },
  'cropped to 60% a side': ({ data, truth }) => {
    const [start, stop] = [0.25, 0.85].map((share) => data.shape.map((extent) => Math.floor(share * extent)));
    return { data: data.crop(start, stop), truth: truth.crop(start, stop) };
  },
  'rescaled by 0.7': rescaled(0.7),
  'rescaled by 1.3': rescaled(1.3),
  'diameter 25% low': ({ diameter }) => ({ diameter: 0.75 * diameter }),
  'diameter estimated': () => ({ diameter: undefined }),
  'diameter 25% high': ({ diameter }) => ({ diameter: 1.25 * diameter }),
};

function f1Of({ data, truth, diameter, spacing, membranes }, fit) {
  return scoreLabels(segment(data.eval(), { diameter, spacing, membranes, fit }).labels, truth).f1;
}

/** The mean IoU on `tried`, without a model and with one trained on `taught`. */
function gainOfModel(taught, { data, truth, diameter, spacing }) {
  const model = trainModel(taught.data, taught.truth, { spacing: taught.spacing });
  const iouWith = (model) => scoreLabels(segment(data, { diameter, spacing, model }).labels, truth).meanIou;
  return { without: Number(iouWith().toFixed(3)), with: Number(iouWith(model).toFixed(3)) };
}

function compareModels([nuclei, middle, , ovule]) {
  const half = (part) => ({ ...ovule, data: ovule.data.sliceAlong(0, part), truth: ovule.truth.sliceAlong(0, part) });
  console.log('Mean IoU with a trained model');
  console.table({
    'one half of ovule-nuclei, on the other': gainOfModel(half(':50'), half('50:')),
    'embryo-nuclei, on embryo-middle': gainOfModel(nuclei, middle),
    'embryo-middle, on embryo-nuclei': gainOfModel(middle, nuclei),
  });
}

/** The defaults were tuned on the images at even places of the index, and judged on the others. */
async function compareImages() {
  const images = `${folder}../nuclei-2d/`;
  const scores = { given: [], estimated: [], recipe: [] };
  for (const { name, diameter, recipeF1 } of JSON.parse(readFileSync(`${images}index.json`, 'utf8'))) {
    const [raw, truth] = await Promise.all(['', '-labels'].map((end) => readImage(`${images}${name}${end}.tif`)));
    scores.given.push(f1Of({ data: raw.data, truth: truth.data, diameter }));
    scores.estimated.push(f1Of({ data: raw.data, truth: truth.data }));
    scores.recipe.push(recipeF1);
  }
  const mean = (list) => Number((list.reduce((sum, f1) => sum + f1) / list.length).toFixed(3));
  const half = (list, parity) => mean(list.filter((_, index) => index % 2 === parity));
  const rowOf = (list) => ({
    tuned: half(list, 0),
    judged: half(list, 1),
    all: mean(list),
    worst: mean([Math.min(...list)]),
  });
  console.log('nuclei-2d, by how the diameter is known');
  console.table(Object.fromEntries(Object.entries(scores).map(([name, list]) => [name, rowOf(list)])));
}

if (existsSync(folder)) {
  await compareImages();
  const loaded = await Promise.all(volumes.map(load));
  for (const fit of [true, false]) {
    const rows = Object.entries(copies).map(([copy, spoil]) => {
      const scores = loaded
        .filter(({ membranes }) => fit || !membranes)
        .map((volume) => [volume.name, f1Of({ ...volume, ...spoil(volume) }, fit)]);
      scores.splice(3, 0, ['embryos', (scores[0][1] + scores[1][1] + scores[2][1]) / 3]);
      return [copy, Object.fromEntries(scores.map(([name, f1]) => [name, Number(f1.toFixed(3))]))];
    });
    console.log(fit ? 'segment' : 'The detector alone');
    console.table(Object.fromEntries(rows));
  }
  compareModels(loaded);
} else {
  console.log(`The labelled volumes are missing from ${folder}`);
}
