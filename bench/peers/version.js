import { readFileSync } from 'node:fs';

/** The version of the package in a folder, given from bench/. */
export const versionIn = (folder) =>
  JSON.parse(readFileSync(new URL(`../${folder}/package.json`, import.meta.url), 'utf8')).version;
