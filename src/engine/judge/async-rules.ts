import type { Outcome } from '../../model/rule.js';
import { runLimited } from '../../values/limited.js';
import { keysOf, pathOf } from '../paths.js';
import type { Site } from '../plan/site.js';
import type { Run, WaitingRule } from '../run.js';
import { Context } from './context.js';

const BATCH = 1000;

/** The paths that have an error at or below them. */
function failedPaths({ failures }: Run): Set<string> {
  const paths = failures.flatMap(({ entry }) =>
    keysOf(entry).map((_, index, keys) => keys.slice(0, index + 1).join('.')),
  );
  return new Set(failures.length > 0 ? ['', ...paths] : []);
}

async function failuresAt(
  site: Site,
  visits: readonly WaitingRule[],
  maxErrors: number,
): Promise<[WaitingRule, Outcome][]> {
  const failures: [index: number, Outcome][] = [];
  const note = (index: number, outcome: Outcome | undefined): void => {
    if (outcome !== true) failures.push([index, outcome ?? false]);
  };
  const until = (): boolean => failures.length > maxErrors;
  const checkOne = async (index: number): Promise<void> => {
    const { started, value, entry } = visits[index] as WaitingRule;
    note(index, await (started ?? site.check(value, new Context(entry, site))));
  };
  if (site.checkAll === undefined) await runLimited(visits.length, checkOne, { until });
  else
    for (let start = 0; start < visits.length && !until(); start += BATCH) {
      const batch = visits.slice(start, start + BATCH);
      const outcomes = await site.checkAll(
        batch.map(({ value }) => value),
        batch.map(({ entry }) => new Context(entry, site)),
      );
      for (const index of batch.keys()) note(start + index, outcomes[index]);
    }
  return failures.sort(([a], [b]) => a - b).map(([index, outcome]) => [visits[index] as WaitingRule, outcome]);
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
