import { type Expr, type TinyVector, where, zip } from '../array/index.js';
import type { Light, Material } from './light-state.js';
import { triple, unit, type Vectors } from './transform.js';

type Scalars = Expr<'f32'>;

export interface LitScene {
  /** Those that are enabled. */
  readonly lights: readonly Light[];
  readonly material: Material;
  readonly sceneAmbient: readonly number[];
  readonly localViewer: boolean;
}

const constant = (values: readonly number[]): Vectors => triple(values).toExpr();

/** Of the base where it is positive, and of 0 elsewhere; 0⁰ is 1. */
const power = (base: Scalars, exponent: number): Scalars => base.maximum(0).pow(exponent);

/** The direction to a light, and the share of it that arrives. */
function incidence(light: Light, vertices: Vectors): { toLight: Vectors; share: Scalars } {
  const w = light.POSITION[3];
  const offset = w === 0 ? constant(light.POSITION) : vertices.neg().add(triple(light.POSITION).div(w));
  const [toLight, distance] = [unit(offset), offset.norm()];
  const falloff = distance.mul(light.QUADRATIC_ATTENUATION[0]).add(light.LINEAR_ATTENUATION[0]).mul(distance);
  const one = constant([1, 1, 1]).component(0);
  const attenuation = w === 0 ? one : one.div(falloff.add(light.CONSTANT_ATTENUATION[0]).maximum(2 ** -64));
  const [cutoff] = light.SPOT_CUTOFF;
  if (cutoff === 180) return { toLight, share: attenuation };
  const aim = toLight.dot(unit(constant(light.SPOT_DIRECTION))).neg();
  const inCone = aim.ge(Math.sin(((90 - cutoff) * Math.PI) / 180));
  return { toLight, share: attenuation.mul(where(inCone, power(aim, light.SPOT_EXPONENT[0]), 0)) };
}

/**
 * The lighting equation of OpenGL 2.1, section 2.14.1, in eye coordinates. The normals have length 1. `colors` take the
 * place of the material's ambient and diffuse colours.
 */
export function litColors(
  { lights, material, sceneAmbient, localViewer }: LitScene,
  vertices: Vectors,
  normals: Vectors,
  colors?: Vectors,
): Expr<TinyVector<'f32', 4>> {
  const ambient = colors ?? constant(material.AMBIENT);
  const diffuse = colors ?? constant(material.DIFFUSE);
  const toViewer = localViewer ? unit(vertices).neg() : constant([0, 0, 1]);
  let sum = ambient.mul(triple(sceneAmbient)).add(triple(material.EMISSION));
  for (const light of lights) {
    const { toLight, share } = incidence(light, vertices);
    const facing = normals.dot(toLight);
    const gloss = where(facing.gt(0), power(normals.dot(unit(toLight.add(toViewer))), material.SHININESS[0]), 0);
    const reflected = ambient
      .mul(triple(light.AMBIENT))
      .add(diffuse.mul(triple(light.DIFFUSE)).mul(facing.maximum(0)))
      .add(constant(material.SPECULAR).mul(triple(light.SPECULAR)).mul(gloss));
    sum = sum.add(reflected.mul(share));
  }
  const alpha = constant(material.DIFFUSE.slice(1)).component(2);
  return zip([sum.component(0), sum.component(1), sum.component(2), alpha])
    .clip(0, 1)
    .broadcastTo(vertices.shape);
}
