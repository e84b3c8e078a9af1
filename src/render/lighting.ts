import {
  ShapeError,
  tinyMatrix,
  tinyVector,
  wrap,
  type Dims,
  type Expr,
  type NdArray,
  type Real,
  type TinyMatrix,
  type TinyVector,
} from '../array/index.js';
import { checkOptions } from '../core/checks.js';
import { showShape } from '../core/view.js';
import { vectorsOf } from './checks.js';
import { litColors } from './equation.js';
import {
  accepted,
  asIntegers,
  defaultLight,
  defaultMaterial,
  grey,
  LightingError,
  stored,
  type Components,
  type Light,
  type LightLengths,
  type MaterialLengths,
} from './light-state.js';
import { identity, rowsOf, times, transformNormals, transformPoints, type Transform } from './transform.js';

/**
 * Options of {@link Lighting.shade}.
 *
 * @category Lighting
 */
export interface ShadeOptions<N extends number = number> {
  /** Red, green and blue for each vertex, in place of the material's ambient and diffuse: `GL_COLOR_MATERIAL`. */
  readonly colors?: Expr<TinyVector<Real, 3>, N>;
  /** Used in place of the current matrix. */
  readonly modelview?: Transform;
}

function answer(values: readonly number[], dtype: 'f32' | 'i32', out?: Float32Array | Int32Array): TinyVector {
  if (out !== undefined && !(ArrayBuffer.isView(out) && out.length >= values.length)) {
    throw new LightingError('INVALID_VALUE', `the buffer must be a typed array with room for ${values.length} values`);
  }
  out?.set(values);
  return tinyVector(values, dtype);
}

/**
 * The fixed-function lighting of OpenGL 2.1: eight lights, a material, and the colours that they give to vertices. It
 * starts with OpenGL's defaults, all lights disabled. Vectors are (x, y, z), not the (z, y, x) of volumes, and state is
 * held in `f32`. Methods throw a {@link LightingError} where OpenGL sets an error, and have then changed nothing.
 *
 * @category Lighting
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { Lighting } from 'ndfuse/render';
 *
 * const gl = new Lighting().enable(0).setLight(0, 'DIFFUSE', [1, 0.5, 0, 1]);
 * gl.getLight(0, 'SPOT_DIRECTION'); // => [0, 0, -1], a TinyVector<'f32', 3>
 * gl.shade(array([[0, 0, 0]]).pack(), array([[0, 0, 1]]).pack()).get(0); // => [0.84, 0.44, 0.04, 1]
 * gl.getLightInteger(0, 'SPOT_CUTOFF'); // => [180]
 * gl.disable(0).isEnabled(0); // => false
 * ```
 * @example
 * ```ts
 * import { Lighting } from 'ndfuse/render';
 *
 * const gl = new Lighting().setSceneAmbient([1, 1, 1, 1]).setLocalViewer(true);
 * gl.setMaterial('AMBIENT', [0.5, 0, 0, 1]).getMaterial('AMBIENT'); // => [0.5, 0, 0, 1]
 * gl.setModelview([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, -5], [0, 0, 0, 1]]);
 * gl.getModelview().get(2, 3); // => -5
 * gl.begin().vertex([0, 0, 0], [0, 0, 1]).end().get(0); // => [0.5, 0, 0, 1]
 * ```
 */
export class Lighting {
  /** `GL_MAX_LIGHTS`. */
  static readonly maxLights: number = 8;

  readonly #lights = Array.from({ length: Lighting.maxLights }, (_, index) => defaultLight(index));
  readonly #enabled = new Set<Light>();
  readonly #material = defaultMaterial();
  #sceneAmbient = grey(0.2);
  #localViewer = false;
  #modelview = identity;
  /** Between `begin` and `end`: the position and then the normal of each vertex so far. */
  #batch: number[] | undefined;

  #checkOutsideBatch(): void {
    if (this.#batch) throw new LightingError('INVALID_OPERATION', 'only vertex is allowed between begin and end');
  }

  #openBatch(): number[] {
    if (!this.#batch) throw new LightingError('INVALID_OPERATION', 'begin must come first');
    return this.#batch;
  }

  #light(index: number): Light {
    this.#checkOutsideBatch();
    if (Number.isInteger(index) && index >= 0 && index < this.#lights.length) return this.#lights[index];
    throw new LightingError('INVALID_ENUM', `lights go from 0 to ${this.#lights.length - 1}, not ${String(index)}`);
  }

  /**
   * Turns a light on.
   *
   * @throws LightingError if there is no such light, or after `begin`.
   */
  enable(light: number): this {
    this.#enabled.add(this.#light(light));
    return this;
  }

  /**
   * Turns a light off. It keeps its parameters.
   *
   * @throws LightingError if there is no such light, or after `begin`.
   */
  disable(light: number): this {
    this.#enabled.delete(this.#light(light));
    return this;
  }

  /**
   * Whether a light is on.
   *
   * @throws LightingError if there is no such light, or after `begin`.
   */
  isEnabled(light: number): boolean {
    return this.#enabled.has(this.#light(light));
  }

  /**
   * `glLight`. POSITION and SPOT_DIRECTION are stored in eye coordinates, by the modelview matrix as it is now.
   *
   * @throws LightingError for an unknown light or name, a value out of range, or after `begin`.
   * @signature (light: number, name: 'AMBIENT' | 'DIFFUSE' | 'SPECULAR' | 'POSITION', value: Components<4>): Lighting
   * @signature (light: number, name: 'SPOT_DIRECTION', value: Components<3>): Lighting
   * @signature (light: number, name: 'SPOT_EXPONENT' | 'SPOT_CUTOFF' | 'CONSTANT_ATTENUATION' | 'LINEAR_ATTENUATION' | 'QUADRATIC_ATTENUATION', value: Components<1>): Lighting
   */
  setLight<Name extends keyof LightLengths>(light: number, name: Name, value: Components<LightLengths[Name]>): this {
    const state = this.#light(light);
    const values = accepted(name, value, stored(state, name).length);
    const placed = name === 'POSITION' || name === 'SPOT_DIRECTION';
    state[name] = placed ? times(this.#modelview, values).map(Math.fround) : values;
    return this;
  }

  /**
   * `glGetLightfv`: the stored values, whose number follows from the name. They are also written to `out`.
   *
   * @throws LightingError for an unknown light or name, a buffer that is too short, or after `begin`.
   * @signature (light: number, name: 'AMBIENT' | 'DIFFUSE' | 'SPECULAR' | 'POSITION', out?: Float32Array): TinyVector<'f32', 4>
   * @signature (light: number, name: 'SPOT_DIRECTION', out?: Float32Array): TinyVector<'f32', 3>
   * @signature (light: number, name: 'SPOT_EXPONENT' | 'SPOT_CUTOFF' | 'CONSTANT_ATTENUATION' | 'LINEAR_ATTENUATION' | 'QUADRATIC_ATTENUATION', out?: Float32Array): TinyVector<'f32', 1>
   */
  getLight<Name extends keyof LightLengths>(
    light: number,
    name: Name,
    out?: Float32Array,
  ): TinyVector<'f32', LightLengths[Name]>;
  getLight(light: number, name: keyof LightLengths, out?: Float32Array): TinyVector {
    return answer(stored(this.#light(light), name), 'f32', out);
  }

  /**
   * `glGetLightiv`: colours scaled so that 1 is 2^31 - 1, and all else rounded. What does not fit is clamped.
   *
   * @throws LightingError for an unknown light or name, a buffer that is too short, or after `begin`.
   * @signature (light: number, name: 'AMBIENT' | 'DIFFUSE' | 'SPECULAR' | 'POSITION', out?: Int32Array): TinyVector<'i32', 4>
   * @signature (light: number, name: 'SPOT_DIRECTION', out?: Int32Array): TinyVector<'i32', 3>
   * @signature (light: number, name: 'SPOT_EXPONENT' | 'SPOT_CUTOFF' | 'CONSTANT_ATTENUATION' | 'LINEAR_ATTENUATION' | 'QUADRATIC_ATTENUATION', out?: Int32Array): TinyVector<'i32', 1>
   */
  getLightInteger<Name extends keyof LightLengths>(
    light: number,
    name: Name,
    out?: Int32Array,
  ): TinyVector<'i32', LightLengths[Name]>;
  getLightInteger(light: number, name: keyof LightLengths, out?: Int32Array): TinyVector {
    return answer(asIntegers(name, stored(this.#light(light), name)), 'i32', out);
  }

  /**
   * `glMaterial`: sets a parameter of the one material, which is that of front faces.
   *
   * @throws LightingError for an unknown name, a value out of range, or after `begin`.
   * @signature (name: 'AMBIENT' | 'DIFFUSE' | 'SPECULAR' | 'EMISSION', value: Components<4>): Lighting
   * @signature (name: 'SHININESS', value: Components<1>): Lighting
   */
  setMaterial<Name extends keyof MaterialLengths>(name: Name, value: Components<MaterialLengths[Name]>): this {
    this.#checkOutsideBatch();
    this.#material[name] = accepted(name, value, stored(this.#material, name).length);
    return this;
  }

  /**
   * `glGetMaterialfv`: the stored values of a parameter of the material.
   *
   * @throws LightingError for an unknown name, or after `begin`.
   * @signature (name: 'AMBIENT' | 'DIFFUSE' | 'SPECULAR' | 'EMISSION'): TinyVector<'f32', 4>
   * @signature (name: 'SHININESS'): TinyVector<'f32', 1>
   */
  getMaterial<Name extends keyof MaterialLengths>(name: Name): TinyVector<'f32', MaterialLengths[Name]>;
  getMaterial(name: keyof MaterialLengths): TinyVector {
    this.#checkOutsideBatch();
    return answer(stored(this.#material, name), 'f32');
  }

  /**
   * `GL_LIGHT_MODEL_AMBIENT`: light that comes from everywhere.
   *
   * @throws LightingError unless it is four numbers, or after `begin`.
   */
  setSceneAmbient(color: Components<4>): this {
    this.#checkOutsideBatch();
    this.#sceneAmbient = accepted('the scene ambient', color, 4);
    return this;
  }

  /**
   * `GL_LIGHT_MODEL_LOCAL_VIEWER`: whether highlights are seen from the origin, or from far along z.
   *
   * @throws LightingError between `begin` and `end`.
   */
  setLocalViewer(local: boolean): this {
    this.#checkOutsideBatch();
    this.#localViewer = local;
    return this;
  }

  /**
   * Sets the matrix that takes later lights and vertices to eye coordinates.
   *
   * @throws LightingError unless it is a 4 × 4 matrix of numbers, or after `begin`.
   */
  setModelview(matrix: Transform): this {
    this.#checkOutsideBatch();
    this.#modelview = rowsOf(matrix);
    return this;
  }

  /**
   * The current modelview matrix.
   *
   * @throws LightingError between `begin` and `end`.
   */
  getModelview(): TinyMatrix<'f32', 4, 4>;
  getModelview(): TinyMatrix {
    this.#checkOutsideBatch();
    return tinyMatrix(this.#modelview, 'f32');
  }

  /**
   * The red, green, blue and alpha of each vertex, from 0 to 1, as one lazy, fused expression. It takes the state as
   * it is now. The modelview matrix applies to vertices and normals, and the normals need not have length 1.
   *
   * @throws DTypeError unless the arrays hold real vectors of length 3; ShapeError if their shapes differ.
   */
  shade<N extends number, S extends Dims<N>>(
    vertices: Expr<TinyVector<Real, 3>, N, S>,
    normals: Expr<TinyVector<Real, 3>, NoInfer<N>>,
    options?: ShadeOptions<NoInfer<N>>,
  ): Expr<TinyVector<'f32', 4>, N, S>;
  shade(vertices: Expr, normals: Expr, options: ShadeOptions = {}): Expr {
    checkOptions(options, ['colors', 'modelview']);
    this.#checkOutsideBatch();
    const points = vectorsOf(vertices, 'the vertices');
    const directions = vectorsOf(normals, 'the normals');
    const colors = options.colors && vectorsOf(options.colors, 'the colours');
    if ([directions, colors].some((x) => x && x.shape.join() !== points.shape.join())) {
      throw new ShapeError(`normals and colours must have the shape of the vertices, ${showShape(points.shape)}`);
    }
    const matrix = options.modelview ? rowsOf(options.modelview) : this.#modelview;
    const scene = {
      lights: this.#lights.filter((light) => this.#enabled.has(light)),
      material: this.#material,
      sceneAmbient: this.#sceneAmbient,
      localViewer: this.#localViewer,
    };
    return litColors(scene, transformPoints(matrix, points), transformNormals(matrix, directions), colors);
  }

  /**
   * `glBegin`: starts to collect vertices one at a time. Until `end`, the state can be neither read nor changed.
   *
   * @throws LightingError between `begin` and `end`.
   */
  begin(): this {
    this.#checkOutsideBatch();
    this.#batch = [];
    return this;
  }

  /**
   * `glNormal` and `glVertex`: adds a vertex to those since `begin`.
   *
   * @throws LightingError before `begin`, or unless each is three numbers.
   */
  vertex(position: Components<3>, normal: Components<3>): this {
    this.#openBatch().push(...accepted('a position', position, 3), ...accepted('a normal', normal, 3));
    return this;
  }

  /**
   * `glEnd`: gives the colours of the vertices since `begin`.
   *
   * @throws LightingError before `begin`.
   */
  end(): NdArray<TinyVector<'f32', 4>, 1> {
    const values = Float32Array.from(this.#openBatch());
    this.#batch = undefined;
    const pairs = wrap(values, [values.length / 6, 2, 3]).pack();
    return this.shade(pairs.pick(1, 0), pairs.pick(1, 1)).eval();
  }
}
