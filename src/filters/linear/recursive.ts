/*
 * Applies a kernel made of modes by one scan each way, at a cost that does not depend on its width.
 *
 * Each mode has a state z, a pair, that follows the samples: z ← z + change · (z - x). It is a weighted mean of the
 * samples passed, so it equals x on a constant line, and the output is built from the gaps z - x. In f32 this is far
 * better conditioned than the direct form of the recursion, and it keeps constants exactly.
 */
import { ones, scan } from '../../array/index.js';
import { change, decay, moment, product, series, type Mode, type Pair } from './modes.js';
import type { Edge } from '../options.js';
import type { Field } from '../precision.js';
import { profile, type Pass } from './separable.js';
import { total } from './taps.js';

/** Wider kernels than this, in samples, are flat over any array, and their coefficients would underflow. */
export const widest = 1e15;

/** The two parts of the state of each mode, side by side. */
type States = readonly Field[];
type Start = readonly (Field | Edge['value'])[];

const stateOf = (states: States, k: number): States => states.slice(2 * k, 2 * k + 2);
const gapOf = (states: States, k: number, x: Field): States => [states[2 * k].sub(x), states[2 * k + 1]];
const plus = (a: States, b: States): States => a.map((part, i) => part.add(b[i]));

function times({ square }: Mode, [a, b]: Pair, [u, v]: States): States {
  return [square === 0 ? u.mul(a) : u.mul(a).sub(v.mul(b)), u.mul(b).add(v.mul(a))];
}

const advance = (modes: readonly Mode[], states: States, x: Field): States =>
  modes.flatMap((mode, k) => plus(stateOf(states, k), times(mode, change(mode, 1), gapOf(states, k, x))));

const steady = (modes: readonly Mode[], value: Start[number]): Start => modes.flatMap(() => [value, 0]);

function walk(
  x: Field,
  start: Start,
  axis: number,
  reverse: boolean,
  step: (states: States) => { states: States; output?: Field },
): { output: Field; last: States } {
  // The core checks the constants against the element type.
  return scan(x, start as States, (states) => ({ output: x, ...step(states) }), { axis, reverse });
}

/** The final states of a scan over a line, starting from zero states. `'mirror'` leaves out the last sample. */
function warmUp(modes: readonly Mode[], x: Field, axis: number, reverse: boolean, mirror: boolean): States {
  const start = steady(modes, 0);
  if (!mirror) return walk(x, start, axis, reverse, (states) => ({ states: advance(modes, states, x) })).last;
  return walk(x, [0, ...start], axis, reverse, ([previous, ...states]) => ({
    states: [x, ...advance(modes, states, previous)],
  })).last.slice(1);
}

/** The exact states in which the forward and the backward scan arrive from an endless extension. */
function starts(modes: readonly Mode[], x: Field, axis: number, { boundary, value }: Edge): Start[] {
  if (boundary === 'value' || boundary === 'crop') return [steady(modes, value), steady(modes, value)];
  if (boundary === 'repeat')
    return [true, false].map((reverse) => steady(modes, walk(x, [0], axis, reverse, () => ({ states: [x] })).last[0]));

  const mirror = boundary === 'mirror';
  const run = x.shape[axis] - (mirror ? 1 : 0);
  const warm = [false, true].map((reverse) => warmUp(modes, x, axis, reverse, mirror));
  return warm.map((same, direction) =>
    modes.flatMap((mode, k) => {
      if (boundary === 'cyclic') return times(mode, series(mode, run), stateOf(same, k));
      // One period is the line in the scan's own direction, and then the line turned round.
      const period = plus(times(mode, decay(mode, run), stateOf(same, k)), stateOf(warm[1 - direction], k));
      return times(mode, series(mode, 2 * run), period);
    }),
  );
}

/**
 * The filter whose kernel is the sum of `modes`, scaled to be a mean or, with `order` 1 or 2, a derivative.
 * `spacing` gives the derivative its unit.
 */
export function recursivePass(modes: readonly Mode[], order = 0, spacing = 1): Pass {
  const bothSides = 2 * total(modes.map((mode) => moment(mode, order)[1]));
  const centre = total(modes.map(({ weight }) => weight[1]));
  const scale = order === 0 ? 1 / (centre + bothSides) : order / bothSides / spacing ** order;

  function filter(x: Field, axis: number, edge: Edge): Field {
    const [forward, backward] = starts(modes, x, axis, edge);
    // Under 'crop' the result may be far smaller than x and is then scaled up, so it is built from the states, not from
    // x and the gaps. The forward states then take in the sample itself first.
    const cropped = edge.boundary === 'crop';
    const half = (reverse: boolean, onto: Field | undefined): Field =>
      walk(x, reverse ? backward : forward, axis, reverse, (states) => {
        const next = advance(modes, states, x);
        const factor: Pair = [order === 1 && !reverse ? -scale : scale, 0];
        const terms = modes.map((mode, k) => {
          if (cropped && !reverse)
            return times(mode, product(mode, mode.weight, series(mode, 1), factor), stateOf(next, k));
          return times(
            mode,
            product(mode, moment(mode, 0), factor),
            cropped ? stateOf(states, k) : gapOf(states, k, x),
          );
        });
        const side = terms.map(([, second]) => second).reduce((sum, term) => sum.add(term));
        return { states: next, output: onto ? side.add(onto) : side };
      }).output;
    return half(true, half(false, order === 0 && !cropped ? x : undefined));
  }

  return {
    gain: order === 0 ? 1 : 0,
    apply(x, axis, edge) {
      const y = filter(x, axis, edge);
      if (edge.boundary !== 'crop') return y;
      const inside = filter(ones([x.shape[axis]]), 0, edge).toTypedArray();
      return y.div(profile(x, axis, (i) => inside[i]));
    },
  };
}
