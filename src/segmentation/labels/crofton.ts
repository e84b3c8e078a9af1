import { type Extents, faceMask, offsetOf, staysInside, stepsOf, unravel } from './grid.js';

/** The mean of |cos| between a fixed direction and a random one. */
const meanCosine = (rank: number): number =>
  rank === 1 ? 1 : rank === 2 ? 2 / Math.PI : (meanCosine(rank - 2) * (rank - 2)) / (rank - 1);

/** The share of all directions that lies nearest to each unit vector, counted on an evenly spread sequence. */
function sharesOf(units: number[][], rank: number): number[] {
  const samples = 4096;
  // Powers of the root of x^(n+1) = x + 1 step evenly through an n-dimensional cube.
  let root = 2;
  for (let i = 0; i < 40; i++) root = (1 + root) ** (1 / (2 * rank + 1));
  const rates = Array.from({ length: 2 * rank }, (_, k) => root ** -(k + 1));
  const shares = units.map(() => 0);
  const normal = new Float64Array(rank);
  for (let sample = 1; sample <= samples; sample++) {
    for (let axis = 0; axis < rank; axis++) {
      const size = Math.sqrt(-Math.log(1 - ((sample * rates[2 * axis]) % 1)));
      normal[axis] = size * Math.cos(2 * Math.PI * sample * rates[2 * axis + 1]);
    }
    let nearest = 0;
    for (let k = 0, greatest = -Infinity; k < units.length; k++) {
      let cosine = 0;
      for (let axis = 0; axis < rank; axis++) cosine += units[k][axis] * normal[axis];
      if (cosine > greatest) [greatest, nearest] = [cosine, k];
    }
    shares[nearest] += 1 / samples;
  }
  return shares;
}

/** The area that one crossing of the boundary stands for, along each step. */
function crossingAreas(steps: number[][], spacing: readonly number[]): Float64Array {
  const vectors = steps.map((step) => step.map((move, axis) => move * spacing[axis]));
  const lengths = vectors.map((vector) => Math.hypot(...vector));
  const shares = sharesOf(
    vectors.map((vector, k) => vector.map((part) => part / lengths[k])),
    spacing.length,
  );
  // Mirror images of a step have equal shares: averaging them makes the result exactly symmetric.
  const kinds = steps.map((step) => step.map(Math.abs).join());
  const voxel = spacing.reduce((volume, side) => volume * side, 1);
  return Float64Array.from(steps, (_, k) => {
    const alike = shares.filter((_, other) => kinds[other] === kinds[k]);
    const share = alike.reduce((sum, part) => sum + part, 0) / alike.length;
    return (2 * share * voxel) / (lengths[k] * meanCosine(spacing.length));
  });
}

/**
 * The surface area of each of `count` objects (index 0 is unused), by Crofton's formula: from how often lines in the
 * directions of the grid cross its boundary. Counting voxel faces instead would make a ball half as large again.
 * With `counted`, only the boundary of the voxels that it marks is added up.
 */
export function surfaceAreas(
  ids: Uint32Array,
  count: number,
  shape: Extents,
  spacing: readonly number[],
  counted?: Uint8Array,
): Float64Array {
  const areas = new Float64Array(count + 1);
  if (shape.length === 0 || count === 0) return areas;
  const steps = stepsOf(
    shape.map(() => 2),
    shape.length <= 4 ? shape.length : 2,
  );
  const offsets = Int32Array.from(steps, (step) => offsetOf(step, shape));
  const crossing = crossingAreas(steps, spacing);
  const onFace = shape.includes(1) ? new Uint8Array(ids.length).fill(1) : faceMask(shape);
  const position = new Int32Array(shape.length);
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i];
    if (id === 0 || counted?.[i] === 0) continue;
    let area = 0;
    if (onFace[i] === 0) {
      for (let k = 0; k < offsets.length; k++) if (ids[i + offsets[k]] !== id) area += crossing[k];
    } else {
      unravel(i, shape, position);
      for (let k = 0; k < offsets.length; k++)
        if (!staysInside(position, steps[k], shape) || ids[i + offsets[k]] !== id) area += crossing[k];
    }
    areas[id] += area;
  }
  return areas;
}
