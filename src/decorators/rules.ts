import { locateErrors } from '../errors/definition-error.js';
import { splitPath } from '../model/naming.js';
import { BOOLEAN, STRING } from '../model/option-types.js';
import type { Options } from '../model/options.js';
import { doubtDecorator, type FieldDecorator, type ModelDecorator, modelDecorator } from '../model/record.js';
import type { PathRule, RuleInput, RuleObject, RuleOptions } from '../model/rule.js';
import { rulesDecorator } from '../rules/define-rule.js';
import { isRuleClass, toRules } from '../rules/rule-input.js';
import { definedOnly, isPlainObject } from '../values/objects.js';
import { withKnownOptions } from './known-options.js';

/** Rules by dotted path, where `*` stands for each item. */
export type RuleMap = Readonly<Record<string, RuleInput>>;

/**
 * Adds rules to a property: a string, a function, a rule object, a list of these, or a rule class with its options.
 *
 * @example
 * Rule('string|size:2')
 * Rule(['required', (value) => value !== 'admin' || 'That name is reserved.'])
 */
export function Rule<Settings>(
  rule: new (options: Settings) => RuleObject,
  options: Settings & RuleOptions,
): FieldDecorator;
export function Rule(rules: RuleInput, options?: RuleOptions): FieldDecorator;
export function Rule(input: unknown, options?: RuleOptions): FieldDecorator {
  const decorator = rulesDecorator(() => {
    const rules = toRules(isRuleClass(input) ? new input(options) : (input as RuleInput));
    return rules.map((rule) => rule.with(definedOnly({ message: options?.message, each: options?.each })));
  });
  // A rule class takes options of its own.
  return isRuleClass(input) ? decorator : withKnownOptions(decorator, options, { message: STRING, each: BOOLEAN });
}

const misplaced = (name: string, fix: string): FieldDecorator =>
  doubtDecorator({ code: 'unclaimed', message: `${name} is for a class, and does nothing here. ${fix}` });

function pathRules(map: RuleMap, className: string): PathRule[] {
  return Object.entries(map).flatMap(([dotted, input]) => {
    const path = splitPath(dotted);
    const rules = locateErrors(`${className}.${dotted}`, () => toRules(input));
    return rules.map((rule) => {
      const full = rule.options.each ? [...path, '*'] : path;
      return { path: full, rule: rule.with({ wildcards: full.filter((segment) => segment === '*').length }) };
    });
  });
}

/**
 * Adds rules by path. They replace rules of the same name on the properties.
 *
 * @example
 * Rules({ title: 'max:255', 'tags.*': 'distinct' })
 */
export function Rules(rules: RuleMap): ModelDecorator {
  // On a property, anything but a map can only be meant as its own rules.
  const onProperty =
    isPlainObject(rules) && !('validate' in rules)
      ? misplaced('@Rules', 'On a property, use @Rule.')
      : Rule(rules as unknown as RuleInput);
  return modelDecorator((declarations) => declarations.rules.rules.push((name) => pathRules(rules, name)), onProperty);
}

/** Sets options for a class and its subclasses. Its `rules` beat those of `@Rules` and of the properties. */
export function Validate({ rules = {}, ...options }: Options & { readonly rules?: RuleMap } = {}): ModelDecorator {
  return modelDecorator(
    (declarations) => {
      declarations.rules.validate.push((name) => pathRules(rules, name));
      Object.assign(declarations.options, definedOnly(options));
    },
    misplaced('@Validate', "For a constraint's class, import it from class-validator."),
  );
}
