import type { Outcome } from '../../model/rule.js';
import { keysOf, pathOf } from '../paths.js';
import type { Site } from '../plan/site.js';
import type { Run, WaitingRule } from '../run.js';
import { Context } from './context.js';

// A list of 100,000 items must not open 100,000 connections.
const AT_ONCE = 100;
const BATCH = 1000;

/** The paths that have an error at or below them. */
function failedPaths({ failures }: Run): Set<string> {
  const paths = failures.flatMap(({ entry }) =>
    keysOf(entry).map((_, index, keys) => keys.slice(0, index + 1).join('.')),
  );
  return new Set(failures.length > 0 ? ['', ...paths] : []);
}

function checkChunk(site: Site, chunk: readonly WaitingRule[]): Promise<readonly Outcome[]> {
  const contexts = chunk.map(({ entry }) => new Context(entry, site));
  if (site.checkAll)
    return site.checkAll(
      chunk.map(({ value }) => value),
      contexts,
    );
  return Promise.all(
    chunk.map(async ({ started, value }, index) => started ?? site.check(value, contexts[index] as Context)),
  );
}

async function failuresAt(
  site: Site,
  visits: readonly WaitingRule[],
  maxErrors: number,
): Promise<[WaitingRule, Outcome][]> {
  const failures: [WaitingRule, Outcome][] = [];
  const size = site.checkAll ? BATCH : AT_ONCE;
  for (let start = 0; start < visits.length && failures.length <= maxErrors; start += size) {
    const chunk = visits.slice(start, start + size);
    const outcomes = await checkChunk(site, chunk);
    for (const [index, visit] of chunk.entries())
      if (outcomes[index] !== true) failures.push([visit, outcomes[index] ?? false]);
  }
  return failures;
}

/** Runs the async rules of the fields that have no error. Different rules run side by side, and report in the order written. */
export async function runAsyncRules(waiting: readonly WaitingRule[], run: Run, maxErrors: number): Promise<void> {
  const { only } = run.environment;
  for (const round of [...new Set(waiting.map(({ site }) => site.round))].sort((a, b) => a - b)) {
    if (run.isFull) return;
    const failed = failedPaths(run);
    const bySite = new Map<Site, WaitingRule[]>();
    for (const visit of waiting) {
      const path = failed.size > 0 || only ? pathOf(visit.entry) : '';
      if (visit.site.round !== round || failed.has(path) || only?.(path) === false) continue;
      const visits = bySite.get(visit.site) ?? [];
      bySite.set(visit.site, visits);
      visits.push(visit);
    }
    const failures = await Promise.all([...bySite].map(([site, visits]) => failuresAt(site, visits, maxErrors)));
    for (const [{ site, entry, value }, outcome] of failures.flat()) run.fail(site, entry, outcome, value);
  }
}
