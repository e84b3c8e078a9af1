/* The calibration of the whole volume, measured on the same patches as in memory. */
import type { Box } from '../../io/box.js';
import { FormatError } from '../../io/errors.js';
import { calibrate, type Calibration } from '../../segmentation/pipeline/method.js';
import { contentOf, patchAt } from '../../segmentation/pipeline/sample.js';
import type { Scene, Span } from '../../segmentation/pipeline/scene.js';
import { tidy } from '../run/garbage.js';
import type { Context } from './context.js';
import type { Layout } from './layout.js';

function patchOf({ bins, patches }: Layout, index: number): Box {
  if (index >= patches) throw new FormatError(`bad job: there is no patch ${index} among ${patches}`);
  const { start, stop } = patchAt(bins, index);
  return { start, shape: stop.map((end, axis) => end - start[axis]) };
}

export async function survey({ layout, intensities }: Context, index: number): Promise<Span & { content: number }> {
  const patch = await intensities.read(patchOf(layout, index), layout.factors);
  const { min, max } = patch.minmax();
  return { min, max, content: contentOf(patch, layout.bins, layout.method.diameter) };
}

export async function calibrateOn(context: Context, chosen: readonly number[], span: Span): Promise<Calibration> {
  const { layout, intensities } = context;
  if (span.min === span.max || chosen.length === 0) return { kind: 'blank' };
  const patches: Scene[] = [];
  for (const index of chosen) patches.push(await intensities.scene(patchOf(layout, index), span));
  return calibrate(patches, layout.method, () => tidy());
}
