import type { Command } from 'commander';
import { addInputOptions, readInputs, type InputFlags } from '../input.js';
import { addOutputOptions, checkInputsSurvive, checkOutput, writeOutput, type OutputFlags } from '../output.js';

type Flags = InputFlags & OutputFlags & { readonly output?: string };

export function addConvert(program: Command): void {
  const command = program
    .command('convert')
    .description('save an array, or a part of it, in the format that the output name ends in')
    .argument('<input>', 'a file, a Zarr folder or a URL')
    .argument('[output]', 'the file to write; FILE#KEY names the array in npz and HDF5')
    .option('-o, --output <file>', 'another way to give the output');
  addOutputOptions(addInputOptions(command)).action(async (input: string, second: string | undefined, flags: Flags) => {
    const output = second ?? flags.output;
    if (output === undefined || (second !== undefined && flags.output !== undefined)) {
      return command.error('convert needs exactly one output');
    }
    checkOutput(output);
    const [read] = await readInputs([input], flags);
    await checkInputsSurvive(output, [read]);
    await writeOutput(output, read.image, flags, read.columns);
  });
}
