import { checkOptions } from '../model/check-options.js';
import type { Class } from '../model/field-type.js';
import { NO_OPTIONS, type OptionLayers, type Options, SHAPES_RULE_SET } from '../model/options.js';
import { deepEqual } from '../wire/equality.js';
import { buildRuleSet } from './build-rule-set.js';
import type { RuleSet } from './rule-set.js';

// A caller that passes a new `naming` function or inferrer each time must not fill the heap.
const MAX_VARIANTS = 32;

type CompiledPart = ReadonlyMap<string, unknown>;

const variants = new WeakMap<Class, { app: CompiledPart; route: CompiledPart; ruleSet: RuleSet }[]>();

function compiledPart(options: Options): CompiledPart {
  checkOptions(options);
  const entries = Object.entries(options).filter(([key, value]) => SHAPES_RULE_SET.get(key) && value !== undefined);
  return new Map(entries.map(([key, value]) => [key, Array.isArray(value) ? [...value] : value]));
}

/** Runs on every `safeParse` with options, so it looks only at the keys that were given. */
function compilesAs(part: CompiledPart, options: Options): boolean {
  let count = 0;
  for (const key in options) {
    const value = options[key as keyof Options];
    if (!SHAPES_RULE_SET.get(key) || value === undefined) continue;
    if (!deepEqual(part.get(key), value)) return false;
    count++;
  }
  return count === part.size;
}

/** One rule set for each class and set of options. It holds nothing of a request, such as `context`. */
export function ruleSetOf(target: Class, route: Options = NO_OPTIONS, app: Options = NO_OPTIONS): RuleSet {
  const known = variants.get(target) ?? [];
  for (const variant of known)
    if (compilesAs(variant.route, route) && compilesAs(variant.app, app)) return variant.ruleSet;

  const parts = { app: compiledPart(app), route: compiledPart(route) };
  const layers: OptionLayers = { app: Object.fromEntries(parts.app), route: Object.fromEntries(parts.route) };
  const ruleSet = buildRuleSet(target, layers);
  variants.set(target, [...known.slice(1 - MAX_VARIANTS), { ...parts, ruleSet }]);
  return ruleSet;
}
