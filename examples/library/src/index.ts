export { collatzSteps } from './callback.js';
export { logAddExp, logistic, squaredDistance } from './elementwise.js';
export { logSumExp, logSumExpAlong, moments, type Moments } from './reductions.js';
export { isPeak, neighbourMean } from './stencils.js';
export { attention, covariance, regression, softmax } from './models.js';
