// The chart of docs/performance.md: two bars for each whole program, on a logarithmic axis around NumPy's speed.
import { programs } from '../programs/catalogue.js';
import { rounded } from './figures.js';
import { comparisons, findingOf } from './means.js';

const [width, left, right, top, lineHeight] = [720, 200, 690, 84, 18];
const colours = { small: '#92c5de', large: '#2166ac', ink: '#222', rule: '#ddd' };
const sizes = ['small', 'large'];

const escaped = (words) => words.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const text = (x, y, words, more = '') => `<text x="${x}" y="${y}" ${more}>${escaped(words)}</text>`;
const line = (x1, y1, x2, y2, stroke, weight = 1) =>
  `<path d="M${x1} ${y1}L${x2} ${y2}" stroke="${stroke}" stroke-width="${weight}"/>`;

function linesOf(results) {
  const ratioOf = (id) =>
    findingOf(
      results.find((result) => result.id === id),
      comparisons.steady,
    )?.ratio.median;
  return programs
    .map(({ name, title }) => ({ title, ratios: sizes.map((size) => ratioOf(`program/${name}-${size}`)) }))
    .filter(({ ratios }) => ratios.some(Boolean));
}

function drawLine({ title, ratios }, y, xOf) {
  const bar = (ratio, k) => (ratio ? line(xOf(1), y - 3 + 6 * k, xOf(ratio), y - 3 + 6 * k, colours[sizes[k]], 6) : []);
  return [text(left - 10, y + 4, title, 'text-anchor="end"'), ...ratios.flatMap(bar)];
}

export function chartOf({ results }) {
  const lines = linesOf(results);
  const powers = lines.flatMap(({ ratios }) => ratios.filter(Boolean)).map(Math.log2);
  const [least, most] = [Math.floor(Math.min(-1, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const xOf = (ratio) => rounded(left + ((right - left) * (Math.log2(ratio) - least)) / (most - least));
  const height = top + lines.length * lineHeight;
  const ticks = Array.from({ length: most - least + 1 }, (_, k) => 2 ** (least + k)).flatMap((ratio) => [
    line(xOf(ratio), top - 10, xOf(ratio), height - 8, ratio === 1 ? colours.ink : colours.rule),
    text(xOf(ratio), top - 16, ratio < 1 ? `1/${1 / ratio}` : `${ratio}×`, 'text-anchor="middle"'),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="11" fill="${colours.ink}">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    text(10, 24, 'Whole programs: how many times as fast as NumPy', 'font-size="16" font-weight="bold"'),
    text(
      10,
      44,
      'One thread, steady state. Light bars are the small size and dark ones the large. To the left is slower.',
    ),
    ...ticks,
    ...lines.flatMap((each, k) => drawLine(each, top + k * lineHeight, xOf)),
    '</svg>\n',
  ].join('\n');
}
