import { outputOptions } from '../engine/output-options.js';
import { caseOf, type EnumBy } from '../model/enum-cases.js';
import { classOf } from '../model/field-type.js';
import type { MergedProperty } from '../model/merge-layers.js';
import { applyNaming } from '../model/naming.js';
import { NO_OPTIONS } from '../model/options.js';
import { heldMember } from '../rule-set/held-member.js';
import type { OutputOptions } from '../rule-set/output-root.js';
import type { RuleNode, Shape } from '../rule-set/rule-set.js';
import { ruleSetOf } from '../rule-set/rule-set-cache.js';
import { type Dictionary, definedOnly, setOwn } from '../wire/objects.js';
import { mapItems } from './structures.js';

export type { OutputOptions };

/** The `toJSON` methods that only call `toPlain`. Any other is the class's own word on its output. */
export const defaultToJson: WeakSet<object> = new WeakSet();

function write(node: RuleNode | undefined, value: unknown, options: OutputOptions, enums: EnumBy | undefined): unknown {
  if (value === null || value === undefined) return value;
  if (node?.members) return write(heldMember(node.members, value), value, options, enums);
  if (node?.type.kind === 'enum') return caseOf(node.type.cases, value)?.[enums ?? 'value'] ?? value;
  if (typeof value === 'bigint') return String(value);

  const { toJSON } = value as { toJSON?: () => unknown };
  if (typeof toJSON === 'function' && !defaultToJson.has(toJSON)) return toJSON.call(value);
  if (typeof toJSON === 'function' || (node?.type.kind === 'class' && value instanceof node.type.target)) {
    const tag = node?.shape?.tag;
    return { ...(tag && { [tag.key]: tag.value }), ...toPlain(value, options) };
  }
  if (node?.shape) return writeShape(node.shape, value, options, enums);
  return mapItems(node, value, (itemNode, item) => write(itemNode, item, options, enums)) ?? value;
}

function writeShape(shape: Shape, source: object, options: OutputOptions, outerEnums?: EnumBy): Dictionary {
  const plain: Dictionary = {};
  const add = (name: string, property: Readonly<MergedProperty>, node: RuleNode | undefined, held: unknown): void => {
    const enums = property.enums ?? outerEnums ?? shape.options.enums;
    const value = property.transformsOut.reduce(
      (current, transform) => (current === undefined && node ? current : transform(current, source)),
      held,
    );
    if (value === undefined) return;
    let written = write(value === held ? node : undefined, value, options, enums);
    if (property.cast?.out && value !== null)
      written = write(undefined, property.cast.out(value, written), options, enums);
    setOwn(plain, name, written);
  };

  for (const { model, node, outputName } of shape.fields) {
    if (!model.hidden && !model.computed && Object.hasOwn(source, model.name))
      add(outputName, model, node, (source as Dictionary)[model.name]);
  }
  for (const property of shape.model?.outputOnly ?? []) {
    const member = (source as Dictionary)[property.name];
    const name = property.outputName ?? applyNaming(property.name, shape.options.naming);
    add(name, property, undefined, typeof member === 'function' ? member.call(source) : member);
  }
  return plain;
}

/** An instance as plain values that JSON can hold, under its output names. */
export function toPlain(instance: object, options: OutputOptions = NO_OPTIONS): Dictionary {
  const route = { ...outputOptions.get(instance), ...definedOnly(options) };
  const { root } = ruleSetOf(classOf(instance), route);
  return writeShape(root.shape as Shape, instance, options);
}
