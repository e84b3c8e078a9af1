/* The x86-64 instructions that we write, as the processor manuals list them. A test checks each against binutils. */

export interface Form {
  readonly mnemonic: string;
  /** In Intel's order. `x` and `y` are vectors of 128 and 256 bits, `r32` an integer register, `m64` memory. */
  readonly operands: readonly string[];
  readonly isVex: boolean;
  /** A prefix byte, or 0. */
  readonly prefix: number;
  /** 0 for a plain opcode; 1, 2 and 3 after 0F, 0F 38 and 0F 3A. */
  readonly map: number;
  readonly opcode: number;
  readonly w: 0 | 1;
  readonly l: 0 | 1;
  /** Stands in the register field, where no operand does. */
  readonly digit: number;
  /** Which operand goes into each field of the encoding, or -1. */
  readonly reg: number;
  readonly vvvv: number;
  readonly rm: number;
  readonly is4: number;
  readonly immediate: number;
  readonly immediateBytes: number;
  /** Whether the operand `rm` may be in memory. */
  readonly takesMemory: boolean;
  /** Whether its two sources can change places. */
  readonly commutes: boolean;
}

interface Extras {
  readonly w?: 1;
  readonly digit?: number;
  readonly commutes?: true;
}

/** `code` has a byte each for the prefix, the map and the opcode. */
function form(isVex: boolean, mnemonic: string, pattern: string, code: number, extras: Extras = {}): Form {
  const operands = pattern === '' ? [] : pattern.split(' ');
  const immediate = operands.findIndex((operand) => operand.startsWith('imm'));
  const memory = operands.findIndex((operand, i) => i !== immediate && operand.includes('m'));
  const rm = memory >= 0 ? memory : operands.length - (immediate < 0 ? 1 : 2);
  const registers = operands.map((_, i) => i).filter((i) => i !== rm && i !== immediate);
  const [reg = -1, vvvv = -1, is4 = -1] = extras.digit === undefined ? registers : [-1, ...registers];
  return {
    mnemonic,
    operands,
    isVex,
    prefix: code >> 16,
    map: (code >> 8) & 3,
    opcode: code & 255,
    w: extras.w ?? 0,
    l: pattern.includes('y') ? 1 : 0,
    digit: extras.digit ?? 0,
    reg,
    vvvv,
    rm,
    is4,
    immediate,
    immediateBytes: immediate < 0 ? 0 : operands[immediate] === 'imm8' ? 1 : 4,
    takesMemory: memory >= 0,
    commutes: extras.commutes === true,
  };
}

/** Each is made on first use: a program needs few of them. */
function table<Name extends string>(
  isVex: boolean,
  rows: Readonly<Record<Name, readonly [pattern: string, code: number, extras?: Extras]>>,
): { readonly names: Name[]; get(name: Name): Form } {
  const made = new Map<Name, Form>();
  return {
    names: Object.keys(rows) as Name[],
    get(name) {
      let known = made.get(name);
      if (known) return known;
      const [pattern, code, extras] = rows[name];
      // What follows a dot tells the forms of one mnemonic apart.
      made.set(name, (known = form(isVex, name.split('.')[0], pattern, code, extras)));
      return known;
    },
  };
}

const [unary, binary, withImmediate] = ['y y/m256', 'y y y/m256', 'y y y/m256 imm8'];
const commutes = { commutes: true } as const;
const w = { w: 1 } as const;

export const vectorForms = table(true, {
  vmovups: [unary, 0x000110],
  'vmovups.store': ['m256 y', 0x000111],
  vmovntps: ['m256 y', 0x00012b],
  'vmovups.half': ['x x/m128', 0x000110],
  'vmovups.storeHalf': ['m128 x', 0x000111],
  vmovq: ['m64 x', 0x6601d6],
  vinsertf128: ['y y x/m128 imm8', 0x660318],
  vextractf128: ['x/m128 y imm8', 0x660319],
  vpinsrb: ['x x m8 imm8', 0x660320],
  vpinsrw: ['x x m16 imm8', 0x6601c4],
  vpextrb: ['m8 x imm8', 0x660314],
  vpextrw: ['m16 x imm8', 0x660315],
  vpextrd: ['m32 x imm8', 0x660316],
  vpextrq: ['m64 x imm8', 0x660316, w],
  vmovss: ['m32 x', 0xf30111],
  vpbroadcastb: ['y x/m8', 0x660278],
  vpbroadcastw: ['y x/m16', 0x660279],
  vbroadcastss: ['y x/m32', 0x660218],
  vbroadcastsd: ['y x/m64', 0x660219],
  vpmovsxbw: ['y x/m128', 0x660220],
  vpmovsxbd: ['y x/m64', 0x660221],
  vpmovsxwd: ['y x/m128', 0x660223],
  vpmovsxdq: ['y x/m128', 0x660225],
  vpmovzxbw: ['y x/m128', 0x660230],
  vpmovzxbd: ['y x/m64', 0x660231],
  vpmovzxwd: ['y x/m128', 0x660233],
  vpmovzxdq: ['y x/m128', 0x660235],
  vpacksswb: ['x x x/m128', 0x660163],
  vpackuswb: ['x x x/m128', 0x660167],
  vpackssdw: ['x x x/m128', 0x66016b],
  vpackusdw: ['x x x/m128', 0x66022b],

  vshufps: [withImmediate, 0x0001c6],
  vshufpd: [withImmediate, 0x6601c6],
  vunpcklps: [binary, 0x000114],
  vunpckhps: [binary, 0x000115],
  vpshufb: [binary, 0x660200],
  vpermps: [binary, 0x660216],
  vpermpd: ['y y/m256 imm8', 0x660301, w],
  vblendps: [withImmediate, 0x66030c],
  vblendvps: ['y y y/m256 y', 0x66034a],
  vpblendvb: ['y y y/m256 y', 0x66034c],

  vandps: [binary, 0x000154, commutes],
  vandnps: [binary, 0x000155],
  vorps: [binary, 0x000156, commutes],
  vxorps: [binary, 0x000157, commutes],
  vptest: [unary, 0x660217],

  vaddps: [binary, 0x000158, commutes],
  vaddpd: [binary, 0x660158, commutes],
  vmulps: [binary, 0x000159, commutes],
  vmulpd: [binary, 0x660159, commutes],
  vsubps: [binary, 0x00015c],
  vsubpd: [binary, 0x66015c],
  vminps: [binary, 0x00015d],
  vminpd: [binary, 0x66015d],
  vdivps: [binary, 0x00015e],
  vdivpd: [binary, 0x66015e],
  vmaxps: [binary, 0x00015f],
  vmaxpd: [binary, 0x66015f],
  vsqrtps: [unary, 0x000151],
  vsqrtpd: [unary, 0x660151],
  vroundps: ['y y/m256 imm8', 0x660308],
  vroundpd: ['y y/m256 imm8', 0x660309],
  vcmpps: [withImmediate, 0x0001c2],
  vcmppd: [withImmediate, 0x6601c2],
  vfmadd231ps: [binary, 0x6602b8, commutes],
  vfmadd231pd: [binary, 0x6602b8, { ...w, ...commutes }],

  vcvtps2pd: ['y x/m128', 0x00015a],
  vcvtpd2ps: ['x y/m256', 0x66015a],
  vcvtdq2ps: [unary, 0x00015b],
  vcvttps2dq: [unary, 0xf3015b],
  vcvtdq2pd: ['y x/m128', 0xf301e6],
  vcvttsd2si: ['r64 x/m64', 0xf2012c, w],

  vpaddb: [binary, 0x6601fc, commutes],
  vpaddw: [binary, 0x6601fd, commutes],
  vpaddd: [binary, 0x6601fe, commutes],
  vpaddq: [binary, 0x6601d4, commutes],
  vpsubb: [binary, 0x6601f8],
  vpsubw: [binary, 0x6601f9],
  vpsubd: [binary, 0x6601fa],
  vpsubq: [binary, 0x6601fb],
  vpmullw: [binary, 0x6601d5, commutes],
  vpmulld: [binary, 0x660240, commutes],
  vpmuludq: [binary, 0x6601f4, commutes],
  vpabsb: [unary, 0x66021c],
  vpabsw: [unary, 0x66021d],
  vpabsd: [unary, 0x66021e],
  vpminsb: [binary, 0x660238, commutes],
  vpminsw: [binary, 0x6601ea, commutes],
  vpminsd: [binary, 0x660239, commutes],
  vpminub: [binary, 0x6601da, commutes],
  vpminuw: [binary, 0x66023a, commutes],
  vpminud: [binary, 0x66023b, commutes],
  vpmaxsb: [binary, 0x66023c, commutes],
  vpmaxsw: [binary, 0x6601ee, commutes],
  vpmaxsd: [binary, 0x66023d, commutes],
  vpmaxub: [binary, 0x6601de, commutes],
  vpmaxuw: [binary, 0x66023e, commutes],
  vpmaxud: [binary, 0x66023f, commutes],
  vpcmpeqb: [binary, 0x660174, commutes],
  vpcmpeqw: [binary, 0x660175, commutes],
  vpcmpeqd: [binary, 0x660176, commutes],
  vpcmpeqq: [binary, 0x660229, commutes],
  vpcmpgtb: [binary, 0x660164],
  vpcmpgtw: [binary, 0x660165],
  vpcmpgtd: [binary, 0x660166],
  vpcmpgtq: [binary, 0x660237],
  vpsllw: ['y y imm8', 0x660171, { digit: 6 }],
  vpslld: ['y y imm8', 0x660172, { digit: 6 }],
  vpsllq: ['y y imm8', 0x660173, { digit: 6 }],
  vpsraw: ['y y imm8', 0x660171, { digit: 4 }],
  vpsrad: ['y y imm8', 0x660172, { digit: 4 }],
  vpsrld: ['y y imm8', 0x660172, { digit: 2 }],
  vpsrlq: ['y y imm8', 0x660173, { digit: 2 }],
  vpsllvd: [binary, 0x660247],
  vpsllvq: [binary, 0x660247, w],
  vpsrlvd: [binary, 0x660245],
  vpsrlvq: [binary, 0x660245, w],
  vpsravd: [binary, 0x660246],
  vzeroupper: ['', 0x000177],
});

const [fromOperand, toOperand, constant] = ['r64 r64/m64', 'r64/m64 r64', 'r64/m64 imm32'];
const group = (digit: number): Extras => ({ w: 1, digit });

export const integerForms = table(false, {
  mov: [fromOperand, 0x8b, w],
  'mov.store': [toOperand, 0x89, w],
  'mov.constant': [constant, 0xc7, group(0)],
  'mov.32': ['r32 r32/m32', 0x8b],
  'mov.store32': ['m32 r32', 0x89],
  'mov.store16': ['m16 r16', 0x660089],
  'mov.store8': ['m8 r8', 0x88],
  'movzx.8': ['r32 m8', 0x01b6],
  'movzx.16': ['r32 m16', 0x01b7],
  movsxd: ['r64 m32', 0x63, w],
  lea: ['r64 m', 0x8d, w],
  add: [fromOperand, 0x03, w],
  'add.store': [toOperand, 0x01, w],
  'add.constant': [constant, 0x81, group(0)],
  'and.constant': [constant, 0x81, group(4)],
  'shr.constant': ['r64/m64 imm8', 0xc1, group(5)],
  sub: [fromOperand, 0x2b, w],
  cmp: [fromOperand, 0x3b, w],
  'cmp.constant': [constant, 0x81, group(7)],
  imul: [fromOperand, 0x01af, w],
  'imul.constant': ['r64 r64/m64 imm32', 0x69, w],
  div: ['r64/m64', 0xf7, group(6)],
  idiv: ['r64/m64', 0xf7, group(7)],
  cqo: ['', 0x99, w],
  cmovs: [fromOperand, 0x0148, w],
  cmovne: [fromOperand, 0x0145, w],
  'lock add': ['m64 imm32', 0xf00081, group(0)],
  'lock xadd': ['m64 r64', 0xf001c1, w],
  'rep movsb': ['', 0xf300a4],
  push: ['r64/m64', 0xff, { digit: 6 }],
  pop: ['r64/m64', 0x8f, { digit: 0 }],
  call: ['r64/m64', 0xff, { digit: 2 }],
  ret: ['', 0xc3],
  pause: ['', 0xf30090],
  syscall: ['', 0x0105],
  cpuid: ['', 0x01a2],
});

export type VectorName = (typeof vectorForms.names)[number];
export type IntegerName = (typeof integerForms.names)[number];
