import { definedOnly } from '../values/objects.js';
import type { Class, ResolvedType } from './field-type.js';
import type { AppliedRule, RuleInput } from './rule.js';
import type { Settings } from './settings.js';

export type { Naming } from './naming.js';
export type { InputSource, Texts } from './settings.js';

/** A field, or the items of a collection, as an inferrer sees it. */
export interface InferredField {
  /** The property's name, or `*` for items. */
  readonly name: string;
  readonly type: ResolvedType;
  readonly optional: boolean;
  readonly nullable: boolean;
  readonly hasDefault: boolean;
  /** An item is never absent, so it needs no rule about that. */
  readonly isItem: boolean;
  /** It has a class-validator decorator. */
  readonly constrained: boolean;
  /** The rules that the class declares for it. */
  readonly declared: readonly AppliedRule[];
}

export type Inferrer = (
  field: InferredField,
  rules: readonly AppliedRule[],
  context: { readonly target: Class; readonly options: Options },
) => readonly RuleInput[];

/** One type for the app, a class and a route. A route beats its class, and a class beats the app. */
export interface Options extends Settings {
  /** Replaces `defaultInferrers`. */
  inferrers?: readonly Inferrer[];
}

/** Options on either side of a class's own. */
export interface OptionLayers {
  readonly app: Options;
  readonly route: Options;
}

export const NO_OPTIONS: Options = Object.freeze({});

export const DEFAULT_LIMITS = { maxDepth: 64, maxItems: 100_000, maxErrors: 100 };

/** A route beats its class, and a class beats the app. */
export function mergeOptions(classOptions: Options | undefined, { app, route }: OptionLayers): Options {
  if (classOptions === undefined && app === NO_OPTIONS) return route;
  return { ...definedOnly(app), ...classOptions, ...definedOnly(route) };
}

/** Every option, and whether it changes a rule set. The others are read as a request is checked. */
export const SHAPES_RULE_SET: ReadonlyMap<string, boolean> = new Map(
  Object.entries({
    ...{ unknownKeys: true, absent: true, blanks: true, coerce: true, trim: true, naming: true, enums: true },
    ...{ exact: true, immutable: true, inferrers: true, groups: true, strictGroups: true, always: true },
    ...{ whitelist: true, skipMissingProperties: true, skipUndefinedProperties: true },
    ...{ stopAtFirstError: true, excludeExtraneousValues: true },
    ...{ maxDepth: true, maxItems: true, maxErrors: true, warnings: true },
    ...{ timeZone: false, messages: false, labels: false, locales: false, locale: false, context: false, given: false },
    ...{ lookup: false, currentPassword: false, can: false, resolveHost: false },
    ...{ from: false, methods: false, errorFormat: false, onError: false, precognition: false },
  } satisfies Record<keyof Options, boolean>),
);

/** Until a request has chosen, a function stands for no groups. */
export const groupsOf = ({ groups }: Options): readonly string[] | undefined =>
  typeof groups === 'function' ? undefined : groups;
