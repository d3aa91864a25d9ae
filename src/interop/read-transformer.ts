import { DefinitionError } from '../errors/definition-error.js';
import type { Literal } from '../kinds/named-values.js';
import { type Declarations, ownDeclarations, type Transform } from '../model/declarations.js';
import { type Class, type FieldType, fieldType, type Kind } from '../model/field-type.js';
import { groupsOf, type Options } from '../model/options.js';
import { ownReflection } from '../model/reflected.js';
import { resolveType } from '../model/resolve-type.js';
import { type TypeInput, t, toFieldType } from '../model/t.js';
import { watchTransformerStore } from './late-decorators.js';
import { directions, type Scope, type TransformerStore, type TypeMetadata } from './transformer-store.js';

// The members of class-transformer's TransformationType.
const PLAIN_TO_CLASS = 0;
const CLASS_TO_PLAIN = 1;

function inGroups({ groups = [] }: Scope = {}, options: Options): boolean {
  return groups.length === 0 || groups.some((group) => groupsOf(options)?.includes(group));
}

const NO_INPUT_YET = new Proxy(
  {},
  {
    get(): never {
      throw new DefinitionError(
        '@Type chooses its class by the input, which cannot be compiled. Give it a `discriminator`, or use @Field(t.union(…)).',
      );
    },
  },
);

function elementOf({ typeFunction, reflectedType, options }: TypeMetadata): FieldType {
  if (options?.discriminator) {
    const { property: key, subTypes } = options.discriminator;
    const keep = options.keepDiscriminatorProperty === true;
    const tagged = subTypes.map(({ name, value }) =>
      fieldType({ kind: 'class', target: value as Class, tag: { key, value: name as Literal, keep } }),
    );
    return t.union(...tagged);
  }
  const target = typeFunction ? typeFunction(NO_INPUT_YET) : reflectedType;
  // These say nothing of the items, and change nothing in class-transformer.
  if (target === Array || target === Set) return t.array(t.unknown);
  if (target === Map || (target === undefined && !typeFunction)) return t.unknown;
  return target === Object ? t.record(t.unknown) : toFieldType(target as TypeInput);
}

const CONTAINERS: Partial<Record<Kind, unknown>> = { array: Array, set: Set, map: Map };

/** NestJS's mapped types copy a `@Type`, and not the type that `@Field` or the source gives to its property. */
function sourceContainer(
  store: TransformerStore,
  target: Class,
  name: string,
  { typeFunction }: TypeMetadata,
): unknown {
  for (const [owner, types] of store._typeMetadatas as Map<Class, Map<unknown, TypeMetadata>>) {
    if (owner === target) return undefined;
    if (typeFunction === undefined || types.get(name)?.typeFunction !== typeFunction) continue;
    const stated =
      ownDeclarations(owner).flatMap(({ properties }) => properties.get(name)?.traits.type ?? [])[0] ??
      ownReflection(owner)?.fields.find(([key]) => key === name)?.[1].type;
    if (stated) return CONTAINERS[resolveType(toFieldType(stated)).type.kind];
  }
  return undefined;
}

export function readTransformer(
  declarations: Declarations,
  target: Class,
  store: TransformerStore,
  options: Options,
): void {
  watchTransformerStore(store);
  const exposes = store._exposeMetadatas.get(target);
  const excludes = store._excludeMetadatas.get(target);
  declarations.exposedOnly ||= Boolean(excludes?.has(undefined) && !exposes?.has(undefined));
  const named = <T>(byProperty: Map<string | undefined, T> | undefined): [string, T][] =>
    [...(byProperty ?? [])].filter((entry): entry is [string, T] => entry[0] !== undefined);

  for (const [name, metadata] of named(store._typeMetadatas.get(target))) {
    Object.assign(declarations.property(name).traits, {
      element: () => elementOf(metadata),
      designType: () => metadata.reflectedType ?? sourceContainer(store, target, name, metadata),
    });
  }
  for (const [name, { options: scope }] of named(exposes)) {
    const { input, output } = directions(scope);
    const { traits } = declarations.property(name);
    const names = { inputName: input ? scope?.name : undefined, outputName: output ? scope?.name : undefined };
    Object.assign(traits, names, { exposed: true }, inGroups(scope, options) ? {} : { ignored: true, hidden: true });
    // Under `@Exclude()` on the class, a property is open only in the directions that it is exposed in.
    if (declarations.exposedOnly) Object.assign(traits, input ? {} : { ignored: true }, output ? {} : { hidden: true });
  }
  for (const [name, { options: scope }] of named(excludes)) {
    const { input, output } = directions(scope);
    Object.assign(
      declarations.property(name).traits,
      input ? { ignored: true } : {},
      output ? { hidden: true } : { exposed: true },
    );
  }
  for (const [key, transforms] of named(store._transformMetadatas.get(target))) {
    const { transformsIn, transformsOut } = declarations.property(key);
    for (const { transformFn, options: scope } of transforms
      .toReversed()
      .filter((each) => inGroups(each.options, options))) {
      const as =
        (type: number): Transform =>
        (value, obj) =>
          transformFn({ value, key, obj, type, options: { groups: groupsOf(options)?.slice() } });
      const { input, output } = directions(scope);
      if (input) transformsIn.push(as(PLAIN_TO_CLASS));
      if (output) transformsOut.push(as(CLASS_TO_PLAIN));
    }
  }
}
