import { scalarKind } from '../kinds/kind-of.js';
import { isDictionary, isList } from '../model/field-type.js';
import { keyText } from '../rule-set/key-text.js';
import type { RuleNode, Shape } from '../rule-set/rule-set.js';
import { hasRule } from '../rule-set/rule-set.js';
import type { Enums, WrittenField } from '../rule-set/written-fields.js';
import { enumsOf, hasOtherKeys, otherEntries, writtenFields } from '../rule-set/written-fields.js';
import type { Dictionary } from '../values/objects.js';
import { getOwn, isKeyed, isPlainObject, setOwn } from '../values/objects.js';
import { isKeptBack } from './audience.js';
import { isHiddenIn, readProperty } from './source.js';
import { holdsUnknown, type Typed, Withheld } from './withheld.js';

/**
 * The one way out. It takes a value apart by its type, and gives what JSON can hold. A subclass is a policy: it says which
 * fields leave, how a union's member is found, and what becomes of a value that does not fit.
 */
export abstract class Walk {
  /** Whether a value is held to its declared type. Otherwise it is trusted to have it. */
  abstract readonly isChecked: boolean;

  private withheld: Withheld | undefined;

  protected abstract union(node: RuleNode, value: unknown, enums: Enums): unknown;
  /** For a value that no type describes. */
  protected abstract untyped(value: unknown, node?: RuleNode): unknown;
  protected abstract misfit(node: RuleNode, value: unknown): unknown;

  value(node: RuleNode | undefined, value: unknown, enums: Enums): unknown {
    if (node === undefined || node.type.kind === 'unknown') {
      // Without a `toJSON`, only its definition knows what of an object is for clients.
      const known = this.withheld && isKeyed(value) && !('toJSON' in value) ? this.nodeOfGiven(value) : undefined;
      return known?.wire ? this.value(known, value, enums) : this.untyped(value, node);
    }
    if (value === undefined || value === null) {
      if (!this.isChecked || (value === null ? hasRule(node, 'nullable') : node.optional)) return value;
    }
    const { type, shape } = node;
    if (node.members) return this.union(node, value, enums);
    if (shape) return this.object(node, value, enums);
    const kind = scalarKind(type.kind);
    if (kind === undefined) return this.collection(node, value, enums) ?? this.misfit(node, value);
    if (!kind.has(value, type)) return this.misfit(node, value);
    const written = kind.write ? kind.write(value as never, type, enums) : value;
    return type.kind === 'instance' ? this.value(node.wire, written, enums) : written;
  }

  /** A value one level down. */
  protected inside(_key: string | number, node: RuleNode | undefined, value: unknown, enums: Enums): unknown {
    return this.value(node, value, enums);
  }

  protected object({ shape }: RuleNode, value: unknown, enums: Enums): unknown {
    return this.shape(shape as Shape, value as object, enums);
  }

  /** Undefined for a value that is no such collection. Without a node, the value itself says what it is. */
  protected collection(node: RuleNode | undefined, value: unknown, enums: Enums): object | undefined {
    const kind = node?.type.kind;
    if ((!kind || isList(kind)) && (Array.isArray(value) || value instanceof Set))
      return [...value].map((item, index) => this.inside(index, node?.items?.[index] ?? node?.item, item, enums));
    if ((kind && !isDictionary(kind)) || !(value instanceof Map || isPlainObject(value))) return undefined;
    return this.entries(node, value instanceof Map ? value : Object.entries(value), {}, enums);
  }

  protected entries(
    node: RuleNode | undefined,
    entries: Iterable<[unknown, unknown]>,
    plain: Dictionary,
    enums: Enums,
  ): Dictionary {
    for (const [held, item] of entries) {
      if (item === undefined && this.isChecked) continue;
      const key = (node?.key && keyText(node.key, held, enums)) ?? this.untypedKey(held, node?.key);
      setOwn(plain, key, this.inside(key, node?.item, item, enums));
    }
    return plain;
  }

  /** For a key that has no type, or not that of the `keys`. */
  protected untypedKey(key: unknown, _keys: RuleNode | undefined): string {
    return key as string;
  }

  protected fieldsOf(shape: Shape): readonly WrittenField[] {
    return writtenFields(shape);
  }

  /** Adds what an object has beside its fields. */
  protected others(shape: Shape, source: object, plain: Dictionary, enums: Enums): void {
    if (hasOtherKeys(shape)) this.entries(shape.rest, otherEntries(shape, source), plain, enums);
  }

  shape(shape: Shape, source: object, outer?: Enums, plain: Dictionary = {}): Dictionary {
    for (const field of this.fieldsOf(shape)) {
      const written = this.field(shape, field, source, enumsOf(shape, field, outer));
      if (written !== undefined) setOwn(plain, field.key, written);
    }
    this.others(shape, source, plain, outer ?? shape.options.enums);
    return plain;
  }

  /** Undefined where the field is left out. Whatever the app's functions give goes through the walk again. */
  field(shape: Shape, { property, node, guide }: WrittenField, source: object, enums: Enums): unknown {
    const { name, transformsOut, cast, derived } = property;
    if (isKeptBack(property)) return undefined;
    const member = node && !derived && !this.isChecked ? getOwn(source, name) : readProperty(source, name);
    const held = !node && typeof member === 'function' ? member.call(source) : member;
    if (held === undefined && node) return undefined;
    let value = held;
    for (const transform of transformsOut) if (value !== undefined || !node) value = transform(value, source);

    const inputs = (): Typed[] => [
      [node ?? guide, held],
      ...shape.fields.map((each): Typed => [each.node, readProperty(source, each.model.name)]),
    ];
    const freely = (result: unknown): unknown => this.given(inputs, [node ?? guide, result], enums);
    const written = !node
      ? freely(value)
      : value !== held
        ? this.transformed(node, held, value, enums, freely)
        : derived && holdsUnknown(node)
          ? this.given(inputs, [node, value], enums, node)
          : this.value(node, value, enums);
    return cast?.out && value !== null && value !== undefined ? freely(cast.out(value, written)) : written;
  }

  /** What a `@Transform` makes may be of any type. Where it still has the declared one, that writes it. */
  protected abstract transformed(
    node: RuleNode,
    held: unknown,
    value: unknown,
    enums: Enums,
    freely: (value: unknown) => unknown,
  ): unknown;

  private given(inputs: () => Typed[], result: Typed, enums: Enums, node?: RuleNode): unknown {
    const [, value] = result;
    if (typeof value !== 'object' || value === null) return this.value(node, value, enums);
    const outer = this.withheld;
    this.withheld = new Withheld(inputs(), result, (shape) =>
      this.isChecked ? shape.rest !== undefined : hasOtherKeys(shape),
    );
    try {
      return this.value(node, value, enums);
    } finally {
      this.withheld = outer;
    }
  }

  /** The declared type of an object in what one of the app's functions has given, if it has one. */
  protected nodeOfGiven(object: object): RuleNode | undefined {
    return this.withheld?.nodeOf(object);
  }

  /** The entries of an object that no type describes here, without those that its own class or its declared type keeps back. */
  protected shownEntries(object: object): [unknown, unknown][] {
    if (object instanceof Map) return [...object];
    return Object.entries(object).filter(
      ([key, value]) => !isHiddenIn(object, key) && !this.withheld?.has(object, key, value),
    );
  }
}
