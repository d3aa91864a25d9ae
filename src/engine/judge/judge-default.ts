import { referencesOf } from '../../model/rule.js';
import { nestsInstance, subjectsOf } from '../plan/default-sites.js';
import type { Site } from '../plan/site.js';
import { read } from '../read/read.js';
import type { Entry, Failure } from '../run.js';
import { heldValue, isSentAt } from './references.js';

interface Judge {
  passes(site: Site, entry: Entry, value: unknown): boolean;
  judge(entry: Entry): void;
}

/** The app made the instance, so it may lack a field that only our reading of its type demands. */
const counts = ({ entry: { value, step } }: Failure): boolean =>
  value !== undefined || Boolean(step.field?.model.rules.some(({ rule }) => rule.definition.foreign?.failsAbsent));

function judgeNested({ run, step, up, key }: Entry, value: unknown, { judge }: Judge): void {
  const mark = run.failures.length;
  judge(read(run, step.steps.of(step.node, { ...step.mode, form: 'held' }, 'again'), up, key, value));
  run.failures.push(...run.failures.splice(mark).filter(counts));
}

/** A default obeys class-validator's constraints, and those rules of ours that name a field which was sent. */
export function judgeDefault(entry: Entry, by: Judge): void {
  const { node, rules, isNullable } = entry.step;
  if (rules.onDefault.length === 0 && !rules.nestsDefault) return;
  const asked = rules.onDefault.filter(
    ({ rule }) => rule.definition.foreign || referencesOf(rule).some((name) => isSentAt(name, entry)),
  );
  const value = asked.length > 0 || rules.nestsDefault ? heldValue(entry) : undefined;
  if (value === undefined || (value === null && isNullable)) return;
  for (const site of asked) {
    const subjects = site.rule.definition.foreign ? subjectsOf(site, value) : value === null ? [] : [value];
    if (!subjects.every((subject) => by.passes(site, entry, subject)) && rules.bails) return;
  }
  if (nestsInstance(node, value)) judgeNested(entry, value, by);
}
