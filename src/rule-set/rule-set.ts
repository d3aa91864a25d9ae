import type { ClassModel, FieldModel } from '../model/class-model.js';
import type { Condition } from '../model/declarations.js';
import type { Class, ResolvedType, Tag } from '../model/field-type.js';
import type { Options } from '../model/options.js';
import type { AppliedRule } from '../model/rule.js';

/** A value's type and rules. Recursive types make this a graph. */
export interface RuleNode {
  readonly type: ResolvedType;
  readonly rules: readonly AppliedRule[];
  /** The field that the value is, or is inside of. Undefined for a root. */
  readonly owner?: ShapeField;
  readonly optional: boolean;
  /** A collection's items, or those after a tuple's fixed ones. */
  item?: RuleNode;
  /** A tuple's fixed items. */
  items?: readonly RuleNode[];
  members?: readonly RuleNode[];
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
}

export interface RuleSet {
  readonly root: Shape;
  /** What `@Validate` sets on the root class. Undefined where that is nothing. */
  readonly classOptions: Options | undefined;
  /** Every shape that can be reached, and every node in them. */
  readonly shapes: readonly Shape[];
  readonly nodes: readonly RuleNode[];
}

/** The field that the node is. Undefined for an item or a union's member. */
export const fieldOf = (node: RuleNode): ShapeField | undefined => (node.owner?.node === node ? node.owner : undefined);

export const isCast = (node: RuleNode): boolean => fieldOf(node)?.model.cast?.in !== undefined;

export const hasRule = (node: RuleNode, name: string): boolean => node.rules.some((rule) => rule.is(name));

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
  return node.type.kind === 'boolean' ? false : undefined;
}

/** Whether a class-validator condition can switch the field's rules off. */
export const isSwitchable = (model: FieldModel): boolean => conditionsOf(model).length > 0;

export const conditionsOf = ({ conditions, activity }: FieldModel): Condition[] =>
  activity ? [...conditions, activity] : conditions;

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
