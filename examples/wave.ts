// A pressure pulse in a closed box with a slow layer: p_tt = c² ∇²p, by leapfrog steps.
import { indices, stencil, where, type Expr } from 'ndfuse';

type Field = Expr<'f32', 3>;

export const n = 48;
export const steps = 120;

const [z, y, x] = indices([n, n, n]).map((index) => index.cast('f32'));

/** (c Δt / Δx)², which must stay below 1/3. */
export const courant = where(z.lt(n / 3), 0.1, 0.25)
  .cast('f32')
  .eval();

const radius2 = [z, y, x].map((position) => position.sub(n / 2).square()).reduce((sum, term) => sum.add(term));
export let previous = radius2.div(-18).exp().eval();
export let pressure = previous.eval();

// Rigid walls: the pressure continues as its own reflection.
const laplacian = (p: Field): Field =>
  stencil(
    p,
    (at) =>
      at(-1, 0, 0)
        .add(at(1, 0, 0))
        .add(at(0, -1, 0))
        .add(at(0, 1, 0))
        .add(at(0, 0, -1))
        .add(at(0, 0, 1)),
    { boundary: 'reflect' },
  ).sub(p.mul(6));

/** What the scheme conserves. */
const energy = (): number =>
  pressure
    .sub(previous)
    .square()
    .div(courant)
    .sub(pressure.mul(laplacian(previous)))
    .sum() / 2;

for (let step = 0; step <= steps; step++) {
  if (step % 30 === 0)
    console.log(`step ${step}: energy ${energy().toFixed(4)}, peak ${pressure.abs().max().toFixed(4)}`);
  if (step === steps) break;
  // One fused sweep, in place. The oldest field becomes the newest.
  previous.assign(
    pressure
      .mul(2)
      .sub(previous)
      .add(courant.mul(laplacian(pressure))),
  );
  [previous, pressure] = [pressure, previous];
}
