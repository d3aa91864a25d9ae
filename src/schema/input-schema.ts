import type { JsonSchema } from '../kinds/kind.js';
import { scalarKind } from '../kinds/kind-of.js';
import { oneOfValues } from '../kinds/named-values.js';
import {
  absentValue,
  hasRule,
  isCast,
  isDemanded,
  isExact,
  isInBody,
  isSwitchable,
  type RuleNode,
  refusesAbsence,
  type Shape,
  type ShapeField,
} from '../rule-set/rule-set.js';
import { isDemandedByConstraint } from '../rule-set/wording.js';
import { dateFormatsIn } from '../rules/bind-rule.js';
import { definedOnly } from '../values/objects.js';
import { annotate } from './annotations.js';
import { castSchema } from './cast-schema.js';
import { constraintsOf, orNull, withFragment } from './constraints.js';
import { publishedDefault } from './defaults.js';
import type { Definitions } from './definitions.js';
import { withoutRivalKeys } from './rival-keys.js';
import { type Holder, SchemaWriter, type WireTag } from './schema-writer.js';

function acceptsNull(node: RuleNode): boolean {
  return (
    hasRule(node, 'nullable') &&
    !['required', 'filled', 'accepted', 'declined', 'missing'].some((name) => hasRule(node, name))
  );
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
  return !isSwitchable(model) && (isDemanded(node) || isDemandedByConstraint(node) || refusesFalse);
}

/** Writes what a client may send: input names, with the rules. */
export class InputSchemaWriter extends SchemaWriter {
  protected readonly suffix = '';

  protected fork(definitions: Definitions, root: Shape): SchemaWriter {
    return new InputSchemaWriter(definitions, root);
  }

  protected object({ fields, tag, options, rest }: Shape): JsonSchema {
    const inputs = fields.filter(isInBody);
    const properties = new Map(inputs.map((field) => [field.inputName, this.field(field)]));
    const required = inputs
      .filter(
        (field) =>
          isRequired(field, properties.get(field.inputName) as JsonSchema) ||
          (refusesAbsence(field.node) && !isSwitchable(field.model)),
      )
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
      ...(rest && this.otherKeys(rest, [...properties.keys()])),
    };
  }

  field(field: ShapeField): JsonSchema {
    return { ...annotate(this.node(field.node), field.model), ...definedOnly({ default: publishedDefault(field) }) };
  }

  node(node: RuleNode, holder?: Holder): JsonSchema {
    const write = (): JsonSchema => {
      const { fragments, unsaid } = constraintsOf(node, holder === 'list');
      const { description: note, ...base } = isCast(node) ? this.cast(node) : this.type(node);
      const isLimited = fragments.some((fragment) => Object.keys(fragment).length > 0);
      const schema = fragments.reduce(withFragment, isLimited && !node.shape ? this.apart(base) : base);
      const checked = [...unsaid, ...undeclaredRules(node, '')];
      const description = [note, checked.length > 0 ? `Also checked: ${checked.join('; ')}.` : '']
        .filter(Boolean)
        .join(' ');
      return { ...(acceptsNull(node) ? orNull(schema) : schema), ...(description && { description }) };
    };
    return this.once(node, write);
  }

  private cast(node: RuleNode): JsonSchema {
    const { separator, schema } = node.owner?.model.cast ?? {};
    return separator === undefined || schema ? castSchema(node) : { anyOf: [this.type(node), { type: 'string' }] };
  }

  protected override type(node: RuleNode): JsonSchema {
    const { type } = node;
    const schema = super.type(node);
    if (type.kind === 'instance' && node.wire) {
      const description = [schema.description, `Also checked: ${type.target === URL ? 'url' : 'its content'}.`]
        .join(' ')
        .trim();
      return { ...schema, ...(type.target === URL && { format: 'uri' }), description };
    }
    const isUnique =
      (type.kind === 'array' || type.kind === 'set' || schema.type === 'array') &&
      !node.items &&
      node.item &&
      constraintsOf(node.item, true).isUnique;
    return isUnique ? { ...this.apart(schema), uniqueItems: true } : schema;
  }

  protected override member(union: RuleNode, member: RuleNode): JsonSchema {
    const schema = this.type(member);
    const limits = isExact(union, 'json') ? undefined : withoutRivalKeys(union, member);
    if (limits === undefined) return schema;
    return { ...this.apart(schema), type: 'object', ...limits };
  }

  /** Draft 7 ignores what stands beside a reference. */
  private apart(schema: JsonSchema): JsonSchema {
    return schema.$ref !== undefined && this.definitions.dialect === 'draft-07' ? { allOf: [schema] } : schema;
  }

  protected scalar({ type, rules }: RuleNode): JsonSchema {
    const field = { dateFormats: dateFormatsIn(rules), hasRules: rules.length > 0 };
    return scalarKind(type.kind)?.inputSchema(type, field) ?? {};
  }

  protected tagOf({ fields }: Shape, property: string): WireTag | undefined {
    const field = fields.find((each) => each.model.name === property && isInBody(each) && !isCast(each.node));
    return field && { key: field.inputName, values: this.scalar(field.node).enum as WireTag['values'] };
  }
}
