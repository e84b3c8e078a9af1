import type { DType } from '../../array/index.js';
import { elements, findEncoding, valuesOf, type Encoding } from '../elements.js';
import type { BitRange } from './header.js';
import { typeClasses, type TypeInfo } from './library.js';

/** Undefined for text, records and the like. The library hands us little-endian bytes whatever the file has. */
export function encodingOf(info: TypeInfo): Encoding | undefined {
  const { type, size, signed } = info;
  const members = info.enum_type?.members;
  // h5py's conventions: a bool is an enumeration, a complex number a record.
  if (members && size === 1 && Object.entries(members).join() === 'FALSE,0,TRUE,1') return findEncoding('b', 1, false);
  if (type === typeClasses.integer || type === typeClasses.enum) return findEncoding(signed ? 'i' : 'u', size, false);
  if (type === typeClasses.bitfield) return findEncoding('u', size, false);
  if (type === typeClasses.float) return findEncoding('f', size, false);
  if (type === typeClasses.complex) return findEncoding('c', size, false);
  const parts = info.compound_type?.members ?? [];
  const complex =
    /^(r,i|re,im|real,imag)$/.test(parts.map(({ name }) => name).join()) &&
    parts.every(
      (part, i) => part.type === typeClasses.float && part.size === size / 2 && part.offset === i * part.size,
    ) &&
    parts[0].littleEndian === parts[1].littleEndian;
  return complex ? findEncoding('c', size, false) : undefined;
}

/** The library leaves integers that use only some of their bits as they are stored. This gives their values. */
export function keepBits(bytes: Uint8Array, dtype: DType, { offset, precision }: BitRange): void {
  const values = valuesOf(bytes, dtype);
  const signed = elements[dtype].kind === 'i';
  if (values instanceof BigInt64Array || values instanceof BigUint64Array) {
    const narrow = signed ? BigInt.asIntN : BigInt.asUintN;
    for (let i = 0; i < values.length; i++) values[i] = narrow(precision, values[i] >> BigInt(offset));
    return;
  }
  const [up, down] = [32 - offset - precision, 32 - precision];
  for (let i = 0; i < values.length; i++) values[i] = signed ? (values[i] << up) >> down : (values[i] << up) >>> down;
}

/** h5wasm cannot make an enumeration, so a bool is stored as u8. */
export function typeFor(dtype: DType): TypeInfo {
  const { kind, bytes: size } = elements[dtype];
  if (kind !== 'c') return { type: kind === 'f' ? typeClasses.float : typeClasses.integer, size, signed: kind === 'i' };
  const members = ['r', 'i'].map((name, i) => ({
    name,
    offset: (i * size) / 2,
    type: typeClasses.float,
    size: size / 2,
  }));
  return { type: typeClasses.compound, size, compound_type: { nmembers: 2, members } };
}
