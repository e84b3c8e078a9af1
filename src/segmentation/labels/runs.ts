import { type Extents, nextRow, offsetOf, staysInside, stepsOf } from './grid.js';

/** The stretches of a mask along its last axis, each with the number of the component that it belongs to. */
export interface Runs {
  readonly length: number;
  /** Flat index of the first voxel of each run, and of the voxel after its last. */
  readonly starts: Int32Array;
  readonly stops: Int32Array;
  /** Components count from 1, in the order of their first voxels. */
  readonly components: Int32Array;
  readonly componentCount: number;
}

function doubled(values: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * values.length);
  larger.set(values);
  return larger;
}

/** The runs of the voxels that are set or, unless `wanted`, clear, row by row. Long runs and gaps are crossed four voxels at a time. */
export function findRuns(
  mask: Uint8Array,
  width: number,
  wanted: boolean,
): { starts: Int32Array; stops: Int32Array; firstOfRow: Int32Array } {
  const rows = width === 0 ? 0 : mask.length / width;
  const firstOfRow = new Int32Array(rows + 1);
  let starts = new Int32Array(1024);
  let stops = new Int32Array(1024);
  let count = 0;
  const words = new DataView(mask.buffer, mask.byteOffset, mask.length);
  const allWanted = wanted ? 0x01010101 : 0;
  const noneWanted = allWanted ^ 0x01010101;
  for (let row = 0; row < rows; row++) {
    const end = (row + 1) * width;
    for (let i = end - width; i < end; i++) {
      while (i + 4 < end && words.getInt32(i, true) === noneWanted) i += 4;
      if ((mask[i] !== 0) !== wanted) continue;
      if (count === starts.length) {
        starts = doubled(starts);
        stops = doubled(stops);
      }
      starts[count] = i;
      while (i + 4 <= end && words.getInt32(i, true) === allWanted) i += 4;
      while (i < end && (mask[i] !== 0) === wanted) i++;
      stops[count++] = i;
    }
    firstOfRow[row + 1] = count;
  }
  return { starts, stops, firstOfRow };
}

/** Union-find in which the lower index is the root, so that a parent always precedes its children. */
function join(parents: Int32Array, a: number, b: number): void {
  while (parents[a] !== a) a = parents[a] = parents[parents[a]];
  while (parents[b] !== b) b = parents[b] = parents[parents[b]];
  if (a < b) parents[b] = a;
  else parents[a] = b;
}

/** The runs of a mask, with where each row's begin among them. */
type Rows = ReturnType<typeof findRuns>;

/** Joins the runs of one row with those that they touch in the row `back` rows earlier. */
function joinRows(
  { starts, stops, firstOfRow }: Rows,
  parents: Int32Array,
  row: number,
  back: number,
  shift: number,
  slack: number,
): void {
  const end = firstOfRow[row + 1];
  const otherEnd = firstOfRow[row - back + 1];
  for (let run = firstOfRow[row], other = firstOfRow[row - back]; run < end && other < otherEnd;) {
    const otherStop = stops[other] + shift;
    if (starts[run] < otherStop + slack && starts[other] + shift < stops[run] + slack) join(parents, run, other);
    if (stops[run] < otherStop) run++;
    else other++;
  }
}

/** Joins every row with its neighbour one `step` away, which lies `back` rows earlier. */
function joinAlong(rows: Rows, parents: Int32Array, shape: Extents, step: number[], back: number, slack: number): void {
  const position = new Int32Array(shape.length);
  const shift = back * shape[shape.length - 1];
  for (let row = 0; row < rows.firstOfRow.length - 1; row++, nextRow(position, shape)) {
    if (staysInside(position, step, shape)) joinRows(rows, parents, row, back, shift, slack);
  }
}

function singletons(length: number): Int32Array {
  const parents = new Int32Array(length);
  for (let run = 0; run < length; run++) parents[run] = run;
  return parents;
}

/** Replaces each parent by the number of its component, and gives their count. */
function numberComponents(parents: Int32Array): number {
  let count = 0;
  for (let run = 0; run < parents.length; run++) parents[run] = parents[run] === run ? ++count : parents[parents[run]];
  return count;
}

/** Finds the components of the voxels that are set or, unless `wanted`, clear. Whole runs are joined, not single voxels. */
export function connectRuns(mask: Uint8Array, extents: Extents, connectivity: number, wanted = true): Runs {
  const long = extents.filter((extent) => extent !== 1);
  const shape = long.length > 0 ? long : [1];
  const rows = findRuns(mask, shape[shape.length - 1], wanted);
  const length = rows.firstOfRow[rows.firstOfRow.length - 1];
  const components = singletons(length);
  const outer = shape.slice(0, -1);
  for (const step of stepsOf(outer, connectivity)) {
    const back = -offsetOf(step, outer);
    // With an axis to spare, runs that meet only at their corners touch too.
    const slack = step.filter((move) => move !== 0).length < connectivity ? 1 : 0;
    if (back > 0) joinAlong(rows, components, shape, step, back, slack);
  }
  return { length, starts: rows.starts, stops: rows.stops, components, componentCount: numberComponents(components) };
}

/** Paints each run with the number of its component. */
export function paintComponents({ length, starts, stops, components }: Runs, size: number): Uint32Array {
  const labels = new Uint32Array(size);
  for (let run = 0; run < length; run++) {
    const label = components[run];
    for (let i = starts[run], stop = stops[run]; i < stop; i++) labels[i] = label;
  }
  return labels;
}
