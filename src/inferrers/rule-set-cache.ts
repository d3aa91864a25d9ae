import type { Class } from '../model/field-type.js';
import { COMPILED_OPTIONS, type OptionLayers, type Options } from '../model/options.js';
import { deepEqual } from '../wire/equality.js';
import { buildRuleSet } from './build-rule-set.js';
import type { RuleSet } from './rule-set.js';

// A caller that passes a new `naming` function or inferrer each time must not fill the heap.
const MAX_VARIANTS = 32;

const variants = new WeakMap<Class, { layers: OptionLayers; ruleSet: RuleSet }[]>();

function compiledPart(options: Options): Options {
  const copy = (value: unknown): unknown => (Array.isArray(value) ? [...value] : value);
  return Object.fromEntries(COMPILED_OPTIONS.map((key) => [key, copy(options[key])]));
}

function compileAlike(left: Options, right: Options): boolean {
  for (const key of COMPILED_OPTIONS) if (left[key] !== right[key] && !deepEqual(left[key], right[key])) return false;
  return true;
}

/** One rule set for each class and set of options. It holds nothing of a request, such as `context`. */
export function ruleSetOf(target: Class, { app, route }: OptionLayers): RuleSet {
  const known = variants.get(target) ?? [];
  const found = known.find(({ layers }) => compileAlike(layers.route, route) && compileAlike(layers.app, app));
  if (found) return found.ruleSet;
  const layers = { app: compiledPart(app), route: compiledPart(route) };
  const ruleSet = buildRuleSet(target, layers);
  variants.set(target, [...known.slice(1 - MAX_VARIANTS), { layers, ruleSet }]);
  return ruleSet;
}
