import { flood } from '../labels/flood.js';
import { type Report, reportPart } from '../labels/input.js';
import { paint, paintOver } from './body.js';
import { type Build, findCores } from './cores.js';
import { findCrowded } from './crowded.js';
import type { Candidate } from './edge-fit.js';
import { mapsAndBlobsOf } from './maps.js';
import { levelFor, outline, paintCores, usualLevel } from './outlines.js';
import { type Regions, shareOfBorder } from './regions.js';
import { type Scene, stackOf } from './scene.js';
import { findSeeds } from './seeds.js';
import { peersOf } from './select.js';
import { split } from './split.js';
import { rankOf, Volume } from './volume.js';

/**
 * V8 discards the machine code for a class when the last instance is collected, and compiling it again takes a third
 * of the time that a small stack does. One of each is kept from stack to stack, and from block to block.
 */
const specimens: unknown[] = [];

/** The nuclei in a scene, and their labels on its lattice. */
export function findNuclei(
  scene: Scene,
  build: Build,
  diameter: number,
  strictness: number,
  report: Report,
): { readonly nuclei: readonly Candidate[]; readonly labels: Uint32Array } {
  const maps = mapsAndBlobsOf(scene, build, reportPart(report, 0, 0.3));
  const radius = (build.width / 2) * Math.cbrt(build.elongation);
  const cores = findCores(maps, build, { most: Infinity, strictness }, reportPart(report, 0.3, 0.7)).flatMap((core) =>
    split(core, maps.contrast, radius),
  );
  const level = levelFor(diameter, build, rankOf(scene.lattice));
  const painted = paintCores(cores, scene);
  const nuclei = cores.map((core, index) => {
    report(0.7 + (0.2 * index) / cores.length);
    return outline(core, maps, level, painted, index + 1);
  });
  const bodies = nuclei.map(({ body }) => body);
  const labels = paint(bodies, scene.lattice);
  const crowded = findCrowded(maps, labels, build, build.peers ?? peersOf(cores), strictness).map((core) =>
    outline(core, maps, level, labels, 0),
  );
  paintOver(labels, [...bodies, ...crowded.map(({ body }) => body)], bodies.length, scene.lattice);
  specimens.splice(0, Infinity, cores[0], nuclei[0], new Volume(new Float32Array(0), scene.lattice));
  return { nuclei: [...nuclei, ...crowded], labels };
}

/** The detector alone, with no surface: a watershed from the finer seeds, down to the level of the rim. */
export function floodNuclei(scene: Scene, build: Build, strictness: number, report: Report): Regions {
  const { contrast, blobs } = mapsAndBlobsOf(scene, build, report);
  const [{ sigma, response }] = blobs;
  const { shape } = scene.lattice;
  const labels = new Uint32Array(response.values.length);
  findSeeds(response, sigma, strictness * build.noise).forEach(({ index: [z, y, x] }, seed) => {
    labels[(z * shape[1] + y) * shape[2] + x] = seed + 1;
  });
  const foreground = stackOf(contrast.values, scene.lattice)
    .gt(strictness * usualLevel)
    .toTypedArray();
  flood(stackOf(response.values, scene.lattice).neg().toTypedArray(), labels, foreground, shape, 1);
  const fades = (inner: number, outer: number): boolean => contrast.values[inner] > contrast.values[outer];
  return { labels, confidences: shareOfBorder(labels, scene.lattice, fades) };
}
