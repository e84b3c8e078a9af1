import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeNeeding } from './requirement.js';

const folder = fileURLToPath(new URL('../../../shared/data', import.meta.url));

/** The path of a file in ../shared/data, which holds test data from other projects. */
export const sharedData = (...parts: string[]): string => join(folder, ...parts);

/** `describe` for a suite that reads ../shared/data. */
export const describeWithSharedData = (name: string, body: () => void): void =>
  describeNeeding('../shared/data', existsSync(folder), name, body);
