import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { difference } from '../bench/lib/answers.js';
import { limited, speedRatio } from '../bench/lib/figures.js';
import { fromRoot } from '../bench/lib/libraries.js';
import { withSections } from '../bench/lib/markdown.js';
import { noise } from '../bench/lib/noise.js';
import { parseOptions } from '../bench/lib/options.js';
import { publish } from '../bench/lib/publish.js';
import { compare, race } from '../bench/lib/race.js';
import { paces } from '../bench/lib/timing.js';

const folder = mkdtempSync(join(tmpdir(), 'ndfuse-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

const timed = (times) => Object.entries(times).map(([key, rounds]) => ({ key, label: key, times: rounds }));

describe('comparing answers', () => {
  const f32 = { out: 'f32' };

  it('allows rounding, and a known factor', () => {
    expect(difference([1, 2], [1, 2.000001], f32)).toBeUndefined();
    expect(difference([9, 18], [1, 2], { ...f32, scale: 9 })).toBeUndefined();
  });

  it('finds one wrong value, a NaN on either side and a wrong length', () => {
    expect(difference([1, 2], [1, 2.001], f32)).toMatch(/off by/);
    expect(difference([1, 2], [1, 2.000001], { out: 'f64' })).toMatch(/off by/);
    expect(difference([1, NaN], [1, 2], f32)).toMatch(/NaN/);
    expect(difference([1, 2], [NaN, 2], f32)).toMatch(/NaN/);
    expect(difference([1, 2], [1], f32)).toMatch(/1 values against 2/);
    expect(difference([1, 0], [1, 1], { out: 'bool' })).toBe('1 of 2 differ');
  });

  it('gives a row a fault when a peer disagrees', async () => {
    const peerOf = (name) => ({
      name,
      open: async () => undefined,
      close: async () => {},
      time: async () => 1,
      device: async () => 'wasm',
      answer: async () => (name === 'blitz' ? [1, 3] : [1, 2]),
    });
    const row = race({ work: 'add', shape: [2], goals: [{ against: 'numpy' }, { against: 'blitz' }] });
    const { faults } = await row.run({ pool: { get: peerOf }, peers: ['numpy', 'blitz'], pace: paces.tiny });
    expect(faults).toEqual([expect.stringMatching(/^Blitz\+\+ differs from ndfuse/)]);
  });

  it('continues the same noise when a file grows', () => {
    expect(noise('u16', 5, 95)).toEqual(noise('u16', 100).slice(95));
  });
});

describe('judging targets', () => {
  it('takes ratios round by round', () => {
    expect(speedRatio([1, 10, 2], [2, 30, 8])).toEqual({ median: 3, low: 2, high: 4 });
  });

  it('compares with the fastest of a group', () => {
    const goal = { against: ['loop', 'jax-js'], group: 'the best', atLeast: 3 };
    const finding = compare(goal, timed({ ndfuse: [1], loop: [9], 'jax-js': [2] }));
    expect(finding).toMatchObject({
      what: 'ndfuse against the best (jax-js)',
      ratio: { median: 2 },
      verdict: 'missed',
    });
    expect(compare(goal, timed({ ndfuse: [1], loop: [9], 'jax-js': [3] })).verdict).toBe('met');
  });

  it('never calls a target met without the measurement', () => {
    const present = timed({ ndfuse: [1], loop: [9] });
    expect(compare({ against: 'blitz', atLeast: 1 }, present).verdict).toBe('missing');
    expect(compare({ against: ['loop', 'jax-js'], atLeast: 1 }, present).verdict).toBe('peers missing');
    expect([undefined, 5, 6].map((figure) => limited('', figure, 5, '').verdict)).toEqual(['missing', 'met', 'missed']);
  });
});

describe('writing the page', () => {
  const result = (id, time) => ({
    id,
    title: `<${id}>`,
    findings: [compare({ against: 'scipy', atLeast: 6 }, timed({ ndfuse: [1], scipy: [time] }))],
    entrants: [{ label: 'ndfuse', ms: 1, nsPerElement: 1 }],
  });
  const run = (command) => ({ command, date: 'today', machine: 'this one', load: 0, versions: { scipy: '1' } });
  const read = (name) => readFileSync(join(folder, name), 'utf8');

  it('merges partial runs, and keeps the words around the tables', () => {
    const ids = ['volume/a', 'volume/b'];
    copyFileSync(fromRoot('docs/performance.md'), join(folder, 'performance.md'));
    const words = () => read('performance.md').replace(/<!-- bench:[^]*?\/bench -->/g, '');
    const before = words();
    publish(folder, run('oldest run'), [result('volume/b', 77)], ids);
    publish(folder, run('second run'), [result('volume/b', 5), result('volume/a', 88)], ids);
    publish(folder, run('third run'), [result('volume/a', 7)], ids);
    const page = read('performance.md');
    expect(page).toMatch(/volume\/a.*7× .* met .*\n.*volume\/b.*5× .*missed/);
    expect(page).toMatch(/1 are met, 1 missed[^]*second run[^]*third run/);
    expect(page).not.toMatch(/77×|88×|oldest run/);
    expect(words()).toBe(before);
    expect(read('performance.svg')).toMatch(/&#60;volume\/a&#62;[^]*>7×<[^]*>5×</);
  });

  it('refuses a page that has lost a marker', () => {
    const page = '<!-- bench:a --> words <!-- bench:b --><!-- /bench -->';
    expect(() => withSections(page, { a: '' })).toThrow(/bench:a/);
  });
});

describe('the command', () => {
  it('refuses an unknown peer, and writing figures that it has not taken', () => {
    expect(() => parseOptions(['--peers', 'numpy,matlab'])).toThrow(/unknown peer 'matlab'/);
    expect(() => parseOptions(['--tiny', '--write'])).toThrow(/no figures/);
  });

  it('reports absent peers as missing, and checks every kind of work against the loops', () => {
    const env = { ...process.env, XDG_CACHE_HOME: folder, NDFUSE_PYTHON: join(folder, 'no-python') };
    const only = 'pointwise/.*-20|single/.*odd|volume/.*256|transposed|memory/';
    const words = [fromRoot('bench/main.js'), '--tiny', '--peers', 'loop,numpy,scipy,blitz', '--only', only];
    const { status, stdout, stderr } = spawnSync(process.execPath, words, { env, encoding: 'utf8' });
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout).toMatch(/^ok volume\/gaussian-256-f32: ndfuse loop$/m);
    expect(stdout).toMatch(/Blitz\+\+ missing; NumPy missing; SciPy missing/);
  });
});
