import * as t from 'io-ts';
import { readBytes } from '../bytes/source.js';
import { Count, decode, decodeText, Extent, nullable, parseJson } from '../decode.js';
import { findEncoding, parseTypeString, type Encoding } from '../elements.js';
import { FormatError, quote, UnsupportedError } from '../errors.js';
import { checkLimit, limits } from '../limits.js';
import { storePath, type Store } from './store.js';

export const Extension = t.union(
  [t.string, t.intersection([t.type({ name: t.string }), t.partial({ configuration: t.UnknownRecord })])],
  'a name',
);

export interface Step {
  readonly name: string;
  readonly configuration: Readonly<Record<string, unknown>>;
}

export const toStep = (extension: t.TypeOf<typeof Extension>): Step =>
  typeof extension === 'string' ? { name: extension, configuration: {} } : { configuration: {}, ...extension };

const Separator = t.keyof({ '.': 0, '/': 0 }, "'.' or '/'");
const Numcodec = t.type({ id: t.string });

const ArrayV2 = t.intersection([
  t.type({
    zarr_format: t.literal(2),
    shape: t.array(Count),
    chunks: t.array(Extent),
    dtype: t.union([t.string, t.UnknownArray]),
    order: t.keyof({ C: 0, F: 0 }, "'C' or 'F'"),
    compressor: nullable(Numcodec),
  }),
  t.partial({ fill_value: t.unknown, filters: nullable(t.array(Numcodec)), dimension_separator: nullable(Separator) }),
]);

const NodeV3 = t.intersection([
  t.type({ zarr_format: t.literal(3), node_type: t.keyof({ array: 0, group: 0 }, 'a node type') }),
  t.partial({ attributes: nullable(t.UnknownRecord) }),
]);

const ArrayV3 = t.intersection([
  t.type({
    shape: t.array(Count),
    data_type: Extension,
    chunk_grid: Extension,
    chunk_key_encoding: Extension,
    fill_value: t.unknown,
    codecs: t.array(Extension),
  }),
  t.partial({ dimension_names: nullable(t.array(nullable(t.string))), storage_transformers: t.UnknownArray }),
]);

export type ChunkKey = (cell: readonly number[]) => string;

const joinedBy =
  (separator: string): ChunkKey =>
  (cell) =>
    cell.join(separator) || '0';

/** An array of either version, in the terms of version 3. */
export interface ArrayMetadata {
  readonly shape: readonly number[];
  readonly chunkShape: readonly number[];
  /** Little-endian: the byte order belongs to the codecs. */
  readonly encoding: Encoding;
  readonly fillValue: unknown;
  readonly codecs: readonly Step[];
  readonly dimensionNames: unknown;
  /** The ways to name the file of a chunk. There is one, unless the metadata leaves it open. */
  readonly chunkKeys: readonly ChunkKey[];
}

export interface ZarrNode {
  readonly path: string;
  readonly attributes: Readonly<Record<string, unknown>>;
  /** Absent for a group. It is decoded on demand, so that an array of text does not spoil a listing. */
  readonly array?: () => ArrayMetadata;
}

function fromV2(document: unknown, attributes: ZarrNode['attributes']): ArrayMetadata {
  const array = decode(ArrayV2, document, '.zarray');
  if (typeof array.dtype !== 'string') throw new UnsupportedError('arrays of records are not supported');
  const encoding = parseTypeString(array.dtype);
  const numcodecs = [...(array.filters ?? []), ...(array.compressor ? [array.compressor] : [])];
  return {
    shape: array.shape,
    chunkShape: array.chunks,
    encoding: { ...encoding, bigEndian: false },
    fillValue: array.fill_value,
    // In version 2, filters come after the elements have been laid out.
    codecs: [
      { name: 'transpose', configuration: { order: array.order } },
      { name: 'bytes', configuration: { endian: encoding.bigEndian ? 'big' : 'little' } },
      ...numcodecs.map((codec) => ({ name: `numcodecs.${codec.id}`, configuration: codec })),
    ],
    dimensionNames: attributes._ARRAY_DIMENSIONS,
    // Nested folders, as in OME-Zarr 0.2, are older than the field that announces them.
    chunkKeys: (array.dimension_separator ? [array.dimension_separator] : ['.', '/']).map(joinedBy),
  };
}

function fromV3(document: unknown): ArrayMetadata {
  const array = decode(ArrayV3, document, 'zarr.json');
  const [type, grid, keys] = [array.data_type, array.chunk_grid, array.chunk_key_encoding].map(toStep);
  const [, kind, bits = 8] = /^(?:bool|(int|uint|float|complex)(\d+))$/.exec(type.name) ?? [undefined, '?'];
  const encoding = findEncoding(kind?.[0] ?? 'b', Number(bits) / 8, false);
  if (!encoding) throw new UnsupportedError(`the element type ${quote(type.name)} is not supported`);
  if (grid.name !== 'regular') throw new UnsupportedError(`the chunk grid ${quote(grid.name)} is not supported`);
  if (keys.name !== 'default' && keys.name !== 'v2') {
    throw new UnsupportedError(`the chunk key encoding ${quote(keys.name)} is not supported`);
  }
  if (array.storage_transformers?.length) throw new UnsupportedError('storage transformers are not supported');
  const known = [...NodeV3.types, ...ArrayV3.types].flatMap(({ props }) => Object.keys(props));
  for (const [name, value] of Object.entries(array)) {
    if (known.includes(name) || t.type({ must_understand: t.literal(false) }).is(value)) continue;
    throw new UnsupportedError(`zarr.json has the unknown field ${quote(name)}`);
  }
  const { separator = keys.name === 'v2' ? '.' : '/' } = decode(
    t.partial({ separator: Separator }),
    keys.configuration,
    'chunk key encoding',
  );
  return {
    shape: array.shape,
    chunkShape: decode(t.type({ chunk_shape: t.array(Extent) }), grid.configuration, 'chunk grid').chunk_shape,
    encoding,
    fillValue: array.fill_value,
    codecs: array.codecs.map(toStep),
    dimensionNames: array.dimension_names,
    chunkKeys: [keys.name === 'v2' ? joinedBy(separator) : (cell) => ['c', ...cell].join(separator)],
  };
}

function checked(array: ArrayMetadata): ArrayMetadata {
  checkLimit('the rank', array.shape.length, limits.rank);
  checkLimit('the number of codecs', array.codecs.length, limits.nesting);
  if (array.chunkShape.length !== array.shape.length) throw new FormatError('the chunks and the array differ in rank');
  return array;
}

export async function readDocument(store: Store, path: string): Promise<unknown> {
  const source = await store.open(path);
  try {
    const bytes = source && (await readBytes(source, 0, source.size, quote(path), limits.metadataBytes));
    return bytes && parseJson(decodeText(bytes), quote(path));
  } finally {
    source?.close?.();
  }
}

const Consolidated = t.type({ metadata: t.UnknownRecord });

/** The names of the nodes in each group, by its path, as far as the root's consolidated metadata lists them. */
export async function consolidatedChildren(store: Store): Promise<Map<string, string[]>> {
  const v3 = await readDocument(store, 'zarr.json');
  const document = v3 ? Object(v3).consolidated_metadata : await readDocument(store, '.zmetadata');
  const keys = Consolidated.is(document) ? Object.keys(document.metadata) : [];
  const children = new Map<string, string[]>();
  // Version 2 lists the files of the nodes.
  for (const path of v3 ? keys : keys.flatMap((key) => /^(.+)\/\.z(?:array|group)$/.exec(key)?.[1] ?? [])) {
    const steps = storePath(path).split('/');
    const [parent, name] = [steps.slice(0, -1).join('/'), steps[steps.length - 1]];
    if (!children.get(parent)?.push(name)) children.set(parent, [name]);
  }
  return children;
}

/** The array or group at `path`, if there is one. */
export async function readNode(store: Store, path: string): Promise<ZarrNode | undefined> {
  const read = (name: string): Promise<unknown> => readDocument(store, storePath(path, name));
  const v3 = await read('zarr.json');
  if (v3 !== undefined) {
    const { node_type: type, attributes } = decode(NodeV3, v3, 'zarr.json');
    return { path, attributes: attributes ?? {}, ...(type === 'array' && { array: () => checked(fromV3(v3)) }) };
  }
  const v2 = await read('.zarray');
  if (v2 === undefined && (await read('.zgroup')) === undefined) return undefined;
  const attributes = decode(t.UnknownRecord, (await read('.zattrs')) ?? {}, '.zattrs');
  return { path, attributes, ...(v2 !== undefined && { array: () => checked(fromV2(v2, attributes)) }) };
}
