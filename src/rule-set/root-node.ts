import type { Options } from '../model/options.js';
import type { TypeInput } from '../model/t.js';
import type { RuleNode } from './rule-set.js';
import { ruleSetOf } from './rule-set-cache.js';

/** The node of any field type. */
export function rootNodeOf(input: TypeInput, route?: Options, app?: Options): RuleNode {
  return ruleSetOf(input, route, app).root;
}
