import { expect, test } from 'vitest';
import { configure, explain, ones } from '../../src/index.js';
import { describeOnX64, inChild, program } from '../support/native.js';

const work = `
  const x = nd.arange(1000).cast('f64');
  const values = [x.mul(x).sum(), x.filter(x.gt(996)).toArray(), nd.take(x, nd.array([5, -1], 'i32'), 0).toArray()];
  const { target, backend, text } = nd.explain(x.neg());
  return { target, backend, last: text.split('\\n').at(-1), values };`;
const values = [(999 * 1000 * 1999) / 6, [997, 998, 999], [5, 999]];
const onWasm = (why) => ({
  target: 'wasm',
  backend: 'wasm',
  last: expect.stringContaining(`no native code: ${why}`),
  values,
});

/** Puts a function of the real koffi in its place. */
const replacingKoffi = (replacement) => `
  const { default: Module } = await import('node:module');
  const load = Module._load;
  Module._load = (name, ...rest) => name === 'koffi' ? (${replacement})(load(name, ...rest)) : load(name, ...rest)`;

/** A system whose mprotect fails while the global `refusing` is set. */
const refusable = replacingKoffi(`(koffi) => ({
  ...koffi,
  load(path) {
    const library = koffi.load(path);
    const func = (name, ...types) => {
      const real = library.func(name, ...types);
      return name === 'mprotect' ? (...args) => (globalThis.refusing ? (globalThis.refused = -1) : real(...args)) : real;
    };
    return { func, symbol: (...args) => library.symbol(...args) };
  },
})`);

describeOnX64('the choice of device', () => {
  test.concurrent('is x64 by default', async () => {
    expect(await inChild(program(work))).toMatchObject({ target: 'x64', backend: 'wasm', values });
  });

  test.concurrent('is WebAssembly under NDFUSE_NATIVE=0, and koffi is then not loaded', async () => {
    const forbidden = replacingKoffi('() => process.exit(3)');
    expect(await inChild(program(work, forbidden), { NDFUSE_NATIVE: '0' })).toEqual(onWasm('it is turned off'));
  });

  test.concurrent("is WebAssembly under Node's permission model, even where addons are allowed", async () => {
    const known = (flag) => process.allowedNodeEnvironmentFlags.has(flag);
    const flags = [known('--permission') ? '--permission' : '--experimental-permission', '--allow-fs-read=*'];
    const args = [...flags, ...['--allow-addons'].filter(known), ...program(work)];
    expect(await inChild(args)).toEqual(onWasm("Node's permission model is on"));
  });

  test.concurrent('is WebAssembly where koffi does not load', async () => {
    const args = ['--no-addons', ...program(work)];
    expect(await inChild(args)).toEqual(onWasm('the optional dependency koffi did not load'));
  });

  test.concurrent('is WebAssembly where executable memory is refused', async () => {
    const args = program(work, `${refusable}; globalThis.refusing = true`);
    expect(await inChild(args)).toEqual(onWasm('the system refuses executable memory'));
  });

  test.concurrent('gives right results if that memory is refused only later', async () => {
    const body = `
      const { target } = nd.explain(nd.ones([9]).neg());
      const y = nd.ones([5000]);
      const step = nd.kernel(() => void y.assign(y.add(1)));
      globalThis.refusing = true;
      step.repeat(5);
      y.assign(y.sub(y.mean({})).add(y).add(1));
      return [target, globalThis.refused, y.get(0), (() => { ${work} })().values];`;
    expect(await inChild(program(body, refusable))).toEqual(['x64', -1, 7, values]);
  });

  test('follows configure, and explain says why', () => {
    const lastLine = (changes, x = ones([9]).neg()) => {
      const before = configure(changes);
      const { target, text } = explain(x);
      configure(before);
      return `${target}; ${text.split('\n').at(-1)}`;
    };
    expect(lastLine({ native: false })).toBe('wasm; no native code: it is turned off');
    expect(lastLine({ backend: 'interpreter' })).toBe('interpreter; no native code: the interpreter was asked for');
    expect(lastLine({}, ones([9]).map(Math.abs, 'f64').sin())).toMatch(/^wasm; no native code: a callback/);
    expect(lastLine({})).toMatch(/^x64; +t0/);
  });
});

test.each([
  ['3', 3],
  ['9999', 256],
  ['0', null],
  ['many', null],
])('NDFUSE_THREADS=%s sets threads to %s', async (text, threads) => {
  expect(await inChild(program('return nd.configure().threads ?? null'), { NDFUSE_THREADS: text })).toBe(threads);
});
