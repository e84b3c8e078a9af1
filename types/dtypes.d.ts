import type { ComplexTable, FloatTable, PartTable, PromoteTable, SumTable } from './tables.js';
import type { TinyMatrix, TinyVector } from './tiny.js';

/** Signed integer dtypes. @category Element types */
export type Signed = 'i8' | 'i16' | 'i32' | 'i64';
/** Unsigned integer dtypes. @category Element types */
export type Unsigned = 'u8' | 'u16' | 'u32' | 'u64';
/** Integer dtypes. @category Element types */
export type Int = Signed | Unsigned;
/** Real floating-point dtypes. @category Element types */
export type Float = 'f32' | 'f64';
/** Complex dtypes: two `f32` or two `f64`. @category Element types */
export type Complex = 'c64' | 'c128';
/** The dtypes that have an order. @category Element types */
export type Real = 'bool' | Int | Float;
/** All dtypes but `bool`. @category Element types */
export type Numeric = Int | Float | Complex;
/** The thirteen scalar types. @category Element types */
export type DType = Real | Complex;

/** Scalars, vectors and matrices of the dtypes `D`. @category Element types */
export type ElemOf<D extends DType> = D | TinyVector<D> | TinyMatrix<D>;
/** What an array can hold. @category Element types */
export type Elem = ElemOf<DType>;
/** Elements that keep their type in arithmetic with a number. @category Element types */
export type Inexact = ElemOf<Float | Complex>;

/** A complex number. @category Element types */
export interface ComplexValue {
  /** The real part. */
  readonly re: number;
  /** The imaginary part. */
  readonly im: number;
}

/** The dtype of an element's components. @category Element types */
export type ScalarOf<T extends Elem> = T extends DType
  ? T
  : T extends { readonly dtype: infer D extends DType }
    ? D
    : never;

/** `T` with components of dtype `D`. @category Element types */
export type WithScalar<T extends Elem, D extends DType> = T extends DType
  ? D
  : T extends { readonly kind: 'vector'; readonly length: infer L extends number }
    ? TinyVector<D, L>
    : T extends { readonly rows: infer R extends number; readonly columns: infer C extends number }
      ? TinyMatrix<D, R, C>
      : never;

/** The dtype in which arrays of `A` and `B` are combined, as in NumPy. @category Element types */
export type Promote<A extends DType, B extends DType> = PromoteTable[A][B];

// These four are written out, because an alias of a shared conditional type loses its name in hovers and declarations.

/** What `T` becomes where a float is needed: `f32` for integers up to 16 bits, `f64` above. @category Element types */
export type FloatOf<T extends Elem> = T extends DType ? FloatTable[T] : WithScalar<T, FloatTable[ScalarOf<T>]>;
/** The complex type that holds `T`. @category Element types */
export type ComplexOf<T extends Elem> = T extends DType ? ComplexTable[T] : WithScalar<T, ComplexTable[ScalarOf<T>]>;
/** The type of the real part, or the magnitude, of `T`. @category Element types */
export type RealOf<T extends Elem> = T extends DType ? PartTable[T] : WithScalar<T, PartTable[ScalarOf<T>]>;
/** The type of a sum along an axis: integers widen to 64 bits. @category Element types */
export type SumOf<T extends Elem> = T extends DType ? SumTable[T] : WithScalar<T, SumTable[ScalarOf<T>]>;

interface ValueTable extends Record<Exclude<Int, 'i64' | 'u64'> | Float, number>, Record<Complex, ComplexValue> {
  bool: boolean;
  i64: bigint;
  u64: bigint;
}

/** The JavaScript value of one scalar. @category Element types */
export type ScalarValue<D extends DType> = ValueTable[D];
/** The JavaScript value of one element. @category Element types */
export type Value<T extends Elem> = T extends DType ? ValueTable[T] : T;

/** What can be stored as one scalar. Numbers must be whole and in range for an integer dtype. @category Element types */
export type ScalarInput<D extends DType> = ValueTable[D] | number | bigint;
/** What can be stored as one element. @category Element types */
export type Input<T extends Elem> = number | bigint | Value<T> | (T extends DType ? never : WithScalar<T, DType>);

interface TypedArrayTable {
  bool: Uint8Array;
  i8: Int8Array;
  u8: Uint8Array;
  i16: Int16Array;
  u16: Uint16Array;
  i32: Int32Array;
  u32: Uint32Array;
  i64: BigInt64Array;
  u64: BigUint64Array;
  f32: Float32Array;
  f64: Float64Array;
  c64: Float32Array;
  c128: Float64Array;
}

/** The typed array that stores `T`. Complex parts and components lie side by side. @category Element types */
export type TypedArrayOf<T extends Elem> = TypedArrayTable[ScalarOf<T>];
/** Any typed array that ndfuse can wrap. @category Element types */
export type TypedArray = TypedArrayTable[DType] | Uint8ClampedArray;
/** The dtype of a typed array. @category Element types */
export type DTypeOf<A extends TypedArray> = A extends Uint8ClampedArray
  ? 'u8'
  : { [D in Int | Float]: A extends TypedArrayTable[D] ? D : never }[Int | Float];

/** How messages name an element type. @category Compile-time checks */
export type ShowElem<T> = T extends DType
  ? T
  : T extends {
        readonly kind: 'vector';
        readonly dtype: infer D extends DType;
        readonly length: infer L extends number;
      }
    ? `${D}[${L}]`
    : T extends {
          readonly dtype: infer D extends DType;
          readonly rows: infer R extends number;
          readonly columns: infer C extends number;
        }
      ? `${D}[${R}, ${C}]`
      : never;

export {};
