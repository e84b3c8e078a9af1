/* run.json: what made the results in a folder. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { replaceWithBytes } from '../../io/commit/replace.js';
import { controlsOf, usualControls } from '../../segmentation/pipeline/controls.js';
import type { Method } from '../../segmentation/pipeline/method.js';
import { modelToData } from './spec.js';

const recordVersion = 1;

/** Where an input came from: a file or URL without its secrets, and the part that was read. */
export type Provenance = Readonly<Record<string, unknown>>;

export interface RunRecord {
  readonly input: Provenance;
  readonly method: Method;
  /** Whether the diameter was. */
  readonly estimated: boolean;
  readonly spacing: readonly number[] | undefined;
  readonly block?: readonly number[];
}

export function writeRecord(path: string, { input, method, estimated, spacing, block }: RunRecord): Promise<void> {
  const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));
  const { diameter, membranes = false, fit = true, model } = method;
  const parameters = {
    diameter,
    diameterEstimated: estimated,
    unit: spacing ? 'um' : 'px',
    spacing,
    membranes,
    fit,
    modelSha256:
      model &&
      createHash('sha256')
        .update(JSON.stringify(modelToData(model)))
        .digest('hex'),
    ...usualControls,
    ...controlsOf(method),
    block,
  };
  const record = { format: 'ndfuse-segmentation', version: recordVersion, ndfuse: version, input, parameters };
  return replaceWithBytes(path, [new TextEncoder().encode(`${JSON.stringify(record, null, 2)}\n`)]);
}
