export const showNumber = (value: number): string => String(Number.isInteger(value) ? value : +value.toPrecision(4));

export function showTime(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(2)} s`;
  return `${milliseconds.toFixed(milliseconds < 100 ? 1 : 0)} ms`;
}
