// Waves: time steps in a Workspace
import { indices, where, Workspace, zeros } from 'ndfuse';
import { laplacian } from 'ndfuse/filters';
import { show } from 'playground';

const n = 256;
const [y, x] = indices([n, n]).map((i) => i.cast('f32'));
const distance2 = (row: number, column: number) =>
  y.sub(row).square().add(x.sub(column).square());

// Kernels work on the arrays of a Workspace in place.
const space = new Workspace(3 * 4 * n * n);
const lens = distance2(128, 140).lt(45 ** 2);
const speed2 = space.copy(where(lens, 0.12, 0.4).cast('f32'));
let now = space.copy(distance2(128, 50).div(-12).exp());
let before = space.copy(now);

const next = () =>
  now
    .mul(2)
    .sub(before)
    .add(speed2.mul(laplacian(now)));

const film = zeros([48, n, n], 'f32');
const start = performance.now();
for (const frame of film) {
  for (let step = 0; step < 10; step++) {
    before.assign(next());
    [before, now] = [now, before];
  }
  frame.assign(now);
}
const milliseconds = performance.now() - start;

// The wave fades as it spreads, so tanh lifts what is faint.
const data = film.mul(25).tanh();
// The plan is that of one step, and the time that of all 480.
const title = 'A pulse meets a lens';
show({ data, axes: 'TYX' }, { title, plan: next(), milliseconds });
