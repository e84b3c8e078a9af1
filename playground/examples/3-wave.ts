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

const film = zeros([48, n, n], 'f32');
for (const frame of film) {
  for (let step = 0; step < 10; step++) {
    const push = speed2.mul(laplacian(now));
    before.assign(now.mul(2).sub(before).add(push));
    [before, now] = [now, before];
  }
  frame.assign(now);
}

// The wave fades as it spreads, so tanh lifts what is faint.
const data = film.mul(25).tanh();
show({ data, axes: 'TYX' }, { title: 'A pulse meets a lens' });
