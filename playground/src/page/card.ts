import type { Result } from '../protocol.js';
import { element } from './dom.js';
import { showTime } from './numbers.js';
import { viewer } from './viewer.js';

function facts({ plan, milliseconds }: Result): HTMLElement {
  const box = element('div', 'facts');
  if (milliseconds !== undefined) {
    const time = element('strong', '', showTime(milliseconds));
    box.append(element('h3', '', 'Time'), element('p', 'time', time, ' with planning and compiling'));
  }
  if (plan !== undefined) box.append(element('h3', '', 'Plan'), element('pre', 'plan', plan.trimEnd()));
  return box;
}

/** What one call of `show` puts on the page. */
export function resultCard(result: Result): HTMLElement {
  const { title, type, grid, text, plan, milliseconds } = result;
  const card = element('article', 'result', element('h2', '', title || 'Result', element('code', '', type)));
  if (grid) card.append(viewer(grid));
  if (plan !== undefined || milliseconds !== undefined) card.append(facts(result));
  if (text !== undefined) card.append(element('pre', 'values', text));
  return card;
}
