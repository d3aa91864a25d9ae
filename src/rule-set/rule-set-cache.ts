import { report, reportingAs } from '../errors/warning.js';
import { watchValidatorStore } from '../interop/late-decorators.js';
import { checkOption, checkOptions } from '../model/check-options.js';
import { classOptionsOf } from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import { markInUse } from '../model/in-use.js';
import { mergeOptions, NO_OPTIONS, type OptionLayers, type Options, SHAPES_RULE_SET } from '../model/options.js';
import type { StoredReading } from '../model/origin.js';
import type { TypeInput } from '../model/t.js';
import { deepEqual } from '../values/equality.js';
import { remembering } from '../values/remember.js';
import { buildRuleSet } from './build-rule-set.js';
import type { RuleSet } from './rule-set.js';

// A caller that passes a new `naming` function or inferrer each time must not fill the heap.
const MAX_VARIANTS = 32;

type CompiledPart = ReadonlyMap<string, unknown>;

const variants = new WeakMap<
  object,
  { app: CompiledPart; route: CompiledPart; reading?: StoredReading; ruleSet: RuleSet }[]
>();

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
    const shapes = SHAPES_RULE_SET.get(key);
    if (!shapes) checkOption(options, key);
    if (!shapes || value === undefined) continue;
    if (!deepEqual(part.get(key), value)) return false;
    count++;
  }
  return count === part.size;
}

const listOf = remembering((item: TypeInput): TypeInput => [item]);

/** `[Item]` is a new array wherever it is written, so the first one stands for all. */
function identityOf(type: TypeInput): TypeInput {
  if (!Array.isArray(type) || type.length !== 1 || Object(type[0]) !== type[0]) return type;
  return listOf(identityOf(type[0]));
}

function classesIn({ shapes }: RuleSet): Set<Class> {
  const origins = shapes.flatMap(({ fields }) => fields.flatMap(({ model }) => model.origin ?? []));
  return new Set([...shapes.map(({ target }) => target), ...origins]);
}

/** One rule set for each type and set of options. It holds nothing of a request, such as `context`. */
export function ruleSetOf(
  type: TypeInput,
  route: Options = NO_OPTIONS,
  app: Options = NO_OPTIONS,
  reading?: StoredReading,
): RuleSet {
  const target = identityOf(type);
  const known = variants.get(target) ?? [];
  for (const variant of known)
    if (variant.reading === reading && compilesAs(variant.route, route) && compilesAs(variant.app, app))
      return variant.ruleSet;

  const parts = { app: compiledPart(app), route: compiledPart(route) };
  const layers: OptionLayers = { app: Object.fromEntries(parts.app), route: Object.fromEntries(parts.route) };
  const own = typeof target === 'function' ? classOptionsOf(target as unknown as Class) : undefined;
  const ruleSet = reportingAs(mergeOptions(own, layers), () => {
    const built = buildRuleSet(target, layers, reading);
    for (const { model } of built.shapes) for (const { code, message } of model?.doubts ?? []) report(code, message);
    return built;
  });
  for (const each of classesIn(ruleSet)) markInUse(each);
  watchValidatorStore();
  variants.set(target, [...known.slice(1 - MAX_VARIANTS), { reading, ruleSet, ...parts }]);
  return ruleSet;
}
