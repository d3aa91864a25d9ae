import type { EnumBy } from '../enums/enum-cases.js';
import { scalarKind } from '../kinds/kind-of.js';
import { isAlwaysHidden, type MergedProperty } from '../model/merge-layers.js';
import { applyNaming } from '../model/naming.js';
import { remembering } from '../values/remember.js';
import {
  hasRule,
  isDemanded,
  isExcludable,
  isSilencedWhenAbsent,
  isSwitchable,
  type RuleNode,
  type Shape,
  type ShapeField,
} from './rule-set.js';

/** A property that output has. */
export interface WrittenField {
  readonly key: string;
  readonly property: Readonly<MergedProperty>;
  /** Undefined for what is only exposed, such as a getter, which may give anything. */
  readonly node?: RuleNode;
  /** The type of what is only exposed, where one is stated. It only keeps keys back. */
  readonly guide?: RuleNode;
  /** Every valid instance has it, so a value without it does not fit. */
  readonly isRequired: boolean;
}

/** How enum cases are written. Undefined where nothing has said, which is by value. */
export type Enums = EnumBy | undefined;

function isAlwaysHeld({ node, model, shape }: ShapeField): boolean {
  // A class that has only class-transformer's decorators describes a response.
  if (model.unchecked && !shape.fields.some((field) => field.model.constrained))
    return Boolean(model.hasDefault) || (node.type.kind !== 'unknown' && !model.partial);
  if (isSwitchable(model) || isExcludable(node) || isSilencedWhenAbsent(node)) return false;
  const isFilledIn =
    Boolean(model.hasDefault) || hasRule(node, 'nullable') || scalarKind(node.type.kind)?.whenUnsent !== undefined;
  return isDemanded(node) || (isFilledIn && !node.optional);
}

/** What a shape writes, in order. `toPlain`, responses and output schemas all go by this. */
export const writtenFields = remembering((shape: Shape): readonly WrittenField[] => {
  const fields = shape.fields
    .filter(({ model }) => !isAlwaysHidden(model) && !model.computed)
    .map((field) => ({
      key: field.outputName,
      property: field.model,
      node: field.node,
      isRequired: !field.model.hidden && isAlwaysHeld(field),
    }));
  const exposed = (shape.model?.outputOnly ?? []).map((property): WrittenField => {
    const key = property.outputName ?? applyNaming(property.name, shape.options.naming);
    const node = shape.outputTypes?.get(property.name);
    if (!property.derived || node === undefined) return { key, property, guide: node, isRequired: false };
    return { key, property, node, isRequired: !property.hidden && !node.optional && node.type.kind !== 'unknown' };
  });
  return [...fields, ...exposed];
});

/** How a field's enum cases are written. `outer` is what the field that holds an inline object hands down. */
export const enumsOf = ({ options }: Shape, { property, node }: WrittenField, outer: Enums): Enums =>
  property.enums ?? node?.owner?.enums ?? outer ?? options.enums;

/** The values that a union's tag has in an object, as opposed to on the wire. */
export function heldTags({ type }: RuleNode): readonly unknown[] {
  if (type.kind === 'enum') return type.cases.all.map(({ member }) => member);
  return type.kind === 'literal' ? type.values : [];
}

export const hasRequiredField = (shape: Shape): boolean => writtenFields(shape).some(({ isRequired }) => isRequired);

/** These keep their content out of their properties. A shape with no required field would write them as `{}`. */
export const isHollow = (value: object): boolean =>
  value instanceof Date || value instanceof Map || value instanceof Set;

/** An index signature and `unknownKeys: 'keep'` give an object keys beside its fields. */
export const hasOtherKeys = ({ rest, options }: Shape): boolean => rest !== undefined || options.unknownKeys === 'keep';

const takenIn = remembering((shape: Shape): ReadonlySet<string> => {
  const { fields, ignored = [], model, tag } = shape;
  const state = model?.initialKeys.filter((key) => !model.open?.includes(key)) ?? [];
  const names = [...fields.map((field) => field.model.name), ...writtenFields(shape).map(({ key }) => key)];
  return new Set([...names, ...ignored, ...state, ...(tag ? [tag.key] : [])]);
});

/** What an object has beside its fields and its own state, so never a hidden or an ignored property. */
export function otherEntries(shape: Shape, source: object): [key: string, value: unknown][] {
  const taken = takenIn(shape);
  return Object.entries(source).filter(([key, value]) => !taken.has(key) && value !== undefined);
}
