import { scalarKind } from '../kinds/kind-of.js';
import type { ClassModel, FieldModel } from '../model/class-model.js';
import type { Cleaner, Condition } from '../model/declarations.js';
import { type Class, isDictionary, type ResolvedType, type Tag } from '../model/field-type.js';
import type { Options } from '../model/options.js';
import type { AppliedRule } from '../model/rule.js';
import { trimText } from '../wire/scalars.js';

/** A value's type and rules. Recursive types make this a graph. */
export interface RuleNode {
  readonly type: ResolvedType;
  /** What the source calls the type. */
  readonly name?: string;
  readonly rules: readonly AppliedRule[];
  /** The field that the value is, or is inside of. Undefined for a class that is the root. */
  readonly owner?: ShapeField;
  readonly optional: boolean;
  /** A collection's items, or those after a tuple's fixed ones. */
  item?: RuleNode;
  /** A tuple's fixed items. */
  items?: readonly RuleNode[];
  /** The keys of a record or a map, where they are not just any string. */
  key?: RuleNode;
  members?: readonly RuleNode[];
  /** What a defined type is sent as. */
  wire?: RuleNode;
  cleaners?: readonly Cleaner['clean'][];
  shape?: Shape;
  /** Rules for keys that the type does not declare. They only check: the value is kept as it is. */
  inside?: ReadonlyMap<string, RuleNode>;
  /** The node contains itself without a class or an object between. */
  recursive?: boolean;
}

export interface ShapeField {
  readonly model: FieldModel;
  readonly inputName: string;
  readonly outputName: string;
  /** For a key that is data: how `naming` would spell it, which the first release asked of clients. */
  readonly formerName?: string;
  /** How a field that was taken from another class writes enum cases, where that class says. */
  readonly enums?: Options['enums'];
  /** `Class.field`, for a DefinitionError. */
  readonly label: string;
  readonly shape: Shape;
  readonly node: RuleNode;
}

/** A class or an inline object. */
export interface Shape {
  /** Undefined for an inline object. */
  readonly model?: ClassModel;
  /** The class, or for an inline object the class that declares it. */
  readonly target: Class;
  readonly options: Options;
  readonly tag?: Tag;
  readonly fields: readonly ShapeField[];
  /** A record of the keys that no field names, from an index signature. */
  rest?: RuleNode;
  /** The types of the properties that are only written out. Nothing of them is in the rule set's `shapes` and `nodes`. */
  outputTypes?: ReadonlyMap<string, RuleNode>;
  /** Properties that are no input. */
  readonly ignored?: readonly string[];
  /** The `@Computed` getters of the class that it is derived or mapped from, which cannot run without that class's fields. */
  readonly lostGetters?: readonly string[];
  /** It is nested in a deep partial class. */
  readonly partial?: boolean;
}

export interface RuleSet {
  readonly root: RuleNode;
  /** Those that shape a rule set, from the app, the root class and the route. */
  readonly options: Options;
  /** What `@Validate` sets on the root class. Undefined where that is nothing. */
  readonly classOptions: Options | undefined;
  /** Every shape that can be reached, and every node in them. */
  readonly shapes: readonly Shape[];
  readonly nodes: readonly RuleNode[];
}

/** The field that the node is. Undefined for an item or a union's member. */
export const fieldOf = (node: RuleNode): ShapeField | undefined => (node.owner?.node === node ? node.owner : undefined);

/** `casts.trim()` only tidies text, so it acts before the rules, and is no cast to them. */
export const isTrimmedByCast = (node: RuleNode): boolean => fieldOf(node)?.model.cast?.in === trimText;

export const isCast = (node: RuleNode): boolean =>
  fieldOf(node)?.model.cast?.in !== undefined && !isTrimmedByCast(node);

export const hasRule = (node: RuleNode, name: string): boolean => node.rules.some((rule) => rule.is(name));

/** What our own inferrers make of a type holds no mistake, needs no option, and looks only at its value. */
export const hasWrittenRules = ({ rules, owner }: RuleNode): boolean =>
  owner?.shape.options.inferrers !== undefined || rules.some(({ options }) => !options.inferred);

/** A `sometimes` that was written silences every rule on an absent value. An inferred one silences none. */
export const isSilencedWhenAbsent = (node: RuleNode): boolean =>
  node.rules.some((rule) => rule.is('sometimes') && !rule.options.inferred);

export const isExcludable = ({ rules }: RuleNode): boolean =>
  rules.some(({ definition }) => definition.stage === 'exclude');

/** Whether absence is always an error. */
export function isDemanded(node: RuleNode): boolean {
  const demands = ['required', 'present', 'accepted', 'declined'].some((name) => hasRule(node, name));
  return demands && !isSilencedWhenAbsent(node) && !isExcludable(node);
}

/** What an absent field becomes where it has no default: null, false, or nothing. */
export function absentValue(node: RuleNode): null | false | undefined {
  if (node.optional || node.owner?.model.hasDefault || hasRule(node, 'sometimes')) return undefined;
  if (hasRule(node, 'nullable')) return null;
  return scalarKind(node.type.kind)?.whenUnsent;
}

export const isExact = ({ owner }: RuleNode, form: string): boolean =>
  form === 'json' && owner?.shape.options.exact === true;

/** Whether JSON must have a key that would otherwise be filled in. A rule such as `required_if` decides for itself. */
export function refusesAbsence(node: RuleNode): boolean {
  const field = fieldOf(node);
  if (field === undefined || field.model.source || field.model.computed) return false;
  if (field.shape.options.absent !== 'refuse' && !field.shape.options.exact) return false;
  return absentValue(node) !== undefined && !node.rules.some(({ definition }) => definition.waivesRequired);
}

/** Whether a class-validator condition can switch the field's rules off. */
export const isSwitchable = (model: FieldModel): boolean => conditionsOf(model).length > 0;

/** Groups switch class-validator's own constraints off, and must not take the field's other rules with them. */
export function conditionsOf({ conditions, activity, rules }: FieldModel): Condition[] {
  const ours = rules.filter(({ rule }) => !rule.definition.foreign && rule.definition.stage !== 'marker');
  if (!activity || ours.some(({ rule }) => rule.definition.stage === 'presence')) return conditions;
  if (ours.length === 0) return [...conditions, activity];
  return [...conditions, (object, value) => (value !== undefined && value !== null) || activity(object, value)];
}

export const fitOf = ({ definition, args }: AppliedRule, { type }: RuleNode): string | undefined =>
  definition.onType?.(type, ...args);

/** The rules that have something to check which the type check does not. Before a cast, only inferred ones are covered. */
export function rulesBeyondType(node: RuleNode): AppliedRule[] {
  const isCovered = (rule: AppliedRule): boolean =>
    rule.options.inferred ? rule.definition.onType !== undefined : !isCast(node) && fitOf(rule, node) === 'same';
  return node.rules.filter((rule) => rule.definition.stage !== 'marker' && !isCovered(rule));
}

export const minTupleLength = (items: readonly RuleNode[]): number =>
  items.findLastIndex(({ optional }) => !optional) + 1;

/** A union's members, or else the node alone. */
export const membersOf = (node: RuleNode): readonly RuleNode[] => node.members ?? [node];

export const takesAnyKey = ({ type, shape, item = shape?.rest?.item }: RuleNode): boolean =>
  (isDictionary(type.kind) || shape?.rest !== undefined) && item?.type.kind !== 'never';

export const isInBody = ({ model }: ShapeField): boolean => !model.source && !model.computed && !model.stripped;

/** Keys that only a rule of these fields reads, such as a confirmation. */
export const awaitedKeys = (fields: readonly ShapeField[]): string[] =>
  fields.flatMap(({ node, inputName }) =>
    node.rules.flatMap(({ definition, args }) => definition.reads?.(inputName, ...args) ?? []),
  );

/** The nodes directly inside a node. */
export function nodesIn({ shape, item, items = [], members = [], wire, inside }: RuleNode): RuleNode[] {
  const fields = shape?.fields.map(({ node }) => node) ?? [];
  const all = [...fields, shape?.rest, ...items, item, ...members, wire, ...(inside?.values() ?? [])];
  return all.filter((node) => node !== undefined);
}

/** A node and all that is inside it, each once, as types can hold themselves. */
export function nodesFrom(root: RuleNode, isEntered: (node: RuleNode) => boolean = () => true): RuleNode[] {
  const reached = new Set([root]);
  for (const node of reached) if (isEntered(node)) for (const inner of nodesIn(node)) reached.add(inner);
  return [...reached];
}
