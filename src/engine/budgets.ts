/** Sizes at which the planner stops fusing. Tests shrink them, to reach every path with small arrays. */
export const budgets = {
  /** Elements in the smallest useful tile, with its halo. */
  tile: 2 ** 21,
  /** Elements that a tile needs for the axes that it must cover. */
  wholeAxes: 2 ** 20 + 2 ** 17,
  depth: 32,
  /** Cost of the instructions in one kernel. */
  kernel: 600,
  /** Scratch bytes that a tile may grow to. */
  scratch: 24 * 2 ** 20,
  /** The same for each of several threads, where narrower tiles cost little. */
  threadScratch: 6 * 2 ** 20,
  /** Sweeps over at most this many elements are one tile. */
  smallSweep: 2048,
  /** A stencil of n neighbours reads an array in place where its rows are n² times this long. */
  rowInPlace: 3,
  /** The most elements that a thread takes at a time. */
  task: 2 ** 20,
  /** Nanoseconds that a task should take at least. Sweeps shorter than a few of these stay on one thread. */
  taskTime: 18_000,
  /** Scratch bytes up to which elementwise work and reductions on arrays in place run as one tile. */
  oneTile: 2 ** 18,
  /** The same with copies of the arrays, for a device that cannot address them. */
  oneStagedTile: 2 ** 17,
};
