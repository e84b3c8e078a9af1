// Time per element at ten times the size.
import { limited, speedRatio } from '../lib/figures.js';
import { sizeOf } from '../lib/noise.js';
import { jobOf } from '../lib/race.js';
import { interleave } from '../lib/timing.js';
import { works } from './works.js';

/** What still counts as flat. */
const mostGrowth = 1.25;

const growth = (work, shapes, sizes) => ({
  id: `growth/${work.name}`,
  title: `${work.title}, ${sizes}`,
  run: ({ pool, pace, tiny }) =>
    pool.withFresh('ndfuse', async (second) => {
      const jobs = shapes.map((shape) => jobOf({ ...work, shape }, tiny));
      const runners = [await pool.get('ndfuse'), second].map((peer) => ({ peer, form: 'usual' }));
      for (const [k, { peer, form }] of runners.entries()) await peer.open(form, jobs[k]);
      const times = await interleave(runners, pace);
      await runners[0].peer.close();
      const [small, large] = times.map((rounds, k) => rounds.map((ms) => ms / sizeOf(jobs[k].shape)));
      return { findings: [limited('time per element, large over small', speedRatio(small, large), mostGrowth, '×')] };
    }),
});

// The smaller size already outgrows a cache of 32 MiB, so that the ratio shows the engine and not the cache.
const lines = [[2 ** 23], [10 * 2 ** 23]];
const cubes = [200, 431].map((side) => [side, side, side]);

export const growthRows = [
  ...[works.mulAdd, works.distance].map((work) => growth(work, lines, '2^23 and ten times that')),
  ...[works.gaussian, works.localSum, works.deriche].map((work) => growth(work, cubes, '200^3 and 431^3')),
];
