import type { Command } from 'commander';
import { ArgumentError } from '../../array/index.js';
import { saveModel } from '../../io/index.js';
import { trainModel } from '../../segmentation/index.js';
import { addInputOptions, type InputFlags, readInputs } from '../input.js';
import { checkOutput } from '../output.js';
import { parseIndex } from '../parse.js';
import { print, printable } from '../report.js';
import { noteMissingSpacing, refuseToOverwrite, stackOf, withBar } from '../stack.js';

type Flags = InputFlags & { readonly output: string; readonly clusters?: number };

export function addTrain(program: Command): void {
  const command = program
    .command('train')
    .description('learn from a labelled image or stack where boundaries lie, for segment --model')
    .argument('<stack>', 'the intensities')
    .argument('<labels>', 'its true labels; FILE#KEY names an array in a file')
    .requiredOption('-o, --output <file>', 'the HDF5 file to write the model to')
    .option('--clusters <count>', 'the most kinds of boundary to tell apart (default: 4)', parseIndex);
  addInputOptions(command).action(async (stack: string, labels: string, flags: Flags) => {
    const { output, clusters } = flags;
    if (!/\.(h5|hdf5?|he5)$/i.test(output))
      throw new ArgumentError(`${output}: a model is HDF5, so its name must end in .h5`);
    checkOutput(output);
    refuseToOverwrite([output], [stack, labels]);
    const [intensities, truth] = await readInputs([stack, labels], flags);
    const [volume, known] = [stackOf(intensities), stackOf(truth).data];
    noteMissingSpacing(intensities.name, volume);
    const model = withBar(intensities.name, (progress) => trainModel<2 | 3>(volume, known, { clusters, ...progress }));
    await saveModel(output, model);
    print(
      `${printable(output)}: ${model.size} kinds of boundary, sampled every ${model.sampler.samplingDistance.toPrecision(3)} ${volume.spacing ? 'um' : 'px'}`,
    );
  });
}
