// Particle methods.
import { nd } from '../peers/build.js';

const { scatter, take, zeros } = nd;

/** Softened gravity between all pairs, by symplectic Euler steps. */
export function nBody(start, masses, steps) {
  const dt = 1e-4;
  const [position, velocity] = [start.eval(), zeros(start.shape)];
  for (let step = 0; step < steps; step++) {
    const apart = position.slice(null).sub(position.slice(':', null));
    const squared = apart.pow(2).sum(2).add(0.01);
    const pull = masses.div(squared.mul(squared.sqrt()));
    const acceleration = apart.mul(pull.slice('...', null)).sum(1);
    velocity.assign(velocity.add(acceleration.mul(dt)));
    position.assign(position.add(velocity.mul(dt)));
  }
  return position;
}

/** Lennard-Jones forces in a periodic box, each particle against those after it. */
export function lennardJones(unit) {
  const [n] = unit.shape;
  const box = 2 * Math.cbrt(n);
  const [position, force] = [unit.mul(box).eval(), zeros(unit.shape)];
  for (let i = 0; i < n - 1; i++) {
    const direct = position.slice(`${i + 1}:`).sub(position.slice(i));
    const apart = direct.sub(direct.div(box).round().mul(box));
    const squared = apart.pow(2).sum(1).maximum(0.8);
    const sixth = squared.pow(-3);
    const pair = apart.mul(sixth.mul(24).mul(sixth.mul(2).sub(1)).div(squared).slice(':', null)).eval();
    force.slice(i).assign(force.slice(i).sub(pair.sum(0)));
    force.slice(`${i + 1}:`).assign(force.slice(`${i + 1}:`).add(pair));
  }
  return force;
}

/** An electrostatic plasma on a ring of cells, with linear weights. */
export function particleInCell(places, speeds, cells, steps) {
  const dt = 0.1;
  const [x, v] = [places.mul(cells).eval(), speeds.sub(0.5).eval()];
  for (let step = 0; step < steps; step++) {
    const left = x.floor().cast('i32').eval();
    const right = left.add(1n).mod(BigInt(cells)).eval();
    const share = x.sub(left).eval();
    const density = zeros([cells]);
    scatter(density, [left], share.neg().add(1), { accumulate: true });
    scatter(density, [right], share, { accumulate: true });
    const charge = density.div(density.mean()).sub(1).cumsum().eval();
    const field = charge.sub(charge.mean()).eval();
    const felt = take(field, left, 0)
      .mul(share.neg().add(1))
      .add(take(field, right, 0).mul(share));
    v.assign(v.add(felt.mul(dt)));
    x.assign(x.add(v.mul(dt)).mod(cells));
  }
  return v;
}
