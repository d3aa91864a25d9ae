import { DefinitionError } from '../errors/definition-error.js';
import { remembering } from '../values/remember.js';
import { notACase } from './enum-cases.js';

interface EnumClass<Case> {
  readonly prototype: Case;
  readonly name: string;
}

interface Registry {
  readonly made: UnitEnum[];
  /** Only cases that a static property holds. Rebuilt while the class is still being defined. */
  names: Map<UnitEnum, string>;
}

const registryOf = remembering((_type: object): Registry => ({ made: [], names: new Map() }));

/** A case learns its name from the first static property that holds it. A later one is an alias. */
function namesOf(type: object): Map<UnitEnum, string> {
  const registry = registryOf(type);
  if (registry.names.size < registry.made.length) {
    registry.names = new Map();
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(type))) {
      if (registry.made.includes(value) && !registry.names.has(value)) registry.names.set(value, name);
    }
  }
  return registry.names;
}

const BACKING = Symbol('backing');

/**
 * An enum whose cases are objects with methods, and travel by name. Cases are frozen, so they hold no state of their own.
 *
 * @example
 * class Suit extends UnitEnum {
 *   static readonly Hearts = new Suit();
 *   static readonly Spades = new Suit();
 * }
 */
export abstract class UnitEnum {
  declare readonly name: string;

  protected constructor(backing?: { readonly [BACKING]: string | number }) {
    Object.defineProperty(this, 'name', { enumerable: true, get: () => nameOfCase(this) });
    if (backing) Object.defineProperty(this, 'value', { enumerable: true, value: backing[BACKING] });
    registryOf(new.target).made.push(this);
    Object.freeze(this);
  }

  /** In the order of their declaration. */
  static cases<Case extends UnitEnum>(this: EnumClass<Case>): Case[] {
    return [...namesOf(this).keys()] as Case[];
  }

  static tryFrom<Case extends UnitEnum>(this: EnumClass<Case>, value: unknown): Case | null {
    return (
      ([...namesOf(this).keys()].find((each) => each === value || each.toJSON() === value) as Case | undefined) ?? null
    );
  }

  /** Throws a `RangeError` that names the allowed values. */
  static from<Case extends UnitEnum>(this: EnumClass<Case>, value: unknown): Case {
    const found = UnitEnum.tryFrom.call(this, value);
    if (found === null) throw notACase(this.name, [...namesOf(this).keys()]);
    return found as Case;
  }

  toJSON(): string | number {
    return this.name;
  }

  toString(): string {
    return String(this.toJSON());
  }
}

function nameOfCase(member: UnitEnum): string {
  const name = namesOf(member.constructor).get(member);
  if (name === undefined)
    throw new DefinitionError(
      `${member.constructor.name}: A case must be held by a static property, which gives it its name.`,
    );
  return name;
}

function checkValue(type: { name: string }, value: unknown): void {
  const values = registryOf(type).made.map((each) => (each as BackedEnum).value);
  const fail = (problem: string): never => {
    throw new DefinitionError(`${type.name}: ${problem}`);
  };
  if (typeof value !== 'string' && !Number.isSafeInteger(value)) fail("A case's value must be a string or an integer.");
  if (values.some((other) => typeof other !== typeof value)) fail('The values must be all strings or all integers.');
  if (values.includes(value as string))
    fail(`The value ${JSON.stringify(value)} is a duplicate. For an alias, assign the existing case.`);
}

/**
 * An enum whose cases are objects with methods, and travel by value.
 *
 * @example
 * class Status extends BackedEnum<string> {
 *   static readonly Draft = new Status('draft');
 *   static readonly Published = new Status('published');
 *   color() { return this === Status.Draft ? 'grey' : 'green'; }
 * }
 */
export abstract class BackedEnum<Value extends string | number = string | number> extends UnitEnum {
  declare readonly value: Value;

  protected constructor(value: Value) {
    checkValue(new.target, value);
    super({ [BACKING]: value });
  }

  override toJSON(): Value {
    return this.value;
  }
}
