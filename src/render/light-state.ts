import { NdError, type Real, type TinyVector } from '../array/index.js';

const codes = { INVALID_ENUM: 1280, INVALID_VALUE: 1281, INVALID_OPERATION: 1282 } as const;

/**
 * A call that OpenGL would refuse. It has changed neither the state nor the caller's buffer.
 *
 * @category Errors
 * @example
 * ```ts
 * import { Lighting, LightingError } from 'ndfuse/render';
 *
 * let code = 0;
 * try {
 *   new Lighting().setLight(0, 'SPOT_CUTOFF', 120);
 * } catch (error) {
 *   if (error instanceof LightingError) code = error.code;
 * }
 * code; // => 1281
 * ```
 */
export class LightingError extends NdError {
  override readonly name: string = 'LightingError';
  /** What `glGetError` would give: 1280, 1281 or 1282. */
  readonly code: number;

  constructor(
    /** OpenGL's name for the error. */
    readonly kind: 'INVALID_ENUM' | 'INVALID_VALUE' | 'INVALID_OPERATION',
    message: string,
  ) {
    super(`${kind}: ${message}`);
    this.code = codes[kind];
  }
}

/**
 * The parameters of a light, and how many values each has.
 *
 * @category Lighting
 */
export interface LightLengths {
  /** The colour that reaches a surface whichever way it faces. */
  AMBIENT: 4;
  /** The colour that a surface scatters. */
  DIFFUSE: 4;
  /** The colour of highlights. */
  SPECULAR: 4;
  /** (x, y, z, w). With w = 0 it is the direction to a distant light. */
  POSITION: 4;
  /** The axis of the cone of light. */
  SPOT_DIRECTION: 3;
  /** How fast the light fades away from that axis, from 0 to 128. */
  SPOT_EXPONENT: 1;
  /** Half the angle of the cone: from 0 to 90 degrees, or 180 for no cone. */
  SPOT_CUTOFF: 1;
  /** At distance d, the light is divided by constant + linear·d + quadratic·d². None of the three may be negative. */
  CONSTANT_ATTENUATION: 1;
  /** The factor of d in the attenuation. */
  LINEAR_ATTENUATION: 1;
  /** The factor of d² in the attenuation. */
  QUADRATIC_ATTENUATION: 1;
}

/**
 * The parameters of the material, and how many values each has.
 *
 * @category Lighting
 */
export interface MaterialLengths {
  /** The share of ambient light that is reflected. */
  AMBIENT: 4;
  /** The share of direct light that is scattered. Its alpha is that of the vertex. */
  DIFFUSE: 4;
  /** The share of direct light that makes highlights. */
  SPECULAR: 4;
  /** The colour that the surface has without any light. */
  EMISSION: 4;
  /** How narrow highlights are, from 0 to 128. */
  SHININESS: 1;
}

/**
 * `L` numbers, as a tuple or a vector. One number may stand alone.
 *
 * @category Lighting
 */
export type Components<L extends 1 | 3 | 4> =
  | TinyVector<Real, L>
  | {
      1: number | readonly [number];
      3: readonly [number, number, number];
      4: readonly [number, number, number, number];
    }[L];

export type Light = Record<keyof LightLengths, readonly number[]>;
export type Material = Record<keyof MaterialLengths, readonly number[]>;

const black = [0, 0, 0, 1];
export const grey = (level: number): number[] => [level, level, level, 1].map(Math.fround);

export const defaultLight = (index: number): Light => ({
  AMBIENT: black,
  DIFFUSE: index === 0 ? grey(1) : black,
  SPECULAR: index === 0 ? grey(1) : black,
  POSITION: [0, 0, 1, 0],
  SPOT_DIRECTION: [0, 0, -1],
  SPOT_EXPONENT: [0],
  SPOT_CUTOFF: [180],
  CONSTANT_ATTENUATION: [1],
  LINEAR_ATTENUATION: [0],
  QUADRATIC_ATTENUATION: [0],
});

export const defaultMaterial = (): Material => ({
  AMBIENT: grey(0.2),
  DIFFUSE: grey(0.8),
  SPECULAR: black,
  EMISSION: black,
  SHININESS: [0],
});

type Range = readonly [words: string, holds: (value: number) => boolean];
const exponent: Range = ['from 0 to 128', (value) => value >= 0 && value <= 128];
const attenuation: Range = ['at least 0', (value) => value >= 0];
const ranges: Readonly<Record<string, Range | undefined>> = {
  SPOT_EXPONENT: exponent,
  SHININESS: exponent,
  SPOT_CUTOFF: ['from 0 to 90, or 180', (value) => (value >= 0 && value <= 90) || value === 180],
  CONSTANT_ATTENUATION: attenuation,
  LINEAR_ATTENUATION: attenuation,
  QUADRATIC_ATTENUATION: attenuation,
};

export function stored<Name extends string>(state: Record<Name, readonly number[]>, name: Name): readonly number[] {
  if (Object.hasOwn(state, name)) return state[name];
  throw new LightingError('INVALID_ENUM', `${String(name)} is not one of ${Object.keys(state).join(', ')}`);
}

/** The values of a parameter as `f32`, once they are known to be acceptable. */
export function accepted(name: string, value: unknown, length: number): number[] {
  const given: unknown[] = typeof value === 'number' ? [value] : Array.from(Object(value));
  if (given.length !== length || !given.every((each) => typeof each === 'number')) {
    throw new LightingError('INVALID_VALUE', `${name} takes ${length === 1 ? 'one number' : `${length} numbers`}`);
  }
  const values = given.map(Math.fround);
  const range = ranges[name];
  if (range && !range[1](values[0])) {
    throw new LightingError('INVALID_VALUE', `${name} must be ${range[0]}, not ${given[0]}`);
  }
  return values;
}

const largestInteger = 2 ** 31 - 1;

/** Colours map -1 to 1 onto the whole range of `i32`; all else is rounded. What does not fit is clamped. */
export function asIntegers(name: keyof LightLengths, values: readonly number[]): number[] {
  const scale = name === 'AMBIENT' || name === 'DIFFUSE' || name === 'SPECULAR' ? largestInteger : 1;
  return values.map((value) => Math.min(Math.max(Math.round(value * scale), -largestInteger - 1), largestInteger) | 0);
}
