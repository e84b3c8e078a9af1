import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chartOf } from './chart.js';
import { sectionsOf, withSections } from './markdown.js';
import { merged, readRecord, writeRecord } from './record.js';

/** Merges results into performance.jsonl in `folder`, and redraws the page and the chart from that. */
export function publish(folder, run, results, ids) {
  const [data, page, chart] = ['jsonl', 'md', 'svg'].map((ending) => join(folder, `performance.${ending}`));
  const record = merged(readRecord(data), run, results, ids);
  const [text, picture] = [withSections(readFileSync(page, 'utf8'), sectionsOf(record)), chartOf(record)];
  writeRecord(data, record);
  writeFileSync(page, text);
  writeFileSync(chart, picture);
}
