// Checks every link and anchor of the built site.
// Usage: node scripts/docs/links.js [folder]
import { checkSite } from './site/check-links.js';

const { count, faults } = checkSite(process.argv[2] ?? 'docs/api');
for (const fault of faults) console.error(fault);
console.log(`${count} links checked, ${faults.length} faults`);
process.exitCode = faults.length > 0 ? 1 : 0;
