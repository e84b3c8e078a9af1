import { Body, paint } from './body.js';
import type { Build } from './cores.js';
import { type Candidate, meanWithin } from './edge-fit.js';
import { compressed, expanded } from './levels.js';
import { haze, type Maps } from './maps.js';
import { clamp } from './numerics.js';
import { fitToRim } from './rim.js';
import type { Scene } from './scene.js';

/** A nucleus usually ends where it fades to this in the contrast map. */
export const usualLevel = (1 - haze) * compressed(0.55);
/** Outlines that are within this share of the given diameter agree with it. */
const tolerance = 0.05;
/** The level's change for a change of the diameter, both as shares. That makes up for a little over half of it. */
const pull = 3;
/** By rank, the least and the most of the usual level. In a stack that already takes in the blur along z. */
const leeway = { 2: [0.7, 1.35], 3: [1, 1.35] } as const;

/** People differ in where, within a soft edge, they see the outline. The diameter that they give tells where. */
export function levelFor(diameter: number, { outlined = diameter }: Build, rank: 2 | 3): number {
  const excess = outlined / diameter - 1;
  return (
    usualLevel * clamp(1 + pull * (excess - clamp(excess, -tolerance, tolerance)), leeway[rank][0], leeway[rank][1])
  );
}

/** Labels that tell a ray where it meets a neighbour. Ellipsoids are close enough for that, and quick to paint. */
export const paintCores = (cores: readonly Candidate[], { lattice }: Scene): Uint32Array =>
  paint(
    cores.map(({ body }) => new Body(body.ellipsoid, body.outline.fan.sphere)),
    lattice,
  );

/** Moves a surface to where its nucleus fades to `level`. `painted` holds all the surfaces, this one as `label`. */
export function outline(core: Candidate, maps: Maps, level: number, painted: Uint32Array, label: number): Candidate {
  const rim = { level, brightness: expanded(meanWithin(core, maps.edges)) };
  return { ...core, body: fitToRim(core.body, maps.contrast, rim, painted, label) };
}
