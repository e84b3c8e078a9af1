// A user's program that visits the entry points. It runs as it is in Node, and bundled in Node and in a browser.
import { configure, explain, formula, NdError, ShapeError, Workspace, wrap, zeros } from 'ndfuse';
import { rfft } from 'ndfuse/fft';
import { localSum } from 'ndfuse/filters';
import { arrayCodec, mul, pipe, sum } from 'ndfuse/fp';
import { encodeImage, readImage } from 'ndfuse/io';
import { renderSlices } from 'ndfuse/render';
import { generateNuclei, scoreLabels, segment } from 'ndfuse/segmentation';
import { BSplineKernel } from 'ndfuse/splines';

/** Counts what worker threads do, since a result alone does not show who computed it. */
function watchWorkers() {
  const seen = { started: 0, failed: 0, answers: 0 };
  const onMessage = (reply) => reply.buffer && seen.answers++;
  if (globalThis.process) {
    process.on('worker', (worker) => {
      seen.started++;
      worker.on('message', onMessage).on('error', () => seen.failed++);
    });
  } else {
    globalThis.Worker = class extends globalThis.Worker {
      constructor(...args) {
        super(...args);
        seen.started++;
        this.addEventListener('message', ({ data }) => onMessage(data));
        this.addEventListener('error', () => seen.failed++);
      }
    };
  }
  return seen;
}

async function onThreads() {
  const seen = watchWorkers();
  // Only WebAssembly needs workers. device.js has the threads of native code.
  configure({ threads: 2, native: false });
  const values = new Float32Array(2 ** 21).map((_, i) => (i % 1001) / 100);
  const waves = wrap(values).sin();
  const expected = waves.toTypedArray();
  let agrees = true;
  // The calling thread does all the work until a worker is up.
  do {
    const found = (await waves.evalAsync()).toTypedArray();
    agrees &&= expected.every((value, i) => value === found[i]);
    await new Promise((resolve) => setTimeout(resolve, 100));
  } while (seen.started > seen.failed && seen.answers === 0);
  return { agrees, usedWorkers: seen.answers > 0 };
}

async function sumsOf(files) {
  const sums = {};
  for (const [name, bytes] of Object.entries(files)) {
    const key = { 'mixed.npz': 'x', 'links.h5': 'a/x' }[name];
    sums[name] = await readImage(new Blob([Uint8Array.from(bytes)]), { key }).then(
      ({ data }) => data.cast('f64').sum(),
      (error) => `${error.name}: ${error.message}`,
    );
  }
  return sums;
}

function failure(work) {
  try {
    work();
  } catch (error) {
    return { name: error.name, typed: error instanceof ShapeError && error instanceof NdError, message: error.message };
  }
}

export async function tour(files) {
  const a = wrap(Float32Array.of(1, 4, 9, 16, 25, 36), [2, 3]);
  const inPlace = new Workspace(1024).copy(a);
  const { image, labels } = generateNuclei({ shape: [12, 32, 32], diameter: 8 });
  const found = segment(image, { diameter: 8 }).labels;
  const png = await encodeImage('png', renderSlices(image.data, { labels: found, size: 64 }));
  const tiff = await encodeImage('ome-tiff', image, { compress: true });
  return {
    backend: explain(a.sqrt()).backend,
    formula: formula('where(a > 5, sqrt(a), 0)', { a }).toArray(),
    workspace: inPlace.assign(inPlace.mul(2)).sum(),
    mistake: failure(() => a.add(zeros([4, 5]))),
    filter: localSum(a, 3).toArray(),
    spectrum: rfft(wrap(Float64Array.of(1, 2, 3, 4)))
      .real()
      .toArray(),
    spline: new BSplineKernel(3).at(0),
    fp: pipe(arrayCodec().decode([1, 2]).right, mul(3), sum()),
    f1: scoreLabels(found, labels).f1,
    picture: (await readImage(png)).axes,
    spacing: (await readImage(tiff)).spacing,
    table: (await readImage(new TextEncoder().encode('a;b\n1,5;2'))).data.toArray(),
    sums: await sumsOf(files),
    threads: await onThreads(),
  };
}
