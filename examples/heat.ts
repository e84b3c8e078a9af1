// Heat flow on a vector field: each component of a velocity diffuses, v_t = ν ∇²v, on a periodic square.
import { indices, stencil, vec, zip } from 'ndfuse';

export const n = 64;
export const steps = 200;
/** ν Δt / Δx², which must stay below 1/4. */
export const rate = 0.2;

// A grid of vortices on top of a steady drift.
const [y, x] = indices([n, n]).map((index) => index.mul((2 * Math.PI) / n));
const vortices = zip([y.sin().mul(x.cos()), y.cos().mul(x.sin()).neg()]);
export const velocity = vortices.add(vec(0.5, -0.25)).eval();

// An expression reads its arrays when it runs, so this one serves every step.
const next = stencil(
  velocity,
  (at) => at(0, 0).add(at(-1, 0).add(at(1, 0)).add(at(0, -1)).add(at(0, 1)).sub(at(0, 0).mul(4)).mul(rate)),
  { boundary: 'cyclic' },
);

for (let step = 1; step <= steps; step++) {
  velocity.assign(next);
  if (step % 50 === 0) {
    const drift = velocity.mean();
    const swirl = velocity.sub(drift).norm().max();
    console.log(
      `step ${step}: drift ${drift
        .toArray()
        .map((v) => v.toFixed(4))
        .join(', ')}, swirl ${swirl.toFixed(4)}`,
    );
  }
}
