/*
 * A program for a child process. It runs the x64 device on arrays that touch an inaccessible page, so that a load or
 * store beyond them kills it. The interpreter judges the values.
 */
import assert from 'node:assert/strict';
import { readFileSync, writeSync } from 'node:fs';
import koffi from 'koffi';
import { scalarOf } from '../../src/core/dtype.js';
import { scalarInfo } from '../../src/core/scalar.js';
import { sizeOf } from '../../src/core/view.js';
import { nativeDevice } from '../../src/engine/settings.js';
import { array, einsum, gather, running, stencil, take, wrap } from '../../src/index.js';
import { allDTypes, Dice, onDevice, withBudgets, withSmallBudgets } from './random-arrays.js';
import { randomPipeline } from './random-pipelines.js';

const libc = koffi.load(null);
const mmap = libc.func('intptr_t mmap(intptr_t, size_t, int, int, int, intptr_t)');
const mprotect = libc.func('int mprotect(intptr_t, size_t, int)');
const [page, noAccess, readWrite, privateAnonymous] = [4096, 0, 3, 0x22];

/** Pages between two that are inaccessible. */
function fencedBuffer(bytes) {
  const start = mmap(0, bytes + 2 * page, noAccess, privateAnonymous, -1, 0) + page;
  assert.equal(mprotect(start, bytes, readWrite), 0);
  return { start, buffer: koffi.view(BigInt(start), bytes) };
}

const spare = new Map();
const taken = [];

/** An array of zeros at one side of its pages. It is a view of them all, since the device copies a tiny typed array. */
function fenced(side, shape, dtype) {
  const { Cells, bytes } = scalarInfo[scalarOf(dtype)];
  const elementBytes = scalarOf(dtype) === dtype ? bytes : 2 * bytes;
  const size = sizeOf(shape);
  const room = Math.ceil((size * elementBytes + 1) / page) * page;
  const buffer = spare.get(room)?.pop() ?? fencedBuffer(room).buffer;
  taken.push(buffer);
  new Uint8Array(buffer).fill(0);
  const all = wrap(new Cells(buffer), [room / elementBytes], dtype);
  return all.slice(side === 'start' ? `:${size}` : `${all.size - size}:`).reshape(shape);
}

function giveBack() {
  for (const buffer of taken.splice(0)) spare.set(buffer.byteLength, [...(spare.get(buffer.byteLength) ?? []), buffer]);
}

/** Each makes a view of [rows, length] whose first and last elements are those of its memory. */
const layouts = {
  contiguous: (make, rows, length) => make([rows, length]),
  reversed: (make, rows, length) => make([rows, length]).flip(1),
  'every other': (make, rows, length) => make([rows, 2 * length - 1]).slice(':', '::2'),
  'every fifth': (make, rows, length) => make([rows, 5 * length - 4]).slice(':', '::5'),
  transposed: (make, rows, length) => make([length, rows]).transpose(),
};

const isComplex = (x) => x.dtype.startsWith('c');
const ends = (length) => array([length - 1, 0, -1, -length], 'i32');
const works = {
  widen: (x) => x.cast(isComplex(x) ? 'c128' : 'f64'),
  narrow: (x) => x.ne(x.pick(1, -1).expandDims(1)),
  across: (x) => x.sum(1),
  down: (x) => x.sum(0),
  scan: (x) => x.cumsum(0),
  stencil: (x) => stencil(x, (at) => at(0, -1).eq(at(1, 1))),
  window: (x) => running(isComplex(x) ? x.imag() : x.cast('f32'), 'max', { size: 3, axis: 1 }),
  columns: (x) => take(x, ends(x.shape[1]), 1),
  rows: (x) => take(x, ends(x.shape[0]), 0),
  gather: (x, laidOut) => gather(x.pick(0, -1), [laidOut('i32').assign(-1n)]),
  compaction: (x) => x.filter(x.eq(x)),
};

const digits = wrap(Int32Array.from({ length: 4096 }, (_, i) => (i * 7) % 11));
const pattern = (rows, length) => digits.slice(`:${rows * length}`).reshape([rows, length]);
const judged = (action) => onDevice('interpreter', action);

/** Every case writes and reads its layout. The other works take turns. */
function checkLayout(side, dtype, layout, [rows, length], name) {
  const laidOut = (type) => layout((shape) => fenced(side, shape, type), rows, length);
  const values = pattern(rows, length).cast(dtype).eval();
  const x = laidOut(dtype).assign(values);
  assert.deepEqual(fenced(side, x.shape, dtype).assign(x).toTypedArray(), values.toTypedArray());
  const result = works[name](x, laidOut);
  const target = name === 'compaction' ? result : fenced(side, result.shape, result.dtype).assign(result);
  assert.deepEqual(
    target.toTypedArray(),
    judged(() => result.toTypedArray()),
  );
}

const seen = new Set();
const { code } = nativeDevice();
const addressOf = code.addressOf.bind(code);
code.addressOf = (key, source, compile) => {
  for (const name of source.steps ? [source.mode, source.stores, ...source.steps] : [key.split(' ')[0]]) seen.add(name);
  if (source.kernel?.productVectors) seen.add('product');
  return addressOf(key, source, compile);
};

function attempt(label, action) {
  // After a crash, the last line says where it was.
  writeSync(2, `${label}\n`);
  action();
  giveBack();
}

const side = process.argv[2];
const dice = new Dice(Number(process.env.FUZZ_SEED ?? 1));
const lengths = [1, 3, 4, 7, 8, 9, 15, 17, 31, 33, 65];
const names = Object.keys(works);
withBudgets({ rowInPlace: 0 }, () => {
  for (const dtype of allDTypes)
    for (const [name, layout] of Object.entries(layouts))
      dice.shuffled(lengths).forEach((length, turn) => {
        const [shape, work] = [[dice.pick([1, 3, 4, 8, 9]), length], names[turn % names.length]];
        attempt(`${work} of ${dtype} [${shape}], ${name}`, () => checkLayout(side, dtype, layout, shape, work));
      });
});

/** Long rows align or stream their stores, and an array that is shifted onto itself is written late. */
function checkLongRow(dtype, length) {
  const [x, y] = [0, 1].map(() => fenced(side, [length], dtype));
  const [u, v] = [x, y].map(({ view }) => view.data.subarray(view.offset, view.offset + length));
  for (let i = 0; i < length; i++) u[i] = i % 61;
  y.assign(x.add(x));
  assert.ok(v.every((value, i) => value === 2 * (i % 61)));
  x.slice('3:').assign(x.slice(':-3'));
  assert.ok(u.every((value, i) => value === (i < 3 ? i : (i - 3) % 61)));
}
for (const dtype of ['u8', 'i16', 'f32', 'f64'])
  for (const extra of [0, 1, 7, 31]) attempt(`a long row of ${dtype}`, () => checkLongRow(dtype, 2 ** 18 + extra));
attempt('a row beyond the cache', () => checkLongRow('f64', 3 * 2 ** 20 + 1));

function checkProduct(dtype, [m, k, n]) {
  const matrix = (rows, length) =>
    dice
      .pick(Object.values(layouts))((shape) => fenced(side, shape, dtype), rows, length)
      .assign(pattern(rows, length).cast(dtype));
  const [a, b] = [matrix(m, k), matrix(k, n)];
  const expected = judged(() => a.expandDims(2).mul(b).sum(1).toTypedArray());
  assert.deepEqual(
    matrix(m, n)
      .assign(einsum('ik,kj->ij', a, b))
      .toTypedArray(),
    expected,
  );
}
for (let run = 0; run < 12; run++) {
  const [dtype, sizes] = [dice.pick(['f32', 'f64']), [0, 1, 2].map(() => dice.int(30, 63))];
  attempt(`a product of ${dtype} ${sizes}`, () => checkProduct(dtype, sizes));
}

for (let run = 0; run < 30 * Number(process.env.FUZZ ?? 1); run++) {
  const make = (shape, dtype) => fenced(side, shape, dtype);
  const { x, naive, label } = randomPipeline(dice, dice.pick(['f32', 'f64', 'i32']), make);
  const plain = (values) => Array.from(values, (value) => value + 0);
  const check = () => assert.deepEqual(plain(make(x.shape, x.dtype).assign(x).toTypedArray()), plain(naive.data));
  attempt(label, () => (check(), withSmallBudgets(dice, check)));
}

const { start } = fencedBuffer(page);
const isFenced = new RegExp(`-${start.toString(16)} ---p.*\\n.* rw-p.*\\n${(start + page).toString(16)}-\\w+ ---p`);
console.log(JSON.stringify({ seen: [...seen], isFenced: isFenced.test(readFileSync('/proc/self/maps', 'utf8')) }));
