import { outputOptions } from '../engine/build/output-options.js';
import { caseOf, type EnumBy } from '../enums/enum-cases.js';
import { classOf } from '../model/field-type.js';
import { NO_OPTIONS, type Options } from '../model/options.js';
import { heldMember } from '../rule-set/held-member.js';
import { keyText } from '../rule-set/key-text.js';
import type { OutputOptions } from '../rule-set/output-root.js';
import type { RuleNode, Shape } from '../rule-set/rule-set.js';
import { ruleSetOf } from '../rule-set/rule-set-cache.js';
import {
  enumsOf,
  hasOtherKeys,
  type OutputMeaning,
  otherEntries,
  type WrittenField,
  writtenFields,
} from '../rule-set/written-fields.js';
import { type Dictionary, definedOnly, isKeyed, isPlainObject, setOwn } from '../values/objects.js';
import { WriterProgram } from './generated.js';
import { mapItems } from './structures.js';
import { memberByTag, membersFor } from './union-member.js';

export type { OutputOptions };

/** The `toJSON` methods that only call `toPlain`. Any other is the class's own word on its output. */
export const defaultToJson: WeakSet<object> = new WeakSet();

/** An object that has gained a key fits no member, but its hidden fields must stay hidden. */
function nearestMember(union: RuleNode, value: unknown): RuleNode | undefined {
  if (!isKeyed(value)) return undefined;
  const hides = ({ shape }: RuleNode): boolean =>
    shape?.fields.some(({ model }) => model.hidden && Object.hasOwn(value, model.name)) ?? false;
  return (isPlainObject(value) ? memberByTag(union, value) : undefined) ?? membersFor(union, value).find(hides);
}

/** Writes instances, each by its own class. It checks nothing: a value that does not fit its type is written as it is. */
class PlainWalk implements OutputMeaning {
  readonly isByDeclaredType = false;

  constructor(private readonly options: OutputOptions) {}

  instanceWriter(toJSON: unknown): typeof toPlain | undefined {
    return this.options === NO_OPTIONS && (!toJSON || defaultToJson.has(toJSON)) ? toPlain : undefined;
  }

  value(node: RuleNode | undefined, value: unknown, enums: EnumBy | undefined): unknown {
    if (value === null || value === undefined) return value;
    if (node?.members) return this.value(heldMember(node.members, value) ?? nearestMember(node, value), value, enums);
    if (node?.type.kind === 'enum') return caseOf(node.type.cases, value)?.[enums ?? 'value'] ?? value;
    if (typeof value === 'bigint') return String(value);
    if (node?.wire && node.type.kind === 'instance' && value instanceof node.type.target)
      return this.value(node.wire, node.type.definition?.out(value), enums);

    const { toJSON } = value as { toJSON?: () => unknown };
    if (typeof toJSON === 'function' && !defaultToJson.has(toJSON)) return toJSON.call(value);
    if (typeof toJSON === 'function' || (node?.type.kind === 'class' && value instanceof node.type.target)) {
      const tag = node?.shape?.tag;
      const plain = toPlain(value, this.options);
      return tag ? { [tag.key]: tag.value, ...plain } : plain;
    }
    if (node?.shape) return this.shape(node.shape, value, enums);
    return mapItems(node, value, (itemNode, item) => this.value(itemNode, item, enums), enums) ?? value;
  }

  shape(shape: Shape, source: object, outerEnums?: EnumBy): Dictionary {
    const plain: Dictionary = {};
    for (const field of writtenFields(shape)) {
      const written = this.field(shape, field, source, enumsOf(shape, field, outerEnums));
      if (written !== undefined) setOwn(plain, field.key, written);
    }
    const enums = outerEnums ?? shape.options.enums;
    for (const [key, held] of hasOtherKeys(shape) ? otherEntries(shape, source) : [])
      setOwn(plain, keyText(shape.rest?.key, key, enums) ?? key, this.value(shape.rest?.item, held, enums));
    return plain;
  }

  field(_shape: Shape, { property, node }: WrittenField, source: object, enums: EnumBy | undefined): unknown {
    if (node && !Object.hasOwn(source, property.name)) return undefined;
    const member = (source as Dictionary)[property.name];
    const held = !node && typeof member === 'function' ? member.call(source) : member;
    let value = held;
    for (const transform of property.transformsOut) if (value !== undefined || !node) value = transform(value, source);

    const written = this.value(value === held ? node : undefined, value, enums);
    if (!property.cast?.out || value === null || value === undefined) return written;
    return this.value(undefined, property.cast.out(value, written), enums);
  }
}

type InstanceWriter = (instance: object) => Dictionary;

const shapeOf = (instance: object, options: Options): Shape =>
  ruleSetOf(classOf(instance), options).root.shape as Shape;

/** By prototype, or by the options that an instance remembers. Each class has its own object of those. */
const writers = new WeakMap<object, InstanceWriter>();
const WITHOUT_OPTIONS = new PlainWalk(NO_OPTIONS);

function writerFor(instance: object, remembered: Options | undefined): InstanceWriter {
  const shape = shapeOf(instance, remembered ?? NO_OPTIONS);
  return (
    new WriterProgram(WITHOUT_OPTIONS).forInstance<Dictionary>(shape) ??
    ((source) => WITHOUT_OPTIONS.shape(shape, source))
  );
}

/** An instance as plain values that JSON can hold, under its output names. */
export function toPlain(instance: object, options: OutputOptions = NO_OPTIONS): Dictionary {
  const remembered = outputOptions.get(instance);
  if (options !== NO_OPTIONS)
    return new PlainWalk(options).shape(shapeOf(instance, { ...remembered, ...definedOnly(options) }), instance);

  const key = remembered ?? Object.getPrototypeOf(instance);
  let write = writers.get(key);
  if (write === undefined) {
    write = writerFor(instance, remembered);
    writers.set(key, write);
  }
  return write(instance);
}
