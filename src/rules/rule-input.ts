import { DefinitionError } from '../errors/definition-error.js';
import { applyNaming } from '../model/naming.js';
import {
  AppliedRule,
  type RuleDefinition,
  type RuleFunction,
  type RuleInput,
  type RuleObject,
  UNNAMED_RULE,
} from '../model/rule.js';
import { isAsyncFunction, isConstructor } from '../values/objects.js';
import { definitions } from './define-rule.js';
import { parseRuleString, type WrittenRule } from './rule-string.js';

/** Names the rule in a DefinitionError from reading its arguments. */
export function blameRule<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof DefinitionError
      ? new DefinitionError(`The rule "${name}" is used wrongly. ${error.message}`)
      : error;
  }
}

export function isRuleClass(value: unknown): value is new (options?: unknown) => RuleObject {
  if (typeof value !== 'function') return false;
  // A built-in such as `Boolean` can also be called, and is then a rule's function.
  return (
    typeof value.prototype?.validate === 'function' ||
    (isConstructor(value) && Reflect.get(globalThis, value.name) !== value)
  );
}

const SHORT_NAMES = new Map([
  ['bool', 'boolean'],
  ['int', 'integer'],
]);

function fromString({ name: written, args }: WrittenRule): AppliedRule {
  const name = definitions.has(written) ? written : (SHORT_NAMES.get(written) ?? written);
  const definition = definitions.get(name);
  if (definition === undefined)
    throw new DefinitionError(`There is no rule "${name}". Check its spelling, or make it with defineRule().`);
  return new AppliedRule(
    name,
    definition.parse ? blameRule(name, () => definition.parse?.(args) ?? args) : args,
    definition,
  );
}

function custom(
  name: string,
  check: RuleFunction<never>,
  traits: Pick<RuleDefinition, 'async' | 'message'> = {},
): AppliedRule {
  return new AppliedRule(applyNaming(name, 'snake_case') || UNNAMED_RULE, [], {
    ...traits,
    origin: 'inline',
    check: () => check as RuleFunction,
  });
}

function fromObject(rule: RuleObject): AppliedRule {
  if (typeof rule?.validate !== 'function') {
    throw new DefinitionError(
      'A rule is a string, a rule decorator, a function, or an object with a validate(value, context) method.',
    );
  }
  const name = rule.name ?? (rule.constructor === Object ? '' : rule.constructor.name);
  const traits = { message: rule.message, async: rule.async ?? isAsyncFunction(rule.validate) };
  return custom(name, (value, context) => rule.validate(value, context), traits);
}

export function toRules(input: RuleInput): AppliedRule[] {
  if (typeof input === 'string') return parseRuleString(input).map(fromString);
  if (Array.isArray(input)) return input.every((each) => each instanceof AppliedRule) ? input : input.flatMap(toRules);
  if (input instanceof AppliedRule) return [input];
  if (typeof input !== 'function') return [fromObject(input as RuleObject)];
  const defined = (input as { '~rule'?: AppliedRule | (() => AppliedRule) })['~rule'];
  if (defined) return [typeof defined === 'function' ? defined() : defined];
  if (isRuleClass(input)) return [fromObject(new input())];
  return [custom(input.name, input as RuleFunction)];
}
