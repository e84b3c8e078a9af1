/* A single-stroke typeface with just the signs that scales and axes need. Digits are 10 units tall; y points up. */

export type Point = readonly [x: number, y: number];
export type Path = readonly Point[];

const line = (...xy: number[]): Point[] => Array.from({ length: xy.length / 2 }, (_, i) => [xy[2 * i], xy[2 * i + 1]]);

/** Part of an ellipse, between two angles in degrees. */
function arc(x: number, y: number, rx: number, ry: number, from = 0, to = 360): Point[] {
  const steps = Math.ceil(Math.abs(to - from) / 15);
  return Array.from({ length: steps + 1 }, (_, i) => {
    const angle = ((from + ((to - from) * i) / steps) * Math.PI) / 180;
    return [x + rx * Math.cos(angle), y + ry * Math.sin(angle)];
  });
}

const six = [arc(2.9, 3.1, 2.8, 3.1), [...arc(3.3, 5.2, 3.2, 4.8, 55, 180), ...line(0.1, 3.1)]];
const arch = (left: number, width: number): Path => [
  ...arc(left + width / 2, 4.8, width / 2, 2.3, 180, 0),
  ...line(left + width, 0),
];

const glyphs: Readonly<Record<string, readonly Path[]>> = {
  0: [[...arc(2.9, 6.2, 2.8, 3.8, 0, 180), ...arc(2.9, 3.8, 2.8, 3.8, 180, 360), ...line(5.7, 6.2)]],
  1: [line(0.6, 7.9, 3.4, 10, 3.4, 0)],
  2: [[...arc(2.8, 7.4, 2.6, 2.6, 165, -40), ...line(0.1, 0, 5.6, 0)]],
  3: [arc(2.7, 7.7, 2.5, 2.3, 160, -95), arc(2.7, 2.7, 2.8, 2.7, 95, -165)],
  4: [line(4.5, 0, 4.5, 10, 0, 2.8, 6.1, 2.8)],
  5: [[...line(5.2, 10, 1.1, 10), ...arc(2.7, 3.2, 2.9, 3.2, 138, -155)]],
  6: six,
  7: [line(0, 10, 5.6, 10, 1.8, 0)],
  8: [arc(2.9, 7.7, 2.4, 2.3), arc(2.9, 2.7, 2.8, 2.7)],
  9: six.map((path) => path.map(([x, y]) => [5.8 - x, 10 - y])),
  '.': [arc(0.4, 0.2, 0.2, 0.2)],
  '-': [line(0, 4, 3.4, 4)],
  '+': [line(0, 4.4, 5.6, 4.4), line(2.8, 1.6, 2.8, 7.2)],
  '=': [line(0, 3, 5.6, 3), line(0, 6, 5.6, 6)],
  e: [[...line(0.1, 3.7), ...arc(2.8, 3.55, 2.7, 3.55, 2, 320)]],
  m: [line(0.3, 0, 0.3, 7.1), arch(0.3, 4.1), arch(4.4, 4.1)],
  n: [line(0.3, 0, 0.3, 7.1), arch(0.3, 4.7)],
  p: [line(0.3, -3, 0.3, 7.1), arc(2.95, 3.55, 2.65, 3.55)],
  x: [line(0, 0, 5, 7.1), line(0, 7.1, 5, 0)],
  y: [line(0, 7.1, 2.7, 0), line(5.3, 7.1, 2.1, -1.7, 1.5, -2.6, 0.5, -2.9)],
  z: [line(0.2, 7.1, 4.9, 7.1, 0, 0, 5, 0)],
  µ: [line(0.3, -3, 0.3, 7.1), arc(2.65, 2.4, 2.35, 2.4, 180, 360), line(5, 0, 5, 7.1)],
};

const [letterGap, wordGap] = [2.3, 4];

/** The strokes of a text whose digits are `height` pixels tall, from the left end of its baseline; y points down. */
export function lettering(text: string, height: number): { paths: Path[]; width: number } {
  const unit = height / 10;
  const paths: Path[] = [];
  let left = 0;
  for (const sign of text) {
    const glyph = sign === ' ' ? [] : glyphs[sign];
    paths.push(...glyph.map((path) => path.map(([x, y]): Point => [(left + x) * unit, -y * unit])));
    left += sign === ' ' ? wordGap : Math.max(...glyph.flat().map(([x]) => x)) + letterGap;
  }
  return { paths, width: (left - letterGap) * unit };
}
