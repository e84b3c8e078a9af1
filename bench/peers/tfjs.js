// TensorFlow.js on its WebAssembly back end with SIMD, under `tidy`. It has no way to write into an existing array.
import '@tensorflow/tfjs-backend-wasm';
import tf from '@tensorflow/tfjs-core';
import { inputsOf } from '../lib/noise.js';

export const version = tf.version_core;
tf.enableProdMode();
if (!(await tf.setBackend('wasm')) || !(await tf.env().getAsync('WASM_HAS_SIMD_SUPPORT')))
  throw new Error('the WebAssembly back end did not start with SIMD');

const works = {
  mulAdd: (a, b, c, d) => tf.add(tf.mul(a, b), tf.mul(c, d)),
  expSin: (a, b) => tf.mul(tf.exp(tf.neg(tf.square(a))), tf.sin(b)),
  distance: (a, b) => tf.sum(tf.square(tf.sub(a, b))),
  select: (a) => tf.mul(tf.sum(tf.mul(a, tf.cast(tf.greater(a, 0.5), 'float32'))), 2),
  add: (a, b) => tf.add(a, b),
  matmul: (a, b) => tf.matMul(a, b),
};

const cases = { product: works.matmul, gram: (x) => tf.matMul(x, x, true) };

function taskOf(work, inputs) {
  let result;
  return {
    run() {
      result?.dispose();
      result = tf.tidy(() => work(...inputs));
    },
    answer: () => result.dataSync(),
    dispose: () => tf.dispose([...inputs, result]),
  };
}

export function prepare(job) {
  const work = works[job.work];
  return taskOf(
    work,
    Array.from({ length: work.length }, (_, k) => tf.tensor(job.input(k), job.shape)),
  );
}

export const prepareCall = ({ name, takes }, _, read) => taskOf(cases[name], inputsOf(takes, read, tf.tensor));
