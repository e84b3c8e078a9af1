// Statistics and learning. The rows of a table are its samples.
import { nd } from '../peers/build.js';

const { arange, array, matmul, quantile, take, zeros } = nd;

/** Pearson's correlation between all columns. */
export function correlation(table) {
  const scores = table.sub(table.mean(0)).div(table.std(0)).eval();
  return matmul(scores.transpose(), scores).div(table.shape[0]).eval();
}

/** Lloyd's algorithm, from the first k points. */
export function kMeans(points, k, steps) {
  let centres = points.slice(`:${k}`).eval();
  for (let step = 0; step < steps; step++) {
    const nearest = points.slice(':', null).sub(centres).pow(2).sum(2).argmin(1).eval();
    const members = nearest.slice(':', null).eq(arange(k)).cast('f64').eval();
    centres = matmul(members.transpose(), points).div(members.sum(0).slice(':', null)).eval();
  }
  return centres;
}

/** A 95% interval for the coefficient of variation. Each row of `draws` picks one resample. */
export function bootstrap(sample, draws) {
  const [resamples, n] = draws.shape;
  const estimates = zeros([resamples]);
  for (let i = 0; i < resamples; i++) {
    const resample = take(sample, draws.slice(i).mul(n).cast('i32'), 0).eval();
    estimates.set(i, resample.std() / resample.mean());
  }
  return array(quantile(estimates, [0.025, 0.975]));
}

function softmax(scores) {
  const raised = scores.sub(scores.max({ axes: -1, keepDims: true })).exp();
  return raised.div(raised.sum({ axes: -1, keepDims: true }));
}

/** Trains a classifier with one hidden layer, by gradient descent on batches. */
export function network(samples, first, second, batch) {
  const [rate, classes] = [0.1 / batch, second.shape[1]];
  const labels = samples.slice(':', `:${classes}`).argmax(1).slice(':', null).eq(arange(classes)).cast('f32').eval();
  const [w1, w2] = [first.sub(0.5).mul(0.2).eval(), second.sub(0.5).mul(0.2).eval()];
  const [b1, b2] = [zeros([w1.shape[1]], 'f32'), zeros([classes], 'f32')];
  for (let start = 0; start < samples.shape[0]; start += batch) {
    const rows = `${start}:${start + batch}`;
    const x = samples.slice(rows);
    const hidden = matmul(x, w1).add(b1).tanh().eval();
    const error = softmax(matmul(hidden, w2).add(b2)).sub(labels.slice(rows)).eval();
    const back = matmul(error, w2.transpose()).mul(hidden.pow(2).neg().add(1)).eval();
    w2.assign(w2.sub(matmul(hidden.transpose(), error).mul(rate)));
    b2.assign(b2.sub(error.sum(0).mul(rate)));
    w1.assign(w1.sub(matmul(x.transpose(), back).mul(rate)));
    b1.assign(b1.sub(back.sum(0).mul(rate)));
  }
  return w1;
}

/** Scaled dot-product attention, on [heads, tokens, features]. */
export function attention(queries, keys, values) {
  const scores = matmul(queries, keys.swapAxes(1, 2)).div(Math.sqrt(keys.shape[2]));
  return matmul(softmax(scores), values).eval();
}
