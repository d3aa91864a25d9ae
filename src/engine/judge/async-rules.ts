import type { Outcome } from '../../model/rule.js';
import { runLimited } from '../../values/limited.js';
import { keysOf, pathOf } from '../paths.js';
import type { Site } from '../plan/site.js';
import { readItem } from '../read/read-children.js';
import type { Entry, Run, Waiting } from '../run.js';
import { Context } from './context.js';

const BATCH = 1000;

type Failed = [call: number, outcome: Outcome];

function entryOf({ entries, indexes }: Waiting, call: number): Entry {
  const index = indexes[call];
  return index === undefined ? (entries[call] as Entry) : readItem(entries[call] as Entry, index);
}

/** The paths that have an error at or below them. */
function failedPaths({ failures }: Run): Set<string> {
  const paths = failures.flatMap(({ entry }) =>
    keysOf(entry).map((_, index, keys) => keys.slice(0, index + 1).join('.')),
  );
  return new Set(failures.length > 0 ? ['', ...paths] : []);
}

/** The calls that are to be made, by round and by rule. Each round is worked out when the one before it has run. */
function* roundsOf(waiting: Waiting, run: Run): Generator<Map<Site, number[]>> {
  const { sites, entries, indexes } = waiting;
  const { only } = run.environment;
  for (const round of [...new Set([...new Set(sites)].map((site) => site.round))].sort((a, b) => a - b)) {
    if (run.isFull) return;
    const failed = failedPaths(run);
    const hasFailed = (entry: Entry | undefined): boolean => failed.size > 0 && failed.has(pathOf(entry as Entry));
    // No item has an error where its list has none.
    let [list, isSound]: [Entry?, boolean?] = [];
    const bySite = new Map<Site, number[]>();
    for (let call = 0; call < sites.length; call++) {
      const site = sites[call] as Site;
      if (site.round !== round) continue;
      if (entries[call] !== list) [list, isSound] = [entries[call], !hasFailed(entries[call])];
      if (!isSound && (indexes[call] === undefined || hasFailed(entryOf(waiting, call)))) continue;
      if (!site.rule.definition.loads && only?.(pathOf(entryOf(waiting, call))) === false) continue;
      if (!bySite.get(site)?.push(call)) bySite.set(site, [call]);
    }
    yield bySite;
  }
}

async function failuresAt(
  site: Site,
  calls: readonly number[],
  waiting: Waiting,
  maxErrors: number,
): Promise<Failed[]> {
  const { values, started } = waiting;
  const failures: Failed[] = [];
  const note = (index: number, outcome: unknown): void => {
    if (outcome !== true) failures.push([calls[index] as number, (outcome ?? false) as Outcome]);
  };
  const until = (): boolean => failures.length > maxErrors;
  const contextOf = (call: number): Context => new Context(entryOf(waiting, call), site);
  const checkOne = (index: number): unknown => {
    const call = calls[index] as number;
    return started.get(call) ?? site.check(values[call], contextOf(call));
  };
  if (site.checkAll === undefined) await runLimited(calls.length, checkOne, { until, onResult: note });
  else
    for (let start = 0; start < calls.length && !until(); start += BATCH) {
      const batch = calls.slice(start, start + BATCH);
      const outcomes = await site.checkAll(
        batch.map((call) => values[call]),
        batch.map(contextOf),
      );
      for (let index = 0; index < batch.length; index++) note(start + index, outcomes[index]);
    }
  return failures.sort(([a], [b]) => a - b);
}

/** Runs the async rules of the fields that have no error. Different rules run side by side, and report in the order written. */
export async function runAsyncRules(waiting: Waiting, run: Run, maxErrors: number): Promise<void> {
  for (const round of roundsOf(waiting, run)) {
    const failures = await Promise.all([...round].map(([site, calls]) => failuresAt(site, calls, waiting, maxErrors)));
    for (const [call, outcome] of failures.flat())
      run.fail(waiting.sites[call] as Site, entryOf(waiting, call), outcome, waiting.values[call]);
  }
}
