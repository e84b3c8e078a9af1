// What the runs in test/fixtures/blocks were asked to compute. The files there are of version 1, and never change.
export const volumeOf = ({ indices }) => {
  const [y, x] = indices([12, 40]);
  return y.mul(7n).add(x.mul(x)).mod(23n).cast('f32').eval();
};

/** With every kind of node that a job can hold. */
export const everyKind = ({ array, concat, indices, pad, running, take }, { gaussian, median }, x) => {
  const moved = take(concat([x, x.flip()], 0), array([0, 23, 5, 7, 1, 2, 3, 4, 20, 9, 10, 11], 'i32'), 0);
  const padded = pad(moved.reshape([40, 12]).transpose(), 1, { boundary: 'cyclic' }).slice('2:', '2:');
  const smooth = running(gaussian(padded, 0.3), 'sum', { axis: 1, size: 7, before: 3, boundary: 'mirror' });
  return smooth
    .cumsum(0)
    .add(indices([12, 40])[0].cast('f32'))
    .sub(x.max(0))
    .add(median(x, [11, 13]));
};

export const withoutInputs = ({ array }) => array([1, 2, 3, 4, 5, 6], 'f32').mul(2);
