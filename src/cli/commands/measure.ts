import { InvalidArgumentError, type Command } from 'commander';
import { ArgumentError, ShapeError } from '../../array/index.js';
import { sameShape, showShape } from '../../core/view.js';
import { inFile } from '../../io/errors.js';
import { writeTable, type Cell } from '../../io/index.js';
import { encodeTable } from '../../io/table/write.js';
import { measureRegions } from '../../segmentation/index.js';
import { framesOf, type Frames } from '../frames.js';
import { addInputOptions, readInputs, type InputFlags } from '../input.js';
import { checkOutput } from '../output.js';
import { note, progressBar } from '../report.js';
import { refuseToOverwrite } from '../stack.js';
import { columnsOf, distinctNames } from './measure-table.js';

interface Flags extends InputFlags {
  readonly output?: string;
  readonly background?: bigint;
}

function parseLabel(text: string): bigint {
  if (/^-?\d{1,20}$/.test(text)) return BigInt(text);
  throw new InvalidArgumentError('Expected a whole number.');
}

/** The number of time points, if any input has them. */
function checkFit([labels, ...images]: readonly Frames[]): number | undefined {
  if (labels.channelNames.length > 1)
    throw new ShapeError(
      `${labels.input.name}: labels have one channel, not ${labels.channelNames.length}: choose one, as in FILE@channel=0`,
    );
  for (const { input, shape } of images) {
    if (sameShape(shape, labels.shape)) continue;
    const hint = shape.length === labels.shape.length ? '' : ': name its axes, as in FILE@axes=CYX';
    throw new ShapeError(
      `${input.name}: it has the shape ${showShape(shape)}, but the labels have ${showShape(labels.shape)}${hint}`,
    );
  }
  const timed = [labels, ...images].filter(({ times }) => times !== undefined);
  const [first, ...others] = timed.filter(({ times }) => times !== 1);
  const odd = others.find(({ times }) => times !== first.times);
  if (odd)
    throw new ShapeError(
      `${odd.input.name}: it has ${odd.times} time points, but ${first.input.name} has ${first.times}`,
    );
  return (first ?? timed[0])?.times;
}

/** Labels from other programs often have none, so an image's serves too. */
function spacingOf(all: readonly Frames[]): number[] | undefined {
  const [first, ...others] = all.flatMap(({ input: { name, image }, axes }) =>
    image.spacing ? [{ name, sides: axes.map((axis) => image.spacing![axis]) }] : [],
  );
  if (!first) note('no input has a voxel size, so lengths are in pixels; give one with --spacing');
  for (const { name, sides } of others) {
    if (sides.some((side, axis) => Math.abs(side / first.sides[axis] - 1) > 1e-4))
      note(`${name}: its voxel size differs from that of ${first.name}, which is used`);
  }
  return first?.sides;
}

function lettersOf({ input, axes }: Frames): string[] {
  const own = axes.map((axis) => input.image.axes?.[axis] ?? 'Q').join('');
  return [...(/^[ZYX]+$/.test(own) ? own : 'ZYX'.slice(-axes.length)).toLowerCase()];
}

function noteBackground({ name, image: { data } }: Frames['input']): void {
  if (!/^[if]/.test(data.dtype) || !data.real().lt(0).any()) return;
  note(`${name}: 0 and the negative labels are taken as background; if 0 is an object, give --background -1`);
}

async function tabulate(all: readonly Frames[], { background }: Flags): Promise<{ header: string[]; rows: Cell[][] }> {
  const [labels, ...images] = all;
  const [times, spacing] = [checkFit(all), spacingOf(all)];
  const interval = all.map(({ input }) => input.image.frameInterval).find(Boolean);
  const channelNames = distinctNames(images.flatMap((image) => image.channelNames));
  const columns = columnsOf({ axes: lettersOf(labels), unit: spacing ? 'um' : 'px', channelNames });
  const timeNames = times === undefined ? [] : interval ? ['time', 'time_s'] : ['time'];
  if (background === undefined) noteBackground(labels.input);

  const rows: Cell[][] = [];
  const bar = progressBar(labels.input.name);
  try {
    for (let time = 0; time < (times ?? 1); time++) {
      const channels = images.flatMap((image) => image.channelNames.map((_, channel) => image.at(time, channel)));
      const regions = await inFile(labels.input.name, async () =>
        measureRegions(labels.at(time, 0), { spacing, channels, background }),
      );
      const when = [time, time * (interval ?? 0)].slice(0, timeNames.length);
      for (const region of regions) rows.push([...when, ...columns.map(([, cell]) => cell(region))]);
      bar.onProgress((time + 1) / (times ?? 1));
    }
  } finally {
    bar.stop();
  }
  return { header: [...timeNames, ...columns.map(([name]) => name)], rows };
}

async function measure(labels: string, images: readonly string[], flags: Flags): Promise<void> {
  const { output } = flags;
  if (output !== undefined) {
    if (!/\.(csv|tsv|tab)$/i.test(output))
      throw new ArgumentError(`${output}: the name of a table must end in .csv or .tsv`);
    checkOutput(output);
    refuseToOverwrite([output], [labels, ...images]);
  }
  const inputs = await readInputs([labels, ...images], flags);
  const { header, rows } = await tabulate(inputs.map(framesOf), flags);
  if (output !== undefined) return writeTable(output, header, rows);
  for (const part of encodeTable(header, rows, ',')) process.stdout.write(new TextDecoder().decode(part));
}

export function addMeasure(program: Command): void {
  const command = program
    .command('measure')
    .description(
      'tabulate the size and shape of labelled objects, and their values in each channel, at all time points',
    )
    .argument('<labels>', 'whole numbers, from this or another program')
    .argument('[images...]', 'images of the same shape, to measure within the objects')
    .option('-o, --output <file>', 'the CSV or TSV file to write; without it, the table is printed')
    .option('--background <label>', 'the label that is no object (default: 0 and all below)', parseLabel);
  addInputOptions(command).action(measure);
}
