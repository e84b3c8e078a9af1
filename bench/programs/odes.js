// Ordinary differential equations on a few numbers.
import { nd } from '../peers/build.js';

const { array, zeros } = nd;

function lorenzSlope(state) {
  const [x, y, z] = state.toArray();
  return array([10 * (y - x), x * (28 - z) - y, x * y - (8 / 3) * z]);
}

/** The Lorenz system over two units of time, by the classical Runge-Kutta method. */
export function lorenz(steps) {
  const h = 2 / steps;
  let state = array([1, 1, 1]);
  for (let step = 0; step < steps; step++) {
    const k1 = lorenzSlope(state);
    const k2 = lorenzSlope(state.add(k1.mul(h / 2)));
    const k3 = lorenzSlope(state.add(k2.mul(h / 2)));
    const k4 = lorenzSlope(state.add(k3.mul(h)));
    state = state
      .add(
        k1
          .add(k2.mul(2))
          .add(k3.mul(2))
          .add(k4)
          .mul(h / 6),
      )
      .eval();
  }
  return state;
}

/** A planet's orbit by velocity Verlet steps, with every position kept. */
export function kepler(steps) {
  const dt = 0.002;
  const gravity = (r) => r.div(-(r.pow(2).sum() ** 1.5)).eval();
  const orbit = zeros([steps, 3]);
  let [position, velocity] = [array([1, 0, 0]), array([0, 1.1, 0.2])];
  let acceleration = gravity(position);
  for (let step = 0; step < steps; step++) {
    position = position
      .add(velocity.mul(dt))
      .add(acceleration.mul(dt ** 2 / 2))
      .eval();
    const next = gravity(position);
    velocity = velocity.add(acceleration.add(next).mul(dt / 2)).eval();
    acceleration = next;
    orbit.slice(step).assign(position);
  }
  return orbit;
}
