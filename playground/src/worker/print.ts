import { isExpr, isTinyMatrix, isTinyVector } from 'ndfuse';

const mostItems = 100;
const deepest = 4;

function listed(length: number, itemAt: (index: number) => string): string {
  const items = Array.from({ length: Math.min(length, mostItems) }, (_, i) => itemAt(i));
  return [...items, ...(length > mostItems ? [`… ${length - mostItems} more`] : [])].join(', ');
}

/** A value as `console.log` shows it. */
export function printed(value: unknown, depth = 0): string {
  if (typeof value === 'string') return depth === 0 ? value : JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (isExpr(value) || isTinyVector(value) || isTinyMatrix(value) || value instanceof Error || value instanceof Date)
    return String(value);
  if (depth === deepest) return '…';
  if (value instanceof Map || value instanceof Set) return printed([...value], depth);
  if ((Array.isArray(value) || ArrayBuffer.isView(value)) && 'length' in value)
    return `[${listed(Number(value.length), (i) => printed(Reflect.get(value, i), depth + 1))}]`;
  const entries = Object.entries(value);
  return `{ ${listed(entries.length, (i) => `${entries[i][0]}: ${printed(entries[i][1], depth + 1)}`)} }`;
}
