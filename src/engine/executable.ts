/* A plan with its commands for one set of extents on one device, ready to run on any data. */
import { ShapeError } from '../core/errors.js';
import { scalarInfo, type Cells } from '../core/scalar.js';
import { sizeOf, type Shape, type View } from '../core/view.js';
import { budgets } from './budgets.js';
import { BoundedCache } from '../core/cache.js';
import type { Batch, ScalarPlace, SweepCommands } from './commands/commands.js';
import { needsNoTiles } from './commands/one-tile/passes.js';
import { OneTileCommands, OneTileSweep } from './commands/one-tile/sweep.js';
import { ProductCommands } from './commands/product.js';
import { TiledCommands } from './commands/tiled.js';
import type { Arena } from './devices/arena.js';
import type { Device, LoadedBatch, Run } from './devices/device.js';
import { checkArrays } from './devices/host/commands.js';
import { Selection } from './devices/host/selection.js';
import type { Bindings } from './plan/job.js';
import { shapeOf, type Numbers } from './plan/numbers.js';
import type { Plan, Step, Temporary } from './plan/types.js';
import type { Crew } from './schedule/partition.js';
import { place, type Placed } from './schedule/place.js';
import { productIn, type Product } from './schedule/product.js';
import { Resolver } from './schedule/resolve.js';
import type { Costs } from './schedule/types.js';
import { portableDevice } from './settings.js';
import { dropTemporary, newStorage, takeTemporary } from './storage.js';

/** Told how much of a run is done, from 0 to 1. It may throw to stop the run. */
export type Monitor = (fraction: number) => void;

interface Loaded {
  readonly batch: Batch;
  readonly run: LoadedBatch;
}

/** Commands that are many are kept here, weighed by their number, and written again when they have been dropped. */
const loadedSweeps = new BoundedCache<ScheduledStep, readonly Loaded[]>(2 ** 18);
const [fewCommands, mostCommandsKept] = [256, 2 ** 17];

/** By the costs of a device, and by step: null where it needs tiles whatever its extents. */
const oneTileSweeps = new Map<Costs, WeakMap<Step, OneTileSweep | null>>();

function oneTileSweepOf(step: Step, { costs }: Device): OneTileSweep | null {
  let byStep = oneTileSweeps.get(costs);
  if (!byStep) oneTileSweeps.set(costs, (byStep = new WeakMap()));
  let known = byStep.get(step);
  if (known === undefined)
    byStep.set(step, (known = needsNoTiles(step.sweep) ? new OneTileSweep(step.sweep, costs) : null));
  return known;
}

function weightOf({ tasks }: Batch): number {
  if (tasks.length === 1) return 1 + tasks[0].script.length;
  return [...new Set(tasks.map(({ script }) => script))].reduce((sum, { length }) => sum + length, tasks.length);
}

export class ScheduledStep {
  readonly commands: SweepCommands;
  readonly isTiled: boolean;
  /** How it is blocked, if it is a matrix product. */
  readonly product: Product | undefined;
  /** Its batch, if it is one tile and has no more. */
  readonly only: Loaded | undefined;
  readonly #resolver: Resolver;
  readonly #device: Device;
  #placed: Placed | undefined;
  #loaded: readonly Loaded[] | undefined;

  constructor(
    readonly step: Step,
    resolver: Resolver,
    device: Device,
    crew: Crew,
    given?: OneTileCommands,
  ) {
    const { costs, addressesArrays } = device;
    const product = given ? undefined : productIn(step.sweep, resolver, costs, crew.threads);
    const mayBeOneTile = !product && (addressesArrays || !crew.isWatched) && budgets.smallSweep > 0;
    const inOneTile =
      given ?? (mayBeOneTile ? oneTileSweepOf(step, device)?.commandsFor(resolver, crew, addressesArrays) : undefined);
    this.#resolver = resolver;
    this.#device = device;
    this.product = product;
    this.isTiled = !inOneTile;
    this.commands =
      inOneTile ??
      (product
        ? new ProductCommands(resolver.sweep(step.sweep), product, costs, crew)
        : new TiledCommands(this.placed, crew));
    const batches = inOneTile?.batches();
    this.only = batches?.length === 1 ? this.#load(batches[0]) : undefined;
    this.#loaded = this.only ? undefined : batches?.map((batch) => this.#load(batch));
  }

  get shape(): Shape {
    return shapeOf(this.#resolver.numbers, this.step.sweep.shape);
  }

  get placed(): Placed {
    const tile = this.isTiled ? undefined : this.shape.map((extent) => Math.max(extent, 1));
    const { sweep, select } = this.step;
    return (this.#placed ??= place(this.#resolver.sweep(sweep), this.#device.costs, select !== undefined, tile));
  }

  #load(batch: Batch): Loaded {
    return { batch, run: this.#device.load(batch, this.commands.ports) };
  }

  *#writeAndKeep(): Generator<Loaded> {
    const kept: Loaded[] = [];
    let weight = 0;
    for (const batch of this.commands.batches()) {
      const loaded = this.#load(batch);
      weight += weightOf(batch);
      if (weight <= mostCommandsKept) kept.push(loaded);
      yield loaded;
    }
    if (weight <= fewCommands) this.#loaded = kept;
    else if (weight <= mostCommandsKept) loadedSweeps.set(this, kept, weight);
  }

  loaded(): Iterable<Loaded> {
    return this.only ? [this.only] : (this.#loaded ?? loadedSweeps.get(this) ?? this.#writeAndKeep());
  }
}

const nothing: View = { data: new Uint8Array(0), offset: 0, shape: [], strides: [] };

/** A run that a device gave up, and that starts again on the portable one. */
const gaveUp = Symbol('gave up');
type Outcome = Cells | undefined | typeof gaveUp;

export class Executable {
  readonly steps: readonly ScheduledStep[];
  readonly scratchBytes: number;
  /** Its commands took long to work out. */
  readonly isTiled: boolean;
  #fallback: Executable | undefined;
  #delayed: { readonly reach: number; readonly executable: Executable | undefined } | undefined;

  /** `resident` says by array whether it lies in the workspace that the kernels run in. `commands` stand in for a plan's only step. */
  constructor(
    readonly plan: Plan,
    readonly numbers: Numbers,
    readonly device: Device,
    readonly crew: Crew,
    resident?: readonly boolean[],
    commands?: OneTileCommands,
  ) {
    const resolver = new Resolver(plan, numbers, device.addressesArrays || resident);
    const steps = new Array<ScheduledStep>(plan.steps.length);
    let scratchBytes = 0;
    let isTiled = false;
    for (let i = 0; i < steps.length; i++) {
      steps[i] = new ScheduledStep(plan.steps[i], resolver, device, crew, commands);
      scratchBytes = Math.max(scratchBytes, steps[i].commands.scratchBytes);
      isTiled ||= steps[i].isTiled;
    }
    this.steps = steps;
    this.scratchBytes = scratchBytes;
    this.isTiled = isTiled;
  }

  /** The most that its temporary arrays take at one time. */
  get temporaryBytes(): number {
    const bytesOf = (temporaries: readonly Temporary[]): number =>
      temporaries.reduce(
        (sum, { type, extents }) => sum + sizeOf(shapeOf(this.numbers, extents)) * scalarInfo[type].bytes,
        0,
      );
    let [live, most] = [0, 0];
    for (const { make, drop } of this.plan.steps) {
      most = Math.max(most, (live += bytesOf(make)));
      live -= bytesOf(drop);
    }
    return most;
  }

  /** The same plan on the device that can call JavaScript for a lane, and name an index that is out of range. */
  get fallback(): Executable {
    const device = portableDevice();
    if (this.#fallback?.device !== device)
      this.#fallback = new Executable(this.plan, this.numbers, device, { ...this.crew, threads: 1 });
    return this.#fallback;
  }

  /** The same for a target that its operands overlap, at most `reach` bytes away, if that needs no temporary array. */
  withDelayedWrites(reach: number): Executable | undefined {
    const { plan, numbers, device, crew, steps } = this;
    const { commands } = steps[0];
    if (steps.length > 1 || plan.hasRareLanes || !(commands instanceof OneTileCommands)) return undefined;
    if (!this.#delayed || this.#delayed.reach < reach || (this.#delayed.reach > reach && !this.#delayed.executable)) {
      const delayed = commands.withDelayedWrites(reach);
      const executable =
        delayed === commands ? this : delayed && new Executable(plan, numbers, device, crew, undefined, delayed);
      this.#delayed = { reach, executable };
    }
    return this.#delayed.executable;
  }

  makeTemporaries({ make }: Step, { arrays }: Bindings): void {
    for (const { array, type, extents } of make)
      arrays[array] = { ...nothing, data: takeTemporary(type, shapeOf(this.numbers, extents)) };
  }

  dropTemporaries({ drop }: Step, { arrays }: Bindings): void {
    for (const { array } of drop) {
      dropTemporary(arrays[array].data);
      arrays[array] = nothing;
    }
  }

  #begin(scheduled: ScheduledStep, run: Run): void {
    const { step, commands } = scheduled;
    this.makeTemporaries(step, run.bindings);
    writeScalars(commands.scalars, run);
    run.selection =
      step.select &&
      new Selection(step.sweep.stages[step.sweep.stages.length - 1].types[0], scheduled.shape, newStorage);
  }

  /** Gives the values of a selection. */
  #end({ step }: ScheduledStep, { bindings, selection }: Run): Cells | undefined {
    const selected = selection?.finish();
    const into = step.select?.into;
    if (selected && into) {
      const { data } = bindings.arrays[into.array];
      if (selected.length !== data.length)
        throw new ShapeError(
          `a selection had ${data.length} elements when its length was needed, and now has ${selected.length}`,
        );
      data.set(selected);
    }
    this.dropTemporaries(step, bindings);
    return selected;
  }

  #runAtOnce(run: Run): Outcome {
    let selected: Cells | undefined;
    for (const scheduled of this.steps) {
      this.#begin(scheduled, run);
      for (const loaded of scheduled.loaded()) if (!loaded.run(run, 0, loaded.batch.tasks.length)) return gaveUp;
      selected = this.#end(scheduled, run);
    }
    return selected;
  }

  /** Runs steps a few tasks at a time, and says after each how much of them is done. */
  *inPieces(bindings: Bindings, workspace?: Arena, steps = this.steps): Generator<number, Cells | undefined> {
    const arena = workspace ?? this.device.borrow(this.scratchBytes);
    const run: Run = { bindings, arena, selection: undefined };
    let selected: Outcome;
    arena.busy = true;
    try {
      for (let i = 0; i < steps.length && selected !== gaveUp; i++) {
        this.#begin(steps[i], run);
        const finished = yield* piecesOf(steps[i], run, (done) => (i + done) / steps.length);
        selected = finished ? this.#end(steps[i], run) : gaveUp;
      }
    } finally {
      arena.busy = false;
    }
    return selected === gaveUp ? yield* this.fallback.inPieces(bindings) : selected;
  }

  /** Runs the steps, in `workspace` if it was scheduled for one. Gives the values of a final selection. */
  run(bindings: Bindings, workspace?: Arena, monitor?: Monitor): Cells | undefined {
    if (monitor) return drive(this.inPieces(bindings, workspace), monitor);
    const arena = workspace ?? this.device.borrow(this.scratchBytes);
    const run: Run = { bindings, arena, selection: undefined };
    const first = this.steps[0];
    // Most statements are one batch that calls no user's code.
    if (first.only && this.steps.length === 1 && !first.step.select) {
      writeScalars(first.commands.scalars, run);
      return first.only.run(run, 0, first.only.batch.tasks.length) ? undefined : this.fallback.run(bindings);
    }
    let outcome: Outcome;
    arena.busy = true;
    try {
      outcome = this.#runAtOnce(run);
    } finally {
      arena.busy = false;
    }
    return outcome === gaveUp ? this.fallback.run(bindings) : outcome;
  }
}

export function writeScalars(scalars: readonly ScalarPlace[], { arena, bindings }: Run): void {
  for (let i = 0; i < scalars.length; i++) {
    const { source, type, offset } = scalars[i];
    const value = source.kind === 'constant' ? source.value : bindings.parameters[source.slot];
    // Each has a store of its own, which V8 then compiles for that one class of array.
    if (type === 'f64') arena.cells.f64[offset / 8] = value;
    else if (type === 'f32') arena.cells.f32[offset / 4] = value;
    else arena.cells[type][offset / scalarInfo[type].bytes] = value;
  }
}

/** False if the device gave up. */
function* piecesOf(scheduled: ScheduledStep, run: Run, scaled: (done: number) => number): Generator<number, boolean> {
  let done = 0;
  for (const { batch, run: runTasks } of scheduled.loaded()) {
    const { length } = batch.tasks;
    const piece = batch.threads > 1 ? 2 * batch.threads : 1;
    for (let first = 0; first < length; first += piece) {
      const end = Math.min(first + piece, length);
      if (!runTasks(run, first, end)) return false;
      yield scaled(Math.min(1, done + (batch.share * end) / length));
      checkArrays(run.bindings);
    }
    done += batch.share;
  }
  return true;
}

function drive<T>(pieces: Generator<number, T | undefined>, monitor: Monitor): T | undefined {
  try {
    for (let next = pieces.next(); ; next = pieces.next()) {
      if (next.done) return next.value;
      monitor(next.value);
    }
  } finally {
    pieces.return(undefined);
  }
}
