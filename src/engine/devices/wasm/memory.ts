/* Loads and stores of vectors, for each way in which a stream can move and each width of element. */
import type { ScalarType } from '../../../core/scalar.js';
import { bitsOf } from '../vector/lanes.js';
import type { Place, Vector } from '../vector/machine.js';
import { integerShape, signOf, type VectorCode } from './code.js';

type Halves = readonly Vector[];

const eachHalf = (type: ScalarType, make: (half: number) => Vector): Vector[] =>
  bitsOf(type) === 64 ? [make(0), make(1)] : [make(0)];

const loadWhole = (code: VectorCode, { address }: Place, bytes: number): Vector =>
  code
    .address(address)
    .memory('v128.load', address.offset + bytes)
    .keep();

const storeWhole = (code: VectorCode, { address }: Place, bytes: number, vector: Vector): unknown =>
  code
    .address(address)
    .get(vector)
    .memory('v128.store', address.offset + bytes);

/** Widens the packed elements on the stack to the lanes. */
function widen(code: VectorCode, type: ScalarType, from = bitsOf(type)): Vector {
  for (let bits = from; bits < code.laneBits; bits *= 2)
    code.op(`${integerShape(2 * bits)}.extend_low_${integerShape(bits)}_${signOf(type)}`);
  if (type === 'bool') code.constant(0, 'u8').op(`${code.shape(type)}.ne`);
  return code.keep();
}

/** Whole vectors and a shuffle. */
function loadRearranged(code: VectorCode, place: Place): Vector[] {
  const wide = bitsOf(place.type) === 64;
  return eachHalf(place.type, (half) => {
    if (place.step === 'back') {
      const forwards = loadWhole(code, place, wide ? 16 - 16 * half : 0);
      return code.shuffle(forwards, forwards, wide ? [2, 3, 0, 1] : [3, 2, 1, 0]).keep();
    }
    // The second load starts an element early, so that it ends with the last one that is wanted.
    const [first, second] = [0, wide ? 8 : 12].map((bytes) => loadWhole(code, place, 32 * half + bytes));
    return code.shuffle(first, second, wide ? [0, 1, 6, 7] : [0, 2, 5, 7]).keep();
  });
}

/** Four values of four lanes each, with rows and columns exchanged. */
function transposed(code: VectorCode, type: ScalarType, given: readonly Halves[]): Halves[] {
  // For each pair of values, a vector with their lanes 0 and 1, and one with their lanes 2 and 3.
  const interleaved = ([[first], [second]]: readonly Halves[]): Halves => [
    code.shuffle(first, second, [0, 4, 1, 5]).keep(),
    code.shuffle(first, second, [2, 6, 3, 7]).keep(),
  ];
  const pairs = bitsOf(type) === 64 ? given : [interleaved(given), interleaved(given.slice(2))];
  return given.map((_, row) =>
    eachHalf(type, (half) => {
      const [first, second] = pairs.slice(2 * half);
      return code.shuffle(first[row >> 1], second[row >> 1], row % 2 === 0 ? [0, 1, 4, 5] : [2, 3, 6, 7]).keep();
    }),
  );
}

export function loadCrossed(code: VectorCode, place: Place): Halves[] {
  const columns = [0, 1, 2, 3].map((lane) => {
    if (lane > 0) place.advance();
    return eachHalf(place.type, (half) => loadWhole(code, place, 16 * half));
  });
  return transposed(code, place.type, columns);
}

export function storeCrossed(code: VectorCode, place: Place, rows: readonly Halves[]): void {
  transposed(code, place.type, rows).forEach((halves, lane) => {
    if (lane > 0) place.advance();
    halves.forEach((vector, half) => storeWhole(code, place, 16 * half, vector));
  });
}

export function load(code: VectorCode, place: Place): Vector[] {
  const { type, step, address } = place;
  const { offset } = address;
  const bits = bitsOf(type);
  const perHalf = 128 / code.bitsFor(type);
  if (step === 'none') return [widen(code.address(address).memory(`v128.load${bits}_splat`, offset), type)];
  if (step === 'back' || step === 'double') return loadRearranged(code, place);
  return eachHalf(type, (half) => {
    if (step === 'unit') {
      code.address(address);
      if (perHalf * bits === 64)
        return widen(code.memory(`v128.load${bits}x${perHalf}_${signOf(type)}`, offset), type, 2 * bits);
      return widen(code.memory(perHalf * bits === 128 ? 'v128.load' : 'v128.load32_zero', offset + 16 * half), type);
    }
    const partial = code.newVector();
    for (let lane = 0; lane < perHalf; lane++) {
      if (half + lane > 0) place.advance();
      code.address(address);
      if (lane === 0) code.memory(`v128.load${bits}_splat`, offset).set(partial);
      else code.get(partial).memory(`v128.load${bits}_lane`, offset, lane).set(partial);
    }
    return widen(code.get(partial), type);
  });
}

/** With the elements side by side, as memory holds them. */
function packed(code: VectorCode, type: ScalarType, halves: Halves): Halves {
  if (type !== 'bool' && bitsOf(type) >= code.laneBits) return halves;
  let [vector] = halves;
  for (let bits = code.laneBits; bits > bitsOf(type); bits /= 2) {
    // Values are in range, so saturating loses nothing. Only the last step can be too narrow for a signed one.
    const sign = type !== 'bool' && bits / 2 === bitsOf(type) ? signOf(type) : 's';
    const narrowing = `${integerShape(bits / 2)}.narrow_${integerShape(bits)}_${sign}`;
    vector = code.get(vector).get(vector).op(narrowing).keep();
  }
  return [type === 'bool' ? code.get(vector).op('i8x16.abs').keep() : vector];
}

export function store(code: VectorCode, place: Place, given: Halves): void {
  const { type, step, address } = place;
  const bits = bitsOf(type);
  const halves = packed(code, type, given);
  const perHalf = 128 / code.bitsFor(type);
  const storeLane = (vector: Vector, width: number, lane: number): unknown =>
    code.address(address).get(vector).memory(`v128.store${width}_lane`, address.offset, lane);
  if (step === 'none') storeLane(halves[0], bits, 0);
  else if (step !== 'unit') {
    for (let lane = 0; lane < perHalf * halves.length; lane++) {
      if (lane > 0) place.advance();
      storeLane(halves[Math.floor(lane / perHalf)], bits, lane % perHalf);
    }
  } else if (perHalf * bits < 128) storeLane(halves[0], perHalf * bits, 0);
  else halves.forEach((vector, half) => storeWhole(code, place, 16 * half, vector));
}
