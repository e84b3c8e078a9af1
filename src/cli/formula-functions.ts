/* The functions that the formula of `eval` can call. */
import { ArgumentError, type Expr } from '../array/index.js';
import type { StoredImage } from '../blocks/index.js';
import { sameShape, showShape } from '../core/view.js';
import * as filters from '../filters/index.js';
import * as toolbox from '../segmentation/index.js';
import type { Input } from './input.js';

type Call = (...args: never[]) => unknown;

/** A formula has arrays and numbers only, so of a numbering it gets the labels. */
const labelsFrom =
  (numbering: (...args: never[]) => toolbox.Labelling): Call =>
  (...args) =>
    numbering(...args).labels;

/** These run at once, on a whole array. */
const labelFunctions: Readonly<Record<string, Call>> = {
  otsu: toolbox.otsu,
  thresholdLi: toolbox.thresholdLi,
  thresholdTriangle: toolbox.thresholdTriangle,
  label: labelsFrom(toolbox.connectedComponents),
  connectedComponents: labelsFrom(toolbox.connectedComponents),
  localMaxima: labelsFrom(toolbox.localMaxima),
  relabel: labelsFrom(toolbox.relabel),
  fillHoles: toolbox.fillHoles,
  fillLabelHoles: toolbox.fillLabelHoles,
  removeSmall: toolbox.removeSmall,
  clearBorder: toolbox.clearBorder,
  expandLabels: toolbox.expandLabels,
  distanceTransform: toolbox.distanceTransform,
  watershed: toolbox.watershed,
  skeletonize: toolbox.skeletonize,
};

/** The capitalised ones are classes, and a formula has no use for a shift. */
const filterFunctions = Object.entries<unknown>(filters).filter(
  (entry): entry is [string, Call] =>
    typeof entry[1] === 'function' && /^[a-z]/.test(entry[0]) && entry[1] !== filters.phaseCrossCorrelation,
);

/** Refuses to mix channels or time points, unless the call has a parameter for each axis and so says how. */
function checkAxes(
  filter: string,
  [operand, ...rest]: readonly unknown[],
  inputs: readonly Input<StoredImage>[],
): void {
  const shape = (operand as Partial<Expr> | undefined)?.shape;
  if (!shape || rest.some((value) => Array.isArray(value) && value.length === shape.length)) return;
  for (const { name, image } of inputs.filter(({ image }) => sameShape(image.data.shape, shape))) {
    const letters = [...(image.axes ?? '')].filter((letter, axis) => 'TCS'.includes(letter) && shape[axis] > 1);
    const flags = new Set(letters.map((letter) => (letter === 'T' ? '--time' : '--channel')));
    if (flags.size === 0) continue;
    const what = `the axis ${letters.join(' and ')} of ${name} (${image.axes} ${showShape(shape)})`;
    throw new ArgumentError(`${what} needs ${[...flags].join(' and ')}, or it would be mixed by ${filter}`);
  }
}

export function formulaFunctions(inputs: readonly Input<StoredImage>[], inBlocks: boolean): [string, Call][] {
  return [...filterFunctions, ...Object.entries(labelFunctions)].map(([name, call]) => [
    name,
    (...args) => {
      if (inBlocks && (name in labelFunctions || call === filters.richardsonLucy))
        throw new ArgumentError(`${name} needs its array whole, so it cannot run in blocks`);
      checkAxes(name, args, inputs);
      return call(...args);
    },
  ]);
}
