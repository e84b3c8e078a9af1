export { fromImageData, toImageData, type Pixels } from './image-data.js';
export { fromText, toText } from './text.js';
