import { parseArgs } from 'node:util';
import { peerNames } from './libraries.js';
import { paces } from './timing.js';

export const usage = `Usage: npm run bench -- [options]

  --only PATTERN   the rows and suites whose name matches this regular expression
  --skip PATTERN   leave those out
  --list           print the names, and run nothing
  --peers LIST     some of ${peerNames.join(',')}; or none
  --quick          fewer rounds, and no first calls or peak memory beside them
  --tiny           check the answers at a tiny size, and print no figures
  --huge           also try one array above 4 GiB
  --write          merge this run into docs/performance.md and its chart

bench/install-peers installs the peers. The exit status is 1 if answers differ or a row fails, not for a missed target.`;

const flags = Object.fromEntries(
  ['list', 'quick', 'tiny', 'huge', 'write', 'help'].map((f) => [f, { type: 'boolean' }]),
);
const texts = Object.fromEntries(['only', 'skip', 'peers'].map((name) => [name, { type: 'string' }]));

export function parseOptions(args) {
  const {
    only,
    skip,
    peers: listed,
    tiny = false,
    ...rest
  } = parseArgs({ args, options: { ...flags, ...texts } }).values;
  const peers = listed === 'none' ? [] : (listed?.split(',') ?? peerNames);
  const unknown = peers.find((name) => !peerNames.includes(name));
  if (unknown !== undefined) throw new Error(`unknown peer '${unknown}': use ${peerNames.join(', ')}, or none`);
  if (tiny && rest.write) throw new Error('--tiny gives no figures to --write');
  return {
    ...rest,
    tiny,
    peers,
    only: only && new RegExp(only),
    skip: skip && new RegExp(skip),
    pace: tiny ? paces.tiny : rest.quick ? paces.quick : paces.full,
    cold: !tiny && !rest.quick,
  };
}
