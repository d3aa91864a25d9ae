import type { Doubt } from '../errors/warning.js';
import { type Declarations, lineageOf, ownDeclarations } from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import { isComputed } from '../model/merge-layers.js';
import { ownReflection } from '../model/reflected.js';
import { directions, type Scope, type TransformerStore, type TypeMetadata } from './transformer-store.js';
import { doubtsOf, hasStatic, idle, onStatic, unclaimedIn } from './unclaimed.js';
import { ownValidations } from './validator-store.js';

type Records = ReadonlyMap<object, ReadonlyMap<string | undefined, object>>;

const COMMON = ['target', 'propertyName', 'options'];
const DIRECTIONS = ['toClassOnly', 'toPlainOnly'];

/** The parts of the store that `readTransformer` reads, with the keys and the options that act. */
const CLAIMED = new Map<string, { decorator: string; keys: string[]; options: string[] }>([
  [
    '_typeMetadatas',
    { decorator: '@Type', keys: [...COMMON, 'typeFunction', 'reflectedType'], options: ['discriminator'] },
  ],
  [
    '_transformMetadatas',
    { decorator: '@Transform', keys: [...COMMON, 'transformFn'], options: [...DIRECTIONS, 'groups'] },
  ],
  ['_exposeMetadatas', { decorator: '@Expose', keys: COMMON, options: [...DIRECTIONS, 'groups', 'name'] }],
  ['_excludeMetadatas', { decorator: '@Exclude', keys: COMMON, options: DIRECTIONS }],
]);

/** Its cache of each class's ancestors holds no record. */
const partsOf = (store: TransformerStore): [string, Records][] =>
  Object.entries(store).filter(([name, part]) => part instanceof Map && name !== '_ancestorsMap');

function doubtsAbout(part: string, property: string | undefined, record: object): Doubt[] {
  const {
    decorator,
    keys,
    options: claimed,
  } = CLAIMED.get(part) as { decorator: string; keys: string[]; options: string[] };
  const { options } = record as TypeMetadata;
  const discriminator = claimed.includes('discriminator') ? options?.discriminator : undefined;
  // On a class, only the decorator itself counts.
  const acting = property === undefined ? [] : discriminator ? [...claimed, 'keepDiscriminatorProperty'] : claimed;
  return [
    ...unclaimedIn(record, keys, decorator),
    ...unclaimedIn(options, acting, property === undefined ? `${decorator} on a class` : decorator),
    ...unclaimedIn(discriminator, ['property', 'subTypes'], "@Type's discriminator"),
  ];
}

/** `@Expose` and `@Exclude` record a static member as they do a property, so only one that nothing else declares is known. */
function isOnlyStatic(target: Class, name: string, store: TransformerStore): boolean {
  const isDeclaredBy = (layer: Class): boolean =>
    ownDeclarations(layer).some(({ properties }) => properties.has(name)) ||
    ownValidations(layer).some(({ propertyName }) => propertyName === name) ||
    Boolean(store._typeMetadatas.get(layer)?.has(name) || ownReflection(layer)?.fields.some(([key]) => key === name));
  return hasStatic(target, name) && !(name in target.prototype) && !lineageOf(target).some(isDeclaredBy);
}

/** The directions that a class's own decorators leave open for a property, under any groups. */
function openDirections(target: Class, name: string, store: TransformerStore): { input: boolean; output: boolean } {
  const [exposes, excludes] = [store._exposeMetadatas.get(target), store._excludeMetadatas.get(target)];
  const expose = lineageOf(target)
    .map((layer) => store._exposeMetadatas.get(layer)?.get(name))
    .findLast(Boolean);
  const closed = { input: false, output: false };
  const excluded = excludes?.has(name) ? directions(excludes.get(name)?.options) : closed;
  const needsExpose = excludes?.has(undefined) && !exposes?.has(undefined) && !excludes.has(name);
  const allowed = needsExpose ? (expose ? directions(expose.options) : closed) : directions();
  const isGetter = isComputed(target, name);
  const isWritten =
    !isGetter ||
    expose !== undefined ||
    excludes?.has(name) ||
    ownDeclarations(target).some(({ properties }) => properties.has(name));
  return {
    input: allowed.input && !excluded.input && !isGetter,
    output: allowed.output && !excluded.output && Boolean(isWritten),
  };
}

/** NestJS's mapped types copy a parent's `@Transform` and a subclass's `@Exclude` into one class, where both are meant. */
const isCopied = (store: TransformerStore, target: Class, name: string, options: unknown): boolean =>
  [...store._transformMetadatas].find(([, byName]) =>
    byName.get(name)?.some((each) => each.options === options),
  )?.[0] !== target;

export function auditTransformer(declarations: Declarations, target: Class, store: TransformerStore): void {
  for (const [part, records] of partsOf(store)) {
    for (const name of records.get(target.constructor)?.keys() ?? [])
      if (name !== undefined && hasStatic(target, name)) declarations.doubts.push(onStatic(name));
    if (!records.has(target)) continue;
    if (!CLAIMED.has(part)) {
      declarations.doubts.push(
        idle(
          `class-transformer's records in "${part}" are of no known type, so they have no effect. Use its version 0.5.`,
        ),
      );
      continue;
    }
    for (const [name, held] of records.get(target) ?? []) {
      if (name !== undefined && isOnlyStatic(target, name, store)) declarations.doubts.push(onStatic(name));
      doubtsOf(declarations, name).push(...[held].flat().flatMap((record) => doubtsAbout(part, name, record)));
    }
  }
  for (const [name = '', transforms] of store._transformMetadatas.get(target) ?? []) {
    const open = openDirections(target, name, store);
    const canRun = (scope: Scope | undefined): boolean =>
      (open.input && directions(scope).input) || (open.output && directions(scope).output);
    if (transforms.some(({ options }) => !canRun(options) && !isCopied(store, target, name, options)))
      doubtsOf(declarations, name).push(
        idle(
          'Its @Transform never runs, as the property is not read or written in that direction. Check @Expose, @Exclude, toClassOnly and toPlainOnly.',
        ),
      );
  }
}
