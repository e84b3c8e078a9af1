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

export function writeProduct({ streams, inputs, states, productVectors = 2 }: Kernel, machine: Machine): void {
  const lanes = new Lanes(machine);
  const [type] = streams;
  const { bytes } = scalarInfo[type];
  const [valueBytes, vectorBytes] = [lanes.count * bytes, machine.traits.vectorBits / 8];
  const rowBytes = 2 * vectorBytes;
  const columns = range((productVectors * vectorBytes) / valueBytes);
  const factors = inputs.flatMap((input) => (input.kind === 'load' && input.stream > 0 ? input : []));
  const firstLeft = 1 + states.length;
  const isPacked = streams.length === firstLeft + 1;
  const place = (base: Integer, offset: number, step: 'none' | 'unit' = 'unit', index?: Integer): Place => ({
    type,
    step,
    address: { base, index, scale: 1, offset },
    advance() {},
  });
  const [panelsLeft, depth] = [machine.argument(words.planes), machine.argument(words.rows)];
  const starts = streams.map((_, s) => machine.argument(words.stream(s)));
  const panelSteps = streams.map((_, s) => machine.argument(words.stream(s) + 1));
  const [rightStep, leftStep] = [0, firstLeft].map((s) => machine.argument(words.stream(s) + 2));
  // `a` is the address of a packed factor, or else the distance that all of its rows have come.
  const [a, b, left] = [0, 1, 2].map(() => machine.integer(0));

  machine.repeat({ left: panelsLeft, is: '>', right: 0 }, () => {
    const sums = factors.map(() => columns.map(() => lanes.variable(lanes.constant(0, type))));
    const addProducts = (k: number): void => {
      const row = columns.map((j) => lanes.load(place(b, (isPacked ? k * rowBytes : 0) + j * valueBytes)));
      factors.forEach(({ stream, offset }, i) => {
        const from = isPacked ? place(a, offset + k * bytes, 'none') : place(starts[stream], 0, 'none', a);
        const [factor] = lanes.load(from).halves;
        row.forEach(({ halves }, j) =>
          halves.forEach((half, h) => machine.addProduct(sums[i][j].halves[h], factor, half, type)),
        );
      });
      if (isPacked) return;
      machine.add(a, leftStep);
      machine.add(b, rightStep);
    };
    machine.set(a, isPacked ? starts[firstLeft] : 0);
    machine.set(b, starts[0]);
    machine.set(left, depth);
    // A later compiler would reorder the loads of a long body, and spill the sums.
    for (const steps of machine.traits.isRecompiled ? [1] : [stepsPerTurn, 1]) {
      machine.repeat({ left, is: '>=', right: steps }, () => {
        range(steps).forEach(addProducts);
        if (isPacked) machine.add(a, steps * bytes);
        if (isPacked) machine.add(b, steps * rowBytes);
        machine.add(left, -steps);
      });
    }
    sums.forEach((row, i) =>
      row.forEach((sum, j) => {
        const target = place(starts[1 + i], j * valueBytes);
        lanes.store(target, 'stream' in states[i].from ? lanes.primitive('add', [sum, lanes.load(target)]) : sum);
      }),
    );
    starts.forEach((start, s) => machine.add(start, panelSteps[s]));
    machine.add(panelsLeft, -1);
  });
}
