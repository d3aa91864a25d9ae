import { DefinitionError, definitionErrorAt } from '../errors/definition-error.js';
import { scalarKind } from '../kinds/kind-of.js';
import { isList, isStructure, type Kind } from '../model/field-type.js';
import { isAlwaysHidden } from '../model/merge-layers.js';
import { loneItemTest } from './item-rules.js';
import {
  absentValue,
  hasRule,
  isDemanded,
  isExcludable,
  membersOf,
  type RuleNode,
  type ShapeField,
} from './rule-set.js';

/** A rule that can leave a field out would give the handler `undefined` where the source promises a value. */
export function checkPresence({ model, node, label }: ShapeField): void {
  if (!model.reflected || model.hasDefault || node.optional || node.type.kind === 'unknown') return;
  if (isDemanded(node) || absentValue(node) !== undefined || hasRule(node, 'sometimes')) return;
  const waiver = node.rules.find(({ definition }) => definition.waivesRequired);
  if (waiver)
    throw definitionErrorAt(
      label,
      `The rule "${waiver.name}" can leave it out. Mark it optional (${model.name}?:), or give it a default.`,
    );
}

export function checkUniqueNames(fields: readonly ShapeField[]): void {
  const written = new Set<string>();
  for (const { outputName, model, label } of fields) {
    if (isAlwaysHidden(model)) continue;
    if (written.has(outputName))
      throw definitionErrorAt(label, `Another field is also named "${outputName}". Rename one with @MapName.`);
    written.add(outputName);
  }
}

export function checkedTupleItem(item: RuleNode): RuleNode {
  if (!isExcludable(item)) return item;
  throw new DefinitionError('A tuple cannot do without an item, so an `exclude` rule cannot be put on one.');
}

export function checkedKey(key: RuleNode, container: Kind): RuleNode {
  const texts = membersOf(key).flatMap(({ type }) =>
    type.kind === 'enum' && container === 'record' ? type.cases.all.map(({ member }) => String(member)) : [],
  );
  if (texts.includes('[object Object]'))
    throw new DefinitionError(
      "A record holds its keys as text, and these cases have none. Use a Map, or give the enum's class a toString().",
    );

  const unfit = membersOf(key).find(
    ({ type, wire }) =>
      isStructure((wire?.type ?? type).kind) || scalarKind(type.kind)?.lossy || (type.kind === 'instance' && !wire),
  );
  if (unfit === undefined) return key;
  throw new DefinitionError('A key is sent as text, so it must be a string, a number, a boolean, a date or an enum.');
}

/** Hands `@Clean`'s functions to the field's node, or with `each` to its items'. */
export function placeCleaners({ model, node, label }: ShapeField): void {
  for (const { clean, each } of model.cleaners ?? []) {
    const items = membersOf(node).flatMap(({ item, items = [] }) => (item ? [...items, item] : items));
    if (each && items.length === 0)
      throw definitionErrorAt(label, '@Clean has { each: true }, but the field has no items. Remove the option.');
    for (const target of each ? items : [node]) target.cleaners = [...(target.cleaners ?? []), clean];
    if (each && node.members) {
      const isLone = loneItemTest(node.type);
      node.cleaners = [...(node.cleaners ?? []), (value) => (isLone(value) ? clean(value) : value)];
    }
  }
  if (model.separator !== undefined && !membersOf(node).some(({ type }) => isList(type.kind)))
    throw definitionErrorAt(label, '@Split is for a list. Declare the field as one, or remove the decorator.');
}
