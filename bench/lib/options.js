import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { peerNames } from './libraries.js';
import { paces } from './timing.js';

export const usage = `Usage: npm run bench -- [options]

  --only PATTERN   the rows and suites whose name matches this regular expression
  --skip PATTERN   leave those out
  --list           print the names, and run nothing
  --peers LIST     some of ${peerNames.join(',')}; or none
  --baseline DIR   also run the built ndfuse in this folder, and hold WebAssembly to its speed
  --quick          less time for each library, and no peak memory beside it
  --steady         leave out the first runs of programs
  --tiny           check the answers at a tiny size, and print no figures
  --huge           also try one array above 4 GiB
  --write          merge this run into docs/performance.jsonl, and renew the pages and the README from that

bench/install-peers installs the peers. The exit status is 1 if answers differ or a row fails, not for a missed target.`;

const flags = Object.fromEntries(
  ['list', 'quick', 'steady', 'tiny', 'huge', 'write', 'help'].map((f) => [f, { type: 'boolean' }]),
);
const texts = Object.fromEntries(['only', 'skip', 'peers', 'baseline'].map((name) => [name, { type: 'string' }]));

export function parseOptions(args) {
  const {
    only,
    skip,
    baseline,
    peers: listed,
    tiny = false,
    ...rest
  } = parseArgs({ args, options: { ...flags, ...texts } }).values;
  const peers = listed === 'none' ? [] : (listed?.split(',') ?? peerNames);
  const unknown = peers.find((name) => !peerNames.includes(name));
  if (unknown !== undefined) throw new Error(`unknown peer '${unknown}': use ${peerNames.join(', ')}, or none`);
  if (tiny && rest.write) throw new Error('--tiny gives no figures to --write');
  if (baseline !== undefined && !existsSync(join(baseline, 'dist')))
    throw new Error(`--baseline needs a built ndfuse, but ${join(baseline, 'dist')} does not exist`);
  return {
    ...rest,
    tiny,
    steady: tiny || rest.steady,
    peers: baseline ? [...new Set([...peers, 'wasm', 'baseline'])] : peers,
    baseline: baseline && resolve(baseline),
    only: only && new RegExp(only),
    skip: skip && new RegExp(skip),
    pace: tiny ? paces.tiny : rest.quick ? paces.quick : paces.full,
    cold: !tiny && !rest.quick,
  };
}
