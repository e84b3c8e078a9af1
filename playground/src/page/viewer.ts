/* A drawing with a slider for each further axis, a scale, and the value under the pointer. */
import type { Grid, GridAxis } from '../protocol.js';
import { element } from './dom.js';
import { curve, picture } from './drawings.js';
import { showNumber } from './numbers.js';
import { paletteOf, type Palette } from './palette.js';

function slider({ name, extent }: GridAxis, onMove: () => void): { node: HTMLElement; input: HTMLInputElement } {
  const input = element('input', '');
  const start = ['C', 'S', 'component'].includes(name) ? 0 : Math.floor(extent / 2);
  Object.assign(input, { type: 'range', min: 0, max: extent - 1, value: start });
  const position = element('span', '');
  const update = (): string =>
    (position.textContent = `${input.value.padStart(input.max.length, '\u00a0')} / ${input.max}`);
  input.addEventListener('input', update);
  input.addEventListener('input', onMove);
  update();
  return { node: element('label', '', name, input, position), input };
}

function legend({ range: [low, high], rows }: Grid, { scale }: Palette): (Node | string)[] {
  if (!scale || !rows) return [`${showNumber(low)} to ${showNumber(high)}`];
  const bar = element('span', 'scale');
  bar.style.background = `linear-gradient(to right, ${scale.map(([r, g, b]) => `rgb(${r} ${g} ${b})`).join()})`;
  return [showNumber(low), bar, showNumber(high)];
}

type Point = readonly [row: number, column: number];

function pointUnder({ clientX, clientY }: PointerEvent, drawing: Element, { rows, columns }: Grid): Point {
  const { left, top, width, height } = drawing.getBoundingClientRect();
  const indexOn = ({ extent }: GridAxis, share: number): number =>
    Math.max(0, Math.min(extent - 1, Math.floor(share * extent)));
  return [rows ? indexOn(rows, (clientY - top) / height) : 0, indexOn(columns, (clientX - left) / width)];
}

function describePoint({ values, rows, columns, samples }: Grid, offset: number, [y, x]: Point): string {
  const first = offset + y * (rows?.stride ?? 0) + x * columns.stride;
  const found = Array.from({ length: samples?.extent ?? 1 }, (_, i) => values[first + i * (samples?.stride ?? 0)]);
  return `[${rows ? `${y}, ` : ''}${x}] ${found.map(showNumber).join(' ')}`;
}

export function viewer(grid: Grid): HTMLElement {
  const palette = paletteOf(grid);
  const drawing = grid.rows ? picture(grid, grid.rows, palette) : curve(grid);
  const sliders = grid.sliders.map((axis) => slider(axis, redraw));
  const offset = (): number => grid.sliders.reduce((sum, { stride }, i) => sum + stride * +sliders[i].input.value, 0);
  const probe = element('span', 'probe');
  // A finger leaves as soon as it has tapped, so a pressed point stays until another is pressed.
  let hovered: Point | undefined;
  let pressed: Point | undefined;

  function hover(point: Point | undefined): void {
    hovered = point;
    const shown = hovered ?? pressed;
    probe.textContent = shown ? describePoint(grid, offset(), shown) : '';
  }
  function redraw(): void {
    drawing.draw(offset());
    hover(hovered);
  }
  drawing.node.onpointerdown = (event) => {
    pressed = pointUnder(event, drawing.node, grid);
    hover(pressed);
  };
  drawing.node.onpointermove = (event) => hover(pointUnder(event, drawing.node, grid));
  drawing.node.onpointerleave = () => hover(undefined);
  redraw();

  const caption = element('figcaption', '', ...legend(grid, palette), probe);
  return element('figure', '', drawing.node, ...sliders.map(({ node }) => node), caption);
}
