/* Boxes, one axis at a time. */
import type { Box } from '../../io/box.js';

/** From the first index up to, but not including, the second. */
export type Span = readonly [from: number, to: number];

export const spansOf = ({ start, shape }: Box): Span[] => start.map((from, axis) => [from, from + shape[axis]]);

export const boxOf = (spans: readonly Span[]): Box => ({
  start: spans.map(([from]) => from),
  shape: spans.map(([from, to]) => to - from),
});

export const mapSpans = (box: Box, change: (span: Span, axis: number) => Span): Box => boxOf(spansOf(box).map(change));

export const withSpan = (box: Box, axis: number, [from, to]: Span): Box => ({
  start: box.start.with(axis, from),
  shape: box.shape.with(axis, to - from),
});

export const hull = (a: Box, { start, shape }: Box): Box =>
  mapSpans(a, ([from, to], k) => [Math.min(from, start[k]), Math.max(to, start[k] + shape[k])]);

export const intersection = (a: Box, { start, shape }: Box): Box =>
  mapSpans(a, ([from, to], k) => [Math.max(from, start[k]), Math.min(to, start[k] + shape[k])]);
