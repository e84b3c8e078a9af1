// Memory, reads of the input, and start-up: each measured in fresh processes.
import { execFileSync } from 'node:child_process';
import { coldCall } from '../lib/cold.js';
import { limited, rounded, spreadOf } from '../lib/figures.js';
import { fromRoot, libraries, peerEnvironment } from '../lib/libraries.js';
import { jobOf } from '../lib/race.js';

function probe(name, words = [], env = {}) {
  const script = fromRoot(`bench/probes/${name}.js`);
  const options = { encoding: 'utf8', stdio: 'pipe', env: { ...peerEnvironment, ...env } };
  return JSON.parse(execFileSync(process.execPath, [script, ...words.map(String)], options));
}

const oneSweep = ({ id, title, mostMiB, mostReads, ...row }) => ({
  id,
  title,
  async run({ pool, tiny }) {
    const job = jobOf(row, tiny);
    const { extraMiB } = await coldCall(pool, { library: 'ndfuse', form: 'usual' }, job);
    const { reads, faults } = probe('reads', [job.work, ...job.shape], libraries.wasm.env);
    const findings = [
      limited('peak memory beside input and output', extraMiB, mostMiB, ' MiB'),
      limited('counted reads of each input element, in WebAssembly', reads, mostReads, ''),
    ];
    return { findings, faults };
  },
});

export const memoryRows = [
  oneSweep({
    id: 'memory/dog',
    title: '`gaussian(x, 1) - gaussian(x, 2)`, 256^3',
    work: 'differenceOfGaussians',
    shape: [256, 256, 256],
    mostMiB: 32,
    // Tiles overlap by their halos; a second sweep would make it 2 or more.
    mostReads: 1.9,
  }),
  oneSweep({
    id: 'memory/select',
    title: '`x.filter(...).mul(2).sum()`, 2^26',
    work: 'select',
    shape: [2 ** 26],
    // The smallest array that it could make, the mask, takes 64 MiB.
    mostMiB: 16,
    mostReads: 1,
  }),
  {
    id: 'memory/dropped',
    title: '200 dropped results of 32 MiB',
    run: ({ tiny }) => ({
      findings: [limited('peak resident memory', probe('dropped', [tiny ? 2 ** 10 : 2 ** 23]).peakMiB, 500, ' MiB')],
    }),
  },
];

export const startRow = {
  id: 'start/first-call',
  title: 'a fresh process',
  run({ pace }) {
    const runs = Array.from({ length: pace.processes }, () => probe('start'));
    const over = (field) => spreadOf(runs.map((run) => run[field]));
    return {
      findings: [
        limited('importing `ndfuse`', over('importMs'), 40, ' ms'),
        limited('a new 10-operation expression, the first of the process', over('firstMs'), 5, ' ms'),
        limited('a new 10-operation expression, after another', over('secondMs'), 5, ' ms'),
      ],
    };
  },
};

export const compileRow = {
  id: 'start/compile',
  title: 'compiling a kernel of 10 operations, in a warm process',
  run({ tiny }) {
    const finding = (dtype, env) => {
      const { times, device = 'the default device' } = probe('compile', [dtype, tiny ? 2 : 60], env);
      return limited(`${dtype} on ${device}`, spreadOf(times), 1, ' ms');
    };
    const inWasm = { ...finding('f32', libraries.wasm.env), what: 'f32 in WebAssembly', target: '', verdict: '' };
    return { findings: [finding('f32'), finding('f64'), inWasm] };
  },
};

export const hugeRow = {
  id: 'huge/above-4-gib',
  title: 'one float32 array of 4.5 GiB',
  run({ tiny }) {
    const { nsPerElement, faults } = probe('huge', tiny ? [8, 16] : [1152, 1024]);
    const findings = Object.entries(nsPerElement).map(([what, ns]) => ({
      what,
      measured: `${rounded(ns)} ns an element`,
      target: 'right answer',
      verdict: faults.length === 0 ? 'met' : 'missed',
    }));
    return { findings, faults };
  },
};
