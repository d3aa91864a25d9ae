import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

// Sums up the JSON reports of Vitest that are named on the command line.

const reports = process.argv.slice(2).map((path) => ({ path, ...JSON.parse(readFileSync(path, 'utf8')) }));

function count(some) {
  const sum = (key) => some.reduce((total, report) => total + report[key], 0);
  return `${sum('numPassedTests')} passed, ${sum('numFailedTests')} failed, ${sum('numPendingTests')} skipped`;
}

for (const report of reports)
  console.log(`${basename(report.path, '.json')}: ${count([report])}${report.success ? '' : ' (the suite failed)'}`);
console.log(`Tests: ${count(reports)}`);
