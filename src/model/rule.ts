import type { Request } from 'express';
import type { Params } from '../errors/template.js';
import type { JsonSchema } from '../kinds/kind.js';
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
  /** Another field, as the handler will get it. */
  other(field: string): unknown;
}

/** A field as a rule sees it. */
export interface SeenField {
  /** As the handler will get it: converted, cleaned, cast or filled in. What does not convert stays as it was sent. */
  readonly value: unknown;
  readonly sent: unknown;
  /** A default, or a `false` or `null` that is filled in, was not sent. */
  readonly isSent: boolean;
  /** It was sent, and what the handler gets of it is not empty. */
  readonly isFilled: boolean;
  /** A partial class leaves it out, so nothing is known of it. */
  readonly isUnknown: boolean;
  /** False for a key that no field declares and that is not kept, so that the handler does not get it. */
  readonly isDeclared: boolean;
  /** It has an error of its own. Only an async rule can rely on this. */
  readonly hasFailed: boolean;
  /** Its type is one of `defineType`'s, and no `@Cast` takes its place. */
  readonly isDefined: boolean;
  /** No type says what it means, or a cast stands between what was sent and its value. */
  readonly isOpaque: boolean;
  /** Whether it has one of the values, which are read in its type. */
  isAmong(texts: ReadonlySet<string | undefined>): boolean;
}

/** What the built-in rules know beyond `RuleContext`. */
export interface WalkContext extends RuleContext {
  readonly key: string | number;
  /** The input name of the nearest field, also for its items. */
  readonly fieldName: string;
  /** The value before it was converted. */
  readonly raw: unknown;
  /** The option `timeZone`, for this request. */
  readonly timeZone: string | undefined;
  /** The nearest object around the value, as the handler will get it. */
  readonly object: object;
  /** The value's own field or item. */
  readonly self: SeenField;
  field(name: string): SeenField;
  /** `derive(value)`, worked out once per input, so that items which all look at one large field stay linear. */
  cached<Value, T>(derive: (value: Value) => T, value: Value): T;
  /** A short text that is the same for equal values of this input. */
  identify(value: unknown): string;
  /** Digests the values that a path with `*` stands for, once per input, so that a rule on each item stays linear. */
  digest<T>(field: string, summarise: (values: unknown[], context: WalkContext) => T): T;
  /** The same for the values at this rule's own path in the lists around it. Undefined outside a list. */
  digestPeers<T>(summarise: (values: unknown[], context: WalkContext) => T): T | undefined;
}

export type Check<Value = unknown> = (value: Value, context: WalkContext) => Outcome | Promise<Outcome>;

export type RuleFunction<Value = unknown> = (value: Value, context: RuleContext) => Verdict | Promise<Verdict>;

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

/**
 * When a rule runs, where that is not simply on a value that has its type, and before the field's cast.
 *
 * - `marker`: never. It has no check.
 * - `exclude`: first. The field is dropped when the check is true.
 * - `presence`: also on an absent value. A failure ends the field.
 * - `size`: also on a list with wrong items, and after a cast that gives something to measure.
 * - `limit`: the same, and the items of a list that fails it are not checked.
 * - `moment`: after a cast that gives a date.
 */
export type Stage = 'marker' | 'exclude' | 'presence' | 'size' | 'limit' | 'moment';

/** A rule with the traits that only built-in rules need. */
export interface RuleDefinition<Args extends unknown[] = unknown[], Value = unknown>
  extends Omit<RuleSpec<Args, Value>, 'check' | 'message'> {
  readonly check?: (...args: Args) => Check<Value>;
  /** A function gives the finished message. */
  readonly message?: string | ((value: unknown, context: WalkContext) => string | undefined);
  /** In place of `check`, for a rule whose work depends on the field's type. */
  readonly checkFor?: (target: RuleTarget, ...args: Args) => Check<Value>;
  /** In place of `check`, for an async rule that judges all of an input's values at once. */
  readonly checkAll?: (...args: Args) => (values: unknown[], contexts: WalkContext[]) => Promise<Outcome[]>;
  readonly stage?: Stage;
  /** The type of a field that has no other, without limiting the values that the rule judges. */
  readonly implies?: (...args: Args) => FieldType;
  /** For a type rule: whether the type check makes it needless, or it has more to check. Either way it words the type error. */
  readonly onType?: (type: ResolvedType, ...args: Args) => 'same' | 'narrower' | undefined;
  /** The rule decides when the field may be absent, so `required` is not inferred beside it. */
  readonly waivesRequired?: boolean;
  /** On a list, the rule is meant for each item. */
  readonly itemwise?: boolean;
  /** It finds the record of a `@Load` field, so it runs last, and also where only other fields are asked about. */
  readonly loads?: boolean;
  /** The option that the rule cannot work without. */
  readonly needs?: keyof Settings;
  /** The rules inside this one, which may be async or need an option. */
  readonly inner?: (...args: Args) => readonly AppliedRule[];
  /** The other fields that the arguments name. */
  readonly references?: (...args: Args) => readonly string[];
  /** Undeclared siblings that the rule reads, and that `unknownKeys: 'reject'` therefore allows. */
  readonly reads?: (key: string, ...args: Args) => readonly string[];
  /** The arguments as `rulesOf` shows them. */
  readonly print?: (...args: Args) => readonly unknown[];
  /**
   * Set where the check is the app's code, which may have effects or return a promise. An `inline` rule is made from a
   * function or an object: its name is only a label, and may be a built-in rule's.
   */
  readonly origin?: 'defined' | 'inline';
  /** Set for class-validator's constraints. */
  readonly foreign?: ForeignTraits;
}

export interface ForeignTraits {
  /** Constraints with the same identity replace each other down a class chain. */
  readonly identity: unknown;
  /** Whether it fails on an absent value. Unknown for a custom constraint, which is then asked each time. */
  readonly failsAbsent?: boolean;
  /** Its message is the one for a missing value. */
  readonly wordsAbsence?: boolean;
  /** It was given a `message`. */
  readonly hasOwnMessage?: boolean;
  /** It is a type check, like `@IsString`, so its message suits a wrong type best. */
  readonly checksType?: boolean;
  /** It has the option `validateIf`, so its type gives way to that of a constraint which always holds. */
  readonly conditional?: boolean;
  /** Switched off by `groups`. It implies a type only for a field that they switch off as a whole. */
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
  /** It is a rule for items, put on a value that may stand alone in their place. */
  readonly lone?: boolean;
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
    return this.name === name && this.definition.origin !== 'inline' && !this.definition.foreign && !this.options.lone;
  }

  /** Whether `other` is the same rule, whatever its arguments. */
  replaces(other: AppliedRule): boolean {
    const identity = ({ definition, name }: AppliedRule): unknown =>
      definition.foreign?.identity ??
      (definition.origin === 'inline' ? (name === UNNAMED_RULE ? definition : `custom ${name}`) : name);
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

export function withInner(rule: AppliedRule): AppliedRule[] {
  const inner = rule.definition.inner?.(...rule.args);
  return inner ? [rule, ...inner.flatMap(withInner)] : [rule];
}

/** The other fields that a rule names. */
export const referencesOf = (rule: AppliedRule): string[] =>
  withInner(rule).flatMap(({ definition, args }) => definition.references?.(...args) ?? []);
