/* Loads and stores of vectors, for each way in which a stream can move and each width of element. */
import type { ScalarType } from '../../core/scalar.js';
import type { StepClass } from '../kernel.js';
import { bitsOf, integerShape, signOf, type Lanes, type Value } from './lanes.js';

/** The elements of one vector in memory. */
export interface Place {
  readonly type: ScalarType;
  /** With 'none', all lanes are the one element at the address. */
  readonly step: StepClass;
  readonly pushAddress: () => void;
  readonly offset: number;
  /** For 'any': the local that holds the step, and one that is free to use. */
  readonly stepLocal: number;
  readonly cursor: number;
}

/** Pushes the address of each lane in turn. */
function pushLaneAddress({ code }: Lanes, { pushAddress, stepLocal, cursor }: Place, lane: number): void {
  if (lane === 0) pushAddress();
  else code.get(cursor).get(stepLocal).op('i32.add');
  code.op('local.tee', cursor);
}

/** Widens the packed elements on the stack to the lanes. */
function widen(lanes: Lanes, type: ScalarType, from = bitsOf(type)): void {
  for (let bits = from; bits < lanes.bits; bits *= 2) {
    lanes.code.op(`${integerShape(2 * bits)}.extend_low_${integerShape(bits)}_${signOf(type)}`);
  }
  if (type === 'bool') lanes.pushConstant(0, 'u8').op(`${lanes.shape(type)}.ne`);
}

/** Whole vectors and a shuffle. For 'back', the address is that of the last lane. */
function loadRearranged(lanes: Lanes, { type, step, offset, pushAddress }: Place): Value {
  const wide = bitsOf(type) === 64;
  const load = (bytes: number): number => {
    pushAddress();
    return lanes.code.memory('v128.load', offset + bytes).keep();
  };
  return lanes.make(type, (half) => {
    if (step === 'double')
      return lanes.shuffle(load(32 * half), load(32 * half + 16), wide ? [0, 1, 4, 5] : [0, 2, 4, 6]);
    const forwards = load(wide ? 16 - 16 * half : 0);
    return lanes.shuffle(forwards, forwards, wide ? [2, 3, 0, 1] : [3, 2, 1, 0]);
  });
}

/** Four values of four lanes each, with rows and columns exchanged. */
function transposed(lanes: Lanes, given: readonly Value[]): Value[] {
  const { type } = given[0];
  // For each pair of values, a vector with their lanes 0 and 1, and one with their lanes 2 and 3.
  const interleaved = ([first, second]: readonly Value[]): number[] =>
    [
      [0, 4, 1, 5],
      [2, 6, 3, 7],
    ].map((picks) => lanes.shuffle(first.locals[0], second.locals[0], picks).keep());
  const halves =
    bitsOf(type) === 64 ? given.map(({ locals }) => locals) : [interleaved(given), interleaved(given.slice(2))];
  return given.map((_, row) =>
    lanes.make(type, (half) => {
      const [first, second] = halves.slice(2 * half);
      lanes.shuffle(first[row >> 1], second[row >> 1], row % 2 === 0 ? [0, 1, 4, 5] : [2, 3, 6, 7]);
    }),
  );
}

/** The values for this row and the next three, of a stream that is contiguous from row to row. */
export function loadCrossed(lanes: Lanes, place: Place): Value[] {
  const columns = [0, 1, 2, 3].map((lane) =>
    lanes.make(place.type, (half) => {
      if (half === 0) pushLaneAddress(lanes, place, lane);
      else lanes.code.get(place.cursor);
      lanes.code.memory('v128.load', place.offset + 16 * half);
    }),
  );
  return transposed(lanes, columns);
}

export function storeCrossed(lanes: Lanes, place: Place, rows: readonly Value[]): void {
  transposed(lanes, rows).forEach(({ locals }, lane) =>
    locals.forEach((local, half) => {
      if (half === 0) pushLaneAddress(lanes, place, lane);
      else lanes.code.get(place.cursor);
      lanes.code.get(local).memory('v128.store', place.offset + 16 * half);
    }),
  );
}

export function emitLoad(lanes: Lanes, place: Place): Value {
  const { code } = lanes;
  const { type, step, offset, pushAddress } = place;
  const bits = bitsOf(type);
  const perLocal = 128 / lanes.laneBits(type);
  if (step === 'none') {
    pushAddress();
    code.memory(`v128.load${bits}_splat`, offset);
    widen(lanes, type);
    return lanes.splat(type);
  }
  if (step === 'back' || step === 'double') return loadRearranged(lanes, place);
  const packedBits = perLocal * bits;
  const partial = step === 'any' ? code.newVector() : -1;
  return lanes.make(type, (half) => {
    if (step === 'unit') {
      pushAddress();
      if (packedBits === 64) {
        code.memory(`v128.load${bits}x${perLocal}_${signOf(type)}`, offset);
        return widen(lanes, type, 2 * bits);
      }
      code.memory(packedBits === 128 ? 'v128.load' : 'v128.load32_zero', offset + 16 * half);
    } else {
      for (let lane = 0; lane < perLocal; lane++) {
        pushLaneAddress(lanes, place, half * perLocal + lane);
        if (lane === 0) code.memory(`v128.load${bits}_splat`, offset).set(partial);
        else code.get(partial).memory(`v128.load${bits}_lane`, offset, lane).set(partial);
      }
      code.get(partial);
    }
    widen(lanes, type);
  });
}

/** The locals of `value` with its elements side by side, as memory holds them. */
function packed(lanes: Lanes, given: Value): readonly number[] {
  const { code } = lanes;
  const { type, locals } = lanes.canonical(given);
  if (type !== 'bool' && bitsOf(type) >= lanes.bits) return locals;
  let [local] = locals;
  for (let bits = lanes.bits; bits > bitsOf(type); bits /= 2) {
    // Values are in range, so saturating loses nothing. Only the last step can be too narrow for a signed one.
    const sign = type !== 'bool' && bits / 2 === bitsOf(type) ? signOf(type) : 's';
    local = code
      .get(local)
      .get(local)
      .op(`${integerShape(bits / 2)}.narrow_${integerShape(bits)}_${sign}`)
      .keep();
  }
  return [type === 'bool' ? code.get(local).op('i8x16.abs').keep() : local];
}

export function emitStore(lanes: Lanes, place: Place, value: Value): void {
  const { code } = lanes;
  const { type, step, offset, pushAddress } = place;
  const bits = bitsOf(type);
  const locals = packed(lanes, value);
  const perLocal = lanes.count / locals.length;
  if (step === 'unit') {
    locals.forEach((local, half) => {
      pushAddress();
      if (perLocal * bits === 128) code.get(local).memory('v128.store', offset + 16 * half);
      else code.get(local).memory(`v128.store${perLocal * bits}_lane`, offset, 0);
    });
    return;
  }
  for (let lane = 0; lane < (step === 'none' ? 1 : lanes.count); lane++) {
    pushLaneAddress(lanes, place, lane);
    code.get(locals[Math.floor(lane / perLocal)]).memory(`v128.store${bits}_lane`, offset, lane % perLocal);
  }
}
