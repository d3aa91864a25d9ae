import { DefinitionError } from '../errors/definition-error.js';
import { isKeyed } from '../values/objects.js';

export type EnumBy = 'name' | 'value';

/** A native enum or an `as const` object. */
export type EnumObject = Readonly<Record<string, string | number>>;

/** `BackedEnum`, `UnitEnum`, or any other type that lists its cases and finds one by its value. */
export interface EnumProvider<Case = unknown> {
  cases(): readonly Case[];
  tryFrom(value: never): Case | null | undefined;
}

export interface EnumCase {
  readonly name: string;
  /** What stands for the case in JSON: its value, or a pure case's name. */
  readonly value: string | number;
  /** What a field holds. */
  readonly member: unknown;
}

export interface EnumCases {
  readonly all: readonly EnumCase[];
  /** How cases come in. */
  readonly by: EnumBy;
  /** It counts up from zero in a declaration file, so its source may have no values. */
  readonly mayBePure?: boolean;
  /** An enum without values also comes in by its numbers. */
  readonly takesNumbers?: boolean;
  /** A provider's own look-up, which may know more spellings than its cases show. */
  readonly tryFrom?: (value: string | number) => unknown;
}

export function isEnumProvider(source: unknown): source is EnumProvider {
  const candidate = source as Partial<EnumProvider> | null | undefined;
  return typeof candidate?.cases === 'function' && typeof candidate.tryFrom === 'function';
}

/** The names and values, without the reverse keys that TypeScript adds to a numeric enum. */
export function enumEntries(source: EnumObject): [name: string, value: string | number][] {
  const isReverse = (key: string, value: unknown): boolean =>
    typeof value === 'string' && typeof source[value] === 'number' && String(source[value]) === key;
  // A namespace merged with the enum adds functions.
  const entries = Object.entries(source).filter(
    ([key, value]) => !isReverse(key, value) && typeof value !== 'function',
  );
  if (entries.length > 0 && entries.every(([, value]) => typeof value === 'string' || typeof value === 'number')) {
    return entries;
  }
  throw new DefinitionError(
    'An enum needs at least one case, and strings or numbers as values. For an object with fields, use t.object({ … }).',
  );
}

function providedCase(member: unknown): EnumCase {
  const { name, value = name } = (isKeyed(member) ? member : { value: member }) as Partial<EnumCase>;
  if (value === undefined) throw new DefinitionError('Each case that cases() returns needs a `name` or a `value`.');
  return { name: name ?? String(value), value, member };
}

export function enumCases(source: EnumObject | EnumProvider, by: EnumBy = 'value', pure?: boolean): EnumCases {
  if (isEnumProvider(source)) {
    const tryFrom = by === 'value' ? (value: string | number) => source.tryFrom(value as never) : undefined;
    return { all: source.cases().map(providedCase), by, tryFrom };
  }
  const entries = enumEntries(source);
  // At run time, all that is left of an enum without initialisers is that it counts up from zero.
  const isPure = pure ?? (by === 'name' && entries.every(([, value], index) => value === index));
  return { all: entries.map(([name, member]) => ({ name, member, value: isPure ? name : member })), by };
}

/** What a client may send. */
export function acceptedValues({ all, by, takesNumbers }: EnumCases): (string | number)[] {
  const numbers = takesNumbers ? all.map(({ member }) => member as number) : [];
  return [...new Set([...all.map((each) => each[by]), ...numbers])];
}

/** All the bits that an enum of flags has. */
export function bitsOf({ all, by }: EnumCases): number {
  const members = all.map(({ member }) => member as number);
  if (by === 'value' && members.every((member) => member === member >>> 0))
    return members.reduce((bits, member) => (bits | member) >>> 0, 0);
  throw new DefinitionError('Flags are sent by value, and each must be a whole number from 0 to 2^32 - 1.');
}

/** The case that a field's value stands for. */
export function caseOf({ all }: EnumCases, held: unknown): EnumCase | undefined {
  return all.find(({ member }) => member === held);
}

export function notACase(enumName: string, allowed: readonly unknown[]): RangeError {
  return new RangeError(`That is no case of ${enumName}. The allowed values are: ${allowed.join(', ')}.`);
}
