import type { Result } from '../protocol.js';
import { element } from './dom.js';
import { showTime } from './numbers.js';
import { viewer } from './viewer.js';

function facts({ plan, milliseconds }: NonNullable<Result['run']>): HTMLElement {
  return element(
    'div',
    'facts',
    element('h3', '', 'Time'),
    element('p', 'time', element('strong', '', showTime(milliseconds)), ' with planning and compiling'),
    element('h3', '', 'Plan'),
    element('pre', 'plan', plan.trimEnd()),
  );
}

/** What one call of `show` puts on the page. */
export function resultCard({ title, type, grid, text, run }: Result): HTMLElement {
  const card = element('article', 'result', element('h2', '', title || 'Result', element('code', '', type)));
  if (grid) card.append(viewer(grid));
  if (run) card.append(facts(run));
  if (text !== undefined) card.append(element('pre', 'values', text));
  return card;
}
