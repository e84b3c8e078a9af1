/**
 * The key of a `Watcher` among the names of a formula. It is private to ndfuse: the command line uses it to warn of
 * subtractions that wrap.
 */
export const watcher = Symbol('watcher');

/** Hears of each built-in operation of a formula, with the column of its token. */
export type Watcher = (name: string, operands: readonly unknown[], result: unknown, column: number) => void;
