// Solvers on grids.
import { nd } from '../peers/build.js';

const { roll, zeros } = nd;

/** Laplace's equation, with a hot top, a cold bottom and insulated sides. */
export function jacobi(start, steps) {
  const u = start.eval();
  for (let step = 0; step < steps; step++) {
    const around = u
      .slice(':-2', '1:-1')
      .add(u.slice('2:', '1:-1'))
      .add(u.slice('1:-1', ':-2'))
      .add(u.slice('1:-1', '2:'));
    u.slice('1:-1', '1:-1').assign(around.mul(0.25));
    u.slice(0).assign(1);
    u.slice(-1).assign(0);
    u.slice(':', 0).assign(u.slice(':', 1));
    u.slice(':', -1).assign(u.slice(':', -2));
  }
  return u;
}

/** The heat equation in a cube, by explicit steps between two arrays. */
export function heat(start, steps) {
  let [u, next] = [start.eval(), start.eval()];
  for (let step = 0; step < steps; step++) {
    const centre = u.slice('1:-1', '1:-1', '1:-1');
    const around = u
      .slice(':-2', '1:-1', '1:-1')
      .add(u.slice('2:', '1:-1', '1:-1'))
      .add(u.slice('1:-1', ':-2', '1:-1'))
      .add(u.slice('1:-1', '2:', '1:-1'))
      .add(u.slice('1:-1', '1:-1', ':-2'))
      .add(u.slice('1:-1', '1:-1', '2:'));
    next.slice('1:-1', '1:-1', '1:-1').assign(centre.add(around.sub(centre.mul(6)).mul(0.125)));
    [u, next] = [next, u];
  }
  return u;
}

/** Maxwell's equations on Yee's grid, driven from one edge. */
export function fdtd(start, steps) {
  const [ex, ey, hz] = [zeros(start.shape), zeros(start.shape), start.eval()];
  for (let step = 0; step < steps; step++) {
    ey.slice(0).assign(Math.sin(0.1 * step));
    ey.slice('1:').assign(ey.slice('1:').sub(hz.slice('1:').sub(hz.slice(':-1')).mul(0.5)));
    ex.slice(':', '1:').assign(ex.slice(':', '1:').sub(hz.slice(':', '1:').sub(hz.slice(':', ':-1')).mul(0.5)));
    const curl = ex
      .slice(':-1', '1:')
      .sub(ex.slice(':-1', ':-1'))
      .add(ey.slice('1:', ':-1'))
      .sub(ey.slice(':-1', ':-1'));
    hz.slice(':-1', ':-1').assign(hz.slice(':-1', ':-1').sub(curl.mul(0.7)));
  }
  return hz;
}

/** Flow in a cavity under a moving lid, by Chorin's projection, in units of the grid. */
export function cavity(n, steps) {
  const [dt, viscosity] = [0.1, 0.5];
  const [u, v, p] = [zeros([n, n]), zeros([n, n]), zeros([n, n])];
  const inner = (f) => f.slice('1:-1', '1:-1');
  const ddx = (f) => f.slice('1:-1', '2:').sub(f.slice('1:-1', ':-2')).div(2);
  const ddy = (f) => f.slice('2:', '1:-1').sub(f.slice(':-2', '1:-1')).div(2);
  const around = (f) =>
    f.slice('1:-1', '2:').add(f.slice('1:-1', ':-2')).add(f.slice('2:', '1:-1')).add(f.slice(':-2', '1:-1'));
  const change = (f) =>
    around(f)
      .sub(inner(f).mul(4))
      .mul(viscosity)
      .sub(inner(u).mul(ddx(f)))
      .sub(inner(v).mul(ddy(f)));
  u.slice(-1).assign(1);
  for (let step = 0; step < steps; step++) {
    const [du, dv] = [change(u).eval(), change(v).eval()];
    inner(u).assign(inner(u).add(du.mul(dt)));
    inner(v).assign(inner(v).add(dv.mul(dt)));
    const source = ddx(u).add(ddy(v)).div(dt).eval();
    for (let sweep = 0; sweep < 20; sweep++) {
      inner(p).assign(around(p).sub(source).div(4));
      p.slice(':', 0).assign(p.slice(':', 1));
      p.slice(':', -1).assign(p.slice(':', -2));
      p.slice(0).assign(p.slice(1));
      p.slice(-1).assign(0);
    }
    inner(u).assign(inner(u).sub(ddx(p).mul(dt)));
    inner(v).assign(inner(v).sub(ddy(p).mul(dt)));
  }
  return u;
}

/** Burgers' equation on a ring, by upwind differences in place. */
export function burgers(start, steps) {
  const u = start.add(1).eval();
  for (let step = 0; step < steps; step++) {
    const [here, left] = [u.slice('1:'), u.slice(':-1')];
    here.assign(here.sub(here.mul(0.2).mul(here.sub(left))));
    u.set(0, u.get(-1));
  }
  return u;
}

/** Conway's game of life on a torus. */
export function life(start, steps) {
  let cells = start.gt(0.6).cast('u8').eval();
  for (let step = 0; step < steps; step++) {
    const column = cells.add(roll(cells, 1, 0)).add(roll(cells, -1, 0));
    const neighbours = column
      .add(roll(column, 1, 1))
      .add(roll(column, -1, 1))
      .sub(cells);
    cells = neighbours
      .eq(3)
      .or(cells.eq(1).and(neighbours.eq(2)))
      .cast('u8')
      .eval();
  }
  return cells;
}
