/*
 * A real symmetric 3 × 3 matrix without iteration. The roots of its cubic lose half their digits where two are close,
 * but one root is always well apart from the others. Its vector is accurate, and leaves a 2 × 2 problem.
 */
import { where } from '../../array/index.js';
import { constant, inner, sum, type Grid, type Lane } from './grid.js';

const newtonSteps = 3;

function centred(diagonal: readonly Lane[]): Lane[] {
  const mean = sum(diagonal).mul(1 / 3);
  return diagonal.map((x) => x.sub(mean));
}

/** The root of x³ - 3x = c that is farthest from zero, for c from -2 to 2. */
function outerRoot(c: Lane): Lane {
  const size = c.abs();
  // A parabola through the two ends, with the slope at 0.
  let root = size.mul(size.mul((5 / 3 - Math.sqrt(3)) / 4).add(1 / 6)).add(Math.sqrt(3));
  for (let step = 0; step < newtonSteps; step++) {
    const square = root.square();
    root = square.mul(root).mul(2).add(size).div(square.mul(3).sub(3));
  }
  return root.copysign(c);
}

/** The cofactors of a symmetric matrix, of which `beside[k]` is the entry in neither row nor column `k`. */
function cofactors([a, b, c]: readonly Lane[], [bc, ac, ab]: readonly Lane[]): Grid {
  const minor = (p: Lane, q: Lane, r: Lane, s: Lane): Lane => p.mul(q).sub(r.mul(s));
  const [xy, xz, yz] = [minor(ac, bc, ab, c), minor(ab, bc, ac, b), minor(ab, ac, bc, a)];
  return [
    [minor(b, c, bc, bc), xy, xz],
    [xy, minor(a, c, ac, ac), yz],
    [xz, yz, minor(a, b, ab, ab)],
  ];
}

/** Three orthonormal rows, of which the first is an eigenvector. The entries of `a` are at most about 1. */
export function splitOffEigenvector(a: Grid): Grid {
  // The second pass removes the rounding error of the mean, which is all there is near a multiple of the identity.
  const shifted = [...centred(centred(a.map((row, i) => row[i]))), a[2][1], a[2][0], a[1][0]];
  const squares = shifted.map((x) => x.square());
  const factor = sum(squares.slice(0, 3))
    .mul(1 / 6)
    .add(sum(squares.slice(3)).mul(1 / 3))
    .add(1e-200)
    .rsqrt();
  const [diagonal, beside] = [shifted.slice(0, 3), shifted.slice(3)].map((part) => part.map((x) => x.mul(factor)));
  const root = outerRoot(inner([diagonal[0], beside[2], beside[1]], cofactors(diagonal, beside)[0]));

  // Every row of these cofactors is a multiple of the vector. The one with the greatest diagonal entry is the longest.
  const rows = cofactors(
    diagonal.map((x) => x.sub(root)),
    beside,
  );
  const isFirst = rows[0][0].ge(rows[1][1].maximum(rows[2][2]));
  const isSecond = rows[1][1].ge(rows[2][2]);
  const longest = rows[0].map((x, j) => where(isFirst, x, where(isSecond, rows[1][j], rows[2][j])));
  const length = inner(longest, longest).sqrt();
  const [x, y, z] = longest.map((entry) => entry.div(length));

  // The other rows of the reflection that takes the third axis to the vector.
  const sign = constant(z, 1).copysign(z);
  const weight = sign.div(z.add(sign));
  const mixed = x.mul(y).mul(weight).neg();
  return [
    [x, y, z],
    [x.square().mul(weight).neg().add(1), mixed, x.mul(sign).neg()],
    [mixed, y.square().mul(weight).neg().add(1), y.mul(sign).neg()],
  ];
}
