// Tensor contraction: Hooke's law for a steel bar, σ_ij = C_ijkl ε_kl. The compiler works out every shape.
import { array, einsum, indices, type Expr } from 'ndfuse';

const [young, poisson] = [200, 0.3];
const lambda = (young * poisson) / ((1 + poisson) * (1 - 2 * poisson));
const mu = young / (2 * (1 + poisson));

// C_ijkl = λ δ_ij δ_kl + μ (δ_ik δ_jl + δ_il δ_jk), in GPa.
const [i, j, k, l] = indices([3, 3, 3, 3]);
const pairs = i
  .eq(k)
  .and(j.eq(l))
  .cast('f64')
  .add(i.eq(l).and(j.eq(k)));
export const stiffness = i.eq(j).and(k.eq(l)).cast('f64').mul(lambda).add(pairs.mul(mu)).eval();

// Stretched by 0.1% along the first axis, and free to narrow along the others.
const strain = array([
  [1, 0, 0],
  [0, -poisson, 0],
  [0, 0, -poisson],
]).mul(0.001);

export const stress: Expr<'f64', 2, [3, 3]> = einsum('ijkl,kl->ij', stiffness, strain);
export const energy = einsum('ij,ijkl,kl->', strain, stiffness, strain).get() / 2;

// Five operands, contracted in a cheap order. Steel is isotropic, so turning it changes nothing.
const turn = array([
  [0.6, -0.8, 0],
  [0.8, 0.6, 0],
  [0, 0, 1],
]);
export const turned = einsum('ai,bj,ck,dl,ijkl->abcd', turn, turn, turn, turn, stiffness);

console.log('stress in MPa:', stress.mul(1000).round().cast('i32').eval());
console.log(`energy: ${(energy * 1e6).toFixed(1)} kJ/m³`);
console.log(`change of stiffness under rotation: ${turned.sub(stiffness).abs().max().toFixed(6)} GPa`);
