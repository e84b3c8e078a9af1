import type * as fs from 'node:fs';
import type * as os from 'node:os';
import type * as path from 'node:path';
import type * as url from 'node:url';
import type * as zlib from 'node:zlib';
import { UnsupportedError } from './errors.js';

export interface NodeModules {
  readonly fs: typeof fs;
  readonly os: typeof os;
  readonly path: typeof path;
  readonly url: typeof url;
  readonly zlib: typeof zlib;
}

export const inNode = typeof process === 'object' && typeof process.versions?.node === 'string';

let loaded: Promise<NodeModules> | undefined;

// The specifier is computed so that a bundler for browsers does not try to resolve it.
const builtIn = <Name extends keyof NodeModules>(name: Name): Promise<NodeModules[Name]> =>
  import(/* @vite-ignore */ /* webpackIgnore: true */ ['node', name].join(':'));

/** Node's own modules. Nothing else in src/io imports them, so the rest runs in a browser. */
export async function nodeModules(): Promise<NodeModules> {
  if (!inNode) throw new UnsupportedError('there is no file system here: read bytes or a URL, and use encodeImage');
  loaded ??= Promise.all([builtIn('fs'), builtIn('os'), builtIn('path'), builtIn('url'), builtIn('zlib')]).then(
    ([fs, os, path, url, zlib]) => ({ fs, os, path, url, zlib }),
  );
  return loaded;
}

/** A content security policy may forbid it. */
export async function allowsWebAssembly(): Promise<boolean> {
  try {
    await WebAssembly.instantiate(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0));
    return true;
  } catch {
    return false;
  }
}
