import { showNumber } from '../../core/scalar.js';
import { range, showShape, sizeOf } from '../../core/view.js';
import { componentsOf, Tiny, type Element, type ScalarValue } from '../elements/element.js';
import { Stored, type Lazy } from '../lazy.js';
import { get } from './run.js';

const mostShown = 1000;
const edgeItems = 3;
const lineWidth = 100;

export function showValue(value: ScalarValue | Tiny, element: Element): string {
  if (value instanceof Tiny) {
    const items = componentsOf(value).map((component) => showValue(component, element));
    const [rows, columns] = element.frame;
    const shown =
      columns === undefined
        ? items
        : range(rows).map((i) => `(${items.slice(i * columns, (i + 1) * columns).join(', ')})`);
    return `(${shown.join(', ')})`;
  }
  if (typeof value !== 'object') return typeof value === 'number' ? showNumber(value, element.scalar) : String(value);
  const im = showNumber(value.im, element.scalar);
  return `${showNumber(value.re, element.scalar)}${im.startsWith('-') ? '' : '+'}${im}i`;
}

type Cell = string | Cell[];
const gap = '…';

function layOut(cell: Cell, width: number, depth: number, rank: number): string {
  if (typeof cell === 'string') return depth === rank && cell !== gap ? cell.padStart(width) : cell;
  const items = cell.map((item) => layOut(item, width, depth + 1, rank));
  const indent = ' '.repeat(depth + 1);
  if (depth < rank - 1) return `[${items.join(`,${depth < rank - 2 ? '\n\n' : '\n'}${indent}`)}]`;
  const perLine = Math.max(1, Math.floor((lineWidth - depth) / (width + 2)));
  const lines = range(Math.ceil(items.length / perLine)).map((line) =>
    items.slice(line * perLine, (line + 1) * perLine).join(', '),
  );
  return `[${lines.join(`,\n${indent}`)}]`;
}

/** Printing never runs an expression. */
export function show(x: Lazy): string {
  const { element, domain } = x;
  if (!(x instanceof Stored)) return `Expr ${element.name} ${x.mask ? '[?]' : showShape(domain)}`;
  const head = `NdArray ${element.name} ${showShape(domain)}`;
  if (sizeOf(domain) === 0) return `${head} []`;
  // High ranks show fewer items at each end, or the text would still grow without bound.
  const shownWith = (edge: number): number => sizeOf(domain.map((extent) => Math.min(extent, 2 * edge)));
  const edge = [Infinity, edgeItems, 2].find((each) => shownWith(each) <= mostShown) ?? 1;
  let width = 0;
  let left = 4 * mostShown;
  const cells = (index: readonly number[]): Cell => {
    if (left <= 0) return gap;
    if (index.length === domain.length) {
      const text = showValue(get(x, index), element);
      width = Math.max(width, text.length);
      left--;
      return text;
    }
    const extent = domain[index.length];
    const items = (from: number, count: number): Cell[] => range(count).map((i) => cells([...index, from + i]));
    return extent <= 2 * edge ? items(0, extent) : [...items(0, edge), gap, ...items(extent - edge, edge)];
  };
  const all = cells([]);
  return `${head}${domain.length > 1 ? '\n' : ' '}${layOut(all, width, 0, domain.length)}`;
}
