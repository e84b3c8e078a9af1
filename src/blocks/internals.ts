/* All that blocks use beyond the public language. ESLint keeps the other files here from reaching past it. */
export { elementOf } from '../array/elements/element.js';
export { Lazy, rowMajor, toLazy, type Stored } from '../array/lazy.js';
export { tileFunctions } from '../array/tiles.js';
export { reshape } from '../array/views/reshape.js';
export { crop, transpose } from '../array/views/views.js';
export { absentOutput, evaluateFresh, freshOutput } from '../engine/evaluate.js';
export type { Output } from '../engine/plan/job.js';
export { prepare } from '../engine/prepare.js';
export { onOneThread } from '../engine/settings.js';
export { expand } from '../graph/expand.js';
export { makeFold, resultTypes } from '../graph/fold.js';
export {
  broadcast,
  cast,
  constant,
  index,
  input,
  makeNode,
  map,
  parameter,
  remap,
  nodesUnder as allNodesUnder,
  type Node,
} from '../graph/node.js';
export { isOperationName, operations } from '../graph/ops/table.js';
export {
  argumentStep,
  operationStep,
  programKey,
  rawText,
  type Instruction,
  type PrimitiveInstruction,
  type Program,
} from '../graph/program.js';
export { isSound } from '../graph/soundness.js';
