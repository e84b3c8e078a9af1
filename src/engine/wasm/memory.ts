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
function widen(lanes: Lanes, type: ScalarType): void {
  for (let bits = bitsOf(type); bits < lanes.bits; bits *= 2) {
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

/** The values for this row and the next three, of a stream that is contiguous from row to row. */
export function loadCrossed(lanes: Lanes, place: Place): Value[] {
  const { code } = lanes;
  const { type, offset } = place;
  const wide = bitsOf(type) === 64;
  const columns = [0, 1, 2, 3].map((lane) => {
    pushLaneAddress(lanes, place, lane);
    const upper = code.memory('v128.load', offset).keep();
    return wide
      ? [
          upper,
          code
            .get(place.cursor)
            .memory('v128.load', offset + 16)
            .keep(),
        ]
      : [upper];
  });
  // For each pair of lanes, a vector for rows 0 and 1, and one for rows 2 and 3.
  const pairs = [0, 2].map((lane) =>
    [
      [0, 4, 1, 5],
      [2, 6, 3, 7],
    ].map((picks) => (wide ? -1 : lanes.shuffle(columns[lane][0], columns[lane + 1][0], picks).keep())),
  );
  return [0, 1, 2, 3].map((row) =>
    lanes.make(type, (half) => {
      const [first, second] = wide ? columns.slice(2 * half) : pairs;
      lanes.shuffle(first[row >> 1], second[row >> 1], row % 2 === 0 ? [0, 1, 4, 5] : [2, 3, 6, 7]);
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
      code.memory(packedBits === 128 ? 'v128.load' : `v128.load${packedBits}_zero`, offset + 16 * half);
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
