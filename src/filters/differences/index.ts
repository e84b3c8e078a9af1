export {
  backwardDifference,
  centralDifference,
  forwardDifference,
  mixedDifference,
  type AxialDifference,
  type AxialOptions,
} from './axial.js';
export { conjugateGradient, type Solved, type SolverOptions } from './conjugate-gradient.js';
export type { DifferenceOptions } from './schemes.js';
export { curl, divergence, grad, jacobian, secondDerivatives, type PerAxisDifference } from './vector.js';
