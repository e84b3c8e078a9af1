/*
 * Runs a stencil on an array without a halo. The box is cut into its inside and single layers at the edges. Within
 * each piece, every neighbour lies at a fixed distance from where it would be without a boundary, or is the constant.
 */
import { segments } from '../../../core/boundary.js';
import { nextIndex } from '../../../core/view.js';
import type { Boundary } from '../../schedule/types.js';
import type { Command } from '../commands.js';
import type { Launcher } from '../launcher.js';
import { MapWriter } from './map.js';
import { openAll, type StageContext } from './stage.js';

interface Neighbour extends Boundary {
  readonly stream: number;
  readonly fillAddress: number;
}

/** Positions along one axis. */
interface Layer {
  readonly from: number;
  readonly length: number;
  /** By neighbour, in bytes. NaN for the constant. */
  readonly detours: readonly number[];
}

export class InPlaceWriter extends MapWriter {
  readonly #neighbours: Neighbour[] = [];
  readonly #streams = [...this.inputs, ...this.outputs];
  /** By a mask of the neighbours that are the constant. */
  readonly #launchers = new Map<number, Launcher>();

  constructor(context: StageContext) {
    super(context);
    context.own.stage.sources.forEach((source, slot) => {
      const input = this.kernel.inputs[slot];
      if (source.kind !== 'array' || !source.boundary || input.kind !== 'load') return;
      const fillAddress = context.own.scalars + this.placeScalar(source.boundary.fill, source.access.type, slot);
      this.#neighbours.push({ ...source.boundary, stream: input.stream, fillAddress });
    });
  }

  #layersAlong(axis: number): Layer[] {
    const layers: Layer[] = [];
    const end = this.from[axis] + this.extents[axis];
    for (let from = this.from[axis], length; from < end; from += length) {
      length = end - from;
      const detours: number[] = [];
      for (const { edges, rule, stream } of this.#neighbours) {
        const edge = edges.find((each) => each.axis === axis);
        let detour = 0;
        if (edge && from >= edge.from && from < edge.to) length = Math.min(length, edge.to - from);
        else if (edge) {
          const position = from - edge.from;
          const [{ source }] = segments(rule, edge.to - edge.from, position, position + 1);
          detour = (source - position) * this.inputs[stream].strides[axis];
          length = 1;
        }
        detours.push(detour);
      }
      layers.push({ from, length, detours });
    }
    return layers;
  }

  #launcherWith(constants: number): Launcher {
    let launcher = this.#launchers.get(constants);
    if (!launcher) {
      const still = this.#neighbours.filter((_, i) => constants & (1 << i)).map(({ stream }) => stream);
      this.#launchers.set(constants, (launcher = this.launcherFor([], still)));
    }
    return launcher;
  }

  #computePiece(script: Command[], layers: readonly Layer[], whole: readonly number[]): void {
    const [neighbours, streams] = [this.#neighbours, this.#streams];
    const detours = neighbours.map((_, i) => layers.reduce((sum, layer) => sum + layer.detours[i], 0));
    const launcher = this.#launcherWith(detours.reduce((mask, detour, i) => mask | (+Number.isNaN(detour) << i), 0));
    const offsets = streams.map(({ strides }, s) =>
      layers.reduce((offset, { from }, k) => offset + (from - this.from[k]) * strides[k], whole[s]),
    );
    neighbours.forEach(({ stream, fillAddress }, i) => {
      offsets[stream] = Number.isNaN(detours[i]) ? fillAddress : offsets[stream] + detours[i];
    });
    const extents = layers.map(({ length }) => length);
    launcher.write(script, offsets, extents);
  }

  protected override produce(script: Command[]): void {
    // Staged operands and results are laid out for the whole box.
    const whole = openAll(script, this.#streams, this.from, this.extents);
    const layers = this.from.map((_, axis) => this.#layersAlong(axis));
    const counts = layers.map(({ length }) => length);
    const choice = counts.map(() => 0);
    do
      this.#computePiece(
        script,
        choice.map((i, axis) => layers[axis][i]),
        whole,
      );
    while (nextIndex(choice, counts));
  }
}
