/* The job that does one step of a segmentation for one block. */
import { sameShape } from '../../core/view.js';
import { FormatError } from '../../io/errors.js';
import { checkLimit } from '../../io/limits.js';
import { checkMethod } from '../../segmentation/pipeline/method.js';
import { decodeGraph } from '../expression/format.js';
import { limits } from '../limits.js';
import type { Json } from '../run/job.js';
import type { JobKind } from '../run/work.js';
import { Grid } from '../store/grid.js';
import { calibrateOn, survey } from './calibration.js';
import type { Context } from './context.js';
import { find } from './find.js';
import { Intensities, readingBytes } from './intensities.js';
import { checkSize, Layout } from './layout.js';
import { measure } from './measure.js';
import { link, writeLabels } from './pieces.js';
import { decodeSpec, modelFromData, type Step } from './spec.js';

async function runStep(context: Context, step: Step, block: number): Promise<Json> {
  // A job of a run that is over should cost nothing.
  context.access.workFolder();
  if (step.name === 'survey') return survey(context, block);
  if (step.name === 'calibrate') return calibrateOn(context, step.patches, step.span);
  if (step.name === 'find') return find(context, block, step.span, step.calibration);
  await { link, write: writeLabels, measure }[step.name](context, block);
  return null;
}

export const openSegmentation: JobKind = async (value, access) => {
  const { graph, shape, spacing, block, step, diameter, membranes, fit, model, controls, rank = 3 } = decodeSpec(value);
  const lattice = { shape, spacing, origin: [0, 0, 0] };
  const method = { ...controls, diameter, membranes, fit, model: model ? modelFromData(model) : undefined };
  checkSize(shape);
  checkMethod(method, lattice);
  const roots = decodeGraph(graph);
  const [root] = roots;
  const hasValues = roots.length === 1 && root.type === 'f64' && !['extend', 'reduce', 'scan'].includes(root.kind);
  const isWhole = hasValues && (root.shape.length === 0 || sameShape(root.shape, shape));
  const kinds = ['blank', membranes ? 'cells' : 'nuclei'];
  if (!isWhole || (rank === 2 && shape[0] !== 1) || (step.name === 'find' && !kinds.includes(step.calibration.kind)))
    throw new FormatError('bad job: its graph, volume and method do not fit together');

  const layout = new Layout(lattice, method, rank);
  const bytes = Math.max(layout.bytesFor(block), layout.calibrationBytes);
  access.checkMemory(bytes + readingBytes(roots, layout));
  checkLimit('the memory of a block', bytes, 8 * limits.arrayBytes);
  const intensities = new Intensities(roots, layout, access);
  const context = { layout, grid: new Grid(shape, block), intensities, access };
  return { run: (number) => runStep(context, step, number), close: () => intensities.close() };
};
