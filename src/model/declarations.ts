import type { Request } from 'express';
import type { EnumBy } from '../enums/enum-cases.js';
import type { Doubt } from '../errors/warning.js';
import { searchCaches } from '../guesses/loaded-copies.js';
import type { JsonSchema } from '../kinds/kind.js';
import type { Class, FieldType } from './field-type.js';
import type { Options } from './options.js';
import { markDeclared } from './other-copies.js';
import type { AppliedRule, PathRule } from './rule.js';
import type { TypeInput } from './t.js';

type FieldSource =
  | { readonly from: 'params' | 'query' | 'headers'; readonly name?: string }
  | { readonly from: 'cookies'; readonly name?: string; readonly signed: boolean }
  | { readonly from: 'request'; readonly name?: undefined; readonly read: (req: Request) => unknown }
  | {
      readonly from: 'server';
      readonly name?: undefined;
      readonly read: (req: Request) => unknown;
      /** The status for a required field that gets nothing. */
      readonly missing?: number;
    };

/** From `@Load`. */
export interface Loading {
  readonly key: FieldType;
  readonly find: (key: unknown, req: Request) => unknown;
  readonly allow?: (record: unknown, req: Request) => unknown;
  /** The client sends a list of keys. */
  readonly each: boolean;
}

/** Converts a field on its way in and out. `in` refuses its input by throwing. */
// biome-ignore lint/suspicious/noExplicitAny: an inline cast must be able to use its parameter without an annotation
export interface Caster<Value = any> {
  // biome-ignore lint/suspicious/noExplicitAny: as above
  readonly in?: (value: any) => Value;
  /** `plain` is what would be written without the cast. */
  readonly out?: (value: Value, plain: unknown) => unknown;
  /** The type of what `in` returns, for a field that has no other. */
  readonly type?: TypeInput;
  /** What `in` takes, in JSON Schema. Without it, the schema allows any value. */
  readonly schema?: JsonSchema;
  /** What `in` splits text at, for the OpenAPI document. */
  readonly separator?: string;
}

/** From `@Clean`. With `each`, it tidies the items of a collection. */
export interface Cleaner {
  readonly clean: (value: unknown) => unknown;
  readonly each: boolean;
}

export type Transform = (value: unknown, holder: unknown) => unknown;
export type Condition = (object: object, value: unknown) => boolean;

/** What decorators say of a property. A subclass's word replaces its parent's, key by key. */
export interface PropertyTraits {
  type?: FieldType;
  optional?: boolean;
  nullable?: boolean;
  ignored?: boolean;
  hidden?: boolean;
  /** The requests that get a hidden property all the same. */
  shownTo?: (req: Request) => unknown;
  /** From `@Computed`. */
  derived?: boolean;
  inputName?: string;
  outputName?: string;
  source?: FieldSource;
  load?: Loading;
  cast?: Caster;
  /** In the order written. */
  cleaners?: readonly Cleaner[];
  /** From `@Split`. */
  separator?: string;
  enums?: EnumBy;

  description?: string;
  examples?: readonly unknown[];
  deprecated?: boolean;

  /** From `@Type`: the type of the value or of its items. Read late, as an ignored property's type does not matter. */
  element?: () => FieldType;
  /** Stands in for a `design:type` that a mapped type has not copied. */
  designType?: () => unknown;
  /** `@ValidateNested` promises a class, so the field is never just `unknown`. */
  nested?: 'one' | 'each';
  /** It has a class-validator decorator, which then judges blank text. */
  constrained?: boolean;
  /** `@IsOptional` is in force, which also sets `optional` and `nullable`. */
  skipsNullish?: boolean;
  /** When any of its class-validator decorators applies. Null for always. */
  activity?: Condition | null;
  /** The groups leave it no constraint and no `@ValidateNested`. */
  outsideGroups?: boolean;
  /** One of class-validator's decorators is in the groups, so `whitelist` keeps it. */
  isListed?: boolean;
  /** It has `@IsOptional` or `@ValidateIf`, in the groups or not. */
  hasCondition?: boolean;
  /** From `@Expose`: it is written out even where it is no input, and transformed even when absent. */
  exposed?: boolean;
}

interface DeclaredRules {
  /** How many class-validator decorators the class had when this one ran. It restores the order written. */
  readonly position: number;
  /** Read late, so that a mistake is reported with its field and a rule may be defined after the class. */
  readonly read: () => AppliedRule[];
}

export interface PropertyDeclaration {
  readonly traits: PropertyTraits;
  readonly rules: DeclaredRules[];
  readonly conditions: Condition[];
  readonly transformsIn: Transform[];
  readonly transformsOut: Transform[];
  /** Their messages get the class and the property put before them. */
  readonly doubts: Doubt[];
}

/** How `PartialOf`, `PickOf` and `OmitOf` make a class from another. */
export interface Derivation {
  readonly source: Class;
  readonly keys: readonly string[];
  readonly keep: 'listed' | 'others';
  /** `'deep'` also makes the nested objects partial, apart from the items of lists. */
  readonly partial: boolean | 'deep';
}

export class Declarations {
  /** By name, or by position for a constructor's parameter. */
  readonly properties = new Map<string | number, PropertyDeclaration>();
  /** `@Rules`, then `@Validate({ rules })`: a later one wins. */
  readonly rules: Record<'rules' | 'validate', ((className: string) => PathRule[])[]> = { rules: [], validate: [] };
  options: Options = {};
  /** Their messages get the class put before them. */
  readonly doubts: Doubt[] = [];
  derivation?: Derivation;
  /** class-transformer's `@Exclude()` on the class. */
  exposedOnly = false;

  property(name: string | number): PropertyDeclaration {
    let property = this.properties.get(name);
    if (property === undefined) {
      property = { traits: {}, rules: [], conditions: [], transformsIn: [], transformsOut: [], doubts: [] };
      this.properties.set(name, property);
    }
    return property;
  }
}

// Standard decorators get no class, only its metadata object, and compilers make that only where this symbol exists.
const symbols = Symbol as { metadata?: symbol };
symbols.metadata ??= Symbol.for('Symbol.metadata');
const METADATA = symbols.metadata;

const store = new WeakMap<object, Declarations>();

/** `owner` is a class, or the metadata object of one. */
export function declare(owner: object): Declarations {
  let declarations = store.get(owner);
  if (declarations === undefined) {
    // What decorates the class is loaded now, and may be gone from the cache when the class is read.
    searchCaches();
    markDeclared(owner);
    declarations = new Declarations();
    store.set(owner, declarations);
  }
  return declarations;
}

/** What a class's decorators are recorded under. */
export function ownersOf(target: Class): object[] {
  const metadata = Object.hasOwn(target, METADATA) && Reflect.get(target, METADATA);
  return metadata ? [target, metadata] : [target];
}

export function ownDeclarations(target: Class): Declarations[] {
  const all: Declarations[] = [];
  for (const owner of ownersOf(target)) if (store.has(owner)) all.push(store.get(owner) as Declarations);
  return all;
}

/** The class and its ancestors, the oldest first. */
export function lineageOf(target: Class): Class[] {
  const lineage = [target];
  for (
    let parent = Object.getPrototypeOf(target);
    parent?.prototype !== undefined;
    parent = Object.getPrototypeOf(parent)
  )
    lineage.push(parent);
  return lineage.reverse();
}

/** What `@Validate` sets on a class, its ancestors and the class that it is derived from. */
export function classOptionsOf(target: Class): Options {
  const merged: Options = {};
  for (const layer of lineageOf(target))
    for (const { derivation, options } of ownDeclarations(layer))
      Object.assign(merged, derivation && classOptionsOf(derivation.source), options);
  return merged;
}

/** The `in` functions that take the request's time zone. Any other may have a use of its own for a second argument. */
export const takesTimeZone: WeakSet<object> = new WeakSet();
