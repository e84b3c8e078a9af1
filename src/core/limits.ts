/**
 * The sizes beyond which ndfuse raises a `LimitError` at once.
 *
 * @category Inspect
 */
export const limits = Object.freeze({
  /** Axes of an array or expression. */
  rank: 16,
  /** Scalars stored in one array, and the length of one axis. A complex number or vector counts each part. */
  arraySize: 2 ** 32,
  /** Elements of an expression that is never stored, such as an outer product under a sum. */
  expressionSize: 2 ** 44,
  /** Scalars in one vector or matrix element. */
  components: 1024,
  /** Distinct neighbours that one stencil reads. */
  taps: 2 ** 17,
  /** Length of a running window. */
  window: 2 ** 16,
  /** Characters of a formula. */
  formulaLength: 2 ** 20,
  /** Brackets, calls and unary operators inside one another in a formula. */
  formulaDepth: 256,
  /** Threads of one evaluation. */
  threads: 256,
  /** Bytes of a `Workspace`. */
  workspaceBytes: 2 ** 32 - 2 ** 27,
});
