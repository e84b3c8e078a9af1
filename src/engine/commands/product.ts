/*
 * The commands of a matrix product. A task computes one block of the result. For each stretch of the depth it packs
 * the factors, converting them to the type of the sums, and launches the inner kernel on each panel. The sweep's last
 * stage then turns the sums into the result.
 */
import { scalarInfo } from '../../core/scalar.js';
import { range, sizeOf, type Shape } from '../../core/view.js';
import { argumentTypes, type Program } from '../../graph/program.js';
import { boxesOf, type Box, type Crew } from '../schedule/partition.js';
import { argumentBytes, Scratch } from '../schedule/place.js';
import { packedDepth, type Product } from '../schedule/product.js';
import { stagingFor } from '../schedule/staging.js';
import type { Access, Costs, Sweep } from '../schedule/types.js';
import { ownScratch, type Batch, type Command, type ScalarPlace, type SweepCommands, type Task } from './commands.js';
import { converterFor, Fitter } from './fit.js';
import type { KernelInput, Loop } from './kernel.js';
import { mapKernel, productKernel, type ProductPanel } from './kernels.js';
import { Launcher } from './launcher.js';
import { inBatches, repeater } from './repeats.js';
import { arrayStream, indexStream, Ports, SinkStreams, stagedInput, type Stream } from './streams.js';

/** Rows of the packed left factor lie this many elements apart, which keeps them in different cache sets. */
const leftPitch = packedDepth + 16;

/** By the program of a plan's last stage, for the device that last asked. */
const finishers = new WeakMap<Program, { readonly lanes: number; readonly fitter: Fitter }>();
const innerLoops = new Map<string, Loop>();

function innerLoop(panel: ProductPanel): Loop {
  const key = `product ${panel.type} ${panel.rows} ${panel.vectors} ${panel.pitch} ${panel.adds}`;
  let loop = innerLoops.get(key);
  if (!loop) {
    const kernel = productKernel(panel);
    const steps = kernel.streams.map((_, s) => (s > panel.rows ? 'none' : 'unit'));
    innerLoops.set(key, (loop = { kernel, steps, mode: 'down', inBands: false, key }));
  }
  return loop;
}

/** From this many panels on, the padding of the last one is not worth compiling a smaller kernel. */
const manyPanels = 16;

/** A factor, and what copies a box of it to its packed form. */
interface Factor {
  readonly stream: Stream;
  readonly packer: Launcher;
  readonly address: number;
}

/** In bytes: `pitch` from row to row, and `step` along the depth. */
interface LeftRows {
  readonly buffer: number;
  readonly start: number;
  readonly pitch: number;
  readonly step: number;
}

/** `step` is in bytes, along the depth. */
interface RightPanel {
  readonly buffer: number;
  readonly start: number;
  readonly step: number;
  readonly vectors: 1 | 2;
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
  readonly #lanes: number;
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
    this.#lanes = costs.lanes;
    this.#scratch = new Scratch(argumentBytes(1 + 2 * panel.rows + last.sources.length + last.types.length));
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
        packer: new Launcher(converterFor(access.type, type, costs.lanes), tracks, order),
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
    let known = finishers.get(stage.program);
    if (known?.lanes !== lanes) {
      const read = streams.map((stream) => stream.type);
      finishers.set(stage.program, (known = { lanes, fitter: new Fitter(mapKernel(stage, inputs, read), lanes) }));
    }
    const targets = sinks.map((sink) => new SinkStreams(this.#ports, sink, this.#scratch.placeSink(sink, tile)));
    streams.push(...targets.flatMap(({ components }) => components));
    const order = [...range(tile.length).filter((axis) => axis !== row && axis !== column), row, column];
    const launcher = new Launcher(known.fitter, streams, order, scalars);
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

  /** Whether a last panel of so many columns takes the kernel of half the width. */
  #isNarrow(columns: number): boolean {
    const { panel, block } = this.#product;
    return 2 * columns <= panel.columns && block.columns < manyPanels * panel.columns;
  }

  /** Makes a block of the right factor ready, and says where each of its panels lies. */
  #openRight(script: Command[], { from, extents }: Box, isFirst: boolean): RightPanel[] {
    const { column, depth, panel, block, readsRightInPlace } = this.#product;
    const [{ stream, packer, address }, bytes] = [this.#right, this.#bytes];
    const start = stream.open(script, from, extents);
    const [whole, rest] = [Math.floor(extents[column] / panel.columns), extents[column] % panel.columns];
    const vectors = this.#isNarrow(rest) ? 1 : 2;
    const source = (k: number): number => start + k * panel.columns * stream.strides[column];
    const target = (k: number): number => address + k * panel.columns * block.depth * bytes;
    const panelAt = (k: number, inPlace: boolean): RightPanel => ({
      buffer: inPlace ? stream.buffer : ownScratch,
      start: inPlace ? source(k) : target(k),
      step: inPlace ? stream.strides[depth] : panel.columns * bytes,
      vectors: k < whole ? 2 : vectors,
    });
    const panels = range(whole).map((k) => panelAt(k, readsRightInPlace));
    if (whole > 0 && !readsRightInPlace) packer.write(script, [start, address], [whole, extents[depth], panel.columns]);
    if (rest === 0) return panels;
    if (readsRightInPlace && 2 * rest === vectors * panel.columns) return [...panels, panelAt(whole, true)];
    if (isFirst) this.#clear(script, target(whole), panel.columns * extents[depth]);
    packer.write(script, [source(whole), target(whole)], [1, extents[depth], rest]);
    return [...panels, panelAt(whole, false)];
  }

  /** The rows of the sums that are computed for the panel of columns from `column` on. */
  #rowsComputed(column: number): number {
    const { isSymmetric, panel } = this.#product;
    return isSymmetric ? Math.ceil((column + panel.columns) / panel.rows) * panel.rows : Infinity;
  }

  /** Makes a block of the left factor ready, and says where its rows lie. */
  #openLeft(script: Command[], { from, extents }: Box, isFirst: boolean): LeftRows {
    const { row, depth, panel, block, readsLeftInPlace } = this.#product;
    const [{ stream, packer, address }, bytes] = [this.#left, this.#bytes];
    const start = stream.open(script, from, extents);
    if (readsLeftInPlace)
      return { buffer: stream.buffer, start, pitch: stream.strides[row], step: stream.strides[depth] };
    const padding = Math.ceil(extents[row] / panel.rows) * panel.rows - extents[row];
    packer.write(script, [start, address], [extents[row], extents[depth]]);
    if (isFirst || block.rows > block.leftRows)
      this.#clear(script, address + extents[row] * leftPitch * bytes, padding * leftPitch);
    return { buffer: ownScratch, start: address, pitch: leftPitch * bytes, step: bytes };
  }

  /** Multiplies a block of the left factor, whose first row is row `first` of the sums, by a block of the right. */
  #multiply(script: Command[], box: Box, first: number, right: readonly RightPanel[], adds: boolean): void {
    const { type, row, depth, panel, block, readsLeftInPlace } = this.#product;
    const [left, sums, bytes] = [this.#openLeft(script, box, !adds), this.#sums, this.#bytes];
    const launch = (
      j: number,
      { buffer, start, step, vectors }: RightPanel,
      top: number,
      planes: number,
      realRows: number,
    ): void => {
      const rows = block.rows < manyPanels * panel.rows ? realRows + (realRows % 2) : panel.rows;
      const pitch = readsLeftInPlace ? undefined : leftPitch;
      const loop = innerLoop({ type, rows, vectors, pitch, adds });
      const buffers = [buffer];
      const offsets = [start];
      const steps = [0, step, bytes];
      for (let i = 0; i < rows; i++) {
        buffers.push(ownScratch);
        offsets.push(sums.address + (first + top + i) * sums.pitch + j * bytes);
        steps.push(panel.rows * sums.pitch, 0, bytes);
      }
      for (let i = 0; i < (pitch ? 1 : rows); i++) {
        buffers.push(left.buffer);
        // The last row also stands in for those that pad the panel.
        offsets.push(left.start + (top + Math.min(i, realRows - 1)) * left.pitch);
        steps.push(panel.rows * left.pitch, left.step, 0);
      }
      const nest = { loop, planes, rows: box.extents[depth], count: (vectors * panel.columns) / 2, steps };
      script.push({ kind: 'launch', nest, buffers, offsets, scalars: 0 });
    };
    for (const [k, own] of right.entries()) {
      const j = k * panel.columns;
      const rows = Math.max(0, Math.min(box.extents[row], this.#rowsComputed(j) - first));
      const rest = rows % panel.rows;
      if (rows > rest) launch(j, own, 0, (rows - rest) / panel.rows, panel.rows);
      if (rest > 0) launch(j, own, rows - rest, 1, rest);
    }
  }

  /** Fills in what a symmetric product has left out. */
  #mirror(script: Command[], size: number): void {
    const [{ type, panel }, { address, pitch }, bytes] = [this.#product, this.#sums, this.#bytes];
    const tracks = [
      { buffer: ownScratch, strides: [bytes, pitch] },
      { buffer: ownScratch, strides: [pitch, bytes] },
    ];
    const copier = new Launcher(converterFor(type, type, this.#lanes), tracks, [0, 1]);
    for (let j = 0; this.#rowsComputed(j) < size; j += panel.columns) {
      const i = this.#rowsComputed(j);
      copier.write(
        script,
        [address + j * pitch + i * bytes, address + i * pitch + j * bytes],
        [size - i, panel.columns],
      );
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
      const right = this.#openRight(script, { from, extents: extents.with(row, 1) }, !adds);
      for (const part of boxesOf({ from, extents: extents.with(column, 1) }, extents.with(row, block.leftRows)))
        this.#multiply(script, part, part.from[row] - from[row], right, adds);
      adds = true;
    }
    if (this.#product.isSymmetric) this.#mirror(script, shape[row]);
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
