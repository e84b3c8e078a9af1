export { fromImageData, toImageData, type Pixels } from './image-data.js';
export { fromText, toText } from './text.js';
export { fromMessage, toMessage, type ArrayMessage } from './message.js';
