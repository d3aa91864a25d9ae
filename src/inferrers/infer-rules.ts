import type { Class } from '../model/field-type.js';
import type { InferredField, Inferrer, Options } from '../model/options.js';
import type { AppliedRule } from '../model/rule.js';
import '../rules/catalogue.js';
import { toRules } from '../rules/rule-input.js';
import { builtInTypesInferrer } from './built-in-types.js';
import { decoratorsInferrer } from './decorators.js';
import { nullableInferrer } from './nullable.js';
import { requiredInferrer } from './required.js';
import { sometimesInferrer } from './sometimes.js';

/** In order: sometimes, nullable, required, built-in types, decorators. */
export const defaultInferrers: readonly Inferrer[] = Object.freeze([
  sometimesInferrer,
  nullableInferrer,
  requiredInferrer,
  builtInTypesInferrer,
  decoratorsInferrer,
]);

export function inferRules(field: InferredField, target: Class, options: Options): readonly AppliedRule[] {
  const inferrers = options.inferrers ?? defaultInferrers;
  return inferrers.reduce<readonly AppliedRule[]>(
    (rules, inferrer) => toRules(inferrer(field, rules, { target, options })),
    [],
  );
}
