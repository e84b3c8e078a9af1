import { extremes, isFloat, type ScalarType } from '../../core/scalar.js';
import { bitsOf, signOf, type Lanes, type Value } from './lanes.js';

/** Applies an instruction that widens the low two of four lanes, to all four. */
function widened(lanes: Lanes, { locals: [local] }: Value, to: ScalarType, instruction: string): Value {
  return lanes.make(to, (half) =>
    (half ? lanes.shuffle(local, local, [2, 3, 2, 3]) : lanes.code.get(local)).op(instruction),
  );
}

/** Applies an instruction that narrows two lanes into the low half, to both locals, and pushes the four results. */
function pushNarrowed(lanes: Lanes, value: Value, instruction: string): void {
  const [low, high] = lanes.make('f64', (half) => lanes.code.get(value.locals[half]).op(instruction)).locals;
  lanes.shuffle(low, high, [0, 1, 4, 5]);
}

function fromFloat(lanes: Lanes, value: Value, to: ScalarType): Value {
  const from = value.type;
  if (to === 'f64') return widened(lanes, value, to, 'f64x2.promote_low_f32x4');
  if (to === 'f32') return lanes.make(to, () => pushNarrowed(lanes, value, 'f32x4.demote_f64x2_zero'));
  if (bitsOf(to) === 64)
    return lanes.byLane(to, (lane) => lanes.pushLane(value, lane).op(`i64.trunc_sat_${from}_${signOf(to)}`));
  const sign = to === 'u32' ? 'u' : 's';
  return lanes.make(to, () => {
    if (from === 'f32') lanes.code.get(value.locals[0]).op(`i32x4.trunc_sat_f32x4_${sign}`);
    else pushNarrowed(lanes, value, `i32x4.trunc_sat_f64x2_${sign}_zero`);
    if (bitsOf(to) === 32) return;
    const [least, greatest] = extremes(to);
    lanes.pushConstant(least, to).op('i32x4.max_s');
    lanes.pushConstant(greatest, to).op('i32x4.min_s');
  });
}

function fromInteger(lanes: Lanes, value: Value, to: ScalarType): Value {
  const { type: from, locals } = value;
  const { code } = lanes;
  if (isFloat(to)) {
    const sign = from === 'u32' ? 'u' : 's';
    if (bitsOf(from) === 64)
      return lanes.byLane(to, (lane) => lanes.pushLane(value, lane).op(`${to}.convert_i64_${signOf(from)}`));
    if (to === 'f64') return widened(lanes, value, to, `f64x2.convert_low_i32x4_${sign}`);
    return lanes.make(to, () => code.get(locals[0]).op(`f32x4.convert_i32x4_${sign}`));
  }
  if (bitsOf(to) === 64) {
    if (bitsOf(from) === 64) return { type: to, locals };
    return lanes.make(to, (half) =>
      code.get(locals[0]).op(`i64x2.extend_${half ? 'high' : 'low'}_i32x4_${signOf(from)}`),
    );
  }
  if (bitsOf(from) < bitsOf(to) && (signOf(from) === 'u' || signOf(to) === 's')) return { type: to, locals };
  return lanes.make(to, () => {
    if (bitsOf(from) === 64) lanes.shuffle(locals[0], locals[1], [0, 2, 4, 6]);
    else code.get(locals[0]);
    lanes.wrap(to);
  });
}

export function emitCast(lanes: Lanes, value: Value, to: ScalarType): Value {
  const { type: from, locals } = value;
  if (from === 'bool') {
    const mask = lanes.mask(value, bitsOf(to) === 64 ? 2 : 1);
    return lanes.make(to, (half) => lanes.pushConstant(1, to).get(mask.locals[half]).op('v128.and'));
  }
  if (to === 'bool') {
    return lanes.make(
      to,
      (half) =>
        lanes
          .pushConstant(0, from)
          .get(locals[half])
          .op(`${lanes.shape(from)}.ne`),
      locals.length,
    );
  }
  return isFloat(from) ? fromFloat(lanes, value, to) : fromInteger(lanes, value, to);
}
