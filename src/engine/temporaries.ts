import { scalarInfo, type Cells, type ScalarType } from '../core/scalar.js';
import { allocate, sizeOf, type Shape } from '../core/view.js';

/** Fresh pages cost as much as a filter, so large temporary arrays are used again until the collector takes them. */
const spare: WeakRef<Cells>[] = [];
const mostSpare = 4;
const worthKeeping = 2 ** 16;

/** Storage with anything in it. */
export function takeTemporary(type: ScalarType, shape: Shape, components = 1): Cells {
  const length = sizeOf(shape) * components;
  const position = spare.findIndex(
    (ref) => ref.deref()?.length === length && ref.deref() instanceof scalarInfo[type].Cells,
  );
  return (position >= 0 && spare.splice(position, 1)[0].deref()) || allocate(type, shape, components);
}

export function dropTemporary(data: Cells): void {
  if (data.length >= worthKeeping && spare.push(new WeakRef(data)) > mostSpare) spare.shift();
}
