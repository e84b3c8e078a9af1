// Mandelbrot: complex numbers
import { assignAll, complex, indices, where, zerosLike, zip } from 'ndfuse';
import { show } from 'playground';

const [row, column] = indices([400, 520]);
const c = complex(column.div(170).sub(2.2), row.div(170).sub(1.175));
const z = zerosLike(c);
const steps = zerosLike(c, 'u8');

const inside = z.real().square().add(z.imag().square()).le(4);
const nextZ = where(inside, z.mul(z).add(c), z);
const nextSteps = steps.add(inside);

const start = performance.now();
for (let i = 0; i < 100; i++) {
  // Both arrays change in one sweep, from their old values.
  assignAll([
    [z, nextZ],
    [steps, nextSteps],
  ]);
}

show(steps.log(), {
  title: 'Logarithm of the steps to escape',
  // One step: zip plans the two as one sweep, like assignAll.
  plan: zip([nextZ, nextSteps]),
  milliseconds: performance.now() - start,
});
