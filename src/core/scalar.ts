/** The types that devices see: every dtype but the complex ones. */
export const scalarTypes = ['bool', 'i8', 'u8', 'i16', 'u16', 'i32', 'u32', 'i64', 'u64', 'f32', 'f64'] as const;

export type ScalarType = (typeof scalarTypes)[number];
export type FloatType = 'f32' | 'f64';

/** A value as the engine holds it: bigint for 64-bit integers, 0 or 1 for bool. */
export type Raw = number | bigint;

export type Storage =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

/** Any storage, seen without the number/bigint split. The scalar type beside it says which it holds. */
export interface Cells {
  [index: number]: Raw;
  readonly length: number;
  readonly buffer: ArrayBufferLike;
  readonly byteOffset: number;
  readonly byteLength: number;
  readonly BYTES_PER_ELEMENT: number;
  set(source: ArrayLike<Raw>, offset?: number): void;
  slice(): Cells;
  subarray(begin?: number, end?: number): Cells;
  fill(value: Raw, begin?: number, end?: number): unknown;
}

interface CellsConstructor {
  new (length: number): Cells;
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): Cells;
  readonly name: string;
}

export interface ScalarInfo {
  readonly id: number;
  readonly kind: 'bool' | 'signed' | 'unsigned' | 'float';
  readonly bytes: 1 | 2 | 4 | 8;
  readonly Cells: CellsConstructor;
}

export const scalarInfo: Readonly<Record<ScalarType, ScalarInfo>> = {
  bool: { id: 0, kind: 'bool', bytes: 1, Cells: Uint8Array },
  i8: { id: 1, kind: 'signed', bytes: 1, Cells: Int8Array },
  u8: { id: 2, kind: 'unsigned', bytes: 1, Cells: Uint8Array },
  i16: { id: 3, kind: 'signed', bytes: 2, Cells: Int16Array },
  u16: { id: 4, kind: 'unsigned', bytes: 2, Cells: Uint16Array },
  i32: { id: 5, kind: 'signed', bytes: 4, Cells: Int32Array },
  u32: { id: 6, kind: 'unsigned', bytes: 4, Cells: Uint32Array },
  i64: { id: 7, kind: 'signed', bytes: 8, Cells: BigInt64Array },
  u64: { id: 8, kind: 'unsigned', bytes: 8, Cells: BigUint64Array },
  f32: { id: 9, kind: 'float', bytes: 4, Cells: Float32Array },
  f64: { id: 10, kind: 'float', bytes: 8, Cells: Float64Array },
};

/** As `scalarInfo[type]`, for code that every statement runs: V8 takes longer to look a name up than to compare a few. */
export const infoOf = (type: ScalarType): ScalarInfo =>
  type === 'f64'
    ? scalarInfo.f64
    : type === 'f32'
      ? scalarInfo.f32
      : type === 'i32'
        ? scalarInfo.i32
        : scalarInfo[type];

export const isFloat = (type: string): type is FloatType => type === 'f32' || type === 'f64';
export const isBig = (type: string): type is 'i64' | 'u64' => type === 'i64' || type === 'u64';

/** The least and the greatest value of an integer type or bool. */
export function integerRange(type: ScalarType): readonly [bigint, bigint] {
  const { kind, bytes } = scalarInfo[type];
  if (kind === 'bool') return [0n, 1n];
  const count = 1n << BigInt(bytes * 8);
  return kind === 'signed' ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
}

/** `value`, which must be representable or a float to round, in the form that `type` holds it. */
export function toRaw(value: Raw, type: ScalarType): Raw {
  if (typeof value === 'number' && isFloat(type)) return type === 'f64' ? value : Math.fround(value);
  if (isBig(type)) return BigInt(value);
  return type === 'f32' ? Math.fround(Number(value)) : Number(value);
}

const knownExtremes = new Map<ScalarType, readonly [Raw, Raw]>();

/** The values below and above which a type has none: infinities for floats. */
export function extremes(type: ScalarType): readonly [Raw, Raw] {
  let known = knownExtremes.get(type);
  if (!known) {
    const [least, greatest] = isFloat(type) ? [-Infinity, Infinity] : integerRange(type);
    knownExtremes.set(type, (known = [toRaw(least, type), toRaw(greatest, type)]));
  }
  return known;
}

/** The shortest digits that name the value in its own type. */
export function showNumber(value: number, type: ScalarType): string {
  if (Object.is(value, -0)) return '-0';
  if (type !== 'f32' || !Number.isFinite(value)) return String(value);
  let digits = 1;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits)));
}
