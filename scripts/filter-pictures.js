// Draws the pictures of docs/filters.md from generated data. Usage: npm run build && node scripts/filter-pictures.js
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { array, fromFunction, indices, pad, random, where } from 'ndfuse';
import * as f from 'ndfuse/filters';
import { writeImage } from 'ndfuse/io';

const folder = new URL('../docs/images/', import.meta.url);
const pathOf = (name) => fileURLToPath(new URL(name, folder));
const side = 160;

/** A disc with holes, a square, bars of growing width and a few dots, from 0 to 1. */
function scene() {
  const [y, x] = indices([side, side]);
  const disc = (row, column, radius) => y.sub(row).hypot(x.sub(column)).le(radius);
  const block = (top, left, height, width) =>
    y
      .ge(top)
      .and(y.lt(top + height))
      .and(x.ge(left))
      .and(x.lt(left + width));
  const holed = disc(48, 48, 32)
    .xor(disc(38, 40, 2))
    .xor(disc(56, 58, 8));
  const bars = [
    [14, 1],
    [22, 2],
    [31, 4],
    [46, 8],
    [66, 14],
  ].map(([left, width]) => block(100, left, 46, width));
  const dots = [2, 5, 9].map((radius, k) => disc(102 + 18 * k, 104 + 16 * k, radius));
  const bright = [holed, ...bars, ...dots].reduce((a, b) => a.or(b));
  return where(bright, 0.85, where(block(20, 98, 48, 48), 0.55, 0.15)).eval();
}

/** With grain, and with one pixel in 25 black or white. */
function spoilt(x) {
  const stream = random(1);
  const lot = stream.uniform(x.shape);
  return where(lot.lt(0.02), 0, where(lot.gt(0.98), 1, x.add(stream.normal(x.shape, { std: 0.05 })))).eval();
}

const stretched = (x) => x.div(x.max());
const signed = (x) => x.div(2 * x.abs().max()).add(0.5);

async function drawFilters() {
  const clean = scene();
  const noisy = spoilt(clean);
  const disc = fromFunction([7, 7], (i, j) => i.sub(3).hypot(j.sub(3)).le(3.2));
  const pictures = {
    noisy,
    gaussian: f.gaussian(noisy, 2),
    deriche: f.deriche(noisy, 2),
    mean: f.localMean(noisy, 9),
    median: f.median(noisy, 5),
    derivative: signed(f.gaussian(clean, 1.5, { order: [0, 1] })),
    magnitude: stretched(f.gradientMagnitude(clean, { sigma: 1.5 })),
    laplacian: signed(f.laplacian(f.gaussian(clean, 1.5))),
    variance: stretched(f.localVariance(clean, 7)),
    clean,
    erosion: f.erosion(clean, disc),
    dilation: f.dilation(clean, disc),
    opening: f.opening(clean, disc),
    closing: f.closing(clean, disc),
  };
  for (const [name, picture] of Object.entries(pictures))
    await writeImage(pathOf(`filter-${name}.png`), picture.mul(255).round().cast('u8'));
}

const [width, height, margin] = [250, 130, 7];
const line = array([3, 5, 8, 9, 7, 4, 2, 3, 6, 9]);

/** The samples as stems, grey beyond the ends, and their local mean as a line. */
function boundaryPanel(boundary, k) {
  const place = (i, value) => [14 + (i + margin) * 9.5, height - 12 - value * 9].map((each) => +each.toFixed(1));
  const samples = boundary === 'crop' ? line : pad(line, margin, { boundary, value: 1 });
  const stems = samples.toArray().map((value, at) => {
    const i = boundary === 'crop' ? at : at - margin;
    const [[x, y], [, base]] = [place(i, value), place(i, 0)];
    const colour = i >= 0 && i < line.size ? '#1f5fa8' : '#a0a6ad';
    return `<path d="M${x} ${base}V${y}" stroke="${colour}"/><circle cx="${x}" cy="${y}" r="2.6" fill="${colour}"/>`;
  });
  const means = f
    .localMean(line, 5, { boundary, value: 1 })
    .toArray()
    .map((value, i) => place(i, value));
  return `<g transform="translate(${(k % 3) * width} ${Math.floor(k / 3) * height})">
<text x="12" y="22">'${boundary}'${boundary === 'value' ? ', value: 1' : ''}</text>
${stems.join('')}
<polyline points="${means.join(' ')}" fill="none" stroke="#d9640f" stroke-width="2"/>
</g>`;
}

function drawBoundaries() {
  const panels = ['value', 'repeat', 'cyclic', 'mirror', 'reflect', 'crop'].map(boundaryPanel);
  writeFileSync(
    pathOf('boundaries.svg'),
    `<svg xmlns="http://www.w3.org/2000/svg" width="${3 * width}" height="${2 * height}" viewBox="0 0 ${3 * width} ${2 * height}" font-family="monospace" font-size="14">
<rect width="100%" height="100%" fill="white"/>
${panels.join('\n')}
</svg>
`,
  );
}

mkdirSync(folder, { recursive: true });
await drawFilters();
drawBoundaries();
