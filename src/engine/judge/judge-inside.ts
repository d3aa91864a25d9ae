import type { RuleNode } from '../../rule-set/rule-set.js';
import { type Dictionary, getOwn, isPlainObject } from '../../values/objects.js';
import type { Key } from '../run.js';
import { Entry } from '../run.js';

/** Stands for a container that no type declares, so that a `*` in a rule finds its items. */
const UNTYPED_LIST: RuleNode = { type: { kind: 'array', item: undefined as never }, rules: [], optional: true };

export function keysInValue(value: unknown): Key[] {
  if (Array.isArray(value) || value instanceof Map) return [...value.keys()];
  return typeof value === 'object' && value !== null ? Object.keys(value) : [];
}

function remove(container: unknown, keys: readonly Key[]): void {
  if (Array.isArray(container)) {
    const gone = new Set(keys.map(Number));
    let length = 0;
    for (const [index, item] of container.entries()) if (!gone.has(index)) container[length++] = item;
    container.length = length;
  } else if (container instanceof Map) for (const key of keys) container.delete(key);
  else if (isPlainObject(container)) for (const key of keys) delete (container as Dictionary)[key];
}

/** Rules for keys that the type does not declare. They judge what the handler gets, and convert nothing. */
export function judgeInside(entry: Entry, container: unknown, judge: (entry: Entry) => void): void {
  const { run, up, key, step } = entry;
  const { steps, mode } = step;
  const excluded: Key[] = [];
  for (const [name, node] of step.node.inside ?? []) {
    const holder = new Entry(run, name === '*' ? steps.of(UNTYPED_LIST, mode) : steps.raw(mode), up, key, container);
    const inner = steps.of(node, mode);
    for (const each of name === '*' ? keysInValue(container) : [name]) {
      if (run.isFull) return;
      const held = getOwn(container, each);
      // The handler gets a blank as it is, so it is judged unless the field could do without it.
      const child = new Entry(
        run,
        inner,
        holder,
        each,
        typeof held === 'string' && inner.readBlank ? inner.readBlank(held) : held,
      );
      judge(child);
      if (child.isExcluded) excluded.push(each);
    }
  }
  if (excluded.length > 0 && !run.isTrial) remove(container, excluded);
}
