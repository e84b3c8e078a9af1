import * as t from 'io-ts';
import { sizeOf } from '../../core/view.js';
import { readAnnotation } from '../annotation.js';
import { overlaps, packed, seenFrom, withinCell } from '../box.js';
import type { ByteSource } from '../bytes/source.js';
import { axesFromNames, calibrate, spreadSizes } from '../calibration.js';
import { nullable } from '../decode.js';
import { toNative } from '../elements.js';
import { FileError, FormatError, quote, systemCode, UnsupportedError } from '../errors.js';
import { checkChunkCount, checkLimit, limits } from '../limits.js';
import { missingKey, onlyKey, type Container, type StoredArray } from '../stored.js';
import { forEachConcurrently, lanesFor } from '../task.js';
import { encodeFill } from './fill.js';
import { consolidatedChildren, readNode, type ArrayMetadata, type ZarrNode } from './metadata.js';
import { labelsOf, levelsOf, type Level } from './ome.js';
import { buildPipeline } from './pipeline.js';
import { storePath, type Store } from './store.js';

function labelsFor(node: ZarrNode, array: ArrayMetadata, level: Level | undefined): Partial<StoredArray> {
  const rank = array.shape.length;
  const { dimensionNames: names } = array;
  const named = t.array(nullable(t.string)).is(names) && names.length === rank ? axesFromNames(names) : undefined;
  const described = level?.describe(rank);
  const axes = described?.axes ?? named;
  // Converted HDF5 files keep this attribute.
  const sizes = node.attributes.element_size_um;
  const own = t.array(t.number).is(sizes) && !described?.spacing && calibrate(axes, spreadSizes(sizes, rank, axes));
  return { ...described, ...own, axes, ...readAnnotation(node.attributes, array.shape, axes) };
}

function storedArray(store: Store, node: ZarrNode, level: Level | undefined): StoredArray {
  const array = node.array!();
  const { shape, chunkShape, encoding } = array;
  const pipeline = buildPipeline(
    { shape: chunkShape, encoding, fill: encodeFill(array.fillValue, encoding) },
    array.codecs,
  );
  let { chunkKeys } = array;
  const openChunk = async (cell: readonly number[]): Promise<{ path: string; source?: ByteSource }> => {
    for (const key of chunkKeys) {
      const path = storePath(node.path, key(cell));
      const source = await store.open(path, pipeline.sharded);
      if (!source) continue;
      chunkKeys = [key];
      return { path, source };
    }
    return { path: node.path };
  };
  return {
    key: node.path || undefined,
    dtype: encoding.dtype,
    shape,
    chunks: pipeline.innerShape,
    ...labelsFor(node, array, level),
    async check(box) {
      checkChunkCount(box, pipeline.innerShape);
    },
    async read(box, target, advance) {
      const whole = packed(target, box.shape, encoding.bytes);
      const lanes = pipeline.sharded ? 1 : lanesFor(sizeOf(chunkShape) * encoding.bytes);
      await forEachConcurrently(overlaps(box, chunkShape), lanes, async (part) => {
        const { path, source } = await openChunk(part.cell);
        try {
          await pipeline.read(source, withinCell(part), seenFrom(whole, part.start, box.start));
        } catch (error) {
          throw error instanceof FormatError ? new FormatError(`the chunk ${quote(path)}: ${error.message}`) : error;
        } finally {
          source?.close?.();
        }
        await advance(sizeOf(part.shape) * encoding.bytes);
      });
      toNative(target, encoding);
    },
  };
}

/** Every node below `group`. Metadata names children too, which is all there is to go by on a web server. */
async function descendants(store: Store, top: ZarrNode): Promise<ZarrNode[]> {
  const found = new Map<string, ZarrNode>();
  const consolidated = store.isBlind ? await consolidatedChildren(store) : new Map<string, string[]>();
  const visit = async (group: ZarrNode): Promise<void> => {
    const listed = [...(await store.folders(group.path)), ...(consolidated.get(group.path) ?? [])];
    const names = [...listed.sort(), 'labels', ...labelsOf(group), '0'];
    const paths = [...levelsOf(group).map(({ path }) => path), ...names.map((name) => storePath(group.path, name))];
    checkLimit('the depth of a group', group.path.split('/').length, limits.nesting);
    for (const path of new Set(paths)) {
      const node = found.has(path) || path === group.path ? undefined : await readNode(store, path);
      if (!node) continue;
      checkLimit('the number of nodes', found.set(path, node).size, limits.entries);
      if (!node.array) await visit(node);
    }
  };
  await visit(top);
  return [...found.values()];
}

/** The groups above a node, nearest first. */
function ancestors(path: string): string[] {
  const steps = path ? path.split('/') : [];
  checkLimit('the depth of an array', steps.length, limits.nesting);
  return steps.map((_, i) => steps.slice(0, -1 - i).join('/'));
}

function isNumeric(node: ZarrNode): boolean {
  try {
    return node.array?.() !== undefined;
  } catch (error) {
    if (error instanceof UnsupportedError) return false;
    throw error;
  }
}

/** The array that a group stands for: the finest level of its image, or else the only thing in it. */
async function defaultPath(store: Store, group: ZarrNode): Promise<string> {
  const [finest] = levelsOf(group);
  if (finest) return finest.path;
  const nodes = await descendants(store, group);
  const images = nodes.filter((node) => !node.array && levelsOf(node).length > 0);
  const imagePaths = new Set(images.map(({ path }) => path));
  const outside = ({ path }: ZarrNode): boolean => !ancestors(path).some((above) => imagePaths.has(above));
  const choices = [...images.filter(outside), ...nodes.filter(isNumeric).filter(outside)];
  onlyKey(choices.map(({ path }) => path));
  return choices[0].array ? choices[0].path : levelsOf(choices[0])[0].path;
}

async function findLevel(store: Store, path: string): Promise<Level | undefined> {
  for (const above of ancestors(path)) {
    const group = await readNode(store, above);
    const level = group && levelsOf(group).find((other) => other.path === path);
    if (level) return level;
  }
  return undefined;
}

/** An array that is opened by its own path, as `image.zarr/0`, has its axes and voxel size in the group around it. */
async function levelAround(store: Store): Promise<Level | undefined> {
  try {
    const around = await store.around?.();
    return around && (await findLevel(around.store, storePath(around.name)));
  } catch (error) {
    // Nobody asked for that folder, so its faults do not count.
    if (error instanceof FileError || systemCode(error)) return undefined;
    throw error;
  }
}

/** Undefined if `store` has no Zarr metadata at its root. */
export async function openZarr(store: Store): Promise<Container | undefined> {
  const root = await readNode(store, '');
  if (!root) return undefined;
  const keys = async (): Promise<string[]> =>
    root.array ? [] : (await descendants(store, root)).filter(isNumeric).map(({ path }) => path);
  return {
    format: 'zarr',
    keys,
    async open(key = '') {
      const named = storePath(key) ? await readNode(store, storePath(key)) : root;
      if (!named) throw missingKey(key, await keys());
      const path = named.array ? named.path : await defaultPath(store, named);
      const node = named.array ? named : await readNode(store, path);
      if (!node?.array) throw new FormatError(`the OME-Zarr metadata names the array ${quote(path)}, which is missing`);
      return storedArray(store, node, await (root.array ? levelAround(store) : findLevel(store, path)));
    },
  };
}
