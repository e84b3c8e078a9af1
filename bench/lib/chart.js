// The chart of docs/performance.md: a bar for each speed ratio, on a logarithmic axis around equal speed.
import { rounded } from './figures.js';
import { speedGroups } from './markdown.js';

const [width, left, right, top, lineHeight] = [980, 560, 925, 84, 17];
const colours = { faster: '#2166ac', slower: '#d6604d', ink: '#222', rule: '#ddd' };

const escaped = (words) => words.replaceAll('`', '').replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const text = (x, y, words, more = '') => `<text x="${x}" y="${y}" ${more}>${escaped(words)}</text>`;
const line = (x1, y1, x2, y2, stroke, weight = 1) =>
  `<path d="M${x1} ${y1}L${x2} ${y2}" stroke="${stroke}" stroke-width="${weight}"/>`;

/** Of a work that runs at several sizes, the chart shows 2^20. */
const isCharted = ({ id }) => [...speedGroups, 'single'].includes(id.split('/')[0]) && !/-(?!20)\d+$/.test(id);

function barsOf(results) {
  return results
    .filter(isCharted)
    .flatMap(({ title, findings }) =>
      findings.filter(({ ratio }) => ratio).map((finding, k) => ({ ...finding, title: k === 0 ? title : undefined })),
    );
}

function drawBar({ title, what, ratio: { median, low, high }, atLeast }, y, xOf) {
  const label = what.replace(/^ndfuse /, '').replace('the best JavaScript peer', 'the best in JS');
  return [
    title && line(10, y - lineHeight / 2, width - 10, y - lineHeight / 2, colours.rule),
    title && text(10, y + 4, title, 'font-weight="bold"'),
    text(left - 10, y + 4, label, 'text-anchor="end"'),
    line(xOf(1), y, xOf(median), y, median >= 1 ? colours.faster : colours.slower, 10),
    line(xOf(low), y, xOf(high), y, colours.ink),
    atLeast && `<circle cx="${xOf(atLeast)}" cy="${y}" r="3.5" fill="#fff" stroke="${colours.ink}"/>`,
    text(width - 10, y + 4, `${rounded(median)}×`, 'text-anchor="end"'),
  ].filter(Boolean);
}

export function chartOf({ results }) {
  const bars = barsOf(results);
  const powers = bars.flatMap(({ ratio, atLeast = 1 }) => [ratio.low, ratio.high, atLeast]).map(Math.log2);
  const [least, most] = [Math.floor(Math.min(-1, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const xOf = (ratio) => rounded(left + ((right - left) * (Math.log2(ratio) - least)) / (most - least));
  const height = top + bars.length * lineHeight;
  const ticks = Array.from({ length: most - least + 1 }, (_, k) => 2 ** (least + k)).flatMap((ratio) => [
    line(xOf(ratio), top - 10, xOf(ratio), height - 8, ratio === 1 ? colours.ink : colours.rule),
    text(xOf(ratio), top - 16, ratio < 1 ? `1/${1 / ratio}` : `${ratio}×`, 'text-anchor="middle"'),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="11" fill="${colours.ink}">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    text(
      10,
      24,
      'How many times as fast ndfuse is (float32, one thread unless said)',
      'font-size="16" font-weight="bold"',
    ),
    text(10, 44, 'Bars are medians over the rounds, thin lines their range, and circles the targets. Red is slower.'),
    ...ticks,
    ...bars.flatMap((bar, k) => drawBar(bar, top + k * lineHeight, xOf)),
    '</svg>\n',
  ].join('\n');
}
