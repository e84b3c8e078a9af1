import type { Command } from 'commander';
import { isSpatial } from '../../core/labels.js';
import { showShape } from '../../core/view.js';
import { listImages, openImage, type ImageInfo } from '../../io/index.js';
import { shortName } from '../../io/short-name.js';
import { splitInput } from '../argument.js';
import { addOpenOptions, type InputFlags } from '../input.js';
import { print, printable, reportFailure } from '../report.js';

async function inspect(argument: string, flags: InputFlags): Promise<ImageInfo[]> {
  const { path, key = flags.key } = splitInput(argument);
  const { delimiter, decimal, header, columns, axes } = flags;
  const table = { delimiter, decimal, header, columns };
  if (key === undefined) return listImages(path, table);
  const file = await openImage(path, { ...table, axes, key });
  file.close();
  return [file];
}

const rounded = (value: number): number => Number(value.toPrecision(6));

const inSpace = (lengths: readonly number[] | undefined, { axes }: ImageInfo, separator: string): string | undefined =>
  lengths &&
  `${lengths
    .filter((_, axis) => isSpatial(axes?.[axis]))
    .map(rounded)
    .join(separator)} um`;

function show(name: string, arrays: readonly ImageInfo[]): void {
  print(printable(`${name}: ${arrays[0].format}`));
  for (const [i, array] of arrays.entries()) {
    const fields = [
      ['key', array.key],
      ['dtype', array.dtype],
      ['shape', showShape(array.shape)],
      ['axes', array.axes],
      ['voxel size', array.format === 'csv' ? undefined : (inSpace(array.spacing, array, ' x ') ?? 'not stored')],
      ['origin', inSpace(array.origin, array, ', ')],
      ['interval', array.frameInterval === undefined ? undefined : `${rounded(array.frameInterval)} s a frame`],
      ['channels', array.channelNames?.join(', ')],
      ['chunks', array.chunks && showShape(array.chunks)],
      ['columns', array.columns?.join(', ')],
      ...array.notes.map((text) => ['note', text]),
    ];
    if (i > 0) print('');
    for (const [label, value] of fields) if (value !== undefined) print(`  ${label!.padEnd(11)} ${printable(value)}`);
  }
}

export function addInfo(program: Command): void {
  const command = program
    .command('info')
    .description('show the arrays in files: dtype, shape, axes and voxel size')
    .argument('<files...>', 'files, Zarr folders or URLs')
    .option('--json', 'print one line of JSON for each array');
  addOpenOptions(command).action(async (files: string[], flags: InputFlags & { readonly json?: boolean }) => {
    for (const argument of files) {
      try {
        const [file, arrays] = [shortName(argument), await inspect(argument, flags)];
        if (!flags.json) show(file, arrays);
        else
          for (const array of arrays)
            print(
              JSON.stringify({ file, ...array }, (_, value) =>
                typeof value === 'function' ? undefined : (value ?? null),
              ),
            );
      } catch (error) {
        // A bad file is reported, and the rest go on.
        reportFailure(error);
        process.exitCode = 1;
      }
    }
  });
}
