/* The part of an array that a box of its continuation beyond the ends is made from. */
import type { Extension } from '../../core/boundary.js';
import { makeNode, type Node } from '../internals.js';
import { type Box, wholeBox } from '../../io/box.js';
import { cropped, type Framed } from './nodes.js';
import { intersection, mapSpans, type Span, spansOf, withSpan } from './spans.js';

/** Asks for a box of a node. Once all have been asked for, the function gives it, in a frame that may be larger. */
export type Need = (node: Node, box: Box) => () => Framed;

/** Continued by `rule`, `node` has the right values all over the box that was asked for. */
export interface Continued extends Framed {
  readonly rule: Extension;
}

/** Where a span passes an end, the part reaches that end too, and holds all that is mirrored in it. */
export function samplesFor([from, to]: Span, n: number, rule: Extension): Span {
  const mirrors = rule === 'mirror' || rule === 'reflect';
  const first = Math.max(0, Math.min(from, n - 1, mirrors && to > n ? 2 * n - to - 1 : n));
  return [first, Math.min(n, Math.max(to, first + 1, mirrors && from < 0 ? 1 - from : 0))];
}

/** Joins the pieces from either end of the array that a box across its ends is made of. */
function wrapped(source: Node, box: Box, need: Need): () => Node {
  const axis = spansOf(box).findIndex(([from, to], k) => from < 0 || to > source.shape[k]);
  if (axis < 0) {
    const piece = need(source, box);
    return () => cropped(piece(), box);
  }
  const n = source.shape[axis];
  const from = ((box.start[axis] % n) + n) % n;
  const to = from + box.shape[axis];
  if (to <= n) return wrapped(source, withSpan(box, axis, [from, to]), need);
  const spans: Span[] = [
    [from, n],
    [0, to - n],
  ];
  const pieces = spans.map((span) => wrapped(source, withSpan(box, axis, span), need));
  return () =>
    makeNode(
      'concat',
      source.type,
      box.shape,
      pieces.map((piece) => piece()),
      axis,
    );
}

/** With `tight`, the frame holds no more than it must, and all of it is right. */
export function continued(source: Node, rule: Extension, box: Box, need: Need, tight = false): () => Continued {
  const { shape } = source;
  const passesEnd = ([from, to]: Span, axis: number): boolean => from < 0 || to > shape[axis];
  const goesRound = (span: Span, axis: number): boolean => passesEnd(span, axis) && span[1] - span[0] >= shape[axis];
  const part = mapSpans(box, (span, axis) => {
    if (rule !== 'cyclic') return samplesFor(span, shape[axis], rule);
    return goesRound(span, axis) ? [0, shape[axis]] : span;
  });
  // Where no value comes from the cyclic rule, any other serves, and fuses better.
  const local = rule === 'cyclic' && !spansOf(box).some(goesRound) ? 'repeat' : rule;
  if (tight || spansOf(part).some(passesEnd)) {
    const joined = wrapped(source, part, need);
    return () => ({ node: joined(), frame: part, rule: local });
  }
  const piece = need(source, part);
  return () => {
    const frame = intersection(piece().frame, wholeBox(shape));
    return { node: cropped(piece(), frame), frame, rule: local };
  };
}
