import { report } from '../errors/warning.js';
import type { PropertyTraits } from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import { isHandedOver } from '../model/handed-over.js';
import { hasGetter, type MergedProperty, type Statement } from '../model/merge-layers.js';
import type { AppliedRule } from '../model/rule.js';
import type { RuleNode, Shape, ShapeField } from '../rule-set/rule-set.js';
import { nodesFrom, nodesIn } from '../rule-set/rule-set.js';

// Reading a class records all that is said of each property. Here each record must be found at work in the rule set.
// Nothing lists the ways in which one can be lost, so a way that nobody foresaw is reported too.

const holdsEnum = (root: RuleNode): boolean => {
  const reached = new Set([root]);
  for (const node of reached)
    if (!node.shape?.model) for (const inner of [...nodesIn(node), ...(node.key ? [node.key] : [])]) reached.add(inner);
  return [...reached].some(({ type }) => type.kind === 'enum' || type.kind === 'unknown');
};

/** How a trait is written, and why it does not act on a field, if it does not. */
type Claim = readonly [written: string, whyIdle?: (field: ShapeField) => string | false | undefined];

const FOREIGN: Claim = ['A decorator'];

/** Every trait must be here, so a new one has to say when it acts. */
const CLAIMS: Readonly<Record<keyof PropertyTraits, Claim>> = {
  type: ['@Field', ({ model }) => model.computed && !model.exposed && !model.derived && 'A getter is no input'],
  optional: ['@Optional'],
  nullable: ['The option nullable'],
  ignored: ['@Ignore', () => 'The property is a field all the same'],
  hidden: ['@Hidden'],
  shownTo: ['The option unless', ({ model }) => isHandedOver(model) && "A record or a server's value is in no output"],
  load: ['@Load'],
  derived: ['@Computed'],
  inputName: [
    '@MapName',
    ({ model, inputName }) =>
      ![inputName, model.outputName].includes(model.inputName) && `The field is read as "${inputName}"`,
  ],
  outputName: ['@MapName'],
  source: ['A @From decorator', ({ model }) => model.computed && 'A getter is no input'],
  cast: ['@Cast', ({ model }) => model.computed && !model.exposed && !model.derived && 'A getter is no input'],
  cleaners: ['@Clean'],
  separator: ['@Split'],
  enums: ['@EnumsBy', ({ node }) => !holdsEnum(node) && 'The field holds no enum outside a nested class'],
  description: ['The option description'],
  examples: ['The option examples'],
  deprecated: ['The option deprecated'],
  element: FOREIGN,
  nested: FOREIGN,
  constrained: FOREIGN,
  skipsNullish: FOREIGN,
  activity: FOREIGN,
  outsideGroups: FOREIGN,
  hasCondition: FOREIGN,
  isListed: FOREIGN,
  designType: FOREIGN,
  exposed: FOREIGN,
};

/** What still has a meaning for a property that is only written out. */
const FOR_OUTPUT: readonly string[] = [
  'derived',
  'shownTo',
  'type',
  'cast',
  'inputName',
  'outputName',
  'enums',
  'optional',
  'nullable',
  'description',
  'examples',
  'deprecated',
];

/** `@Field` records its misspelt options too, which are reported as such. */
const statementsOf = ({ statements }: MergedProperty): Statement[] =>
  statements.filter((each) => 'rule' in each || each.trait in CLAIMS);

const nameOf = (statement: Statement): string =>
  'rule' in statement ? `The rule "${statement.rule}"` : CLAIMS[statement.trait][0];

function checkRuleActs(field: ShapeField, by: Class, rule: AppliedRule, acting: readonly AppliedRule[]): void {
  if (acting.includes(rule) || rule.definition.foreign?.inactive) return;
  const heirs = acting.filter((each) => each.replaces(rule));
  const isOwn = (heir: AppliedRule): boolean =>
    field.model.statements.some((each) => 'rule' in each && each.rule === heir && each.by === by);
  // A subclass, or a class around this one, may have the last word.
  if (heirs.some((heir) => !isOwn(heir) || String(heir) === String(rule))) return;
  if (heirs.length > 0)
    report(
      'overruled',
      `${field.label}: The rule "${rule}" does not act, as "${heirs[0]}" in the same class takes its place. Remove one.`,
    );
  else {
    const fix = field.shape.options.inferrers
      ? 'Let each inferrer return the rules that it gets, and keep defaultInferrers.'
      : 'Remove it.';
    report('unclaimed', `${field.label}: The rule "${rule}" does not act. ${fix}`);
  }
}

function checkField(field: ShapeField): void {
  const acting = nodesFrom(field.node).flatMap(({ rules }) => rules);
  // What a mapped type leaves of a property is reported where the type is read.
  for (const statement of field.model.origin ? [] : statementsOf(field.model)) {
    if ('rule' in statement) checkRuleActs(field, statement.by, statement.rule, acting);
    const reason = 'trait' in statement && CLAIMS[statement.trait][1]?.(field);
    if (reason) report('unclaimed', `${field.label}: ${nameOf(statement)} does not act. ${reason}. Remove it.`);
  }
}

function checkUnread(property: MergedProperty, target: Class, isWritten: boolean): void {
  const { name, ignored, origin, derived } = property;
  const statements = statementsOf(property);
  const ignoredBy = statements.findLast((each) => 'trait' in each && each.trait === 'ignored')?.by;
  // class-transformer's decorators take a field out for some groups or for one direction, where the rest still has its use.
  if (origin || (ignored && !ignoredBy) || (derived && !hasGetter(target, name))) return;
  // A subclass may take out what its parent has declared.
  const from = ignoredBy ? statements.findIndex(({ by }) => by === ignoredBy) : 0;
  const idle = statements
    .slice(from)
    .find(
      (each) =>
        'rule' in each ||
        !(['ignored', 'hidden'].includes(each.trait) || (isWritten && FOR_OUTPUT.includes(each.trait))),
    );
  const reason =
    derived && !isWritten
      ? 'the getter is hidden or ignored. Remove one of the two'
      : ignored
        ? 'the property is private, protected or ignored, and so no input. Make it a public field, or remove that'
        : 'a getter or a method is no input. Put it on a field';
  if (idle) report('unclaimed', `${target.name}.${name}: ${nameOf(idle)} does not act: ${reason}.`);
}

export function checkClaims({ fields, model, target }: Shape): void {
  for (const field of fields) if (field.model.statements.length > 0) checkField(field);
  for (const property of model?.unread ?? [])
    checkUnread(property, target, Boolean(model?.outputOnly.includes(property)));
}
