// Segmentation: from a stack to objects
import { harmonicMesh, renderMeshes, renderSlices } from 'ndfuse/render';
import { generateNuclei, scoreLabels, segment } from 'ndfuse/segmentation';
import { show } from 'playground';

const spacing = [1, 0.5, 0.5] as const;
const diameter = 9;
const made = generateNuclei({ shape: [24, 80, 80], diameter, spacing });
const { data } = made.image;

const start = performance.now();
const { labels, objects } = segment(made.image, { diameter });
const milliseconds = performance.now() - start;
const { f1 } = scoreLabels(labels, made.labels);
console.log(`${objects.length} nuclei, F1 ${f1.toFixed(2)}`);

show(labels, { title: 'Labels', labels: true, milliseconds });
show(renderSlices(data, { labels, spacing, size: 600 }), {
  title: 'Outlines',
});
const meshes = objects.map(({ surface, label }) =>
  harmonicMesh(surface, { label }),
);
show(renderMeshes(meshes, { size: 600 }), { title: 'Surfaces' });
