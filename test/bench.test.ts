import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { difference } from '../bench/lib/answers.js';
import { firstRuns } from '../bench/lib/cold.js';
import { limited, speedRatio } from '../bench/lib/figures.js';
import { fromRoot } from '../bench/lib/libraries.js';
import { withSections } from '../bench/lib/markdown.js';
import { noise } from '../bench/lib/noise.js';
import { parseOptions } from '../bench/lib/options.js';
import { publish } from '../bench/lib/publish.js';
import { compare, race } from '../bench/lib/race.js';
import { interleave, paces } from '../bench/lib/timing.js';
import { programs } from '../bench/programs/catalogue.js';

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

describe('timing', () => {
  const runnerTaking = (name, ms) => {
    const runner = { calls: 0, peer: { name, time: async (_, calls) => ((runner.calls += calls), ms) } };
    return runner;
  };

  it('bounds the time of a slow library, and warms up neither it nor ndfuse on two threads', async () => {
    const runners = [runnerTaking('ndfuse-2', 10), runnerTaking('scipy', 200), runnerTaking('scipy', 900)];
    const times = await interleave(runners, paces.quick);
    expect(times.map(({ length }) => length)).toEqual([7, 2, 1]);
    expect(runners.map(({ calls }) => calls)).toEqual([8, 3, 1]);
  });

  it('takes each first run from a process of its own', async () => {
    let started = 0;
    const fresh = () => {
      const serial = ++started;
      return { open: async () => {}, time: async () => serial, stop: async () => {} };
    };
    const entrants = await firstRuns({ start: fresh }, [{ library: 'ndfuse' }, { library: 'numpy' }], {}, 2);
    expect(entrants.map(({ times }) => times)).toEqual([
      [1, 3],
      [2, 4],
    ]);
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

describe('writing the pages', () => {
  const result = (id, time, against = 'scipy') => ({
    id,
    title: id,
    findings: [compare({ against, atLeast: 6 }, timed({ ndfuse: [1], [against]: [time] }))],
    entrants: [{ label: 'ndfuse', device: 'x64', ms: 1 }],
  });
  const run = (command) => ({ command, date: 'today', machine: 'this one', load: 0, versions: { scipy: '1' } });
  const pages = ['README.md', 'docs/performance.md'];

  function copyOfPages() {
    const root = mkdtempSync(join(folder, 'root-'));
    mkdirSync(join(root, 'docs'));
    for (const page of pages) copyFileSync(fromRoot(page), join(root, page));
    return { root, read: (path) => readFileSync(join(root, path), 'utf8') };
  }

  it('merges partial runs, and keeps the words around the tables', () => {
    const { root, read } = copyOfPages();
    const ids = ['volume/a', 'volume/b'];
    const words = () => pages.map((page) => read(page).replace(/<!-- bench:[^]*?\/bench -->/g, ''));
    const before = words();
    publish(root, run('oldest run'), [result('volume/b', 77)], ids);
    publish(root, run('second run'), [result('volume/b', 5), result('volume/a', 88)], ids);
    publish(root, run('third run'), [result('volume/a', 7)], ids);
    const tables = read('docs/performance-tables.md');
    expect(tables).toMatch(/volume\/a.*7× .* met .*\n.*volume\/b.*5× .*missed/);
    expect(tables).toMatch(/1 are met, 1 missed[^]*ndfuse \(x64\) 1 ms[^]*second run[^]*third run/);
    expect(tables).not.toMatch(/77×|88×|oldest run/);
    expect(words()).toEqual(before);
  });

  it('leads with the geometric mean of the programs, once all have been measured', () => {
    const { root, read } = copyOfPages();
    const factors = { small: [1, 9], large: [0.5, 2] };
    const results = ['small', 'large'].flatMap((size) =>
      programs.map(({ name }, k) =>
        result(`program/${name}-${size}`, k < 2 ? factors[size][k] : { small: 3, large: 1 }[size], 'numpy'),
      ),
    );
    const ids = results.map(({ id }) => id);
    publish(root, run('most'), results.slice(1), ids);
    expect(read('README.md')).not.toMatch(/geometric mean +\|/);
    expect(read('docs/performance-tables.md')).toMatch(/≥ 2× +\| incomplete/);
    publish(root, run('the rest'), results.slice(0, 1), ids);
    for (const page of pages)
      expect(read(page)).toMatch(/- \|\n.*geometric mean +\| 3 × NumPy when small, 1 × when large/);
    expect(read('docs/performance-tables.md')).toMatch(/3× over .*≥ 2× +\| met[^]*1× over .*≥ 2× +\| \*\*missed/);
    expect(read('docs/performance.svg')).toContain(programs[0].title);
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
    expect(() => parseOptions(['--baseline', folder])).toThrow(/needs a built ndfuse/);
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
