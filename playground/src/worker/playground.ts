/* The module that programs import as 'playground'. */
import { explain, isDType, isExpr, isNdArray, isTinyVector, LimitError, type Elem, type Expr } from 'ndfuse';
import { gridOf } from './grid.js';
import { report, session } from './session.js';

/** The file that you dropped on the page or opened, for `readImage`. */
export const file: File | undefined = session.file;

export interface ShowOptions {
  readonly title?: string | undefined;
  /** Gives each whole number but 0 a colour of its own. */
  readonly labels?: boolean | undefined;
  /** The expression whose plan is shown, where that is not the value itself: the step of a loop, say. */
  readonly plan?: Expr | undefined;
  /** The time that went into the value before this call. The time to run the value itself is added. */
  readonly milliseconds?: number | undefined;
}

/** An `Image`, whose data may still be lazy. */
export interface Showable {
  readonly data: Expr;
  readonly axes?: string | undefined;
  readonly spacing?: readonly number[] | undefined;
}

/** So that a loop cannot bury the page, and its stop button. */
const mostResults = 50;
const mostPrinted = 40;
let shown = 0;

function nameOf(element: Elem): string {
  if (isDType(element)) return element;
  return `${element.dtype}[${isTinyVector(element) ? element.length : `${element.rows}, ${element.columns}`}]`;
}

/**
 * Runs an expression, and shows its values beside its plan and its time. The last two axes make a picture, and each of
 * the others gets a slider. A `u8` array of shape [..., height, width, 3 or 4] is taken for colour.
 */
export function show(value: Expr | Showable, options: ShowOptions = {}): void {
  const { title = '', labels = false, plan, milliseconds: before } = options;
  const image: Showable = isExpr(value) ? { data: value } : Object(value);
  const { data } = image;
  if (!isExpr(data)) throw new TypeError('show takes an array, an expression or an image: console.log prints the rest');
  if (before !== undefined && !Number.isFinite(before)) throw new TypeError('milliseconds must be a finite number');
  if (++shown > mostResults) throw new LimitError(`a run can show ${mostResults} results: stack them to get a slider`);

  const start = performance.now();
  const stored = isNdArray(data) ? data : data.eval();
  const milliseconds = stored === data ? before : (before ?? 0) + performance.now() - start;
  const planned = plan ?? (stored === data ? undefined : data);
  const type = `${nameOf(stored.dtype)} [${stored.shape.join(', ')}]`;
  const grid = gridOf({ ...image, data: stored }, labels);
  const result = {
    title: String(title),
    type,
    grid,
    text: stored.size <= mostPrinted ? stored.toString().replace(`NdArray ${type}`, '').trim() : undefined,
    plan: planned && explain(planned).text,
    milliseconds,
  };
  report({ kind: 'result', result }, grid ? [grid.values.buffer] : []);
}
