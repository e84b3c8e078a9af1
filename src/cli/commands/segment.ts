import { createReadStream, existsSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { type Command, Option } from 'commander';
import { AbortError, ArgumentError, LimitError, NdError, ShapeError } from '../../array/index.js';
import { resultName, styleOf } from '../../blocks/segment/presentation.js';
import type { Provenance } from '../../blocks/segment/run-record.js';
import { showShape } from '../../core/view.js';
import { replaceWithBytes } from '../../io/commit/replace.js';
import { loadModel } from '../../io/index.js';
import { shortName } from '../../io/short-name.js';
import { splitInput } from '../argument.js';
import { generateNuclei, scoreLabels, type SegmentControls, type SegmentSettings } from '../../segmentation/index.js';
import { reportPart, reportTo } from '../../segmentation/labels/input.js';
import { checkControls, controlsOf } from '../../segmentation/pipeline/controls.js';
import { addBlockOptions, blockOptionsFrom, wantsBlocks, type BlockFlags } from '../blocks.js';
import { addInputOptions, openInputs, readInputs, type Input, type InputFlags } from '../input.js';
import { parseNumber, parsePositive } from '../parse.js';
import { note, print, printable, reportFailure, withProgress } from '../report.js';
import { noteMissingSpacing, refuseToOverwrite, stackOf, timePointsOf, withBar, type Stack } from '../stack.js';
import { checkFolder, type Outcome, resultNames, segmentStack, spaceOf, writeResults } from './segment-output.js';

interface Flags extends InputFlags, BlockFlags, SegmentControls {
  readonly diameter?: number;
  readonly output: string;
  readonly membranes?: boolean;
  readonly fit: boolean;
  readonly pictures: boolean;
  readonly numbers?: boolean;
  readonly model?: string;
}

type Options = Omit<SegmentSettings, 'spacing'> & Pick<Flags, 'pictures' | 'numbers'>;

/** An input, as a stack for each of its time points. */
interface Series {
  readonly name: string;
  readonly stacks: readonly Stack[];
  readonly provenance: Provenance;
}

function seriesOf(input: Input, { channel, time, plane, region, axes }: Flags): Series {
  const { name, image, from } = input;
  const stacks = timePointsOf(input).map(stackOf);
  noteMissingSpacing(name, stacks[0]);
  const { shape, dtype } = image.data;
  return {
    name,
    stacks,
    provenance: { files: [shortName(from.path)], key: from.key, axes, channel, time, plane, region, shape, dtype },
  };
}

function noteEstimate({ name, stacks: [{ spacing }] }: Series, diameter: number): void {
  note(
    `${name}: the diameter is estimated as ${diameter} ${spacing ? 'um' : 'px'}; if that is far off, give --diameter`,
  );
}

function announce(name: string, count: number, { membranes }: Options, folder: string, files: readonly string[]): void {
  const noun = membranes ? ['cell', 'cells'] : ['nucleus', 'nuclei'];
  print(printable(`${name}: ${count} ${noun[count === 1 ? 0 : 1]}; wrote ${files.join(', ')} in ${folder}`));
  const other = ['labels.tif', 'labels.zarr'].find((file) => !files.includes(file) && existsSync(join(folder, file)));
  if (other) note(`${join(folder, other)} is from an earlier run, and does not go with these results`);
}

/** Segments under a progress bar, writes the results into `folder`, and says so. The pictures show time point 0. */
async function segmentInto(folder: string, series: Series, options: Options): Promise<Outcome[]> {
  const { name, stacks, provenance } = series;
  const { pictures, numbers, ...settings } = options;
  let { diameter } = settings;
  const outcomes = withBar(name, (progress) =>
    stacks.map((stack, time) => {
      const style = pictures && time === 0 ? styleOf(spaceOf(stack), numbers) : undefined;
      const report = reportPart(reportTo(progress), time / stacks.length, (time + 1) / stacks.length);
      try {
        const outcome = segmentStack(stack, { ...settings, diameter }, style, report);
        if (outcome.objects.length > 0) diameter = outcome.diameter;
        return outcome;
      } catch (error) {
        if (error instanceof NdError) error.message = `${name}: ${error.message}`;
        throw error;
      }
    }),
  );
  const [method, estimated] = [
    { ...settings, diameter: diameter ?? outcomes[0].diameter },
    settings.diameter === undefined,
  ];
  if (estimated) noteEstimate(series, method.diameter);
  const record = { input: provenance, method, estimated, spacing: stacks[0].spacing };
  const files = await writeResults(folder, stacks[0], outcomes, record);
  const count = outcomes.reduce((sum, { objects }) => sum + objects.length, 0);
  announce(stacks.length > 1 ? `${name}, ${stacks.length} time points` : name, count, options, folder, files);
  return outcomes;
}

/** The tables in the folders of the time points as one. */
async function* joinedTables(folders: readonly string[]): AsyncGenerator<Uint8Array> {
  for (const [time, folder] of folders.entries()) {
    let isHeader = true;
    for await (const line of createInterface(createReadStream(join(folder, resultName.table)))) {
      if (!isHeader || time === 0) yield Buffer.from(`${isHeader ? 'time' : time},${line}\n`);
      isHeader = false;
    }
  }
}

/** Several time points get a folder each, and one table beside those. */
async function segmentInBlocks(folder: string, series: Series, options: Options, flags: Flags): Promise<void> {
  const { segmentRecorded } = await import('../../blocks/segment/segment.js');
  const { name, stacks, provenance } = series;
  const timed = stacks.length > 1;
  const folders = stacks.map((_, time) => (timed ? join(folder, `time-${time}`) : folder));
  let { diameter } = options;
  for (const [time, stack] of stacks.entries()) {
    const settings = { ...options, diameter, ...blockOptionsFrom(flags) };
    const found = await withProgress(name, (progress) =>
      segmentRecorded(folders[time], stack, { ...settings, ...progress }, timed ? { ...provenance, time } : provenance),
    ).catch((error: unknown) => {
      // Errors about a file have its name already.
      const isNameless = [ArgumentError, LimitError, ShapeError].some((kind) => error instanceof kind);
      if (isNameless && error instanceof Error) error.message = `${name}: ${error.message}`;
      throw error;
    });
    if (diameter === undefined) noteEstimate(series, found.diameter);
    if (found.count > 0) diameter = found.diameter;
    announce(name, found.count, options, folders[time], found.files);
  }
  if (!timed) return;
  await replaceWithBytes(join(folder, resultName.table), joinedTables(folders));
  print(printable(`${name}: wrote ${resultName.table} of all ${stacks.length} time points in ${folder}`));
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
  const { diameter, membranes, fit, pictures, numbers, output } = flags;
  checkControls(flags, diameter);
  const folders = foldersFor(inputs, output);
  checkFolder(output);
  refuseToOverwrite(
    folders.flatMap((folder) => resultNames.map((name) => join(folder, name))),
    inputs,
  );
  const model = flags.model === undefined ? undefined : await loadModel(flags.model);
  for (const [index, argument] of inputs.entries()) {
    try {
      const options = { ...controlsOf(flags), diameter, membranes, fit, model, pictures, numbers };
      // Only its shape and labels are looked at here, so a stored array can pass for one in memory.
      const [input] = (await (wantsBlocks(flags) ? openInputs : readInputs)([argument], flags)) as Input[];
      const series = seriesOf(input, flags);
      if (wantsBlocks(flags)) await segmentInBlocks(folders[index], series, options, flags);
      else await segmentInto(folders[index], series, options);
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
  const series = { name: 'generated', stacks: [image], provenance: { generated: true, shape: image.data.shape } };
  const [found] = await segmentInto(folder, series, { diameter, pictures: true });
  const { f1, trueCount } = scoreLabels(found.labels, labels);
  print(`F1 ${f1.toFixed(3)} against the ${trueCount} nuclei that it was made from.`);
}

export function addSegment(program: Command): void {
  const command = program
    .command('segment')
    .description('find, measure and draw the nuclei or cells in images or 3-d stacks, at all time points')
    .argument('<stacks...>', 'files, Zarr folders or URLs; FILE#KEY names an array in a file')
    .option(
      '-d, --diameter <um>',
      'that of a typical nucleus or cell, roughly; in pixels if the file has no pixel size (default: estimated)',
      parsePositive,
    )
    .option('-o, --output <folder>', 'for the results; several stacks get a folder each inside it', 'out')
    .option('--no-pictures', 'write only the labels, the table and the record')
    .option('--numbers', 'write the labels on the objects in overlay.png')
    .option('--membranes', 'find cells between stained walls instead of stained nuclei')
    .option('--model <file>', 'draw boundaries as this model from ndfuse train has learnt to')
    .addOption(new Option('--no-fit', "keep the detector's watershed regions").conflicts(['membranes', 'model']))
    .optionsGroup('Adjustments (in the unit of the diameter):')
    .option('--sensitivity <0..1>', 'more finds fainter nuclei or walls (default: 0.5)', parseNumber)
    .option('--min-size <size>', 'drop objects of a smaller area or volume', parseNumber)
    .option('--max-size <size>', 'drop objects of a larger area or volume', parseNumber)
    .option('--grow <length>', 'move the outlines outwards, or inwards if it is negative', parseNumber)
    .option('--drop-edge', 'drop objects that touch the edge');
  addBlockOptions(addInputOptions(command)).action(segmentAll);
}
