/*
 * Elementwise operations on plain operands: real scalar elements, numbers and bigints. They are nearly all that
 * programs write, and building their nodes must cost little beside running them on small arrays. The nodes and the
 * errors are those of the general way, through `combine`.
 */
import type { DType } from '../../../types/index.js';
import { floatOf, promote } from '../../core/dtype.js';
import type { ScalarType } from '../../core/scalar.js';
import type { Shape } from '../../core/view.js';
import { cast, fit, parameter, type Node } from '../../graph/node.js';
import { checkScalar, isPlain } from '../elements/element.js';
import { Lazy } from '../lazy.js';

export type Plain = Lazy | number | bigint;

export const isPlainLazy = (operand: unknown): operand is Lazy => operand instanceof Lazy && isPlain(operand.element);

/** Whether `other` is plain, and goes with `lead` without a selection being compacted. */
export const goesWith = (lead: Lazy, other: unknown): other is Plain =>
  typeof other === 'number' || (isPlainLazy(other) ? other.mask === lead.mask : typeof other === 'bigint');

/** As `commonDType`. */
export function dtypeWith({ element }: Lazy, other: Plain, whole: boolean): DType {
  const { dtype } = element;
  if (typeof other === 'object') return promote(dtype, other.element.dtype);
  if (element.kind === 'float') return dtype;
  if (typeof other === 'number' && !whole) return floatOf(dtype);
  return dtype === 'bool' ? 'i64' : dtype;
}

const noAxes: Shape = [];

export const domainOf = (operand: Plain): Shape => (typeof operand === 'object' ? operand.domain : noAxes);

/** The operand's node in `type`, at its own shape. A number must fit the type. */
export const nodeIn = (operand: Plain, type: ScalarType): Node =>
  typeof operand === 'object'
    ? cast(operand.parts[0], type)
    : parameter(type === 'f64' && typeof operand === 'number' ? operand : checkScalar(operand, type), type);

/** `node`, which stands for `operand`, as an operand of a result of this domain. */
export const spread = (node: Node, operand: Plain, domain: Shape): Node =>
  typeof operand !== 'object' || operand.domain === domain ? node : fit(node, domain);
