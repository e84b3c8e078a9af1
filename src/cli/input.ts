import { Option, type Command } from 'commander';
import { ArgumentError, makeImage, spatialAxes, type Image } from '../array/index.js';
import type { StoredImage } from '../blocks/index.js';
import { sizeOf } from '../core/view.js';
import { inputFormatOf, openImage, type ImageFile, type OpenOptions, type ReadOptions } from '../io/index.js';
import { shortName } from '../io/short-name.js';
import { splitInput, type Choices } from './argument.js';
import { listOf, parseBoolean, parseBytes, parseIndex, parsePositive, parseRange } from './parse.js';
import { note, withProgress } from './report.js';

export interface InputFlags extends OpenOptions, ReadOptions {
  readonly spacing?: readonly number[];
}

export interface Input<Held = Image> {
  /** For messages. */
  readonly name: string;
  readonly image: Held;
  readonly columns: readonly string[] | undefined;
  /** Where it was read from, and whether that array has more than was read. */
  readonly from: {
    readonly path: string;
    readonly key: string | undefined;
    readonly isPart: boolean;
    readonly isSequence: boolean;
  };
}

/** The options that choose an array in a file. */
export const addOpenOptions = (command: Command): Command =>
  command
    .optionsGroup('Tables:')
    .option('--delimiter <character>', "between cells, or 'tab'", (text) => (/^(tab|\\t)$/.test(text) ? '\t' : text))
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']))
    .option('--header <yes|no>', 'whether the first row names the columns', parseBoolean)
    .option(
      '--columns <list>',
      'the columns to read, by name or index',
      listOf((text) => (/^\d+$/.test(text) ? Number(text) : text)),
    )
    .optionsGroup('Input:')
    .option('--key <name>', 'the array in an npz, HDF5 or Zarr file, or the TIFF series (for one file: FILE#KEY)');

/** Those, and the options that choose a part of it and say what it means. */
export const addInputOptions = (command: Command): Command =>
  addOpenOptions(command)
    .option('--channel <index>', 'read one channel, counted from 0 (for one file: FILE@channel=1)', parseIndex)
    .option('--time <index>', 'read one time point', parseIndex)
    .option('--plane <index>', 'read one plane along Z', parseIndex)
    .option('--region <ranges>', 'read a part, such as 10:20,:,0:256', listOf(parseRange))
    .option('--axes <letters>', "the stored axes, such as CZYX, in place of the file's")
    .option('--spacing <z,y,x>', "the voxel size in micrometres, in place of the file's", listOf(parsePositive))
    .option('--max-bytes <size>', 'the largest array to read (default: 8G)', parseBytes);

/** Among several files, `--key` passes over those that hold no named arrays. */
async function openAll(args: readonly string[], flags: InputFlags, files: ImageFile[]): Promise<void> {
  const refusals: unknown[] = [];
  const { axes, delimiter, decimal, header, columns } = flags;
  for (const { path, key, choices } of args.map(splitInput)) {
    const options = { axes: choices.axes ?? axes, delimiter, decimal, header, columns, key: key ?? flags.key };
    try {
      files.push(await openImage(path, options));
    } catch (error) {
      if (!(error instanceof ArgumentError) || key !== undefined || flags.key === undefined) throw error;
      const plain = await openImage(path, { ...options, key: undefined }).catch(() => Promise.reject(error));
      files.push(plain);
      const named = plain.format === 'tiff' ? /^\d+$/.test(String(flags.key)) : plain.key !== undefined;
      if (named || refusals.push(error) === args.length) throw error;
    }
  }
}

type Load = (file: ImageFile, selection: ReadOptions, argument: string) => Promise<Image>;

const readWhole: Load = (file, selection, argument) =>
  withProgress(shortName(argument), (progress) => file.read({ ...selection, ...progress }));

function channelIndex({ channel }: Choices, { channelNames = [] }: ImageFile, name: string): number | undefined {
  if (typeof channel !== 'string') return channel;
  if (channelNames.includes(channel)) return channelNames.indexOf(channel);
  const known = channelNames.length > 0 ? `it has ${channelNames.join(', ')}` : 'give its number, counted from 0';
  throw new ArgumentError(`${name}: no channel is named '${channel}': ${known}`);
}

/** An option for an axis applies to the files that have the axis, or to all of them, and so fails, if none has. */
async function loadInputs(args: readonly string[], flags: InputFlags, load: Load): Promise<Input[]> {
  const files: ImageFile[] = [];
  const inputs: Input[] = [];
  try {
    await openAll(args, flags, files);
    const applies = (file: ImageFile, axis: RegExp): boolean =>
      axis.test(file.axes ?? '') || !files.some(({ axes }) => axis.test(axes ?? ''));
    for (const [i, file] of files.entries()) {
      const name = shortName(args[i]);
      const { path, choices } = splitInput(args[i]);
      const channel = channelIndex(choices, file, name) ?? (applies(file, /[CS]/) ? flags.channel : undefined);
      const time = choices.time ?? (applies(file, /T/) ? flags.time : undefined);
      const plane = choices.plane ?? flags.plane;
      const { region, maxBytes } = flags;
      const image = await load(file, { plane, region, maxBytes, channel, time }, args[i]);
      const isPart = image.data.size < sizeOf(file.shape) || (file.format === 'csv' && flags.columns !== undefined);
      const from = { path, key: file.key, isPart, isSequence: inputFormatOf(file) === 'sequence' };
      inputs.push({ name, image, from, columns: flags.region ? undefined : file.columns });
      for (const text of file.notes) if (!flags.spacing || !text.includes('voxel size')) note(`${name}: ${text}`);
    }
  } finally {
    files.forEach((file) => file.close());
  }
  return flags.spacing ? withSpacing(inputs, flags.spacing) : inputs;
}

/** Reads the files that a command was given. */
export const readInputs = (args: readonly string[], flags: InputFlags): Promise<Input[]> =>
  loadInputs(args, flags, readWhole);

/** The same as stored arrays. Formats that cannot be read in parts, and arrays of up to `smallSize` elements, are read now. */
export async function openInputs(
  args: readonly string[],
  flags: InputFlags,
  smallSize = 0,
): Promise<Input<StoredImage>[]> {
  const { isReadInParts, pathOf, storedImage } = await import('../blocks/stored.js');
  return loadInputs(args, flags, async (file, selection, argument) => {
    const path = pathOf(splitInput(argument).path);
    const isSmall = sizeOf(file.shape) <= smallSize;
    if (isSmall || !isReadInParts(file.format)) return readWhole(file, selection, argument);
    // Only its shape and labels are looked at until it is given back as what it is.
    return (await storedImage(path, file, selection)) as Image;
  });
}

function withSpacing(inputs: readonly Input[], sizes: readonly number[]): Input[] {
  const fits = ({ image }: Input): boolean => [1, image.data.rank, spatialAxes(image).length].includes(sizes.length);
  if (inputs.length > 0 && !inputs.some(fits)) {
    const [{ name, image }] = inputs;
    const count = spatialAxes(image).length;
    throw new ArgumentError(`${name}: --spacing has ${sizes.length} numbers for ${count} axes in space`);
  }
  const spacing = sizes.length === 1 ? sizes[0] : sizes;
  return inputs.map((input) =>
    fits(input) ? { ...input, image: makeImage(input.image.data, { ...input.image, spacing }) } : input,
  );
}
