/*
 * Writes the inner loop of a matrix product, as `productKernel` states it. A block of the result stays in registers
 * while a packed panel of each factor passes through (Goto and van de Geijn, 2008).
 */
import { scalarInfo } from '../../../core/scalar.js';
import { range } from '../../../core/view.js';
import { words, type Kernel } from '../../commands/kernel.js';
import { Lanes } from './lanes.js';
import type { Integer, Machine, Place } from './machine.js';

const stepsPerTurn = 4;

export function writeProduct({ streams, inputs, states }: Kernel, machine: Machine): void {
  const lanes = new Lanes(machine);
  const [type] = streams;
  const { bytes } = scalarInfo[type];
  const [valueBytes, rowBytes] = [lanes.count * bytes, machine.traits.vectorBits / 4];
  const columns = range(rowBytes / valueBytes);
  const pitches = inputs.flatMap((input) => (input.kind === 'load' && input.stream === 0 ? input.offset : []));
  const place = (base: Integer, offset: number, step: 'none' | 'unit' = 'unit'): Place => ({
    type,
    step,
    address: { base, index: undefined, scale: 1, offset },
    advance() {},
  });
  const [panelsLeft, depth] = [machine.argument(words.planes), machine.argument(words.rows)];
  const starts = streams.map((_, s) => machine.argument(words.stream(s)));
  const panelSteps = streams.map((_, s) => machine.argument(words.stream(s) + 1));
  const [a, b, left] = [0, 1, 2].map(() => machine.integer(0));

  machine.repeat({ left: panelsLeft, is: '>', right: 0 }, () => {
    const sums = pitches.map(() => columns.map(() => lanes.variable(lanes.constant(0, type))));
    const addProducts = (k: number): void => {
      const row = columns.map((j) => lanes.load(place(b, k * rowBytes + j * valueBytes)));
      pitches.forEach((pitch, i) => {
        const [factor] = lanes.load(place(a, pitch + k * bytes, 'none')).halves;
        row.forEach(({ halves }, j) =>
          halves.forEach((half, h) => machine.addProduct(sums[i][j].halves[h], factor, half, type)),
        );
      });
    };
    machine.set(a, starts[0]);
    machine.set(b, starts[1]);
    machine.set(left, depth);
    // A later compiler would reorder the loads of a long body, and spill the sums.
    for (const steps of machine.traits.isRecompiled ? [1] : [stepsPerTurn, 1]) {
      machine.repeat({ left, is: '>=', right: steps }, () => {
        range(steps).forEach(addProducts);
        machine.add(a, steps * bytes);
        machine.add(b, steps * rowBytes);
        machine.add(left, -steps);
      });
    }
    sums.forEach((row, i) =>
      row.forEach((sum, j) => {
        const target = place(starts[2 + i], j * valueBytes);
        lanes.store(target, 'stream' in states[i].from ? lanes.primitive('add', [sum, lanes.load(target)]) : sum);
      }),
    );
    starts.forEach((start, s) => machine.add(start, panelSteps[s]));
    machine.add(panelsLeft, -1);
  });
}
