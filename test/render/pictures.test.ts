import { describe, expect, it } from 'vitest';
import {
  AbortError,
  ArgumentError,
  array,
  full,
  IndexError,
  indices,
  LimitError,
  ShapeError,
  where,
  zeros,
} from '../../src/index.js';
import { labelColor, Lighting, renderMeshes, renderSlices, sphereMesh } from '../../src/render/index.js';

/** The rectangles around the connected patches of pixels that pass a test, from the top. */
function patches(picture, test) {
  const [levels, [height, width]] = [picture.toTypedArray(), picture.shape];
  const passes = (at) => test(levels[at], levels[at + 1], levels[at + 2]);
  const rows = Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => passes(3 * (y * width + x))),
  );
  const found = [];
  rows.forEach((row, top) =>
    row.forEach((open, first) => {
      if (!open) return;
      const [queue, xs, ys] = [[[top, first]], [], []];
      for (const [y, x] of queue) {
        if (!rows[y]?.[x]) continue;
        rows[y][x] = false;
        xs.push(x);
        ys.push(y);
        for (const dy of [-1, 0, 1]) for (const dx of [-1, 0, 1]) queue.push([y + dy, x + dx]);
      }
      const left = xs.reduce((a, b) => Math.min(a, b), Infinity);
      const [right, bottom] = [xs, ys].map((all) => all.reduce((a, b) => Math.max(a, b), 0) + 1);
      found.push({ left, top, width: right - left, height: bottom - top });
    }),
  );
  return found;
}

const black = (red, green, blue) => Math.max(red, green, blue) < 128;
const near =
  (color) =>
  (...pixel) =>
    pixel.every((level, k) => Math.abs(level - 255 * color[k]) < 25);
const within = (got, wanted, slack) =>
  expect(Math.abs(got - wanted), `${got} for ${wanted}`).toBeLessThanOrEqual(slack);
const [red, blue] = [
  [1, 0, 0],
  [0, 0, 1],
];

describe('renderMeshes', () => {
  const flat = new Lighting().setSceneAmbient([1, 1, 1, 1]);
  const plain = { size: 200, azimuth: 0, elevation: 0, lighting: flat, occlusion: 0, axes: false, scaleBar: false };
  const ball = (radius, center, color) => sphereMesh(() => radius, { center, color });

  it('shows x to the right and y down, to the scale of its bar', () => {
    const picture = renderMeshes([ball(5, [0, 0, 0], red), ball(5, [40, 10, 30], blue)], { ...plain, scaleBar: 10 });
    const [[first], [second], bar] = [
      patches(picture, near(red)),
      patches(picture, near(blue)),
      patches(picture, black).at(-1),
    ];
    within(first.width, bar.width, 2);
    within(second.height, bar.width, 2);
    within(second.left - first.left, 3 * bar.width, 3);
    within(second.top - first.top, bar.width, 2);
  });

  it('lets the nearer surface win wherever they cross, in any order', () => {
    const meshes = [ball(5, [0, 0, 0], red), ball(3, [-3, 0, 0], blue)];
    const picture = renderMeshes(meshes, plain);
    expect(picture.toTypedArray()).toEqual(renderMeshes(meshes.toReversed(), plain).toTypedArray());
    // The spheres meet 25/6 in front of the centre.
    const share = patches(picture, near(blue))[0].width / patches(picture, near(red))[0].width;
    within(share, Math.sqrt(1 - (5 / 6) ** 2), 0.02);
    expect(patches(renderMeshes(meshes, { ...plain, azimuth: 180 }), near(blue))).toEqual([]);
  });

  it('covers pixels by area, with no cracks between triangles or bands', () => {
    const corners = [
      [0, 1, 0],
      [1, 0, 0],
      [0, -1, 0],
      [-1, 0, 0],
    ];
    const triangles = array(
      [
        [0, 1, 2],
        [0, 3, 2],
      ],
      'u8',
    ).pack();
    const diamond = { positions: array(corners).pack(), triangles, color: red };
    const green = renderMeshes(diamond, { ...plain, size: 400, samples: 4 }).pick(2, 1);
    const side = 400 - 2 * 6;
    within(green.cast('f64').neg().add(255).sum() / 255, side ** 2 / 2, side / 2);
    expect(green.slice('110:290', '110:290').max()).toBe(0);
    expect(green.slice('360:380', '195:205').max()).toBe(0);
    expect(green.gt(0).and(green.lt(255)).count()).toBeGreaterThan(side);
    const aliased = renderMeshes(diamond, { ...plain, samples: 1 }).pick(2, 1);
    expect(aliased.gt(0).and(aliased.lt(255)).any()).toBe(false);
  });

  it('is brightest towards the light, and darker beside a nearer surface', () => {
    const lighting = new Lighting().enable(0).setLight(0, 'POSITION', [-1, 1, 0.2, 0]);
    const lit = renderMeshes(ball(5, [0, 0, 0], red), { ...plain, lighting }).pick(2, 0);
    expect(lit.get(50, 50)).toBeGreaterThan(lit.get(150, 150) + 150);
    const pair = [ball(5, [0, 0, 0], red), ball(2, [-20, 0, 0], blue)];
    const shaded = renderMeshes(pair, { ...plain, occlusion: 1 }).pick(2, 0);
    expect([shaded.get(100, 60) < 200, shaded.get(100, 30) > 245]).toEqual([true, true]);
  });

  it('draws the box and the axes inside the picture when there is no mesh', () => {
    const picture = renderMeshes([], { size: 320, box: { shape: [10, 40, 40], spacing: [2, 1, 1] } });
    const [box, ...marks] = patches(picture, (level) => level < 250);
    expect([picture.dtype, Math.max(...picture.shape), box.width > 200, marks.length > 4]).toEqual([
      'u8',
      320,
      true,
      true,
    ]);
    expect([0, 1].flatMap((axis) => [0, -1].map((end) => picture.pick(axis, end).min()))).toEqual([255, 255, 255, 255]);
    expect(renderMeshes([], { size: 64, axes: false }).min()).toBe(255);
  });

  it('refuses bad options, and stops when aborted', () => {
    const draw = (options) => () => renderMeshes(ball(1, [0, 0, 0]), { size: 64, ...options });
    expect(draw({ size: 1e6 })).toThrow(LimitError);
    for (const bad of [
      { azimuth: NaN },
      { background: [255, 0, 0] },
      { scaleBar: 50 },
      { unit: 'ft' },
      { samples: 0 },
    ]) {
      expect(draw(bad)).toThrow(ArgumentError);
    }
    expect(draw({ signal: AbortSignal.abort() })).toThrow(AbortError);
  });
});

describe('renderSlices', () => {
  const spacing = [3, 1, 0.5];
  const [z, y, x] = indices([20, 50, 140]);
  const inside = z.ge(2).and(z.lt(8)).and(y.ge(20)).and(y.lt(44)).and(x.ge(10)).and(x.lt(70));

  it('outlines a block in each plane where it lies, to the scale of its bar', () => {
    const labels = where(inside, 4e9, 0).cast('u32');
    const picture = renderSlices(zeros([20, 50, 140]), { labels, spacing, at: [4, 30, 20], size: 640, scaleBar: 20 });
    const dark = patches(picture, black);
    const scale = dark.findLast(({ width, height }) => width > 10 * height).width / 20;
    const panels = dark.filter(({ height }) => height > 100);
    const outlines = patches(picture, (r, g, b) => Math.max(r, g, b) - Math.min(r, g, b) > 30);
    const wanted = [
      [70, 50, 5, 20, 30, 24],
      [60, 50, 6, 20, 18, 24],
      [70, 60, 5, 6, 30, 18],
    ];
    expect([panels.length, outlines.length]).toEqual([3, 3]);
    wanted.forEach((lengths, i) => {
      const [panel, { left, top, width, height }] = [panels[i], outlines[i]];
      const seen = [panel.width, panel.height, left - panel.left, top - panel.top, width, height];
      seen.forEach((pixels, k) => within(pixels, lengths[k] * scale, 2));
    });
    expect(patches(picture, near(labelColor(4e9))).length).toBeGreaterThan(0);
  });

  it('maps the range onto black to white, and is not upset by NaN or an outlier', () => {
    const grey = (volume, options) => renderSlices(volume, { size: 200, ...options }).get(50, 50, 0);
    expect(grey(full([9, 9, 9], 30, 'u16'), { range: [20, 70] })).toBe(51);
    const ramp = indices([40, 40, 40])[2].cast('f32').eval();
    const clean = grey(ramp);
    ramp.set(20, 0, 0, 1e30);
    ramp.set(20, 1, 0, NaN);
    expect([clean > 64 && clean < 192, grey(ramp)]).toEqual([true, clean]);
  });

  it('averages detail that is finer than a pixel', () => {
    const stripes = indices([2, 900, 900])[2].mod(2n);
    const { min, max } = renderSlices(stripes, { size: 200 }).slice('30:100', '30:100').minmax();
    expect([min > 120, max < 135]).toEqual([true, true]);
  });

  it.each([[[1, 1, 1]], [[1, 30, 20]], [[500, 2, 1]]])('draws a volume of shape %j', (shape) => {
    const picture = renderSlices(zeros(shape), { labels: full(shape, 1, 'u8'), spacing: 1e-9, size: 128 });
    expect([picture.shape[2], picture.min(), picture.max()]).toEqual([3, 0, 255]);
  });

  it('refuses bad input', () => {
    const volume = zeros([2, 3, 4]);
    expect(() => renderSlices(zeros([3, 4]))).toThrow(ShapeError);
    expect(() => renderSlices(volume, { labels: zeros([2, 3, 5]) })).toThrow(ShapeError);
    expect(() => renderSlices(volume, { labels: volume.sub(1), size: 64 })).toThrow(ArgumentError);
    expect(() => renderSlices(volume, { at: [2, 0, 0] })).toThrow(IndexError);
    expect(() => renderSlices(volume, { spacing: [1, -1, 1] })).toThrow(ArgumentError);
  });
});
