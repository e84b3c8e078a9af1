/* The options `dtype`, `rank` and `shape`, checked against what a read would give. */
import { DTypeError, isDType, ShapeError } from '../array/index.js';
import { isComplexType } from '../core/dtype.js';
import { describe } from '../core/errors.js';
import { checkNamedShape, checkNames } from '../core/names.js';
import { showShape } from '../core/view.js';
import type { Description } from './stored.js';

export function checkDType({ dtype }: Description, demand: unknown = dtype): void {
  if (demand === 'real') {
    if (isComplexType(dtype)) throw new DTypeError(`expected real numbers, but the array is ${dtype}`);
    return;
  }
  const allowed: unknown[] = [demand].flat();
  const strangers = allowed.filter((each) => !isDType(each));
  if (strangers.length > 0) throw new DTypeError(`unknown dtype ${describe(strangers[0])}: the array is ${dtype}`);
  if (allowed.includes(dtype)) return;
  const expected = allowed.join(' or ') || 'no dtype';
  throw new DTypeError(`expected ${expected}, but the array is ${dtype}: read it as it is, then use cast`);
}

export function checkRank({ shape, axes }: Description, rank = shape.length): void {
  if (rank === shape.length) return;
  const settling = Object.entries({ T: 'time', C: 'channel', S: 'channel' })
    .filter(([letter]) => rank < shape.length && axes?.includes(letter))
    .map(([, option]) => `the option '${option}'`);
  const hint = settling.length > 0 ? `: choose with ${[...new Set(settling)].join(' and ')}` : '';
  throw new ShapeError(`expected rank ${rank}, but the array is ${axes ?? 'of shape'} ${showShape(shape)}${hint}`);
}

export function checkShape(description: Description, demand: unknown): void {
  if (demand === undefined) return;
  const names = checkNames(demand);
  checkRank(description, names.length);
  checkNamedShape(names, description.shape);
}
