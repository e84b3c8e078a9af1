/* Loads and stores of vectors, for each way in which a stream can move. None touches a byte beyond its elements. */
import type { ScalarType } from '../../../../core/scalar.js';
import { range } from '../../../../core/view.js';
import { bitsOf, isSigned } from '../../vector/lanes.js';
import type { Address, Place, Vector } from '../../vector/machine.js';
import { upperHalf } from './convert.js';
import type { VectorName } from './forms.js';
import type { Listing } from './listing.js';
import { Typed } from './primitives.js';

type Halves = readonly Vector[];
type ByBits = Readonly<Record<number, VectorName>>;

const broadcasts: ByBits = { 8: 'vpbroadcastb', 16: 'vpbroadcastw', 32: 'vbroadcastss', 64: 'vbroadcastsd' };
const extracts: ByBits = { 8: 'vpextrb', 16: 'vpextrw', 32: 'vpextrd', 64: 'vpextrq' };
const storesOfLow: ByBits = { ...extracts, 32: 'vmovss', 64: 'vmovq', 128: 'vmovups.storeHalf', 256: 'vmovups.store' };

const moved = (address: Address, bytes: number): Address =>
  bytes === 0 ? address : { ...address, offset: address.offset + bytes };

const eachHalf = (code: Listing, type: ScalarType, make: (half: number) => Vector): Vector[] =>
  bitsOf(type) > code.laneBits ? [make(0), make(1)] : [make(0)];

/** The instruction that widens packed elements to the lanes, if they are narrower. */
function extension({ laneBits }: Listing, type: ScalarType): VectorName | undefined {
  if (bitsOf(type) >= laneBits) return undefined;
  return `vpmov${isSigned(type) ? 's' : 'z'}x${bitsOf(type) === 16 ? 'wd' : laneBits === 16 ? 'bw' : 'bd'}`;
}

function loadStepped(code: Listing, { type, address, advance }: Place, first: boolean): Vector {
  const bits = bitsOf(type);
  const count = 256 / Math.max(bits, code.laneBits);
  const next = (lane: number): Address => (lane > 0 || !first ? (advance(), address) : address);
  if (bits >= 32) {
    const words = bits / 32;
    let vector = code.load(broadcasts[bits], next(0));
    for (let lane = 1; lane < count; lane++)
      vector = code.op(
        'vblendps',
        [vector, code.load(broadcasts[bits], next(lane))],
        (2 * words - 1) << (words * lane),
      );
    return vector;
  }
  const perPiece = Math.min(count, 128 / bits);
  const pieces = range(count / perPiece).map((piece) => {
    let vector = code.load(broadcasts[bits], next(piece));
    for (let lane = 1; lane < perPiece; lane++)
      vector = code.load(bits === 8 ? 'vpinsrb' : 'vpinsrw', next(lane), [vector], lane);
    return vector;
  });
  return pieces.length === 1 ? pieces[0] : code.op('vinsertf128', pieces, 1);
}

function loadRearranged(code: Listing, { type, step, address }: Place, half: number): Vector {
  const wide = bitsOf(type) === 64;
  if (step === 'back') {
    const forwards = code.load('vmovups', moved(address, bitsOf(type) > code.laneBits ? 32 - 32 * half : 0));
    if (wide) return code.op('vpermpd', [forwards], 0b00_01_10_11);
    const order = code.bytes('reversed', () => range(8).flatMap((lane) => [7 - lane, 0, 0, 0]));
    return code.op('vpermps', [order, forwards]);
  }
  // The second load starts an element early, so that it ends with the last one that is wanted.
  const both = [0, wide ? 24 : 28].map((bytes) => code.load('vmovups', moved(address, 64 * half + bytes)));
  const picked = wide ? code.op('vshufpd', both, 0b1010) : code.op('vshufps', both, 0b11_01_10_00);
  return code.op('vpermpd', [picked], 0b11_01_10_00);
}

function loadElements(code: Listing, place: Place): Vector[] {
  const { type, step, address } = place;
  const widening = extension(code, type);
  const widened = (vector: Vector): Vector => (widening ? code.op(widening, [vector]) : vector);
  switch (step) {
    case 'none':
      return [widened(code.load(broadcasts[bitsOf(type)], address))];
    case 'unit':
      return eachHalf(code, type, (half) => code.load(widening ?? 'vmovups', moved(address, 32 * half)));
    case 'back':
    case 'double':
      return eachHalf(code, type, (half) => loadRearranged(code, place, half));
    case 'any':
      return eachHalf(code, type, (half) => widened(loadStepped(code, place, half === 0)));
  }
}

export function load(code: Listing, place: Place): Halves {
  const halves = loadElements(code, place);
  if (place.type !== 'bool') return halves;
  const t = new Typed(code, 'bool');
  return [t.bits > 8 ? t.integer('greater', halves[0], t.zero()) : t.not(t.integer('equal', halves[0], t.zero()))];
}

/** With the elements side by side, as memory holds them. Values are in range, so saturating loses nothing. */
function packed(code: Listing, type: ScalarType, vector: Vector): Vector {
  const signed = type === 'bool' || isSigned(type);
  if (bitsOf(type) >= code.laneBits) return vector;
  const pieces = [vector, upperHalf(code, vector)];
  if (bitsOf(type) === 16) return code.op(signed ? 'vpackssdw' : 'vpackusdw', pieces);
  const words = code.laneBits === 16 ? pieces : Array<Vector>(2).fill(code.op('vpackssdw', pieces));
  return code.op(signed ? 'vpacksswb' : 'vpackuswb', words);
}

export function store(code: Listing, { type, step, address, advance, isStreamed }: Place, halves: Halves): void {
  const bits = bitsOf(type);
  const laneBits = Math.max(bits, code.laneBits);
  const inMemoryForm = (vector: Vector): Vector => (type === 'bool' ? code.op('vpabsb', [vector]) : vector);
  if (step === 'none') return code.store(storesOfLow[bits], address, inMemoryForm(halves[0]));
  halves.forEach((vector, half) => {
    if (step === 'unit') {
      const name = isStreamed ? 'vmovntps' : storesOfLow[(256 * bits) / laneBits];
      return code.store(name, moved(address, 32 * half), inMemoryForm(packed(code, type, vector)));
    }
    const low = inMemoryForm(vector);
    [low, upperHalf(code, low)].forEach((piece, p) => {
      for (let lane = 0; lane < 128 / laneBits; lane++) {
        if (half + p + lane > 0) advance();
        code.store(lane === 0 ? storesOfLow[bits] : extracts[bits], address, piece, (lane * laneBits) / bits);
      }
    });
  });
}

/** Exchanges rows and columns within each 128 bits: of four vectors of 32-bit lanes, or two of 64-bit ones. */
function transposed(code: Listing, vectors: Halves): Halves {
  const pairUp = (pair: Halves): Halves => [code.op('vshufpd', pair, 0), code.op('vshufpd', pair, 0b1111)];
  if (vectors.length === 2) return pairUp(vectors);
  const pairs = [vectors.slice(0, 2), vectors.slice(2)];
  return (['vunpcklps', 'vunpckhps'] as const).flatMap((name) => pairUp(pairs.map((pair) => code.op(name, pair))));
}

/**
 * Four rows of one column take 128 bits, or twice that for 64-bit types. The first half of the columns goes into the
 * low halves of the registers and the rest into the high ones, so that no shuffle has to cross between halves.
 */
export function loadCrossed(code: Listing, { type, address, advance }: Place): Halves[] {
  const columns = range(128 / bitsOf(type));
  const pieces = range(bitsOf(type) / 32);
  const rows: Vector[][] = [[], [], [], []];
  for (let half = 0; half < bitsOf(type) / code.laneBits; half++) {
    const low = columns.map((column) => {
      if (half + column > 0) advance();
      return pieces.map((piece) => code.load('vmovups.half', moved(address, 16 * piece)));
    });
    const whole = low.map((vectors) => {
      advance();
      return vectors.map((vector, piece) => code.load('vinsertf128', moved(address, 16 * piece), [vector], 1));
    });
    const turned = pieces.flatMap((piece) =>
      transposed(
        code,
        whole.map((vectors) => vectors[piece]),
      ),
    );
    turned.forEach((vector, row) => rows[row].push(vector));
  }
  return rows;
}

export function storeCrossed(code: Listing, { type, address, advance }: Place, rows: readonly Halves[]): void {
  const count = 128 / bitsOf(type);
  rows[0].forEach((_, half) => {
    const vectors = rows.map((row) => row[half]);
    const pieces = range(4 / count).map((piece) => transposed(code, vectors.slice(piece * count, (piece + 1) * count)));
    for (let column = 0; column < 2 * count; column++) {
      if (half + column > 0) advance();
      pieces.forEach((turned, piece) => {
        const name = column < count ? 'vmovups.storeHalf' : 'vextractf128';
        code.store(name, moved(address, 16 * piece), turned[column % count], 1);
      });
    }
  });
}
