import { DefinitionError } from '../errors/definition-error.js';
import { type EnumObject, enumCases } from './enum-cases.js';
import { type Class, type FieldType, fieldType } from './field-type.js';
import { CLASS_REGISTRY, TYPES_METHOD } from './generated-names.js';
import { type TypeInput, t, toFieldType } from './t.js';

interface ReflectedField {
  readonly type: TypeInput;
  readonly hasDefault?: boolean;
  readonly description?: string;
}

export interface ReflectedClass {
  readonly fields: readonly (readonly [name: string, field: ReflectedField])[];
  /** Private and protected properties. */
  readonly ignored?: readonly string[];
  /** The constructor's parameters: a property's name, or null. */
  readonly parameters?: readonly (string | null)[];
}

/** What generated code calls. Built apps hold those calls, so it only ever grows. */
const builder = {
  ...t,
  pureEnum: (cases: EnumObject): FieldType => fieldType({ kind: 'enum', cases: enumCases(cases, 'name', true) }),
  described: (type: TypeInput, description: string): FieldType => ({ ...t.union(toFieldType(type)), description }),
  restTuple: (items: TypeInput[], rest: TypeInput): FieldType =>
    fieldType({ kind: 'tuple', items: items.map(toFieldType), rest: toFieldType(rest) }),
  /** A generic class with its type arguments filled in. */
  generic(target: Class, fields: () => ReflectedClass['fields']): Class {
    const filled = Object.defineProperty(class extends target {}, 'name', { value: target.name });
    return Object.assign(filled, { [TYPES_METHOD]: () => ({ fields: fields() }) });
  },
  registered(id: string, problem: string): TypeInput {
    const registry = (globalThis as { [CLASS_REGISTRY]?: Record<string, TypeInput> })[CLASS_REGISTRY];
    return registry?.[id] ?? builder.invalid(problem);
  },
  invalid: (problem: string): FieldType =>
    toFieldType(() => {
      throw new DefinitionError(problem);
    }),
};

const reflections = new WeakMap<Class, ReflectedClass>();

export function ownReflection(target: Class): ReflectedClass | undefined {
  if (!Object.hasOwn(target, TYPES_METHOD)) return undefined;
  if (!reflections.has(target)) reflections.set(target, Reflect.get(target, TYPES_METHOD).call(target, builder));
  return reflections.get(target);
}

export const HOW_TO_REFLECT =
  'To read types from the source, extend Data or TypedRequest and turn the transform on: `node --import typed-requests/register`, `typed-requests build`, or the Vite, esbuild or Rollup plugin.';
