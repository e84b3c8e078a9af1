export { histogram, type HistogramOptions } from './histogram.js';
export { argsort, median, quantile, sort } from './order.js';
