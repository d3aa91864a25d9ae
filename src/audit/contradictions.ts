import { report } from '../errors/warning.js';
import { isNumeric } from '../model/field-type.js';
import type { AppliedRule } from '../model/rule.js';
import type { RuleNode } from '../rule-set/rule-set.js';
import { fieldOf, hasRule, isCast } from '../rule-set/rule-set.js';
import { heldTags } from '../rule-set/written-fields.js';
import { bindRule, targetOf } from '../rules/bind-rule.js';
import type { Amount } from '../values/decimals.js';
import { compareAmounts } from '../values/decimals.js';
import { ignoreRejection, isThenable } from '../values/objects.js';
import { numericValue } from '../wire/scalars.js';

type Bounds = (...args: unknown[]) => readonly [least?: unknown, most?: unknown];

const [least, most, both]: readonly [Bounds, Bounds, Bounds] = [
  (min) => [min],
  (max) => [undefined, max],
  (min, max) => [min, max],
];

/** Ours, and class-validator's that measure a string or a list. Its `min` and `max` mean what ours do on a number. */
const BOUNDS: Readonly<Record<string, Bounds>> = {
  ...{ min: least, gte: least, gt: least, minLength: least, arrayMinSize: least },
  ...{ max: most, lte: most, lt: most, maxLength: most, arrayMaxSize: most },
  ...{ between: both, isLength: both, size: (size) => [size, size] },
};

function boundsOf({ name, args, definition }: AppliedRule): ReturnType<Bounds> {
  const bounds = definition.origin || !Object.hasOwn(BOUNDS, name) ? [] : (BOUNDS[name] as Bounds)(...args);
  return bounds.map((bound) => (numericValue(bound) === undefined ? undefined : bound)) as [];
}

function checkBounds({ rules, owner }: RuleNode): void {
  // class-validator measures text by its length even where ours measure it as a number.
  const isTextAsNumber = rules.some(
    (rule) => ['numeric', 'integer', 'decimal'].some((name) => rule.is(name)) && !rule.options.inferred,
  );
  for (const lower of rules) {
    const [min] = boundsOf(lower);
    for (const upper of min === undefined ? [] : rules) {
      const [, max] = boundsOf(upper);
      if (max === undefined || (isTextAsNumber && !lower.definition.foreign !== !upper.definition.foreign)) continue;
      const order = compareAmounts(min as Amount, max as Amount);
      if (order > 0 || (order === 0 && (lower.is('gt') || upper.is('lt'))))
        report('impossible-rules', `${owner?.label}: No value can pass both "${lower}" and "${upper}". Change one.`);
    }
  }
}

const OPPOSITES = [
  ['required', 'prohibited'],
  ['required', 'missing'],
  ['present', 'missing'],
  ['accepted', 'declined'],
] as const;

function checkOpposites(node: RuleNode): void {
  for (const [one, other] of OPPOSITES)
    if (hasRule(node, one) && hasRule(node, other))
      report('impossible-rules', `${node.owner?.label}: No value can pass both "${one}" and "${other}". Remove one.`);
}

/** Where a type lists its values, the rules that look at nothing else can be asked about each. */
function checkListed(node: RuleNode): void {
  const values = isCast(node) || node.cleaners ? [] : heldTags(node);
  const lists = node.rules.filter((rule) => !rule.options.inferred && (rule.is('in') || rule.is('not_in')));
  const checks = lists.map(
    (rule) => bindRule(rule, targetOf(node.type, node.rules)).check as (value: unknown) => unknown,
  );
  if (values.length > 0 && !values.some((value) => checks.every((check) => check(value) === true)))
    report(
      'impossible-rules',
      `${node.owner?.label}: None of its type's values passes "${lists.join('|')}". Change the rule or the type.`,
    );
}

/** A cast does not say what it takes, so it is asked. One that takes only text, or keeps a number as it is, leaves no doubt. */
function changesNumbers(node: RuleNode): boolean {
  try {
    const result: unknown = node.owner?.model.cast?.in?.(12);
    if (isThenable(result)) ignoreRejection(result);
    return numericValue(result) !== undefined && Number(result) !== 12;
  } catch {
    return false;
  }
}

function checkCastSize(node: RuleNode): void {
  const sized =
    isCast(node) &&
    isNumeric(node.type.kind) &&
    node.rules.find(({ definition: { stage, foreign } }) => !foreign && (stage === 'size' || stage === 'limit'));
  if (!sized || node.owner?.model.cast?.schema || !changesNumbers(node)) return;
  const fix =
    "If that is meant, give the cast a `schema`, such as { type: 'number' }. To limit what is sent, use @Rule with a function.";
  report(
    'cast-size',
    `${node.owner?.label}: The rule "${sized}" measures what the cast gives, and not the number that was sent. ${fix}`,
  );
}

function checkSometimes(node: RuleNode): void {
  const field = fieldOf(node);
  if (!field?.model.reflected || field.model.hasDefault || node.optional || node.type.kind === 'unknown') return;
  if (!node.rules.some((rule) => rule.is('sometimes'))) return;
  report(
    'optional-type',
    `${field.label}: The rule "sometimes" can leave it out. Mark it optional (${field.model.name}?:), or give it a default.`,
  );
}

/** The rules of one value, against each other and against its type. */
export function checkContradictions(node: RuleNode): void {
  for (const check of [checkBounds, checkOpposites, checkListed, checkCastSize, checkSometimes]) check(node);
}
