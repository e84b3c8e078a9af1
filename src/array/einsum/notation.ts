/* Reads the text of `einsum`, and names the axes of its operands. types/einsum.d.ts is the type-level twin. */
import { describe, FormulaError, ShapeError } from '../../core/errors.js';
import type { Shape } from '../../core/view.js';
import { broadcastShapes } from '../checks.js';
import { dense } from '../indexing/selection.js';
import type { Lazy } from '../lazy.js';
import { slice } from '../views/views.js';
import type { Labelled } from './contract.js';

const ellipsis = '...';

function parse(text: string): { terms: string[][]; output: string[] } {
  const terms: string[][] = [[]];
  let output: string[] | undefined;
  for (const { 0: token, index } of text.matchAll(/->|\.\.\.|\S/gu)) {
    const fail = (reason: string): FormulaError => new FormulaError(`einsum: ${reason}`, index + 1);
    const term = output ?? terms[terms.length - 1];
    if (token === ',' && !output) terms.push([]);
    else if (token === '->' && !output) output = [];
    else if (token === ellipsis && term.includes(ellipsis)) throw fail("a term can have only one '...'");
    else if (token === ellipsis) term.push(token);
    else if (!/^[a-zA-Z]$/.test(token)) throw fail(`unexpected ${describe(token)}`);
    else if (output?.includes(token)) throw fail(`output index '${token}' is repeated`);
    else if (output && !terms.some((each) => each.includes(token)))
      throw fail(`output index '${token}' is in no operand`);
    else term.push(token);
  }
  const letters = terms.flat().filter((label) => label !== ellipsis);
  const single = letters.filter((label) => letters.indexOf(label) === letters.lastIndexOf(label));
  return { terms, output: output ?? [ellipsis, ...single.sort()] };
}

/** The extents that the ellipsis of a term stands for. */
function batchOf(term: readonly string[], { domain }: Lazy): Shape {
  const at = term.indexOf(ellipsis);
  const count = domain.length - term.length + +(at >= 0);
  if (at >= 0 ? count < 0 : count !== 0)
    throw new ShapeError(`einsum: '${term.join('')}' does not fit rank ${domain.length}`);
  return domain.slice(at, at + count);
}

/** The axes of an ellipsis are numbered from its end, since they broadcast. */
const spelled = (term: readonly string[], batch: Shape): string[] =>
  term.flatMap((label) => (label === ellipsis ? batch.map((_, k) => String(batch.length - k)) : [label]));

export function bindNotation(
  text: string,
  given: readonly unknown[],
): { operands: Labelled[]; output: string[]; extents: ReadonlyMap<string, number> } {
  const { terms, output } = parse(text);
  if (terms.length !== given.length)
    throw new ShapeError(`einsum: the text has ${terms.length} operands, not ${given.length}`);
  const arrays = given.map(dense);
  const batches = terms.map((term, i) => batchOf(term, arrays[i]));
  const batch = batches.reduce((a, b) => broadcastShapes(a, b));
  if (batch.length > 0 && !output.includes(ellipsis)) throw new ShapeError("einsum: the output needs '...' too");
  const batchLabels = spelled([ellipsis], batch);
  const extents = new Map(batchLabels.map((label, k) => [label, batch[k]]));
  const operands = arrays.map((x, i): Labelled => {
    const labels = spelled(terms[i], batches[i]);
    // An operand does not vary along an axis that is stretched, so it goes without it.
    const isStretched = labels.map((label, axis) => {
      const known = extents.get(label) ?? x.domain[axis];
      extents.set(label, known);
      if (known === x.domain[axis] || batchLabels.includes(label)) return known !== x.domain[axis];
      throw new ShapeError(`einsum: index '${label}' is both ${known} and ${x.domain[axis]}`);
    });
    if (!isStretched.includes(true)) return { x, labels };
    const specs = isStretched.map((each) => (each ? 0 : ':'));
    return { x: slice(x, specs), labels: labels.filter((_, axis) => !isStretched[axis]) };
  });
  return { operands, output: spelled(output, batch), extents };
}
