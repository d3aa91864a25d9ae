import type { EnumBy } from '../enums/enum-cases.js';
import type { JsonSchema } from '../kinds/kind.js';
import { scalarKind } from '../kinds/kind-of.js';
import { oneOfValues } from '../kinds/named-values.js';
import { hasRule, type RuleNode, type Shape } from '../rule-set/rule-set.js';
import { enumsOf, type WrittenField, writtenFields } from '../rule-set/written-fields.js';
import { annotate } from './annotations.js';
import { castSchema } from './cast-schema.js';
import { orNull } from './constraints.js';
import type { Definitions } from './definitions.js';
import { type Holder, SchemaWriter, type WireTag } from './schema-writer.js';

/** A transform may return anything, or nothing. */
const isTransformed = ({ property }: WrittenField): boolean => property.transformsOut.length > 0;

const isAlwaysWritten = (field: WrittenField): boolean => field.isRequired && !isTransformed(field);

/** Writes what output has: output names, and types without rules, since no rule runs on the way out. */
export class OutputSchemaWriter extends SchemaWriter {
  protected readonly suffix = 'Output';

  constructor(
    definitions: Definitions,
    root?: Shape,
    private readonly enums?: EnumBy,
    /** A field hands its `enums` down to inline objects, so there is a writer for each setting. */
    private readonly family = new Map<EnumBy | undefined, OutputSchemaWriter>(),
  ) {
    super(definitions, root);
    family.set(enums, this);
  }

  under(enums: EnumBy | undefined): OutputSchemaWriter {
    return this.family.get(enums) ?? new OutputSchemaWriter(this.definitions, this.root, enums, this.family);
  }

  protected fork(definitions: Definitions, root: Shape): SchemaWriter {
    return new OutputSchemaWriter(definitions, root, this.enums);
  }

  override reference(shape: Shape, name?: string): JsonSchema {
    return shape.model && this.enums ? this.under(undefined).reference(shape) : super.reference(shape, name);
  }

  protected object(shape: Shape): JsonSchema {
    const { tag, rest, options } = shape;
    const enums = (shape.model ? undefined : this.enums) ?? options.enums;
    const fields = writtenFields(shape);
    const properties = new Map([
      ...(tag ? [[tag.key, oneOfValues([tag.value])] as const] : []),
      ...fields.map((field) => [field.key, annotate(this.field(shape, field), field.property)] as const),
    ]);
    const required = new Set([...(tag ? [tag.key] : []), ...fields.filter(isAlwaysWritten).map(({ key }) => key)]);
    return {
      type: 'object',
      properties: Object.fromEntries(properties),
      ...(required.size > 0 && { required: [...required] }),
      // `toPlain` writes the keys that a class keeps.
      ...(options.unknownKeys !== 'keep' && { additionalProperties: false }),
      ...(rest && this.under(enums).otherKeys(rest, [...properties.keys()])),
    };
  }

  private field(shape: Shape, field: WrittenField): JsonSchema {
    const { node, property } = field;
    if (node === undefined || isTransformed(field)) return {};
    if (property.cast?.out === undefined) {
      const outer = shape.model ? undefined : this.enums;
      return this.under(enumsOf(shape, field, outer)).node(node);
    }
    // Null is written as it is, without asking the cast.
    return hasRule(node, 'nullable') || node.type.kind === 'unknown' ? orNull(castSchema(node)) : castSchema(node);
  }

  node(node: RuleNode, holder?: Holder): JsonSchema {
    const isNullable = hasRule(node, 'nullable');
    const write = (): JsonSchema => (isNullable ? orNull(this.type(node)) : this.type(node));
    const schema = this.once(node, write);
    // In a list, JSON has null for undefined.
    return holder && node.optional && !isNullable ? orNull(schema) : schema;
  }

  protected scalar({ type }: RuleNode): JsonSchema {
    return scalarKind(type.kind)?.outputSchema(type, this.enums) ?? {};
  }

  protected tagOf(shape: Shape, name: string): WireTag | undefined {
    const field = writtenFields(shape).find((each) => each.property.name === name && isAlwaysWritten(each));
    const values = field && (this.definitions.resolve(this.field(shape, field)).enum as WireTag['values'] | undefined);
    return values && { key: field.key, values };
  }
}
