import type { Command } from 'commander';
import { scoreLabels } from '../../segmentation/index.js';
import { addInputOptions, type InputFlags, readInputs } from '../input.js';
import { parsePositive } from '../parse.js';
import { print } from '../report.js';
import { spatialPart } from '../stack.js';

type Flags = InputFlags & { readonly iou: number; readonly json?: boolean };

export function addScore(program: Command): void {
  const command = program
    .command('score')
    .description('compare labels with true ones: objects are matched one to one by their overlap')
    .argument('<found>', 'the labels to judge')
    .argument('<truth>', 'the true labels; FILE#KEY names an array in a file')
    .option('--iou <share>', 'the least intersection over union of a match', parsePositive, 0.5)
    .option('--json', 'print JSON, with every match');
  addInputOptions(command).action(async (found: string, truth: string, flags: Flags) => {
    const [ours, theirs] = (await readInputs([found, truth], flags)).map((input) => spatialPart(input).data);
    const score = scoreLabels(ours, theirs, { iou: flags.iou });
    if (flags.json) return print(JSON.stringify(score));
    print(`F1         ${score.f1.toFixed(3)} at IoU ${flags.iou}`);
    print(`true       ${score.trueCount}`);
    print(`found      ${score.foundCount}`);
    print(`matched    ${score.matches.length}`);
    print(`precision  ${score.precision.toFixed(3)}`);
    print(`recall     ${score.recall.toFixed(3)}`);
    print(`mean IoU   ${score.meanIou.toFixed(3)}`);
  });
}
