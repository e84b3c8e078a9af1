import { existsSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { type Command, Option } from 'commander';
import { AbortError, ArgumentError, LimitError, NdError, ShapeError } from '../../array/index.js';
import { showShape } from '../../core/view.js';
import { loadModel } from '../../io/index.js';
import {
  generateNuclei,
  scoreLabels,
  segment,
  type Segmentation,
  type SegmentOptions,
} from '../../segmentation/index.js';
import { splitInput } from '../argument.js';
import { addBlockOptions, blockOptionsFrom, wantsBlocks, type BlockFlags } from '../blocks.js';
import { addInputOptions, openInputs, readInputs, shortName, type Input, type InputFlags } from '../input.js';
import { parsePositive } from '../parse.js';
import { note, print, printable, reportFailure, withProgress } from '../report.js';
import { refuseToOverwrite, stackOf, withBar, type Stack } from '../stack.js';
import { checkFolder, drawResults, resultNames, writeResults } from './segment-output.js';

interface Flags extends InputFlags, BlockFlags {
  readonly diameter: number;
  readonly output: string;
  readonly membranes?: boolean;
  readonly fit: boolean;
  readonly pictures: boolean;
  readonly model?: string;
}

type Options = SegmentOptions & { readonly pictures: boolean };

function announce(
  name: string,
  count: number,
  { membranes }: SegmentOptions,
  folder: string,
  files: readonly string[],
): void {
  const noun = membranes ? ['cell', 'cells'] : ['nucleus', 'nuclei'];
  print(printable(`${name}: ${count} ${noun[count === 1 ? 0 : 1]}; wrote ${files.join(', ')} in ${folder}`));
  const other = ['labels.tif', 'labels.zarr'].find((file) => !files.includes(file) && existsSync(join(folder, file)));
  if (other) note(`${join(folder, other)} is from an earlier run, and does not go with these results`);
}

/** Segments a stack under a progress bar, writes the results into `folder`, and says so. */
async function segmentInto(folder: string, name: string, stack: Stack, options: Options): Promise<Segmentation> {
  const { pictures: wantsPictures, ...settings } = options;
  const [result, pictures] = withBar(name, ({ onProgress }) => {
    try {
      const found = segment(stack, { ...settings, onProgress: (fraction) => onProgress?.(0.7 * fraction) });
      const report = (fraction: number): void => onProgress?.(0.7 + 0.3 * fraction);
      return [found, wantsPictures ? drawResults(stack, found, report) : undefined] as const;
    } catch (error) {
      if (error instanceof NdError) error.message = `${name}: ${error.message}`;
      throw error;
    }
  });
  await writeResults(folder, stack, result, pictures);
  announce(name, result.objects.length, options, folder, pictures ? resultNames : resultNames.slice(0, 2));
  return result;
}

async function segmentInBlocks(folder: string, argument: string, options: Options, flags: Flags): Promise<void> {
  const { segmentBlocks } = await import('../../blocks/index.js');
  // Only its shape and labels are looked at here, so a stored array can pass for one in memory.
  const [input] = (await openInputs([argument], flags)) as Input[];
  const [{ name }, stack] = [input, stackOf(input)];
  const { count, files } = await withProgress(name, (progress) =>
    segmentBlocks(folder, stack, { ...options, ...blockOptionsFrom(flags), ...progress }),
  ).catch((error: unknown) => {
    // Errors about a file have its name already.
    const isNameless = [ArgumentError, LimitError, ShapeError].some((kind) => error instanceof kind);
    if (isNameless && error instanceof Error) error.message = `${name}: ${error.message}`;
    throw error;
  });
  announce(name, count, options, folder, files);
}

/** One input gets the output folder itself. Several get a folder each, named after them and never the same one. */
function foldersFor(inputs: readonly string[], output: string): string[] {
  if (inputs.length === 1) return [output];
  const taken = new Set<string>();
  return inputs.map((input) => {
    const { path, key } = splitInput(input);
    const file = basename(shortName(path)).replace(/(\.ome)?\.[^.]*$/i, '');
    const stem = (key === undefined ? file : `${file}-${key}`).replace(/[^\p{L}\p{N}_. -]|^\./gu, '_') || 'stack';
    let name = stem;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}-${copy}`;
    taken.add(name.toLowerCase());
    return join(output, name);
  });
}

async function segmentAll(inputs: string[], flags: Flags): Promise<void> {
  const { diameter, membranes, fit, pictures, output } = flags;
  const folders = foldersFor(inputs, output);
  checkFolder(output);
  refuseToOverwrite(
    folders.flatMap((folder) => resultNames.map((name) => join(folder, name))),
    inputs,
  );
  const model = flags.model === undefined ? undefined : await loadModel(flags.model);
  for (const [index, argument] of inputs.entries()) {
    try {
      const options = { diameter, membranes, fit, model, pictures };
      if (wantsBlocks(flags)) await segmentInBlocks(folders[index], argument, options, flags);
      else {
        const [input] = await readInputs([argument], flags);
        await segmentInto(folders[index], input.name, stackOf(input), options);
      }
    } catch (error) {
      if (error instanceof AbortError) throw error;
      reportFailure(error);
      process.exitCode = 1;
    }
  }
}

/** The command's work on a generated stack, for the demo. */
export async function segmentGenerated(folder = mkdtempSync(join(tmpdir(), 'ndfuse-demo-'))): Promise<void> {
  checkFolder(folder);
  const [diameter, spacing] = [10, [1, 0.5, 0.5]] as const;
  const { image, labels } = generateNuclei({ shape: [40, 112, 112], diameter, spacing });
  print(`\nsegment --diameter ${diameter}, on a generated stack: ${image.data.dtype} ${showShape(image.data.shape)}\n`);
  const found = await segmentInto(folder, 'generated', { ...image, spacing }, { diameter, pictures: true });
  const { f1, trueCount } = scoreLabels(found.labels, labels);
  print(`F1 ${f1.toFixed(3)} against the ${trueCount} nuclei that it was made from.`);
}

export function addSegment(program: Command): void {
  const command = program
    .command('segment')
    .description('find, measure and draw the nuclei or cells in 3-d stacks')
    .argument('<stacks...>', 'files, Zarr folders or URLs; FILE#KEY names an array in a file')
    .requiredOption('-d, --diameter <um>', 'that of a typical nucleus or cell, roughly', parsePositive)
    .option('-o, --output <folder>', 'for the results; several stacks get a folder each inside it', 'out')
    .option('--no-pictures', 'write only the labels and the table')
    .option('--membranes', 'find cells between stained walls instead of stained nuclei')
    .option('--model <file>', 'draw boundaries as this model from ndfuse train has learnt to')
    .addOption(new Option('--no-fit', "keep the detector's watershed regions").conflicts(['membranes', 'model']));
  addBlockOptions(addInputOptions(command)).action(segmentAll);
}
