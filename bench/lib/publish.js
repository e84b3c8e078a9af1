import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chartOf } from './chart.js';
import { pageSections, readmeSections } from './headlines.js';
import { withSections } from './markdown.js';
import { merged, readRecord, writeRecord } from './record.js';
import { tablesOf } from './tables.js';

/** Merges results into docs/performance.jsonl under `root`, and redraws from it all that shows its figures. */
export function publish(root, run, results, ids) {
  const data = join(root, 'docs/performance.jsonl');
  const record = merged(readRecord(data), run, results, ids);
  const renewed = (path, sections) => [path, withSections(readFileSync(join(root, path), 'utf8'), sections)];
  // All are made before any is written, so that a page that has lost a marker changes nothing.
  const files = [
    renewed('README.md', readmeSections(record)),
    renewed('docs/performance.md', pageSections(record)),
    ['docs/performance-tables.md', tablesOf(record)],
    ['docs/performance.svg', chartOf(record)],
  ];
  writeRecord(data, record);
  for (const [path, text] of files) writeFileSync(join(root, path), text);
}
