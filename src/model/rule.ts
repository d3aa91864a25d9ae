import type { Request } from 'express';
import type { Params } from '../errors/template.js';
import type { Refusal } from '../wire/refusal.js';
import type { FieldType, Kind, ResolvedType } from './field-type.js';
import type { Settings } from './settings.js';

/** `true` passes. `false` fails with the rule's message, and a string fails with that message. */
export type Verdict = boolean | string;

/** Built-in rules may also name one cause, or several. */
export type Outcome = Verdict | Refusal | readonly Refusal[];

export interface RuleContext {
  /** The whole input, as it was sent. */
  readonly input: unknown;
  /** The dotted path of the value. */
  readonly path: string;
  /** Undefined outside Express. */
  readonly req: Request | undefined;
  /** The option `context`. */
  readonly context: unknown;
  readonly options: Settings;
  /** The object or list that holds the value, as it was sent. */
  readonly parent: unknown;
  /** Another field, as it was sent. A sibling is found first; `$.name` starts at the root. */
  sent(field: string): unknown;
  /** Another field, converted to its type, or its default. */
  other(field: string): unknown;
}

/** What the built-in rules know beyond `RuleContext`. */
export interface WalkContext extends RuleContext {
  readonly key: string | number;
  /** The input name of the nearest field, also for its items. */
  readonly fieldName: string;
  /** The value before it was converted. */
  readonly raw: unknown;
  /** `derive(value)`, worked out once per input, so that items which all look at one large field stay linear. */
  cached<Value, T>(derive: (value: Value) => T, value: Value): T;
  /** The instance so far, for class-validator's constraints. */
  readonly object: object;
  /** Digests the values that a path with `*` stands for, once per input, so that a rule on each item stays linear. */
  digest<T>(field: string, summarise: (values: unknown[]) => T): T;
  /** The same for the values at this rule's own path in the lists around it. */
  digestPeers<T>(summarise: (values: unknown[]) => T): T;
}

export type Check<Value = unknown> = (value: Value, context: WalkContext) => Outcome | Promise<Outcome>;

export type RuleFunction<Value = unknown> = (value: Value, context: RuleContext) => Verdict | Promise<Verdict>;

export type JsonSchema = Record<string, unknown>;

/** What a rule may know of the value that it is put on. */
export interface RuleTarget {
  /** `unknown` where the rule sees the value as it was sent. */
  readonly kind: Kind;
  readonly type: ResolvedType;
  /** Whether text is measured by its number, as it is beside `numeric` or `integer`. */
  readonly numeric: boolean;
  readonly dateFormats: readonly string[];
}

/** What `defineRule` takes. */
export interface RuleSpec<Args extends unknown[] = unknown[], Value = unknown> {
  /** The type that the rule judges. A field with no other type gets it, and other values fail without being checked. */
  readonly type?: FieldType<Value>;
  /** Takes the rule's arguments once, and returns the function that judges each value. */
  readonly check: (...args: Args) => RuleFunction<Value>;
  /** Needed only for a check that returns a promise without being an `async` function. */
  readonly async?: boolean;
  /** With `:attribute` and the keys of `params` as placeholders. */
  readonly message?: string;
  readonly params?: (...args: Args) => Params;
  /** Turns the arguments of the string form into those of the decorator. Without it they stay strings. */
  readonly parse?: (args: string[]) => Args;
  /** The rule in JSON Schema, or undefined where a schema cannot say it. */
  readonly schema?: (target: RuleTarget, ...args: Args) => JsonSchema | undefined;
}

/** A rule with the traits that only built-in rules need. */
export interface RuleDefinition<Args extends unknown[] = unknown[], Value = unknown>
  extends Omit<RuleSpec<Args, Value>, 'check'> {
  readonly check?: (...args: Args) => Check<Value>;
  /** In place of `check`, for a rule whose work depends on the field's type. */
  readonly checkFor?: (target: RuleTarget, ...args: Args) => Check<Value>;
  /** A quick test that is true only where the check would pass. The check runs when it is false. */
  readonly surely?: (value: unknown) => boolean;
  /** In place of `check`, for an async rule that judges all of an input's values at once. */
  readonly checkAll?: (...args: Args) => (values: unknown[], context: WalkContext) => Promise<Outcome[]>;
  /**
   * `presence` rules also run on an absent value, and end the field when they fail. An `exclude` rule drops the field
   * when its check is true. A `marker` has no check.
   */
  readonly stage?: 'presence' | 'exclude' | 'marker';
  /** The type of a field that has no other, without limiting the values that the rule judges. */
  readonly implies?: (...args: Args) => FieldType;
  /** For a type rule: whether the type check makes it needless, or it has more to check. Either way it words the type error. */
  readonly onType?: (type: ResolvedType, ...args: Args) => 'same' | 'narrower' | undefined;
  /** The rule decides when the field may be absent, so `required` is not inferred beside it. */
  readonly waivesRequired?: boolean;
  /** The rule only counts items, so it runs although some are wrong. When a `limit` fails, they are not even checked. */
  readonly counts?: 'items' | 'limit';
  /** On a list, the rule is meant for each item. */
  readonly itemwise?: boolean;
  /** The option that the rule cannot work without. */
  readonly needs?: keyof Settings;
  /** The rules inside this one, which may be async or need an option. */
  readonly inner?: (...args: Args) => readonly AppliedRule[];
  /** Sibling keys that the rule reads, and that `unknownKeys: 'reject'` therefore allows. */
  readonly reads?: (key: string, ...args: Args) => readonly string[];
  /** The arguments as `rulesOf` shows them. */
  readonly print?: (...args: Args) => readonly unknown[];
  /** Made from a function or an object, not by `defineRule`. Its name is only a label, and may be a built-in rule's. */
  readonly custom?: boolean;
  /** The check is the app's code, which may have effects or return a promise. */
  readonly fromApp?: boolean;
  /** Set for class-validator's constraints. */
  readonly foreign?: ForeignTraits;
}

export interface ForeignTraits {
  /** Constraints with the same identity replace each other down a class chain. */
  readonly identity: unknown;
  readonly message: (value: unknown, context: WalkContext) => string | undefined;
  readonly needsObject: boolean;
  /** Whether it fails on an absent value. Unknown for a custom constraint, which is then asked each time. */
  readonly failsAbsent?: boolean;
  /** Its message is the one for a missing value. */
  readonly wordsAbsence?: boolean;
  /** It is a type check, like `@IsString`, so its message suits a wrong type best. */
  readonly checksType?: boolean;
  /** Switched off by `groups`. It still implies a type. */
  readonly inactive?: boolean;
}

export interface RuleOptions {
  /** Replaces the rule's message. */
  readonly message?: string;
  /** Applies the rule to each item of a list, or each value of a record or map. */
  readonly each?: boolean;
}

interface RuleOrigin {
  /** It follows from the field's type, and was not written. */
  readonly inferred?: boolean;
  /** How many `*` the path in `@Rules` has. */
  readonly wildcards?: number;
}

function printArgument(argument: unknown): string[] {
  if (Array.isArray(argument)) return argument.flatMap(printArgument);
  if (argument instanceof Date) return [argument.toISOString()];
  if (argument instanceof RegExp || argument === null) return [String(argument)];
  if (argument === undefined || typeof argument === 'object' || typeof argument === 'function') return [];
  const text = String(argument);
  return [/^$|[",|]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text];
}

/** A rule with its arguments. `String(rule)` is its string form, such as `max:255`. */
export class AppliedRule {
  constructor(
    readonly name: string,
    readonly args: readonly unknown[],
    readonly definition: RuleDefinition,
    readonly options: RuleOptions & RuleOrigin = {},
  ) {}

  with(options: AppliedRule['options']): AppliedRule {
    return new AppliedRule(this.name, this.args, this.definition, { ...this.options, ...options });
  }

  /** Whether this is the built-in rule of that name. */
  is(name: string): boolean {
    return this.name === name && !this.definition.custom && !this.definition.foreign;
  }

  /** Whether `other` is the same rule, whatever its arguments. */
  replaces(other: AppliedRule): boolean {
    const identity = ({ definition, name }: AppliedRule): unknown =>
      definition.foreign?.identity ??
      (definition.custom ? (name === UNNAMED_RULE ? definition : `custom ${name}`) : name);
    return identity(this) === identity(other);
  }

  toString(): string {
    const args = printArgument(this.definition.print?.(...this.args) ?? this.args);
    return args.length > 0 ? `${this.name}:${args.join(',')}` : this.name;
  }
}

export const UNNAMED_RULE = 'custom';

/** A rule for a field, or for something inside it: `['*', 'name']`. */
export interface PathRule {
  readonly path: readonly string[];
  readonly rule: AppliedRule;
}

/** A rule written as an object or a class. */
export interface RuleObject<Value = never> {
  validate(value: Value, context: RuleContext): Verdict | Promise<Verdict>;
  readonly name?: string;
  readonly message?: string;
  readonly async?: boolean;
}

/** Everything that `@Rule` and `@Rules` take. */
export type RuleInput =
  | string
  | AppliedRule
  | { readonly '~rule': unknown }
  | RuleObject
  // biome-ignore lint/suspicious/noExplicitAny: an inline function's parameter must be usable without an annotation
  | RuleFunction<any>
  | (new () => RuleObject)
  | readonly RuleInput[];
