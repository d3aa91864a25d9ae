import { DefinitionError } from '../errors/definition-error.js';
import { type Declarations, declare, type PropertyDeclaration, type PropertyTraits } from './declarations.js';
import { checkNotInUse } from './in-use.js';

/** Works as a standard decorator and under `experimentalDecorators`. */
export interface FieldDecorator {
  (target: object, property: string | symbol | undefined, descriptorOrIndex?: unknown): void;
  (value: undefined, context: { readonly kind: 'field' }): void;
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
  return (target: object | undefined, key: unknown, index?: unknown): void => {
    const [owner, name] = locate(target as object, key, index);
    checkNotInUse(owner, name);
    record(declare(owner).property(name), owner);
  };
}

export function traitDecorator(traits: PropertyTraits): FieldDecorator {
  return fieldDecorator((property) => Object.assign(property.traits, traits));
}

export function modelDecorator(record: (declarations: Declarations) => void): ModelDecorator {
  return (target) => {
    checkNotInUse(target);
    record(declare(target));
  };
}
