import type { Outcome } from '../model/rule.js';
import { Context } from './context.js';
import { type DeferredRule, keysOf, pathOf, type Run } from './run.js';
import type { Site } from './site.js';

// A list of 100,000 items must not open 100,000 connections.
const AT_ONCE = 100;
const BATCH = 1000;

/** The paths that have an error at or below them. */
function failedPaths({ failures = [] }: Run): Set<string> {
  return new Set(
    failures.flatMap(({ up, key }) => keysOf(up, key).map((_, index, keys) => keys.slice(0, index + 1).join('.'))),
  );
}

function checkChunk(site: Site, chunk: readonly DeferredRule[], run: Run): Promise<readonly Outcome[]> {
  const { check, checkAll } = site.bound ?? {};
  if (checkAll)
    return checkAll(
      chunk.map(({ value }) => value),
      new Context(run, chunk[0] as DeferredRule),
    );
  return Promise.all(
    chunk.map(async (visit) => visit.started ?? check?.(visit.value, new Context(run, visit)) ?? false),
  );
}

async function failuresAt(
  site: Site,
  visits: readonly DeferredRule[],
  run: Run,
  maxErrors: number,
): Promise<[DeferredRule, Outcome][]> {
  const failures: [DeferredRule, Outcome][] = [];
  const size = site.bound?.checkAll ? BATCH : AT_ONCE;
  for (let start = 0; start < visits.length && failures.length <= maxErrors; start += size) {
    const chunk = visits.slice(start, start + size);
    const outcomes = await checkChunk(site, chunk, run);
    for (const [index, visit] of chunk.entries())
      if (outcomes[index] !== true) failures.push([visit, outcomes[index] ?? false]);
  }
  return failures;
}

/** Runs the async rules of the fields that have no error. Different rules run side by side, and report in the order written. */
export async function runAsyncRules(waiting: readonly DeferredRule[], run: Run, maxErrors: number): Promise<void> {
  const { only } = run.environment;
  for (const round of [...new Set(waiting.map(({ site }) => site.round))].sort((a, b) => a - b)) {
    if (run.count > maxErrors) return;
    const failed = failedPaths(run);
    const bySite = new Map<Site, DeferredRule[]>();
    for (const visit of waiting) {
      const path = failed.size > 0 || only ? pathOf(visit.up, visit.key) : '';
      if (visit.site.round !== round || failed.has(path) || only?.(path) === false) continue;
      const visits = bySite.get(visit.site) ?? [];
      bySite.set(visit.site, visits);
      visits.push(visit);
    }
    const failures = await Promise.all([...bySite].map(([site, visits]) => failuresAt(site, visits, run, maxErrors)));
    for (const [{ site, up, key, value, object }, outcome] of failures.flat())
      run.fail(site, outcome, up, key, value, object);
  }
}
