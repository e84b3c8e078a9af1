export { random, type Distribution, type Random, type RandomState } from './stream.js';
