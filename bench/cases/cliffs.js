// Work that a lazy engine can get badly wrong. `Cropped` is the same with its input cropped by hand, and `Square` is
// the same operation on as many elements in a square.
import { load, nd } from '../peers/build.js';

const { concat, stack } = nd;
const { laplacian, median, opening } = await load('./filters');

const partsOf = (x) => Array.from({ length: x.shape[0] }, (_, k) => x.slice(k).eval());

function squared(x) {
  const side = Math.floor(Math.sqrt(x.size));
  return x
    .flatten()
    .slice(`:${side * side}`)
    .reshape([side, side])
    .eval();
}

const withParts = (work) => (x) => {
  const parts = partsOf(x);
  return () => work(parts).eval();
};

export const planeOfStack = withParts((planes) => stack(planes, 0).slice(3));
export const planeOfStackCropped = withParts((planes) => planes[3]);
export const cropOfConcat = withParts((planes) => concat(planes, 0).slice('-8:'));
export const cropOfConcatCropped = withParts((planes) => planes.at(-1).slice('-8:'));
export const stackOfMany = withParts((rows) => stack(rows, 0));

export const oneMedian = (x) => () => median(x, 7).get(5, 5, 5);
export const oneMedianCropped = (x) => () => median(x.slice('2:9', '2:9', '2:9'), 7).get(3, 3, 3);

export const cropOfOpening = (x, window) => () => opening(x, window).slice(':8', ':8', ':8').eval();
export function cropOfOpeningCropped(x, window) {
  const reach = `:${8 + window}`;
  return cropOfOpening(x.slice(reach, reach, reach), window);
}

export const tallCumsum = (x) => () => x.cumsum(0).eval();
export const tallCumsumSquare = (x) => tallCumsum(squared(x));

export const deepLaplacian = (x) => () => laplacian(x).eval();
export const deepLaplacianSquare = (x) => deepLaplacian(squared(x));
