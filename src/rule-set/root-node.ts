import { declare } from '../model/declarations.js';
import type { Options } from '../model/options.js';
import { type TypeInput, toFieldType } from '../model/t.js';
import type { RuleNode } from './rule-set.js';
import { ruleSetOf } from './rule-set-cache.js';

/** The node of any field type. */
export function rootNodeOf(input: TypeInput, route?: Options, app?: Options): RuleNode {
  const type = toFieldType(input);
  if (type.kind === 'class')
    return { type, rules: [], optional: false, shape: ruleSetOf(type.target, route, app).root };
  class Root {}
  declare(Root).property('value').traits.type = type;
  return ruleSetOf(Root, route, app).root.fields[0]?.node as RuleNode;
}
