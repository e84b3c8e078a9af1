// Remakes the picture at the top of the README from a generated stack: run it after `npm run build`.
import { concat, full } from '../dist/index.js';
import { writeImage } from '../dist/io/index.js';
import { harmonicMesh, renderMeshes, renderSlices } from '../dist/render/index.js';
import { generateNuclei, segment } from '../dist/segmentation/index.js';

const { image } = generateNuclei({ shape: [56, 112, 112], spacing: 0.5, diameter: 10, seed: 3 });
const { labels, objects } = segment(image, { diameter: 10 });
const box = { shape: labels.shape, spacing: image.spacing };
const meshes = objects.map(({ surface, label }) => harmonicMesh(surface, { label, box, resolution: 64 }));
const panels = [
  renderSlices(image.data, { labels, spacing: image.spacing, size: 490 }),
  renderMeshes(meshes, { box, size: 490 }),
];
const height = Math.max(...panels.map(({ shape }) => shape[0]));
const padded = (panel) => concat([panel, full([height - panel.shape[0], panel.shape[1], 3], 255, 'u8')], 0);
// Fewer levels keep the file small.
const data = concat(panels.map(padded), 1).cast('f32').div(5).round().mul(5).cast('u8').eval();
await writeImage(new URL('../docs/images/nuclei.png', import.meta.url), { data, axes: 'YXS' });
