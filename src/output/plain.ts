import { outputOptions } from '../engine/build/output-options.js';
import { classOf } from '../model/field-type.js';
import { NO_OPTIONS, type Options } from '../model/options.js';
import { hasOuterType, hasType } from '../rule-set/held-member.js';
import type { OutputOptions } from '../rule-set/output-root.js';
import type { RuleNode, Shape } from '../rule-set/rule-set.js';
import { ruleSetOf } from '../rule-set/rule-set-cache.js';
import type { Enums } from '../rule-set/written-fields.js';
import { type Dictionary, definedOnly } from '../values/objects.js';
import type { OutputMeaning } from './generated.js';
import { WriterProgram } from './generated.js';
import { uncheckedMember } from './union-member.js';
import { Walk } from './walk.js';

export type { OutputOptions };

/** The `toJSON` methods that only call `toPlain`. Any other is the class's own word on its output. */
export const defaultToJson: WeakSet<object> = new WeakSet();

/** Writes instances, each by its own class. It checks nothing: a value that does not fit its type is written as it is. */
class PlainWalk extends Walk implements OutputMeaning {
  readonly isChecked = false;
  private readonly beingCopied = new Map<object, Dictionary>();

  constructor(private readonly options: OutputOptions) {
    super();
  }

  instanceWriter(toJSON: unknown): typeof toPlain | undefined {
    return this.options === NO_OPTIONS && (!toJSON || defaultToJson.has(toJSON)) ? toPlain : undefined;
  }

  protected union(node: RuleNode, value: unknown, enums: Enums): unknown {
    return this.value(uncheckedMember(node, value), value, enums);
  }

  /** An object's own word on its output comes before its type's, unless it is a case or has a definition. */
  override value(node: RuleNode | undefined, value: unknown, enums: Enums): unknown {
    if (node && (node.members || node.type.kind === 'enum' || (node.wire && hasOuterType(node, value))))
      return super.value(node, value, enums);
    if (typeof value === 'bigint') return String(value);
    if (typeof value !== 'object' || value === null) return super.value(node, value, enums);
    const { toJSON } = value as { toJSON?: () => unknown };
    if (typeof toJSON === 'function' && !defaultToJson.has(toJSON)) {
      const own = toJSON.call(value);
      return own === value ? this.untyped(own) : this.value(undefined, own, enums);
    }
    if (typeof toJSON !== 'function' && !(node?.type.kind === 'class' && hasOuterType(node, value)))
      return super.value(node, value, enums);
    const tag = node?.shape?.tag;
    const plain = toPlain(value, this.options);
    return tag ? { [tag.key]: tag.value, ...plain } : plain;
  }

  protected transformed(
    node: RuleNode,
    _held: unknown,
    value: unknown,
    enums: Enums,
    freely: (value: unknown) => unknown,
  ): unknown {
    return typeof value === 'object' && node.type.kind !== 'unknown' && hasType(node, value)
      ? this.value(node, value, enums)
      : freely(value);
  }

  protected untyped(value: unknown): unknown {
    const isOrdinary = Object.prototype.toString.call(value) === '[object Object]';
    return isOrdinary ? this.copy(value as object) : (this.collection(undefined, value, undefined) ?? value);
  }

  /** An object that contains itself gives a copy that does, which `JSON.stringify` refuses in its own words. */
  private copy(object: object): Dictionary {
    const open = this.beingCopied.get(object);
    if (open) return open;
    const plain: Dictionary = {};
    this.beingCopied.set(object, plain);
    try {
      return this.entries(undefined, this.shownEntries(object), plain, undefined);
    } finally {
      this.beingCopied.delete(object);
    }
  }

  protected misfit(_node: RuleNode, value: unknown): unknown {
    return typeof value === 'object' ? this.value(undefined, value, undefined) : value;
  }
}

type InstanceWriter = (instance: object) => Dictionary;

const shapeOf = (instance: object, options: Options): Shape =>
  ruleSetOf(classOf(instance), options).root.shape as Shape;

/** By class, or by the options that an instance remembers. Each class has its own object of those. */
const writers = new WeakMap<object, InstanceWriter>();
const WITHOUT_OPTIONS = new PlainWalk(NO_OPTIONS);

function writerFor(instance: object, remembered: Options | undefined): InstanceWriter {
  const key = remembered ?? classOf(instance);
  const known = writers.get(key);
  if (known) return known;
  const shape = shapeOf(instance, remembered ?? NO_OPTIONS);
  const write: InstanceWriter =
    new WriterProgram(WITHOUT_OPTIONS).forInstance<Dictionary>(shape) ??
    ((source) => WITHOUT_OPTIONS.shape(shape, source));
  writers.set(key, write);
  return write;
}

/** An instance as plain values that JSON can hold, under its output names. */
export function toPlain(instance: object, options: OutputOptions = NO_OPTIONS): Dictionary {
  const remembered = outputOptions.get(instance);
  if (options !== NO_OPTIONS)
    return new PlainWalk(options).shape(shapeOf(instance, { ...remembered, ...definedOnly(options) }), instance);

  // `classOf` is slower, and differs only where a field has this name.
  const write = writers.get(remembered ?? instance.constructor) ?? writerFor(instance, remembered);
  return write(instance);
}
