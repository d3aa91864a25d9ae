import { acceptedValues, caseOf } from '../model/enum-cases.js';
import type { Literal } from '../model/field-type.js';
import type { JsonSchema } from '../model/rule.js';
import {
  absentValue,
  fieldOf,
  hasRule,
  isDemanded,
  isSwitchable,
  minTupleLength,
  type RuleNode,
  type Shape,
  type ShapeField,
} from '../rule-set/rule-set.js';
import { definedOnly } from '../wire/objects.js';
import { constraintsOf, orNull, withFragment } from './constraints.js';

const SCALARS: Readonly<Record<string, JsonSchema>> = {
  string: { type: 'string' },
  number: { type: 'number' },
  int: { type: 'integer' },
  boolean: { type: 'boolean' },
  bigint: { anyOf: [{ type: 'integer' }, { type: 'string', pattern: '^[+-]?[0-9]+$' }] },
  date: { type: 'string', anyOf: [{ format: 'date-time' }, { format: 'date' }] },
  file: { type: 'string', format: 'binary', contentMediaType: 'application/octet-stream' },
};

function oneOfValues(given: readonly Literal[]): JsonSchema {
  const values = given.map((value) => (typeof value === 'bigint' ? String(value) : value));
  const [type, ...others] = new Set(values.map((value) => (Number.isInteger(value) ? 'integer' : typeof value)));
  return type === undefined ? { not: {} } : { ...(others.length === 0 && { type }), enum: values };
}

/** A default as a client would send it. Undefined where it may differ between instances, as a date does. */
function asInput(node: RuleNode | undefined, value: unknown): unknown {
  if (node?.type.kind === 'enum' && value !== null) return caseOf(node.type.cases, value)?.[node.type.cases.by];
  if (!Array.isArray(value))
    return typeof value === 'bigint' ? String(value) : typeof value !== 'object' || value === null ? value : undefined;
  const items = value.map((item) => asInput(node?.item, item));
  return items.includes(undefined) ? undefined : items;
}

function acceptsNull(node: RuleNode): boolean {
  return (
    hasRule(node, 'nullable') &&
    !['required', 'filled', 'accepted', 'declined', 'missing'].some((name) => hasRule(node, name))
  );
}

export const isInBody = ({ model }: ShapeField): boolean => !model.source && !model.computed;

/** Writes JSON Schema for the input of a rule set's shapes, and collects the definitions that it refers to. */
export class SchemaWriter {
  readonly definitions = new Map<string, JsonSchema>();
  private readonly names = new Map<object, string>();
  private readonly open = new Set<object>();

  constructor(
    private readonly prefix: string,
    /** Shapes with the same key share a definition. */
    private readonly keyOf: (shape: Shape) => unknown = (shape) => shape,
    /** The shape that is the document itself. */
    private readonly root?: Shape,
  ) {}

  private readonly namesByKey = new Map<unknown, string>();

  private name(subject: object, key: unknown, wanted: string): string {
    const base = wanted.replace(/[^\w.-]/g, '_') || 'Object';
    const taken = [...this.namesByKey.values()];
    let name = this.namesByKey.get(key) ?? base;
    for (let count = 2; !this.namesByKey.has(key) && taken.includes(name); count++) name = `${base}${count}`;
    this.namesByKey.set(key, name);
    this.names.set(subject, name);
    return name;
  }

  /** A class always gets a definition. Anything else gets one only when it turns out to contain itself. */
  private defined(subject: Shape | RuleNode, wanted: string, write: () => JsonSchema): JsonSchema {
    const isClass = 'fields' in subject && subject.model !== undefined;
    if (!this.names.has(subject) && (isClass || this.open.has(subject)))
      this.name(subject, isClass ? this.keyOf(subject) : subject, wanted);
    if (!this.open.has(subject) && !this.definitions.has(this.names.get(subject) ?? '')) {
      this.open.add(subject);
      const schema = write();
      this.open.delete(subject);
      if (!this.names.has(subject)) return schema;
      this.definitions.set(this.names.get(subject) as string, schema);
    }
    return { $ref: this.prefix + this.names.get(subject) };
  }

  reference(shape: Shape): JsonSchema {
    return shape === this.root
      ? { $ref: '#' }
      : this.defined(shape, shape.model ? shape.target.name : `${shape.target.name}Part`, () => this.shape(shape));
  }

  shape({ fields, tag, options }: Shape): JsonSchema {
    const inputs = fields.filter(isInBody);
    const properties = new Map(inputs.map((field) => [field.inputName, this.field(field)]));
    const required = inputs
      .filter((field) => isRequired(field, properties.get(field.inputName) as JsonSchema))
      .map(({ inputName }) => inputName);
    const isClosed = options.unknownKeys === 'reject';

    for (const { node, inputName } of inputs) {
      const confirmations = node.rules.flatMap(
        ({ definition, args }) => definition.reads?.(inputName, ...args).slice(0, isClosed ? undefined : 1) ?? [],
      );
      for (const key of confirmations)
        if (!properties.has(key)) properties.set(key, { description: `Repeats ${inputName}.` });
    }
    if (tag) properties.set(tag.key, oneOfValues([tag.value]));
    if (tag && !required.includes(tag.key)) required.push(tag.key);
    return {
      type: 'object',
      properties: Object.fromEntries(properties),
      ...(required.length > 0 && { required }),
      ...(isClosed && { additionalProperties: false }),
    };
  }

  field({ node, model }: ShapeField): JsonSchema {
    const schema = this.node(node, false);
    const description = [model.description, schema.description].filter(Boolean).join('\n\n') || undefined;
    return {
      ...schema,
      ...definedOnly({ description, default: model.hasDefault ? asInput(node, model.sampleDefault) : undefined }),
    };
  }

  private node(node: RuleNode, isListItem: boolean): JsonSchema {
    const write = (): JsonSchema => {
      const { fragments, unsaid } = constraintsOf(node, isListItem);
      const cast = fieldOf(node)?.model.cast;
      const { description: note, ...base } = cast?.in ? (cast.schema ?? {}) : this.type(node);
      const schema = fragments.reduce(withFragment, base);
      const checked = [...unsaid, ...undeclaredRules(node, '')];
      const description = [note, checked.length > 0 ? `Also checked: ${checked.join('; ')}.` : '']
        .filter(Boolean)
        .join(' ');
      return { ...(acceptsNull(node) ? orNull(schema) : schema), ...(description && { description }) };
    };
    return node.recursive ? this.defined(node, 'Value', write) : write();
  }

  private type(node: RuleNode): JsonSchema {
    const { type, shape, item, items, members } = node;
    if (shape) return this.reference(shape);
    if (members) return { anyOf: members.map((member) => this.type(member)) };
    if (type.kind === 'literal') return oneOfValues(type.values);
    if (type.kind === 'enum') return oneOfValues(acceptedValues(type.cases));
    if (type.kind === 'date' && hasRule(node, 'date_format')) return { type: 'string' };
    if (items) {
      const minItems = minTupleLength(items);
      const fixed = items.length > 0 && { prefixItems: items.map((each) => this.node(each, false)) };
      return {
        type: 'array',
        ...fixed,
        minItems,
        ...(item ? { items: this.node(item, false) } : { items: false, maxItems: items.length }),
      };
    }
    if (item === undefined) return structuredClone(SCALARS[type.kind] ?? {});
    if (type.kind === 'record' || type.kind === 'map')
      return { type: 'object', additionalProperties: this.node(item, false) };
    return {
      type: 'array',
      items: this.node(item, true),
      ...(constraintsOf(item, true).isUnique && { uniqueItems: true }),
    };
  }
}

function undeclaredRules({ inside }: RuleNode, prefix: string): string[] {
  return [...(inside ?? [])].flatMap(([key, child]) => [
    ...child.rules.map(({ name }) => `${prefix}${key} ${name}`),
    ...undeclaredRules(child, `${prefix}${key}.`),
  ]);
}

export function isRequired({ node, model }: ShapeField, schema: JsonSchema): boolean {
  // An absent boolean is false, which its rules may refuse.
  const refusesFalse =
    absentValue(node) === false &&
    (schema.const === true || (Array.isArray(schema.enum) && !schema.enum.includes(false)));
  return !isSwitchable(model) && (isDemanded(node) || refusesFalse);
}
