/*
 * The commands of a matrix product. A task computes one block of the result. For each stretch of the depth it packs
 * the factors, converting them to the type of the sums, and launches the inner kernel on each panel. The sweep's last
 * stage then turns the sums into the result.
 */
import { scalarInfo, type ScalarType } from '../../core/scalar.js';
import { range, sizeOf, type Shape } from '../../core/view.js';
import { argumentTypes } from '../../graph/program.js';
import { boxesOf, type Box, type Crew } from '../schedule/partition.js';
import { argumentBytes, Scratch } from '../schedule/place.js';
import { packedDepth, type Product } from '../schedule/product.js';
import { stagingFor } from '../schedule/staging.js';
import type { Access, Costs, Sweep } from '../schedule/types.js';
import { ownScratch, type Batch, type Command, type ScalarPlace, type SweepCommands, type Task } from './commands.js';
import { Fitter } from './fit.js';
import type { KernelInput, Loop } from './kernel.js';
import { castKernel, mapKernel, productKernel } from './kernels.js';
import { Launcher } from './launcher.js';
import { inBatches, repeater } from './repeats.js';
import { arrayStream, indexStream, Ports, SinkStreams, stagedInput, type Stream } from './streams.js';

/** Rows of the packed left factor lie this many elements apart, which keeps them in different cache sets. */
const leftPitch = packedDepth + 16;

const packers = new Map<string, Fitter>();
const innerLoops = new Map<string, Loop>();

function packerFor(from: ScalarType, to: ScalarType, lanes: number): Fitter {
  const key = `${from} ${to} ${lanes}`;
  const packer = packers.get(key) ?? new Fitter(castKernel(from, to), lanes);
  packers.set(key, packer);
  return packer;
}

function innerLoop(type: ScalarType, rows: number, adds: boolean): Loop {
  const key = `product ${type} ${rows} ${adds}`;
  let loop = innerLoops.get(key);
  if (!loop) {
    const kernel = productKernel(type, rows, leftPitch, adds);
    const steps = kernel.streams.map((_, s) => (s === 0 ? 'none' : 'unit'));
    innerLoops.set(key, (loop = { kernel, steps, mode: 'down', inBands: false, key }));
  }
  return loop;
}

/** A factor, and what copies a box of it to its packed form. */
interface Factor {
  readonly stream: Stream;
  readonly packer: Launcher;
  readonly address: number;
}

export class ProductCommands implements SweepCommands {
  readonly scalars: ScalarPlace[] = [];
  readonly ports: readonly number[];
  readonly scratchBytes: number;
  readonly #ports = new Ports();
  readonly #product: Product;
  readonly #shape: Shape;
  readonly #threads: number;
  readonly #bytes: number;
  readonly #scratch: Scratch;
  readonly #left: Factor;
  readonly #right: Factor;
  readonly #sums: { readonly address: number; readonly pitch: number };
  readonly #finish: (script: Command[], box: Box) => void;

  constructor(sweep: Sweep, product: Product, costs: Costs, { threads }: Crew) {
    const { type, left, right, row, column, depth, panel, block, shape } = product;
    const last = sweep.stages[1];
    const { bytes } = scalarInfo[type];
    this.#product = product;
    this.#shape = sweep.shape;
    this.#threads = sizeOf(shape) >= 2 ** 20 ? threads : 1;
    this.#bytes = bytes;
    this.#scratch = new Scratch(argumentBytes(2 + panel.rows + last.sources.length + last.types.length));
    const factor = (
      access: Access,
      across: number,
      length: number,
      size: number,
      source: (stream: Stream) => Shape,
      target: Shape,
    ): Factor => {
      const stream = this.#streamOf(
        access,
        shape
          .map(() => 1)
          .with(across, length)
          .with(depth, block.depth),
      );
      const tracks = [
        { buffer: stream.buffer, strides: source(stream) },
        { buffer: ownScratch, strides: target.map((step) => step * bytes) },
      ];
      const order = range(target.length).sort(
        (a, b) => Math.abs(tracks[0].strides[b]) - Math.abs(tracks[0].strides[a]),
      );
      return {
        stream,
        packer: new Launcher(packerFor(access.type, type, costs.lanes), tracks, order),
        address: this.#scratch.take(size * bytes),
      };
    };
    this.#left = factor(
      left,
      row,
      block.leftRows,
      block.leftRows * leftPitch,
      ({ strides }) => [strides[row], strides[depth]],
      [leftPitch, 1],
    );
    this.#right = factor(
      right,
      column,
      block.columns,
      block.columns * block.depth,
      ({ strides }) => [panel.columns * strides[column], strides[depth], strides[column]],
      [panel.columns * block.depth, panel.columns, 1],
    );
    const pitch = block.columns * bytes + (block.columns % 64 === 0 ? 64 : 0);
    this.#sums = { address: this.#scratch.take(block.rows * pitch), pitch };
    this.#finish = this.#finisher(sweep, costs);
    this.ports = this.#ports.arrays;
    this.scratchBytes = this.#scratch.size;
  }

  get #tile(): Shape {
    const { row, column, block } = this.#product;
    return this.#shape.map((_, axis) => (axis === row ? block.rows : axis === column ? block.columns : 1));
  }

  /** For boxes of at most `extents`. */
  #streamOf(access: Access, extents: Shape): Stream {
    if (access.resident) return arrayStream(this.#ports, access);
    return stagedInput(
      this.#ports,
      access,
      this.#scratch.place(stagingFor(access.strides, extents, true), access.type),
    );
  }

  #finisher({ stages: [, stage], sinks }: Sweep, { lanes }: Costs): (script: Command[], box: Box) => void {
    const { type, row, column } = this.#product;
    const [tile, types, scalars] = [
      this.#tile,
      argumentTypes(stage.program),
      this.#scratch.take(8 * stage.sources.length),
    ];
    const strides = tile.map((_, axis) => (axis === row ? this.#sums.pitch : axis === column ? this.#bytes : 0));
    const streams: Stream[] = [];
    const inputs = stage.sources.map((source, i): KernelInput => {
      if (source.kind === 'index')
        return { kind: 'index', stream: streams.push(indexStream(this.#ports, source.index)) - 1 };
      if (source.kind === 'parameter' || source.kind === 'constant') {
        this.scalars.push({ source, type: types[i] ?? 'f64', offset: scalars + 8 * i });
        return { kind: 'scalar', offset: 8 * i };
      }
      const stream =
        source.kind === 'array'
          ? this.#streamOf(source.access, tile)
          : { type, buffer: ownScratch, strides, open: () => this.#sums.address };
      return { kind: 'load', stream: streams.push(stream) - 1, offset: 0 };
    });
    const kernel = mapKernel(
      stage,
      inputs,
      streams.map((stream) => stream.type),
    );
    const targets = sinks.map((sink) => new SinkStreams(this.#ports, sink, this.#scratch.placeSink(sink, tile)));
    streams.push(...targets.flatMap(({ components }) => components));
    const order = [...range(tile.length).filter((axis) => axis !== row && axis !== column), row, column];
    const launcher = new Launcher(new Fitter(kernel, lanes), streams, order, scalars);
    return (script, { from, extents }) => {
      launcher.write(
        script,
        streams.map((stream) => stream.open(script, from, extents)),
        extents,
      );
      for (const target of targets) target.close(script, from, extents);
    };
  }

  /** Padding takes part in the arithmetic, where stale bits could be slow subnormal numbers. */
  #clear(script: Command[], scratch: number, count: number): void {
    if (count > 0) script.push({ kind: 'fill', type: this.#product.type, value: 0, scratch, count });
  }

  #packRight(script: Command[], { from, extents }: Box): void {
    const { column, depth, panel, block } = this.#product;
    const { stream, packer, address } = this.#right;
    const start = stream.open(script, from, extents);
    const [whole, rest] = [Math.floor(extents[column] / panel.columns), extents[column] % panel.columns];
    if (whole > 0) packer.write(script, [start, address], [whole, extents[depth], panel.columns]);
    if (rest === 0) return;
    const target = address + whole * panel.columns * block.depth * this.#bytes;
    this.#clear(script, target, panel.columns * extents[depth]);
    packer.write(script, [start + whole * panel.columns * stream.strides[column], target], [1, extents[depth], rest]);
  }

  /** Multiplies a block of the left factor, whose first row is row `first` of the sums, by all that is packed of the right. */
  #multiply(script: Command[], { from, extents }: Box, first: number, columns: number, adds: boolean): void {
    const { type, row, depth, panel, block } = this.#product;
    const [{ stream, packer, address }, { pitch }, bytes] = [this.#left, this.#sums, this.#bytes];
    const planes = Math.ceil(extents[row] / panel.rows);
    packer.write(script, [stream.open(script, from, extents), address], [extents[row], extents[depth]]);
    if (!adds || block.rows > block.leftRows)
      this.#clear(script, address + extents[row] * leftPitch * bytes, (planes * panel.rows - extents[row]) * leftPitch);
    const sumRows = range(panel.rows).map((i) => this.#sums.address + (first + i) * pitch);
    const steps = [
      panel.rows * leftPitch * bytes,
      bytes,
      0,
      0,
      panel.columns * bytes,
      bytes,
      ...sumRows.flatMap(() => [panel.rows * pitch, 0, bytes]),
    ];
    const nest = { loop: innerLoop(type, panel.rows, adds), planes, rows: extents[depth], count: panel.columns, steps };
    const buffers = nest.loop.steps.map(() => ownScratch);
    for (let j = 0; j < columns; j += panel.columns) {
      const offsets = [
        address,
        this.#right.address + j * block.depth * bytes,
        ...sumRows.map((start) => start + j * bytes),
      ];
      script.push({ kind: 'launch', nest, buffers, offsets, scalars: 0 });
    }
  }

  #write(script: Command[], box: Box): void {
    const { shape, row, column, depth, block } = this.#product;
    const all = {
      from: shape.map((_, axis) => box.from[axis] ?? 0),
      extents: shape.map((extent, axis) => box.extents[axis] ?? extent),
    };
    let adds = false;
    for (const { from, extents } of boxesOf(
      all,
      shape.map((_, axis) => box.extents[axis] ?? (axis === depth ? block.depth : 1)),
    )) {
      this.#packRight(script, { from, extents: extents.with(row, 1) });
      for (const part of boxesOf({ from, extents: extents.with(column, 1) }, extents.with(row, block.leftRows)))
        this.#multiply(script, part, part.from[row] - from[row], extents[column], adds);
      adds = true;
    }
    this.#finish(script, box);
  }

  *#tasks(): Generator<[Task, number]> {
    const repeat = repeater(this.#ports);
    for (const box of boxesOf({ from: this.#shape.map(() => 0), extents: this.#shape }, this.#tile))
      yield [
        repeat(box.extents.join(), box.from, (script) => this.#write(script, box)),
        sizeOf(box.extents) / sizeOf(this.#shape),
      ];
  }

  batches(): Iterable<Batch> {
    return inBatches(this.#tasks(), { threads: this.#threads, isBrief: sizeOf(this.#product.shape) < 2 ** 23 });
  }
}
