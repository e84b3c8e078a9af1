/* What the page and its workers say to each other. */

/** A program as JavaScript, with the mappings of its source map. */
export interface Compiled {
  readonly code: string;
  readonly mappings: string;
}

export interface Job {
  readonly code: string;
  readonly file: File | undefined;
}

export interface GridAxis {
  readonly name: string;
  readonly extent: number;
  readonly stride: number;
  readonly spacing: number;
}

export type Values = ArrayLike<number> & { readonly buffer: ArrayBufferLike };

/** An array as numbers to draw, with the part that each axis plays. */
export interface Grid {
  readonly values: Values;
  /** Of the finite values. */
  readonly range: readonly [low: number, high: number];
  readonly kind: 'levels' | 'labels';
  readonly columns: GridAxis;
  /** Absent for a curve. */
  readonly rows: GridAxis | undefined;
  /** Red, green, blue and perhaps alpha. */
  readonly samples: GridAxis | undefined;
  readonly sliders: readonly GridAxis[];
}

export interface Result {
  readonly title: string;
  readonly type: string;
  readonly grid: Grid | undefined;
  /** The elements in print, if they are few. */
  readonly text: string | undefined;
  /** Both are absent for an array that was already computed, unless the program gives them. */
  readonly plan: string | undefined;
  readonly milliseconds: number | undefined;
}

/** The global through which a compiled program counts its asynchronous work. */
export const activityGlobal = '__playgroundActivity';

/** An idle worker says so at this interval. One that falls silent is at work in a callback that nothing counted. */
export const beatMilliseconds = 200;

export type Report =
  | { readonly kind: 'result'; readonly result: Result }
  | { readonly kind: 'log'; readonly text: string }
  | { readonly kind: 'error'; readonly text: string; readonly position: Position | undefined }
  | { readonly kind: 'busy' }
  | { readonly kind: 'idle'; readonly milliseconds: number };

/** In the compiled program, counted from 0. */
export type Position = readonly [line: number, column: number];
