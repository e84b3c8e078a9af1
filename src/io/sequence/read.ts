/* Files of one shape as one array, with a new first axis. Each is open only while it is read. */
import { DTypeError, ShapeError } from '../../array/index.js';
import { sameShape, showShape } from '../../core/view.js';
import { calibrate } from '../calibration.js';
import { inFile, quote } from '../errors.js';
import { nodeModules } from '../host.js';
import type { Container, StoredArray } from '../stored.js';
import { checkAborted } from '../task.js';
import { filesOf, readNames } from './names.js';

type Open = (path: string) => Promise<Container>;

function withArray<A>(
  path: string,
  open: Open,
  key: string | undefined,
  use: (array: StoredArray) => Promise<A>,
): Promise<A> {
  return inFile(path, async () => {
    const container = await open(path);
    try {
      return await use(await container.open(key));
    } finally {
      container.close?.();
    }
  });
}

function checkAlike(array: StoredArray, first: StoredArray, firstName: string): void {
  const butFirst = `but ${quote(firstName)} has`;
  if (!sameShape(array.shape, first.shape))
    throw new ShapeError(`it has the shape ${showShape(array.shape)}, ${butFirst} ${showShape(first.shape)}`);
  if (array.dtype !== first.dtype) throw new DTypeError(`it has the dtype ${array.dtype}, ${butFirst} ${first.dtype}`);
}

/** The one that the names suggest. Else planes make a stack, and stacks a time series. */
function newAxis({ axes = '', shape }: StoredArray, suggested: string | undefined): string {
  const isVolume = shape.filter((_, axis) => !'TCS'.includes(axes[axis] ?? 'Q')).length > 2;
  return [suggested, isVolume ? 'T' : 'Z'].find((letter) => letter && !axes.includes(letter)) ?? 'I';
}

export async function openSequence(place: string, open: Open, signal?: AbortSignal): Promise<Container> {
  const { path } = await nodeModules();
  const files = await filesOf(place);
  const names = files.map((file) => path.basename(file));
  const { axis, notes } = readNames(names);

  async function openStack(key: string | undefined): Promise<StoredArray> {
    const first = await withArray(files[0], open, key, async (array) => array);
    const remarks = new Set([...notes, ...(first.notes ?? [])]);
    for (const file of files.slice(1)) {
      checkAborted(signal);
      await withArray(file, open, key, async (array) => {
        checkAlike(array, first, names[0]);
        if (String(array.spacing) !== String(first.spacing))
          remarks.add(`the files differ in voxel size: that of ${quote(names[0])} is used`);
      });
    }
    const axes =
      newAxis(first, axis) + (first.axes ?? (first.shape.length === 2 ? 'YX' : 'Q'.repeat(first.shape.length)));
    const calibration = calibrate(axes, [undefined, ...(first.spacing ?? [])]);
    return {
      dtype: first.dtype,
      shape: [files.length, ...first.shape],
      axes,
      spacing: calibration.spacing,
      origin: first.origin && [0, ...first.origin],
      frameInterval: first.frameInterval,
      channelNames: axes[0] === 'C' ? names.map((name) => path.parse(name).name) : first.channelNames,
      chunks: [1, ...(first.chunks ?? first.shape)],
      notes: [...remarks, ...calibration.notes],
      async read({ start: [from, ...start], shape: [count, ...shape] }, target, advance) {
        const bytes = target.length / count;
        for (let k = 0; k < count; k++) {
          await withArray(files[from + k], open, key, async (array) => {
            checkAlike(array, first, names[0]);
            await array.check?.({ start, shape });
            await array.read({ start, shape }, target.subarray(k * bytes, (k + 1) * bytes), advance);
          });
        }
      },
    };
  }
  return { format: 'sequence', keys: async () => [], open: openStack };
}
