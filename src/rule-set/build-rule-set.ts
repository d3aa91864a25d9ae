import { DefinitionError, definitionErrorAt, locateErrors } from '../errors/definition-error.js';
import { inferRules } from '../inferrers/infer-rules.js';
import { foreignReader } from '../interop/foreign-reader.js';
import { type ClassModel, checkWrittenClass, type FieldModel, inlineField, modelOf } from '../model/class-model.js';
import { classOptionsOf } from '../model/declarations.js';
import { type Class, type FieldType, isShaped, type Tag } from '../model/field-type.js';
import { keysInside, rulesInside, typeOfOutput } from '../model/implied-type.js';
import { hasGetter, type MergedProperty, overrideRules } from '../model/merge-layers.js';
import { findNamed } from '../model/naming.js';
import { mergeOptions, type OptionLayers, type Options } from '../model/options.js';
import type { StoredReading } from '../model/origin.js';
import { nameOf, resolveType } from '../model/resolve-type.js';
import { AppliedRule, type PathRule } from '../model/rule.js';
import { type TypeInput, t, toFieldType } from '../model/t.js';
import { Present } from '../rules/presence.js';
import { deepEqual } from '../values/equality.js';
import { extended, mapValues } from '../values/objects.js';
import { placeItemRules } from './item-rules.js';
import { checkCleanedKeys, settleHandedOver } from './loads.js';
import { opaqueWhereUndescribed, underOptions, withSchemes } from './node-type.js';
import type { RuleNode, RuleSet, Shape, ShapeField } from './rule-set.js';
import { checkedKey, checkedTupleItem, checkPresence, checkUniqueNames, placeCleaners } from './shape-checks.js';
import { namesFor, optionsOfClass, optionsOfInline, readAlike } from './shape-options.js';

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** A partial class's `sometimes`. It leaves `required` in place, so a field that is sent still cannot be blank. */
const WHEN_SENT = new AppliedRule('sometimes', [], { stage: 'marker' });

/** For a key that tells a union's members apart by being there, so that filling it in would let any input pass. */
const KEY_IS_SENT = Present['~rule']().with({ inferred: true });

/** Stands for the class where the input as a whole is a list, a union or another field type. */
class Input {}

function asDeepPartial(model: FieldModel): FieldModel {
  const optional = model.optional || model.hasDefault;
  return { ...model, partial: 'deep', optional, hasDefault: false, makeDefault: undefined };
}

const areSame = (some: readonly PathRule[], others: readonly PathRule[]): boolean =>
  some.length === others.length &&
  some.every(({ rule, path }, index) => rule === others[index]?.rule && deepEqual(path, others[index].path));

class RuleSetBuilder {
  readonly shapes: Shape[] = [];
  readonly nodes: RuleNode[] = [];
  private readonly models = [new Map<Class, ClassModel>(), new Map<Class, ClassModel>()] as const;
  private readonly reusable = new Map<object, { shape: Shape; extra: readonly PathRule[] }[]>();
  private readonly open = new Map<FieldType, RuleNode>();

  constructor(
    private readonly layers: OptionLayers,
    private readonly reading?: StoredReading,
  ) {}

  private modelFor(target: Class, options: Options): ClassModel {
    const keepsUnknown = options.unknownKeys === 'keep';
    const models = this.models[Number(keepsUnknown) as 0 | 1];
    const model = models.get(target) ?? modelOf(target, foreignReader(options), keepsUnknown, this.reading);
    models.set(target, model);
    return model;
  }

  root(declared: FieldType): RuleNode {
    const { type, optional, nullable } = resolveType(declared);
    if (type.kind === 'class' && !optional && !nullable) {
      return { type, rules: [], optional, shape: this.classShape(type.target) };
    }
    const shape = { target: Input, options: optionsOfClass(Input, this.layers), fields: [] };
    const model = inlineField('', declared, Input, foreignReader(shape.options));
    const unread: RuleNode = { type: { kind: 'unknown' }, rules: [], optional: true };
    const owner = { model, shape, label: Input.name, inputName: '', outputName: '', node: unread };
    return locateErrors(owner.label, () => this.node(declared, [], owner, true));
  }

  /** After all input has its nodes. A class that only a getter gives adds no rule, hook or need to a request. */
  addOutputTypes(): void {
    for (const shape of this.shapes) {
      const typed = (shape.model?.outputOnly ?? []).flatMap((property) => {
        const node = this.outputNode(property, shape);
        return node ? [[property.name, node] as const] : [];
      });
      if (typed.length > 0) shape.outputTypes = new Map(typed);
      const computed = typed.flatMap(([, { owner }]) => (owner?.model.derived ? [owner] : []));
      if (computed.length > 0) checkUniqueNames([...shape.fields.filter(({ model }) => !model.computed), ...computed]);
    }
  }

  private outputNode(property: MergedProperty, shape: Shape): RuleNode | undefined {
    const shapes = this.shapes.length;
    const label = `${shape.target.name}.${property.name}`;
    try {
      return locateErrors(label, () => {
        const model: FieldModel = { ...property, type: typeOfOutput(property), rules: [] };
        const owner = { model, shape, label, ...namesFor(model, shape.options, this.layers) } as Mutable<ShapeField>;
        owner.node = this.node(model.type, [], owner, false);
        return owner.node;
      });
    } catch (error) {
      // What is merely exposed may be of any type, also of one that cannot be described.
      if (property.derived || !(error instanceof DefinitionError)) throw error;
      const unfinished = this.shapes.splice(shapes);
      for (const [source, known] of this.reusable)
        this.reusable.set(
          source,
          known.filter((each) => !unfinished.includes(each.shape)),
        );
      this.open.clear();
      return undefined;
    }
  }

  private classShape(
    target: Class,
    outer?: Options,
    extra: readonly PathRule[] = [],
    tag?: Tag,
    partial = false,
  ): Shape {
    const options = optionsOfClass(target, this.layers, outer);
    const model = this.modelFor(target, options);
    return this.shape(
      tag ?? target,
      {
        model,
        target,
        options,
        tag,
        partial,
        ignored: model.ignored,
        lostGetters: lostGettersIn(model.unread, target),
      },
      model,
      extra,
    );
  }

  private shape(
    source: object,
    traits: Omit<Shape, 'fields'>,
    declared: Pick<ClassModel, 'fields' | 'rest'>,
    extra: readonly PathRule[],
    prefix = traits.target.name,
  ): Shape {
    const isSame = ({ options, partial }: Shape): boolean =>
      partial === traits.partial && readAlike(options, traits.options);
    // A class may give rules to the objects of its own kind inside it, which then give the same again.
    const known = this.reusable.get(source)?.find((each) => isSame(each.shape) && areSame(each.extra, extra));
    if (known) return known.shape;

    const fields: ShapeField[] = [];
    const shape: Shape = extended(traits, { fields });
    this.shapes.push(shape);
    this.reusable.set(source, [...(this.reusable.get(source) ?? []), { shape, extra }]);

    const models = traits.partial ? declared.fields.map(asDeepPartial) : declared.fields;
    const ruledKeys = keysInside(extra);
    const stray = ruledKeys.find((key) => key !== '*' && findNamed(models, key) === undefined);
    if (stray !== undefined) throw new DefinitionError(`A rule names "${stray}", which is no field of ${prefix}.`);
    for (const model of models) {
      const added = ruledKeys.flatMap((key) =>
        key === '*' || findNamed(models, key) === model ? rulesInside(extra, key) : [],
      );
      const field = {
        model,
        shape,
        label: `${prefix}.${model.name}`,
        ...namesFor(model, shape.options, this.layers),
      } as Mutable<ShapeField>;
      field.node = locateErrors(field.label, () =>
        this.node(model.type, overrideRules(model.rules, added), field, false),
      );
      placeCleaners(field);
      checkPresence(field);
      settleHandedOver(field);
      fields.push(field);
    }
    if (declared.rest) shape.rest = this.rest(declared.rest, shape, extra, prefix);
    checkUniqueNames(fields);
    return shape;
  }

  private rest(type: FieldType, shape: Shape, extra: readonly PathRule[], prefix: string): RuleNode {
    const model = inlineField('*', type, shape.target, foreignReader(shape.options));
    const owner = { model, shape, label: `${prefix}.*`, inputName: '*', outputName: '*' } as Mutable<ShapeField>;
    const forEach = extra.filter(({ path }) => path[0] === '*');
    owner.node = locateErrors(owner.label, () => this.node(type, forEach, owner, false));
    return owner.node;
  }

  private node(declaredType: FieldType, pathRules: readonly PathRule[], owner: ShapeField, isItem: boolean): RuleNode {
    const repeated = isItem && pathRules.length === 0 && this.open.get(declaredType);
    if (repeated && repeated.owner === owner) return Object.assign(repeated, { recursive: true });

    const { model, shape } = owner;
    const resolved = resolveType(declaredType);
    const type = model.cast?.in ? opaqueWhereUndescribed(resolved.type) : resolved.type;
    const placed = placeItemRules(pathRules, type);
    const declared = placed.flatMap(({ path, rule }) =>
      path.length === 0 && !rule.definition.foreign?.inactive ? [rule] : [],
    );
    if (model.partial && !isItem) declared.unshift(WHEN_SENT);
    const optional = resolved.optional || (!isItem && Boolean(model.optional));
    const nullable =
      resolved.nullable || (!isItem && Boolean(model.nullable)) || declared.some((rule) => rule.is('nullable'));
    const traits = { hasDefault: !isItem && Boolean(model.hasDefault), constrained: Boolean(model.constrained) };
    const field = { name: isItem ? '*' : model.name, type, optional, nullable, isItem, declared, ...traits };

    const inferred = inferRules(field, shape.target, shape.options);
    const isUnasked =
      !isItem &&
      model.demanded &&
      !model.partial &&
      !inferred.some((rule) => rule.is('required') || rule.is('present'));
    const rules = isUnasked ? [KEY_IS_SENT, ...inferred] : inferred;
    const node: RuleNode = {
      type: withSchemes(underOptions(type, shape.options), rules),
      name: nameOf(declaredType),
      owner,
      optional: optional || (!isItem && Boolean(model.partial)),
      rules,
    };
    if (isItem && pathRules.length === 0) this.open.set(declaredType, node);
    this.fill(
      node,
      placed.filter(({ path }) => path.length > 0),
      owner,
      model.partial === 'deep' && !isItem,
    );
    this.open.delete(declaredType);
    return node;
  }

  private fill(node: RuleNode, inner: readonly PathRule[], owner: ShapeField, partial: boolean): void {
    this.nodes.push(node);
    const { type } = node;
    const { options, target } = owner.shape;
    checkWrittenClass(type, foreignReader(options), options.unknownKeys === 'keep');
    const child = (childType: FieldType, ...keys: string[]): RuleNode =>
      this.node(
        childType,
        keys.flatMap((key) => rulesInside(inner, key)),
        owner,
        true,
      );
    let undeclaredKeys = keysInside(inner).filter((key) => key !== '*');

    if (type.kind === 'class') node.shape = this.classShape(type.target, options, inner, type.tag, partial);
    else if (type.kind === 'object') {
      const former = this.reading && type.former && mapValues(type.former, (key) => t.optional(t.nullable(key)));
      const all = Object.entries(former ? { ...type.fields, ...former } : type.fields).map(([name, fieldType]) =>
        locateErrors(`${owner.label}.${name}`, () =>
          inlineField(name, fieldType, target, foreignReader(options), this.reading),
        ),
      );
      // To TypeScript, a key of the type `?: never` cannot be sent.
      const isRead = (key: FieldModel): boolean =>
        !key.ignored || (options.exact === true && resolveType(key.type).type.kind === 'never');
      const models = all.filter(isRead);
      const ignored = all.flatMap((key) => (isRead(key) ? [] : [key.name]));
      node.shape = this.shape(
        type.fields,
        {
          target,
          options: optionsOfInline(models, this.layers, options),
          partial,
          ignored,
          lostGetters: lostGettersIn(all),
        },
        { fields: models, rest: type.rest },
        inner,
        owner.label,
      );
    } else if (type.kind === 'union') node.members = this.members(type.members, inner, owner, partial);
    else if (type.kind === 'tuple') {
      node.items = type.items.map((item, index) => checkedTupleItem(child(item, '*', String(index))));
      node.item = type.rest && child(type.rest, '*');
      undeclaredKeys = undeclaredKeys.filter((key) => !(key in type.items));
    } else if ('item' in type) {
      node.item = child(type.item, '*');
      if ('key' in type && type.key) node.key = checkedKey(child(type.key), type.kind);
    } else if (type.kind === 'instance' && type.definition) {
      node.wire = this.node(type.definition.wire, inner, owner, true);
      undeclaredKeys = [];
    } else if (type.kind === 'unknown') undeclaredKeys = keysInside(inner);
    else if (inner.length > 0)
      throw new DefinitionError(`The rule "${inner[0]?.rule}" is for items or keys, but a ${type.kind} has none.`);

    if (undeclaredKeys.length > 0 && !isShaped(type.kind) && type.kind !== 'union') {
      node.inside = new Map(undeclaredKeys.map((key) => [key, child(t.unknown, key)]));
    }
  }

  /** A rule for something inside a union goes to the members that have it. */
  private members(
    types: readonly FieldType[],
    inner: readonly PathRule[],
    owner: ShapeField,
    partial: boolean,
  ): RuleNode[] {
    const unused = new Set(inner);
    const members = types.map((member) => {
      const { type } = resolveType(member);
      checkWrittenClass(type, foreignReader(owner.shape.options), owner.shape.options.unknownKeys === 'keep');
      const named =
        type.kind === 'class'
          ? this.modelFor(type.target, optionsOfClass(type.target, this.layers, owner.shape.options)).fields
          : type.kind === 'object'
            ? Object.keys(type.fields).map((name) => ({ name }))
            : [];
      const own = inner.filter(
        ({ path: [key = ''] }) =>
          'item' in type || type.kind === 'tuple' || type.kind === 'unknown' || findNamed<{ name: string }>(named, key),
      );
      for (const rule of own) unused.delete(rule);
      const read = underOptions(type, owner.shape.options);
      const node: RuleNode = { type: read, name: member.name, owner, optional: false, rules: [] };
      this.fill(node, own, owner, partial);
      return node;
    });
    const [stray] = unused;
    if (stray) throw new DefinitionError(`A rule names "${stray.path[0]}", which no member of the union has.`);
    return members;
  }
}

const lostGettersIn = (properties: readonly Readonly<MergedProperty>[], target: Class = Object): string[] =>
  properties.flatMap(({ derived, name, origin, declaredBy }) =>
    derived && !hasGetter(target, name) ? `${(origin ?? declaredBy).name}.${name}` : [],
  );

export function buildRuleSet(input: TypeInput, layers: OptionLayers, reading?: StoredReading): RuleSet {
  if (input === undefined) {
    throw definitionErrorAt(String(input), 'This is not a class. An import cycle can leave one undefined.');
  }
  const builder = new RuleSetBuilder(layers, reading);
  const root = builder.root(toFieldType(input));
  const [shapes, nodes] = [[...builder.shapes], [...builder.nodes]];
  checkCleanedKeys({ nodes });
  builder.addOutputTypes();
  const own = root.owner ? {} : classOptionsOf((root.shape as Shape).target);
  return {
    root,
    options: mergeOptions(own, layers),
    classOptions: Object.keys(own).length > 0 ? own : undefined,
    shapes,
    nodes,
  };
}
