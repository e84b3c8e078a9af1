/* Takes a volume through the steps that make its labels and their sums. */
import * as t from 'io-ts';
import { LimitError } from '../../array/index.js';
import type { Labels } from '../../core/labels.js';
import { Count } from '../../io/decode.js';
import { objectRule } from '../../segmentation/pipeline/method.js';
import { choosePatches } from '../../segmentation/pipeline/sample.js';
import type { Json } from '../run/job.js';
import { showBytes } from '../run/options.js';
import type { Phase, Run } from '../run/run.js';
import { TargetWriter } from '../store/target.js';
import { labelStore, type Context } from './context.js';
import { records } from './records.js';
import { CalibrationCodec, SurveyCodec, type Step } from './spec.js';
import { bytesPerPiece, stitch, type Stitched } from './stitch.js';

/** Of the progress. The rest goes to the table and the pictures. */
const shares = { survey: 0.04, calibrate: 0.03, find: 0.76, link: 0.02, write: 0.02, measure: 0.05 };
export const shareOfPhases = Object.values(shares).reduce((sum, share) => sum + share);

/** `common` is the spec without its step, and `bytes` what the pieces of all blocks may take here. */
export async function runPhases(
  run: Run,
  context: Context,
  common: Readonly<Record<string, Json>>,
  bytes: number,
  labels: Labels,
): Promise<Stitched & { readonly heldBytes: number }> {
  const { layout, grid, access } = context;
  const { dropEdge = false } = layout.method;
  const phase = <A>(step: Step, rest: Pick<Phase<A>, 'blocks' | 'result' | 'isIntact'>): Promise<A[]> =>
    run.phase({ name: step.name, kind: 'segment', spec: { ...common, step }, share: shares[step.name], ...rest });
  const leaving = (...names: (keyof typeof records)[]): Pick<Phase<null>, 'blocks' | 'isIntact'> => ({
    blocks: grid.size,
    isIntact: (block) => names.every((name) => records[name].exist(access, block)),
  });

  const surveys = await phase({ name: 'survey' }, { blocks: layout.patches, result: SurveyCodec });
  const span = {
    min: surveys.reduce((least, { min }) => Math.min(least, min), Infinity),
    max: surveys.reduce((most, { max }) => Math.max(most, max), -Infinity),
  };
  const patches = choosePatches(surveys.map(({ content }) => content));
  const [calibration] = await phase({ name: 'calibrate', span, patches }, { blocks: 1, result: CalibrationCodec });
  const counts = await phase(
    { name: 'find', span, calibration },
    { ...leaving('pieces', 'tallies', 'surfaces', ...(dropEdge ? (['traits'] as const) : [])), result: Count },
  );
  await phase({ name: 'link' }, { ...leaving('links'), result: t.null });

  const pieces = counts.reduce((sum, count) => sum + count, 0);
  const heldBytes = pieces * bytesPerPiece;
  if (heldBytes > bytes || pieces >= 2 ** 31) {
    const sizes = `${showBytes(heldBytes)}, and the option 'memory' leaves ${showBytes(bytes)}`;
    throw new LimitError(`joining ${pieces} pieces of objects needs ${sizes}: raise it, and the run resumes`);
  }
  const stitched = await run.inOutput(() =>
    stitch(access, counts, objectRule(layout.method, layout.lattice), dropEdge),
  );

  const writer = new TargetWriter(labelStore(context), access, labels);
  const isIntact = (block: number): boolean => writer.holds(layout.stored(grid.boxOf(block)));
  await phase({ name: 'write' }, { blocks: grid.size, result: t.null, isIntact });
  await run.inOutput(() => writer.seal());
  await phase({ name: 'measure' }, { ...leaving('sums'), result: t.null });
  return { ...stitched, heldBytes };
}
