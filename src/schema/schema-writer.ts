import type { JsonSchema } from '../kinds/kind.js';
import type { Literal } from '../kinds/named-values.js';
import { oneOfValues } from '../kinds/named-values.js';
import { discriminatorOf } from '../rule-set/discriminator.js';
import { minTupleLength, type RuleNode, type Shape } from '../rule-set/rule-set.js';
import { annotate } from './annotations.js';
import { isAnyJson } from './any-json.js';
import { Definitions } from './definitions.js';

const KEY_PATTERNS: Readonly<Record<string, string>> = {
  integer: '^[+-]?[0-9]+$',
  number: '^[+-]?(?:[0-9]+(?:\\.[0-9]*)?|\\.[0-9]+)(?:[eE][+-]?[0-9]+)?$',
  boolean: '^(?:true|false)$',
};

/** A scalar's schema for its text, as a key has it. */
function asKey(schema: JsonSchema): JsonSchema {
  const { type, anyOf, enum: values } = schema;
  if (Array.isArray(values)) return oneOfValues(values.map(String));
  if (Array.isArray(anyOf) && type === undefined) return { anyOf: anyOf.map(asKey) };
  const pattern = KEY_PATTERNS[String(type)];
  return pattern ? { type: 'string', pattern } : schema;
}

export const pascalCase = (text: string): string =>
  text.replace(/[^A-Za-z\d]*([A-Za-z\d])([A-Za-z\d]*)[^A-Za-z\d]*/g, (_all, first, rest) => first.toUpperCase() + rest);

/** The key that tells a union's member from the others, as it is on the wire. */
export interface WireTag {
  readonly key: string;
  readonly values: readonly Literal[];
}

/** What a value is an item of. */
export type Holder = 'list' | 'tuple';

/** What the schemas of input and of output share: definitions, collections and unions. */
export abstract class SchemaWriter {
  private readonly names = new Map<object, string>();
  private readonly open = new Set<object>();
  private readonly shared = new Map<Shape, JsonSchema>();
  /** Sets a definition apart from one of the same class in the other direction. */
  protected abstract readonly suffix: string;

  constructor(
    readonly definitions: Definitions,
    /** The shape that is the document itself. */
    protected readonly root?: Shape,
  ) {}

  protected abstract object(shape: Shape): JsonSchema;
  /** A value with all that is known of it. `type` has only its type. */
  abstract node(node: RuleNode, holder?: Holder): JsonSchema;
  protected abstract scalar(node: RuleNode): JsonSchema;
  protected abstract tagOf(shape: Shape, property: string): WireTag | undefined;
  /** A writer like this one, for another document. */
  protected abstract fork(definitions: Definitions, root: Shape): SchemaWriter;

  /** Each route has its own rule set, but a class that reads the same in two of them is one component. */
  private keyOf(shape: Shape, wanted: string): unknown {
    if (this.definitions.dialect !== 'openapi-3.1') return shape;
    const apart = new Definitions('draft-2020-12', this.definitions.refs);
    return JSON.stringify([this.suffix, wanted, this.fork(apart, shape).shape(shape), ...apart.schemas]);
  }

  /** Without a `key`, the subject gets a definition only when it turns out to contain itself. */
  private defined(subject: object, wanted: string, write: () => JsonSchema, key?: () => unknown): JsonSchema {
    const { definitions, names, open } = this;
    if (!names.has(subject) && (key || open.has(subject)))
      names.set(subject, definitions.nameFor(key?.() ?? {}, wanted, this.suffix));
    if (!open.has(subject) && !definitions.schemas.has(names.get(subject) ?? '')) {
      open.add(subject);
      const schema = write();
      open.delete(subject);
      if (!names.has(subject)) return schema;
      definitions.schemas.set(names.get(subject) as string, schema);
    }
    return definitions.referenceTo(names.get(subject) as string);
  }

  /** A node that contains itself needs a definition. */
  protected once(node: RuleNode, write: () => JsonSchema): JsonSchema {
    return node.recursive ? this.defined(node, (this.definitions.refs && node.name) || 'Value', write) : write();
  }

  shape(shape: Shape): JsonSchema {
    return annotate(this.object(shape), shape.model?.docs);
  }

  /** A class always gets a definition, and so does an inline object that is given a `name`. */
  reference(shape: Shape, name?: string): JsonSchema {
    if (shape === this.root) return { $ref: '#' };
    const wanted = shape.model ? `${shape.partial ? 'Partial' : ''}${shape.target.name}` : name;
    const key = wanted === undefined ? undefined : () => this.keyOf(shape, wanted);
    return this.defined(shape, wanted ?? `${shape.target.name}Part`, () => this.shape(shape), key);
  }

  /** An interface. It is known by what it says, unless it contains itself and so needs a name before that is written. */
  private named(shape: Shape, name: string): JsonSchema {
    if (shape === this.root) return { $ref: '#' };
    const known = this.shared.get(shape);
    if (known) return known;
    const key = this.open.has(shape) ? () => this.keyOf(shape, name) : undefined;
    const schema = this.defined(shape, name, () => this.shape(shape), key);
    const reference = schema.$ref ? schema : this.definitions.share(name, schema, this.suffix);
    this.shared.set(shape, reference);
    return reference;
  }

  protected type(node: RuleNode): JsonSchema {
    const { shape, type } = node;
    const name = this.definitions.refs && !shape?.model && type.kind !== 'instance' ? node.name : undefined;
    if (shape) return name ? this.named(shape, name) : this.reference(shape);
    const schema = this.unnamed(node);
    return name && !node.recursive ? this.definitions.share(name, schema, this.suffix) : schema;
  }

  private unnamed(node: RuleNode): JsonSchema {
    const { type, item, items, members } = node;
    if (node.wire) return this.node(node.wire);
    if (members) return isAnyJson(node) ? {} : this.union(node, members);
    if (items) return this.tuple(items, item);
    if (item === undefined) return this.scalar(node);
    return type.kind === 'record' || type.kind === 'map'
      ? { type: 'object', ...this.otherKeys(node) }
      : { type: 'array', items: this.node(item, 'list') };
  }

  /** The keywords for a record, or for an index signature beside the `named` keys. */
  protected otherKeys({ item, key }: RuleNode, named: readonly string[] = []): JsonSchema {
    const names = key && asKey(this.definitions.resolve(this.node(key)));
    return {
      ...(names && { propertyNames: named.length > 0 ? { anyOf: [{ enum: named }, names] } : names }),
      additionalProperties: this.node(item as RuleNode),
    };
  }

  private tuple(items: readonly RuleNode[], rest: RuleNode | undefined): JsonSchema {
    const [fixed, more] =
      this.definitions.dialect === 'draft-07' ? ['items', 'additionalItems'] : ['prefixItems', 'items'];
    return {
      type: 'array',
      ...(items.length > 0 && { [fixed]: items.map((each) => this.node(each, 'tuple')) }),
      minItems: minTupleLength(items),
      [items.length > 0 ? more : 'items']: rest ? this.node(rest, 'tuple') : false,
      ...(!rest && { maxItems: items.length }),
    };
  }

  private union(node: RuleNode, members: readonly RuleNode[]): JsonSchema {
    const tagged = this.definitions.dialect === 'openapi-3.1' ? this.taggedUnion(node) : undefined;
    const others = members.filter(({ shape }) => !(tagged && shape)).map((member) => this.member(node, member));
    return tagged && others.length === 0 ? tagged : { anyOf: tagged ? [tagged, ...others] : others };
  }

  protected member(_union: RuleNode, member: RuleNode): JsonSchema {
    return this.type(member);
  }

  /** `discriminator` is OpenAPI's own keyword. It maps strings to components, so inline members get a name. */
  private taggedUnion(node: RuleNode): JsonSchema | undefined {
    const discriminator = discriminatorOf(node);
    if (discriminator === undefined) return undefined;
    const shapes = discriminator.cases.map(({ member }) => member.shape as Shape);
    const tags = shapes.map((shape) =>
      shape.tag ? { key: shape.tag.key, values: [shape.tag.value] } : this.tagOf(shape, discriminator.property),
    );
    const propertyName = tags[0]?.key;
    const values = tags.flatMap((tag) => (tag && tag.key === propertyName ? tag.values : [null]));
    if (values.some((value) => typeof value !== 'string') || new Set(values).size < values.length) return undefined;

    const place = pascalCase(node.owner?.label ?? '');
    const oneOf = discriminator.cases.map(({ member }, index) =>
      this.definitions.refs && member.name
        ? this.type(member)
        : this.reference(member.shape as Shape, place + pascalCase(String(tags[index]?.values[0]))),
    );
    const mapping = oneOf.flatMap(({ $ref }, index) => tags[index]?.values.map((value) => [value, $ref]) ?? []);
    return { oneOf, discriminator: { propertyName, mapping: Object.fromEntries(mapping) } };
  }
}
