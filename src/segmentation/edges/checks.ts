import { ArgumentError, type Expr, ShapeError } from '../../array/index.js';

export function checkRank(x: Expr, name: string, ...ranks: number[]): void {
  if (!ranks.includes(x.rank)) throw new ShapeError(`${name} must have rank ${ranks.join(' or ')}, not ${x.rank}`);
}

function checkNumber(value: number, name: string, holds: boolean, wanted: string): number {
  if (!Number.isFinite(value) || !holds) throw new ArgumentError(`${name} must be ${wanted}, not ${String(value)}`);
  return value;
}

export const finite = (value: number, name: string): number => checkNumber(value, name, true, 'a finite number');

export const positive = (value: number, name: string): number =>
  checkNumber(value, name, value > 0, 'a positive number');

export const nonNegative = (value: number, name: string): number =>
  checkNumber(value, name, value >= 0, 'a number from 0 up');

export const wholeFrom = (least: number, value: number, name: string): number =>
  checkNumber(value, name, Number.isSafeInteger(value) && value >= least, `a whole number from ${least} up`);
