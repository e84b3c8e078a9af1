// The instructions that the emitter uses, as runs of consecutive opcodes. A dash skips one.
type Runs = Readonly<Record<number, string>>;

const each = (prefix: string, names: string): string => names.replace(/[a-z]\S*/g, `${prefix}.$&`);

const plain: Runs = {
  0x02: 'block loop if',
  0x0b: 'end br br_if',
  0x10: 'call',
  0x22: 'local.tee',
  0x28: 'i32.load',
  0x41: 'i32.const',
  0x48: each('i32', 'lt_s - gt_s - le_s - ge_s'),
  0x6a: each('i32', 'add sub mul div_s div_u - - - - - shl shr_s shr_u'),
  0x7f: each('i64', 'div_s div_u - - - - - shl shr_s shr_u'),
  0xb4: each('f32', 'convert_i64_s convert_i64_u demote_f64'),
  0xb9: each('f64', 'convert_i64_s convert_i64_u promote_f32'),
};

const saturating: Runs = { 4: each('i64', 'trunc_sat_f32_s trunc_sat_f32_u trunc_sat_f64_s trunc_sat_f64_u') };

const integerComparisons = 'eq ne lt_s lt_u - - le_s le_u';
const floatArithmetic = 'abs neg - sqrt add sub mul div - - pmin pmax';

const vector: Runs = {
  0: each('v128', 'load load8x8_s load8x8_u load16x4_s load16x4_u'),
  7: each('v128', 'load8_splat load16_splat load32_splat load64_splat store const'),
  13: 'i8x16.shuffle - - - i32x4.splat',
  27: ['i32x4', 'i64x2', 'f32x4', 'f64x2'].map((shape) => each(shape, 'extract_lane replace_lane')).join(' '),
  35: each('i8x16', integerComparisons),
  45: each('i16x8', integerComparisons),
  55: each('i32x4', integerComparisons),
  65: each('f32x4', 'eq ne lt - le'),
  71: each('f64x2', 'eq ne lt - le'),
  78: each('v128', 'and - or xor bitselect any_true load8_lane load16_lane load32_lane load64_lane'),
  88: each('v128', 'store8_lane store16_lane store32_lane store64_lane load32_zero'),
  94: 'f32x4.demote_f64x2_zero f64x2.promote_low_f32x4',
  96: each('i8x16', 'abs neg - - - narrow_i16x8_s narrow_i16x8_u'),
  103: each('f32x4', 'ceil floor trunc nearest'),
  110: each('i8x16', 'add - - sub'),
  116: 'f64x2.ceil f64x2.floor i8x16.min_s i8x16.min_u i8x16.max_s i8x16.max_u f64x2.trunc',
  128: each('i16x8', 'abs neg - - - narrow_i32x4_s narrow_i32x4_u extend_low_i8x16_s - extend_low_i8x16_u -'),
  139: each('i16x8', 'shl shr_s shr_u add - - sub'),
  148: `f64x2.nearest ${each('i16x8', 'mul min_s min_u max_s max_u')}`,
  160: each('i32x4', 'abs neg - - - - - extend_low_i16x8_s - extend_low_i16x8_u -'),
  171: each('i32x4', 'shl shr_s shr_u add - - sub - - - mul min_s min_u max_s max_u'),
  192: each('i64x2', 'abs neg - - - - - extend_low_i32x4_s extend_high_i32x4_s extend_low_i32x4_u extend_high_i32x4_u'),
  203: each('i64x2', 'shl shr_s shr_u add - - sub - - - mul eq ne lt_s - le_s'),
  224: `${each('f32x4', floatArithmetic)} ${each('f64x2', floatArithmetic)}`,
  248: `${each('i32x4', 'trunc_sat_f32x4_s trunc_sat_f32x4_u')} ${each('f32x4', 'convert_i32x4_s convert_i32x4_u')}`,
  252: `${each('i32x4', 'trunc_sat_f64x2_s_zero trunc_sat_f64x2_u_zero')} ${each('f64x2', 'convert_low_i32x4_s convert_low_i32x4_u')}`,
};

const opcodes = new Map<string, number[]>();

function encode(runs: Runs, prefix?: number): void {
  for (const [first, run] of Object.entries(runs)) {
    const names = run.split(' ');
    for (let i = 0, code = Number(first); i < names.length; i++, code++)
      opcodes.set(names[i], prefix === undefined ? [code] : code < 128 ? [prefix, code] : [prefix, code, 1]);
  }
}

export function opcodeOf(name: string): readonly number[] {
  if (opcodes.size === 0) {
    encode(plain);
    encode(saturating, 0xfc);
    encode(vector, 0xfd);
  }
  const bytes = opcodes.get(name);
  if (!bytes) throw new Error(`no opcode ${name}`);
  return bytes;
}
