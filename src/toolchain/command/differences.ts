import { ownValidations } from '../../interop/validator-store.js';
import { lineageOf } from '../../model/declarations.js';
import { isList } from '../../model/field-type.js';
import {
  absentValue,
  isDemanded,
  isSwitchable,
  nodesFrom,
  type RuleNode,
  type Shape,
  type ShapeField,
} from '../../rule-set/rule-set.js';
import { isImpliedInText } from '../../rule-set/text-presence.js';

/** A field's own nodes, without those of the classes in it. */
const partsOf = ({ node }: ShapeField): RuleNode[] => nodesFrom(node, ({ shape }) => shape === undefined);
const holds = (field: ShapeField, ...kinds: string[]): boolean =>
  partsOf(field).some(({ type }) => kinds.includes(type.kind));

const isRedeclared = ({ model, shape }: ShapeField): boolean =>
  lineageOf(shape.target).filter((layer) => ownValidations(layer).some((each) => each.propertyName === model.name))
    .length > 1;

const fields =
  (test: (field: ShapeField) => unknown) =>
  (shape: Shape): string[] =>
    shape.fields.flatMap((field) =>
      (field.model.constrained || field.model.unchecked) && test(field) ? [field.model.name] : [],
    );

type Difference = readonly [summary: string, properties: (shape: Shape) => readonly string[]];

/** The rows of the table in docs/class-validator.md that depend on the class, each with the properties that it touches. */
export const DIFFERENCES: Readonly<Record<string, Difference>> = {
  'absent-boolean': ['left out of a query, it is false', fields(({ node }) => absentValue(node) === false)],
  'absent-list': ['left out of a query, it is empty', fields(({ node }) => isImpliedInText(node))],
  'absent-nested': [
    'it must be sent, though no constraint says so',
    fields(({ node, model }) => isDemanded(node) && (model.element || model.nested)),
  ],
  default: [
    'its default is kept where the pair drops it',
    fields(({ model }) => model.hasDefault && (model.exposed || !model.isListed)),
  ],
  optional: [
    'its declared type lets it be absent or null',
    fields(({ node, model }) => model.isTypeStated && !model.skipsNullish && !isDemanded(node) && !model.hasDefault),
  ],
  text: [
    'in a query, its text is converted',
    fields((field) => holds(field, 'number', 'int', 'boolean', 'date', 'enum', 'array', 'set')),
  ],
  blank: [
    'in a query, a blank is absent',
    fields(({ node, model }) => !model.constrained || !['string', 'unknown'].includes(node.type.kind)),
  ],
  date: ['ISO text becomes a Date', fields((field) => holds(field, 'date') && !field.model.element)],
  cast: [
    '@Type converts strictly',
    fields((field) => field.model.element && holds(field, 'string', 'number', 'int', 'boolean', 'date')),
  ],
  type: [
    'a value of another type is refused, though its constraints would pass',
    fields(
      (field) =>
        !field.model.constrained ||
        field.model.element ||
        isRedeclared(field) ||
        holds(field, 'enum', 'int', 'class', 'array', 'set') ||
        field.model.rules.some(({ rule }) => rule.options.each),
    ),
  ],
  each: [
    'nothing tells its type, so `each` makes it a list',
    fields(
      ({ node, model }) =>
        isList(node.type.kind) &&
        !model.isTypeStated &&
        !(Reflect.getMetadata('design:type', model.declaredBy.prototype, model.name) ?? model.designType?.()),
    ),
  ],
  'switched-off': [
    'while its constraints are off, a value of another type is dropped',
    fields(({ model }) => isSwitchable(model)),
  ],
  unlisted: [
    'a client can set it, unless the option whitelist is on',
    fields(({ model }) => !model.isListed && !model.stripped),
  ],
  excluded: [
    'it is no input, so its constraints do not run',
    ({ model }) =>
      (model?.unread ?? []).flatMap(({ name, ignored, constrained, exposed }) =>
        ignored && (constrained || exposed) ? [name] : [],
      ),
  ],
  inheritance: ["its ancestors' constraints stay", fields(isRedeclared)],
  nested: [
    'its class is read and checked, with or without @ValidateNested',
    fields(
      (field) =>
        holds(field, 'class') && (!field.model.nested || isSwitchable(field.model) || field.shape.options.groups),
    ),
  ],
  discriminator: [
    'an unknown discriminator is refused',
    fields((field) => partsOf(field).some(({ shape }) => shape?.tag)),
  ],
  transform: [
    '@Transform gets plain values, and what it throws is a 422',
    fields(({ model }) => model.transformsIn.length > 0),
  ],
  custom: [
    'a custom constraint sees a copy, and only a value of the right type',
    fields(({ model }) =>
      model.rules.some(({ rule }) => rule.definition.foreign && rule.definition.async !== undefined),
    ),
  ],
};

/** The differences that touch a class's own properties, by name. */
export const differencesOf = (shape: Shape): [name: string, properties: readonly string[]][] =>
  Object.entries(DIFFERENCES).flatMap(([name, [, touched]]) => {
    const properties = touched(shape);
    return properties.length > 0 ? [[name, properties]] : [];
  });
