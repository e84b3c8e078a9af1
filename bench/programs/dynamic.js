// Dynamic programming.
import { nd } from '../peers/build.js';

const { zeros } = nd;

/** The shortest distances between all pairs. */
export function floydWarshall(lengths) {
  const distance = lengths.eval();
  for (let k = 0; k < distance.shape[0]; k++)
    distance.assign(distance.minimum(distance.slice(':', k, null).add(distance.slice(k))));
  return distance;
}

/** The best value for each capacity, taking an item at most once. */
export function knapsack(sizes, values, capacity) {
  const best = zeros([capacity + 1]);
  for (let item = 0; item < values.size; item++) {
    const weight = 1 + Math.floor((sizes.get(item) * capacity) / 10);
    const fitting = best.slice(`${weight}:`);
    fitting.assign(fitting.maximum(best.slice(`:${-weight}`).add(values.get(item))));
  }
  return best;
}

/** The likeliest states of a hidden Markov model, from scores of [from, to] and of [time, state]. */
export function viterbi(transitions, emissions) {
  const [length] = emissions.shape;
  const previous = zeros(emissions.shape, 'i32');
  let scores = emissions.slice(0).eval();
  for (let t = 1; t < length; t++) {
    const candidates = scores.slice(':', null).add(transitions);
    previous.slice(t).assign(candidates.argmax(0));
    scores = candidates.max(0).add(emissions.slice(t)).eval();
  }
  const path = zeros([length], 'i32');
  path.set(length - 1, scores.argmax());
  for (let t = length - 1; t > 0; t--) path.set(t - 1, previous.get(t, path.get(t)));
  return path;
}
