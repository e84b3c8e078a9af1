/* The two ways to draw a slice of a grid. `offset` is the place of the slice's first element. */
import type { Grid, GridAxis } from '../protocol.js';
import { element } from './dom.js';
import type { Palette } from './palette.js';

export interface Drawing {
  readonly node: HTMLElement | SVGElement;
  draw(offset: number): void;
}

/** A screen shows no more, so longer axes are drawn in steps. */
const mostPixels = 1024;
const tallest = 420;

export function picture({ columns }: Grid, rows: GridAxis, palette: Palette): Drawing {
  const canvas = element('canvas', '');
  const [width, height] = [columns, rows].map(({ extent }) => Math.min(extent, mostPixels));
  Object.assign(canvas, { width, height, role: 'img', ariaLabel: 'The values as a picture' });
  const aspect = Math.min(12, Math.max(1 / 12, (columns.extent * columns.spacing) / (rows.extent * rows.spacing)));
  Object.assign(canvas.style, { aspectRatio: String(aspect), maxWidth: `${tallest * aspect}px` });
  const placeOf = ({ extent, stride }: GridAxis, share: number): number => Math.floor(share * extent) * stride;
  return {
    node: canvas,
    draw(offset) {
      const pixels = new ImageData(width, height);
      for (let y = 0; y < height; y++) {
        const row = offset + placeOf(rows, (y + 0.5) / height);
        for (let x = 0; x < width; x++)
          pixels.data.set(palette.colourAt(row + placeOf(columns, (x + 0.5) / width)), 4 * (y * width + x));
      }
      canvas.getContext('2d')?.putImageData(pixels, 0, 0);
    },
  };
}

export function curve({ values, range: [low, high], columns: { extent, stride } }: Grid): Drawing {
  const svg = document.createElementNS('http://www.w3.org/2000/svg', 'svg');
  const path = svg.appendChild(document.createElementNS('http://www.w3.org/2000/svg', 'path'));
  const width = Math.min(extent, mostPixels);
  svg.setAttribute('viewBox', `-0.5 -0.05 ${width} 1.1`);
  svg.setAttribute('preserveAspectRatio', 'none');
  Object.assign(svg, { role: 'img', ariaLabel: 'The values as a curve' });
  const depthOf = (value: number): string => (high > low ? (high - value) / (high - low) : 0.5).toFixed(4);
  return {
    node: svg,
    draw(offset) {
      let [steps, isJoined] = ['', false];
      for (let x = 0; x < width; x++) {
        // A column spans all the values that fall in it, so that no spike is lost.
        let [least, most] = [Infinity, -Infinity];
        for (let i = Math.floor((x * extent) / width); i < Math.floor(((x + 1) * extent) / width); i++) {
          const value = values[offset + i * stride];
          if (Number.isFinite(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
        }
        if (least <= most) steps += `${isJoined ? 'L' : 'M'}${x} ${depthOf(least)}V${depthOf(most)}`;
        isJoined = least <= most;
      }
      path.setAttribute('d', steps);
    },
  };
}
