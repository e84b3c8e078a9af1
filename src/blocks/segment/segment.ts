/* The public way to segment a volume in blocks. */
import * as t from 'io-ts';
import { mkdirSync, readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { ArgumentError, isImage, makeImage, ShapeError, type Expr, type Real } from '../../array/index.js';
import { Lazy } from '../internals.js';
import { checkFlag, checkOptions } from '../../core/checks.js';
import { showShape } from '../../core/view.js';
import { shortName } from '../../io/short-name.js';
import { inFile } from '../../io/errors.js';
import type { SegmentOptions, SegmentSettings } from '../../segmentation/index.js';
import { reportPart, reportTo } from '../../segmentation/labels/input.js';
import { checkMethod } from '../../segmentation/pipeline/method.js';
import { controlsOf } from '../../segmentation/pipeline/controls.js';
import { estimateDiameter, patchesToEstimate, spreadOf } from '../../segmentation/pipeline/diameter.js';
import { checkFinite, type Placed, placedVolume } from '../../segmentation/pipeline/scene.js';
import { settingNames } from '../../segmentation/pipeline/segment.js';
import { triple } from '../../segmentation/pipeline/volume.js';
import { evalBlocks } from '../evaluate.js';
import { prepareExpression, writeSpills, type Prepared } from '../expression/execute.js';
import { encodeGraph } from '../expression/format.js';
import { nodesUnder } from '../expression/nodes.js';
import { inputsOf, isLongReduction } from '../expression/portable.js';
import { cuttingFrom, type BlockOptions } from '../options.js';
import { blockBytesFor, defaultMemory, runOptionNames } from '../run/options.js';
import { Run } from '../run/run.js';
import { pathOf, type StoredImage } from '../stored.js';
import { labelStore } from './context.js';
import { cut } from './cutting.js';
import { Intensities, readingBytes } from './intensities.js';
import { checkSize, Layout } from './layout.js';
import { runPhases, shareOfPhases } from './phases.js';
import { pictureNames } from './presentation.js';
import { deliverResults, draftResults, labelsName } from './results.js';
import { Extents, modelToData, resumableVersion, segmentVersion } from './spec.js';
import type { Provenance } from './run-record.js';

/**
 * The options of {@link segmentBlocks}: those of `segment`, and where the blocks run.
 *
 * @category Options
 */
export interface SegmentBlocksOptions extends SegmentOptions, Omit<BlockOptions, 'tolerance'> {
  /** With `false`, only the labels and the table are written. Pictures and surfaces are made on the calling thread. */
  readonly pictures?: boolean | undefined;
  /** Write each object's label on it in overlay.png. */
  readonly numbers?: boolean | undefined;
}

/**
 * The same for an image or volume of rank `N`, whose diameter can be left to be estimated.
 *
 * @category Options
 */
export interface SegmentBlocksSettings<N extends 2 | 3 = 2 | 3>
  extends SegmentSettings<N>, Omit<SegmentBlocksOptions, keyof SegmentOptions> {}

/**
 * What {@link segmentBlocks} has written.
 *
 * @category Run
 */
export interface BlockSegmentation {
  /** The number of objects. Their labels count from 1, in the order of their first voxels. */
  readonly count: number;
  /** The names of the results in the folder. A picture that the memory did not allow is missing. */
  readonly files: readonly string[];
  /** As given, or as estimated. {@link segmentBlocks} always gives one. */
  readonly diameter?: number;
}

const ownNames = [...settingNames, 'pictures', 'numbers'];
const Plan = t.type({ block: Extents });

function prepared(data: Expr<Real, 3>): Prepared {
  if (data.size === 0) throw new ShapeError(`the volume must have a voxel, not the shape ${showShape(data.shape)}`);
  checkSize(data.shape);
  const values: unknown = data.cast('f64');
  if (!(values instanceof Lazy) || values.mask) throw new ArgumentError('the volume must be an array or an expression');
  const result = prepareExpression(values);
  if (!nodesUnder(result.roots).some(isLongReduction)) return result;
  throw new ArgumentError('a volume that depends on a reduction must be stored with writeBlocks first');
}

/** On the same patch as in memory. The patches are read here, even if the blocks go to a queue. */
async function diameterIn(
  { data, lattice }: Placed,
  { membranes = false, memory, signal }: SegmentBlocksSettings,
): Promise<number> {
  let [richest, most]: [Expr<Real, 3>, number] = [data, -1];
  for (const { start, stop } of patchesToEstimate(lattice)) {
    const patch = await evalBlocks(data.crop(triple(start), triple(stop)), { memory, signal, threads: 1 });
    checkFinite(patch);
    const spread = spreadOf(patch);
    if (spread > most) [richest, most] = [patch, spread];
  }
  return estimateDiameter(richest, lattice, membranes, reportTo({ signal }));
}

/** Runs `work` with `folder` in place, and takes a folder that it made away again if nothing came of it. */
async function inFolder<A>(folder: string, work: () => Promise<A>): Promise<A> {
  const isNew = (await inFile(folder, async () => mkdirSync(folder, { recursive: true }))) !== undefined;
  try {
    return await work();
  } catch (error) {
    if (isNew && readdirSync(folder).length === 0) rmdirSync(folder);
    throw error;
  }
}

/**
 * Does what `segment` does, block by block inside a memory budget, and writes the results into a folder: labels.zarr,
 * objects.csv, run.json, overlay.png and, for a volume, surfaces.ply and surfaces.png. Each object has one label and
 * one row, across the faces of blocks too. Equal input, `memory` and `block` give equal labels on any threads or queue.
 *
 * The results appear, or replace earlier ones, only once all is done, labels.zarr last. After a failure or a kill, the
 * same call resumes.
 *
 * @throws Before any work: as `segment` does; {@link ResumeError} if the folder holds an unfinished run of something
 * else; `LimitError` if no block fits the memory. At any time: `ArgumentError` for NaN or an infinity, `LimitError` for
 * more objects than the memory holds, `FileError`, {@link QueueError}, `WorkerError` or `AbortError`.
 * @example
 * ```ts
 * import { openStored, segmentBlocks } from 'ndfuse/blocks';
 * import { writeImage } from 'ndfuse/io';
 * import { generateNuclei, segment } from 'ndfuse/segmentation';
 *
 * const { image } = generateNuclei({ shape: [24, 64, 64], diameter: 10 });
 * await writeImage('stack.zarr', image);
 * const stack = await openStored('stack.zarr', { dtype: 'u16', rank: 3 });
 * const { count } = await segmentBlocks('out', stack, { diameter: 10, block: [24, 32, 64], pictures: false });
 * count === segment(image, { diameter: 10 }).objects.length; // => true
 * ```
 * @category Run
 */
export function segmentBlocks<N extends 2 | 3 = 3>(
  target: string | URL,
  volume: Expr<Real, N> | StoredImage<Real, N>,
  options: SegmentBlocksSettings<NoInfer<N>> = {},
): Promise<BlockSegmentation> {
  return segmentRecorded(target, volume, options, undefined);
}

/** The same, with what run.json is to say of the input. By default it names the files that are read. */
export async function segmentRecorded(
  target: string | URL,
  volume: Expr<Real> | StoredImage<Real>,
  options: SegmentBlocksSettings,
  provenance: Provenance | undefined,
): Promise<Required<BlockSegmentation>> {
  const folder = pathOf(target);
  checkOptions(options, [...ownNames, 'block', ...runOptionNames]);
  const placed = placedVolume(volume, options.spacing);
  const { data, lattice, rank, calibrated } = placed;
  checkMethod(options, lattice);
  const { model, memory = defaultMemory, onNote } = options;
  const numbers = checkFlag(options.numbers, 'numbers');
  const [membranes, fit] = [checkFlag(options.membranes, 'membranes'), checkFlag(options.fit ?? true, 'fit')];
  const pictures = checkFlag(options.pictures ?? true, 'pictures');
  const { block } = cuttingFrom(options, lattice.shape, ownNames);
  const extents = typeof block === 'number' ? lattice.shape.slice(-rank).map(() => block) : block;
  if (extents && extents.length !== rank)
    throw new ShapeError(`the option 'block' needs ${rank} numbers, not ${extents.length}`);
  const wanted = extents && [1, ...extents].slice(-3);
  const { roots, spills, identity } = prepared(data);
  const { diameter = await diameterIn(placed, options) } = options;
  const controls = controlsOf(options);
  const layout = new Layout(lattice, { ...controls, diameter, membranes, fit, model }, rank);
  checkMethod(layout.method, lattice);
  const { shape, spacing } = lattice;
  const { origin } = isImage(volume) ? makeImage(volume.data, volume) : {};
  const labels = { spacing: calibrated ? spacing.slice(-rank) : undefined, origin };
  const method = { diameter, membranes, fit, model: model ? modelToData(model) : null };
  const input = provenance ?? {
    files: [...new Set(inputsOf(roots).map(({ path }) => shortName(path)))],
    shape: shape.slice(-rank),
  };

  return inFolder(folder, async () => {
    const run = await Run.open({
      ...options,
      output: join(folder, labelsName),
      inputs: inputsOf(roots),
      identity: {
        'the kind of run': ['segment', resumableVersion],
        'the volume': [identity(), shape.slice(-rank)],
        'the voxel size': spacing,
        'the diameter': diameter,
        'the method': [membranes, fit, ...Object.entries(controls)],
        'the model': method.model,
        'the block shape': wanted ?? null,
      },
    });
    const { grid, threads } = cut(layout, run.earlierPlan(Plan)?.block ?? wanted, readingBytes(roots, layout), options);
    const plan = { block: triple(grid.block) };
    const common = {
      version: segmentVersion,
      graph: encodeGraph(roots),
      shape,
      spacing,
      rank,
      ...method,
      controls: { ...controls },
      ...plan,
    };
    return run.start({ plan, threads }, async () => {
      await writeSpills(run, spills);
      const context = { layout, grid, access: run.access, intensities: new Intensities(roots, layout, run.access) };
      const bytes = blockBytesFor(memory, 1);
      // Threads keep their own heaps until the last phase is over.
      const stitched = await runPhases(run, context, common, (threads * blockBytesFor(memory, threads)) / 2, labels);
      await run.release();
      const report = reportPart(reportTo(options), shareOfPhases, 1);
      const record = {
        input,
        method: layout.method,
        estimated: options.diameter === undefined,
        spacing: labels.spacing,
        block: grid.block.slice(-rank),
      };
      const made = await run
        .inOutput(() =>
          draftResults(
            context,
            stitched,
            { record, numbers },
            pictures ? bytes - stitched.heldBytes : undefined,
            report,
          ),
        )
        .finally(() => context.intensities.close());
      await inFile(folder, () =>
        deliverResults(context, folder, made, (swap) => run.finish(labelStore(context).name, swap)),
      );
      for (const name of pictureNames(rank).filter((each) => pictures && !made.includes(each)))
        onNote?.(`${name} is left out: ${name.endsWith('png') ? "it needs more of the option 'memory'" : 'too large'}`);
      return { count: stitched.count, files: [labelsName, ...made], diameter };
    });
  });
}
