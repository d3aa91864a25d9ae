import { DefinitionError } from '../errors/definition-error.js';
import type { Doubt } from '../errors/warning.js';
import { deepEqual } from '../values/equality.js';
import { isKeyed } from '../values/objects.js';
import { type Declarations, declare, type PropertyDeclaration, type PropertyTraits } from './declarations.js';
import { checkNotInUse } from './in-use.js';

/** Works as a standard decorator and under `experimentalDecorators`. */
export interface FieldDecorator {
  (target: object, property: string | symbol | undefined, descriptorOrIndex?: unknown): void;
  (value: unknown, context: { readonly kind: 'field' | 'getter' | 'method' }): void;
}

export type ModelDecorator = (target: abstract new (...args: never[]) => unknown, context?: unknown) => void;

interface StandardContext {
  readonly name: string | symbol;
  readonly static?: boolean;
  readonly private?: boolean;
  readonly metadata?: object;
}

function locate(target: object, key: unknown, index: unknown): [owner: object, key: string | number] {
  if (typeof index === 'number' && key === undefined) return [target, index];
  if (typeof key === 'string' && typeof target !== 'function') return [target.constructor, key];
  const context = typeof key === 'object' ? (key as StandardContext) : undefined;
  if (typeof context?.name !== 'string' || context.static || context.private) {
    throw new DefinitionError(
      `${String(context?.name ?? key)}: Only a public instance property with a string name can be a field.`,
    );
  }
  if (context.metadata === undefined) {
    throw new DefinitionError(
      `${context.name}: Standard decorators need decorator metadata. Use TypeScript 5.2 or later.`,
    );
  }
  return [context.metadata, context.name];
}

export function fieldDecorator(record: (property: PropertyDeclaration, owner: object) => void): FieldDecorator {
  return (target: unknown, key: unknown, index?: unknown): void => {
    const [owner, name] = locate(target as object, key, index);
    checkNotInUse(owner, name);
    record(declare(owner).property(name), owner);
  };
}

export function traitDecorator(traits: PropertyTraits): FieldDecorator {
  return fieldDecorator((property) => {
    const clash = (Object.keys(traits) as (keyof PropertyTraits)[]).find(
      (key) => key in property.traits && !deepEqual(property.traits[key], traits[key]),
    );
    if (clash)
      property.doubts.push({
        code: 'overruled',
        message: `Two decorators set its ${clash}, and only the first of them acts. Remove one.`,
      });
    Object.assign(property.traits, traits);
  });
}

/** `onProperty` is for one that has been put on a property, which the loader does not stop, as it checks no types. */
export function modelDecorator(
  record: (declarations: Declarations) => void,
  onProperty: FieldDecorator,
): ModelDecorator {
  return (target, ...rest: unknown[]) => {
    if (isForProperty([target, ...rest])) return Reflect.apply(onProperty, undefined, [target, ...rest]);
    checkNotInUse(target);
    record(declare(target));
  };
}

export const doubtDecorator = (...doubts: Doubt[]): FieldDecorator =>
  fieldDecorator((property) => property.doubts.push(...doubts));

/** Whether these are the arguments that a property's decorator gets, in either mode. */
function isForProperty([target, key]: readonly unknown[]): boolean {
  if (typeof key === 'string')
    return isKeyed(target) && Object.hasOwn(target, 'constructor') && target.constructor?.prototype === target;
  return isKeyed(key) && typeof key.addInitializer === 'function' && key.kind !== 'class';
}

/** Lets `@Hidden` mean `@Hidden()`. Under `experimentalDecorators`, it would do nothing without a word. */
export const evenUncalled = <Factory extends (...args: never[]) => FieldDecorator>(factory: Factory): Factory =>
  ((...args: never[]) =>
    isForProperty(args) ? Reflect.apply(factory(), undefined, args) : factory(...args)) as Factory;
