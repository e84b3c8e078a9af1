import { expect, test } from 'vitest';
import { copyBox, rowMajor } from '../../src/io/box.js';
import { forManySeeds } from '../support/random-arrays.js';

// The rows add up to many more than it takes for generated code to take over.
test('boxes of short rows are copied byte for byte, in any order of axes and at any alignment', () => {
  forManySeeds(40, (dice) => {
    const itemBytes = dice.pick([1, 2, 3, 4, 8]);
    const shape = [dice.int(100, 140), dice.int(100, 140), dice.pick([1, 2, 9])];
    const layout = () => {
      const order = dice.pick([
        [0, 1, 2],
        [0, 1, 2],
        [1, 0, 2],
        [2, 1, 0],
      ]);
      const extents = order.map((axis) => shape[axis] + dice.int(0, 2));
      const steps = rowMajor(extents, itemBytes);
      const [lead, offset] = [dice.pick([0, 0, 1, 2]), dice.pick([0, itemBytes])];
      const bytes = new Uint8Array(lead + offset + extents[0] * steps[0]).subarray(lead);
      return { bytes, offset, strides: shape.map((_, axis) => steps[order.indexOf(axis)]) };
    };
    const [from, to] = [layout(), layout()];
    for (let i = 0; i < from.bytes.length; i++) from.bytes[i] = 1 + (i % 251);
    const expected = to.bytes.slice();
    const at = ({ offset, strides }, i, j, k) => offset + i * strides[0] + j * strides[1] + k * strides[2];
    for (let i = 0; i < shape[0]; i++)
      for (let j = 0; j < shape[1]; j++)
        for (let k = 0; k < shape[2]; k++)
          for (let b = 0; b < itemBytes; b++) expected[at(to, i, j, k) + b] = from.bytes[at(from, i, j, k) + b];
    copyBox(from, to, shape, itemBytes);
    expect(Buffer.compare(to.bytes, expected), `${shape} of ${itemBytes} bytes`).toBe(0);
  });
});
