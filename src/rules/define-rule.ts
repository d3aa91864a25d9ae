import { DefinitionError } from '../errors/definition-error.js';
import { readsOptionKeys } from '../guesses/option-keys.js';
import { constraintCount } from '../interop/validator-store.js';
import { ANY, BOOLEAN, FUNCTION, reportStrayOptions, STRING } from '../model/option-types.js';
import { evenUncalled, type FieldDecorator, fieldDecorator } from '../model/record.js';
import { AppliedRule, type RuleDefinition, type RuleOptions, type RuleSpec } from '../model/rule.js';
import { isPlainObject } from '../values/objects.js';

/** The argument lists that leave out none, some or all of the optional arguments. */
type Arities<Args extends unknown[]> = Args extends [infer First, ...infer Rest]
  ? [First, ...Arities<Rest>]
  : Args extends []
    ? []
    : number extends Args['length']
      ? Args
      : Args extends [(infer First)?, ...infer Rest]
        ? [] | [First, ...Arities<Rest>]
        : [];

/** Decorates a property, and can also stand in the list that `@Rule` or `@Rules` takes. */
export interface RuleDecorator extends FieldDecorator {
  readonly '~rule': AppliedRule;
}

export interface RuleFactory<Args extends unknown[]> {
  (...args: Args | [...Arities<Args>, RuleOptions]): RuleDecorator;
  readonly '~rule': () => AppliedRule;
}

export const definitions: Map<string, RuleDefinition> = new Map();

export function rulesDecorator(read: () => AppliedRule[]): FieldDecorator {
  return fieldDecorator(({ rules }, owner) => rules.push({ position: constraintCount(owner), read }));
}

/** `message` and `each` come last, alone or among the rule's own options. */
function splitOptions(args: readonly unknown[], definition: RuleDefinition): [readonly unknown[], RuleOptions] {
  const last = args.at(-1);
  if (!isPlainObject(last)) return [args, {}];
  const { message, each, ...own } = last;
  const before = args.slice(0, -1);
  const options = { message, each } as RuleOptions;
  const hasOwn = Object.keys(own).length > 0;
  if (definition.origin === undefined) return [hasOwn ? [...before, own] : before, options];

  // The object may be an argument of the app's rule, whose keys of these names can mean anything.
  const fits = ['string', 'undefined'].includes(typeof message) && ['boolean', 'undefined'].includes(typeof each);
  if (!fits || Object.keys(last).length === 0 || readsOptionKeys(definition.check, before.length)) return [args, {}];
  return [hasOwn ? args : before, options];
}

/** The first `fixed` arguments are never options, though they may be plain objects. */
export function defineRule<Args extends unknown[] = [], Value = unknown>(
  name: string,
  typed: RuleDefinition<Args, Value>,
  fixed = 0,
): RuleFactory<Args> {
  if (!/^[\w.-]+$/.test(name))
    throw new DefinitionError(`"${name}" cannot name a rule. Use letters, digits and underscores.`);
  const definition = typed as unknown as RuleDefinition;
  definitions.set(name, definition);

  const factory = (...given: unknown[]): RuleDecorator => {
    const [args, options] = given.length > fixed ? splitOptions(given, definition) : [given, {}];
    const rule = new AppliedRule(name, args, definition, options);
    return Object.assign(
      rulesDecorator(() => [rule]),
      { '~rule': rule },
    );
  };
  return Object.assign(evenUncalled(factory), { '~rule': () => factory()['~rule'] });
}

const RULE_SPEC = {
  type: ANY,
  check: FUNCTION,
  async: BOOLEAN,
  message: STRING,
  params: FUNCTION,
  parse: FUNCTION,
  schema: FUNCTION,
};

/**
 * Makes a rule: a decorator, and a name for rule strings. The built-in rules are made the same way.
 *
 * @example
 * const Prefixed = defineRule('prefixed', {
 *   type: t.string,
 *   check: (prefix: string) => (value) => value.startsWith(prefix),
 *   params: (prefix: string) => ({ prefix }),
 *   message: 'The :attribute field must start with :prefix.',
 * });
 */
export function defineAppRule<Args extends unknown[] = [], Value = unknown>(
  name: string,
  spec: RuleSpec<Args, Value>,
): RuleFactory<Args> {
  reportStrayOptions(`defineRule('${name}')`, spec, RULE_SPEC);
  return defineRule(name, { ...spec, origin: 'defined' });
}
