import { InvalidArgumentError } from 'commander';
import type { Contrast, Range } from '../io/index.js';

// Parsers for the values of options. Commander puts their messages after the name of the option.

export function parseIndex(text: string): number {
  if (/^\d{1,15}$/.test(text.trim())) return Number(text);
  throw new InvalidArgumentError('Expected a whole number, counted from 0.');
}

export function parseCount(text: string): number {
  if (/^\d{1,15}$/.test(text.trim()) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Expected whole numbers from 1 up.');
}

export function parsePositive(text: string): number {
  if (Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw new InvalidArgumentError('Expected positive numbers.');
}

export function parseNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Expected a number.');
}

export const listOf =
  <A>(parse: (text: string) => A) =>
  (text: string): A[] =>
    text.split(',').map(parse);

/** `512M`, `4G` or plain bytes, in powers of 1024. */
export function parseBytes(text: string): number {
  const [, amount, prefix = ''] = /^([\d.]+) ?([KMGT])?(?:i?B)?$/i.exec(text) ?? [];
  if (!(Number(amount) > 0)) throw new InvalidArgumentError('Expected a size such as 512M or 4G.');
  return Math.floor(Number(amount) * 1024 ** (prefix ? 'KMGT'.indexOf(prefix.toUpperCase()) + 1 : 0));
}

/** `3`, `:`, `2:8`, `:8` or `2:`. */
export function parseRange(text: string): Range {
  const [start, stop, step] = text.trim().split(':');
  if (step !== undefined) throw new InvalidArgumentError('Expected start:stop, without a step.');
  if (stop === undefined) return parseIndex(start);
  return [start ? parseIndex(start) : 0, stop ? parseIndex(stop) : Infinity];
}

/** `auto`, `full`, `100:4000`, or such ranges with commas between them. */
export function parseContrast(text: string): Contrast {
  if (text === 'auto' || text === 'full') return text;
  const ranges = text.split(',').map((range): [number, number] => {
    const [black, white, more] = range.split(':').map((level) => (level.trim() === '' ? NaN : Number(level)));
    if (Number.isFinite(black - white) && black !== white && more === undefined) return [black, white];
    throw new InvalidArgumentError('Expected auto, full, or black:white such as 100:4000.');
  });
  return ranges.length === 1 ? ranges[0] : ranges;
}

export function parseBoolean(text: string): boolean {
  if (/^(yes|true|no|false)$/i.test(text)) return /^[yt]/i.test(text);
  throw new InvalidArgumentError('Expected yes or no.');
}
