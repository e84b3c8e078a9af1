// Images.
import { nd } from '../peers/build.js';

const { arange, linspace, where, zeros } = nd;

/** The area, brightness and centroid of what is bright in each box. A row of `boxes` gives its corner and size. */
export function crops(image, boxes) {
  const table = zeros([boxes.shape[0], 4]);
  for (const [k, box] of boxes.toArray().entries()) {
    const [top, left] = [0, 1].map((axis) => Math.floor(box[axis] * (image.shape[axis] - 64)));
    const [height, width] = [2, 3].map((axis) => 8 + Math.floor(box[axis] * 56));
    const crop = image.slice(`${top}:${top + height}`, `${left}:${left + width}`);
    const mask = crop.gt(crop.mean());
    const area = mask.count();
    table.set(k, 0, area);
    table.set(k, 1, crop.filter(mask).mean());
    table.set(k, 2, top + mask.count(1).mul(arange(height)).sum() / area);
    table.set(k, 3, left + mask.count(0).mul(arange(width)).sum() / area);
  }
  return table;
}

/** How many steps each point stays within the circle of radius 2. */
export function mandelbrot(n, steps) {
  const [cx, cy] = [linspace(-2, 0.5, n), linspace(-1.25, 1.25, n).slice(':', null)];
  let [x, y, counts] = [zeros([n, n]), zeros([n, n]), zeros([n, n], 'i32')];
  for (let step = 0; step < steps; step++) {
    const inside = x.mul(x).add(y.mul(y)).le(4);
    counts = counts.add(inside).eval();
    [x, y] = [
      where(inside, x.mul(x).sub(y.mul(y)).add(cx), x).eval(),
      where(inside, x.mul(2).mul(y).add(cy), y).eval(),
    ];
  }
  return counts;
}
