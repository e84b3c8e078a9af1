// The build of ndfuse that this process measures: this checkout's, or the one in the folder NDFUSE_BENCH_BUILD.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fromRoot } from '../lib/libraries.js';

const folder = process.env.NDFUSE_BENCH_BUILD || fromRoot('');

const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

export const { version } = manifest;
/** `entry` is a key of the package's exports. */
export const load = (entry) => import(pathToFileURL(join(folder, manifest.exports[entry].default)));

export const nd = await load('.');
nd.configure({ threads: Number(process.env.NDFUSE_THREADS || 1) });
