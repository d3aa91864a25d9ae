import type { Request } from 'express';
import type { Locale } from '../errors/template.js';
import type { ValidationError } from '../errors/validation-error.js';
import { definedOnly } from '../wire/objects.js';
import type { EnumBy } from './enum-cases.js';
import type { Class, ResolvedType } from './field-type.js';
import type { AppliedRule, RuleInput } from './rule.js';

export type Naming = 'snake_case' | 'kebab-case' | 'PascalCase' | 'preserve' | ((property: string) => string);

/** Where input comes from. All but a JSON `body` are text, which is converted by the field's type. */
export type InputSource = 'body' | 'form' | 'query' | 'params' | 'headers';

export type Texts = Readonly<Record<string, string>>;

export interface LookupQuery {
  readonly table: string;
  readonly column: string;
  /** Without duplicates, at most 1,000. */
  readonly values: readonly LookupValue[];
  /** More columns that a row must match. `null` stands for IS NULL. */
  readonly where: Readonly<Record<string, LookupValue | null>>;
  /** A row that does not count. */
  readonly ignore?: { readonly column: string; readonly value: LookupValue };
}

export type LookupValue = string | number | bigint | boolean | Date;

/** Answers for each value, in order: whether a row has it, or `null` where the column cannot hold it. */
export type Lookup = (query: LookupQuery) => Promise<readonly (boolean | null)[]>;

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
export interface Options {
  /** `'reject'` reports undeclared keys, and `'keep'` copies them. Default: `'strip'`. */
  unknownKeys?: 'strip' | 'reject' | 'keep';
  /** With `'refuse'`, a boolean or nullable field that JSON leaves out is an error. Default: `'fill'`. */
  absent?: 'fill' | 'refuse';
  /** With `'keep'`, a blank in a query or a form is `""` for a string and `[]` for a list. Default: `'absent'`. */
  blanks?: 'absent' | 'keep';
  /** The IANA zone of a time that has none, and of `today`. Default: UTC. */
  timeZone?: string | ((req: Request) => string | undefined);
  /** Reads numbers and booleans from text in JSON too. */
  coerce?: boolean;
  /** Trims strings, apart from passwords and the properties in `except`. */
  trim?: boolean | { except: readonly string[] };
  /** How property names are spelt in input and output. */
  naming?: Naming;
  /** How enum cases are written in output. Default: `'value'`. */
  enums?: EnumBy;
  /** Freezes instances deeply. */
  immutable?: boolean;
  /** Replaces `defaultInferrers`. */
  inferrers?: readonly Inferrer[];
  /** As in class-validator and class-transformer. */
  groups?: readonly string[];
  strictGroups?: boolean;
  always?: boolean;
  /** Levels of objects and lists. Default: 64. */
  maxDepth?: number;
  /** Items in one list or record. Default: 100,000. */
  maxItems?: number;
  /** Errors in one answer. Default: 100. */
  maxErrors?: number;

  /** By `'path.rule'`, `'path'` or `'rule'`. */
  messages?: Texts;
  /** What messages call a field, by path. */
  labels?: Texts;
  /** Catalogues by language tag. `Accept-Language` chooses among them. */
  locales?: Readonly<Record<string, Locale>>;
  /** The language tag to use, in place of `Accept-Language`. */
  locale?: string | ((req: Request) => string | undefined);

  /** Handed to custom rules and to `after`. */
  context?: unknown;
  /** For `exists` and `unique`. See `sqlLookup`. */
  lookup?: Lookup;
  /** For `current_password`. */
  currentPassword?: (password: string, req: Request, guard?: string) => boolean | Promise<boolean>;
  /** For `can`. */
  can?: (ability: string, value: unknown, req: Request, ...args: unknown[]) => boolean | Promise<boolean>;
  /** For `active_url`: whether the host has an address. */
  resolveHost?: (hostname: string) => boolean | Promise<boolean>;

  /** Where `handle` reads, and how `safeParse` treats its input. */
  from?: InputSource;
  /** The HTTP methods that a `validate…` middleware acts on. */
  methods?: readonly string[];
  /** `'problem'` is RFC 9457. A function returns your own body. */
  errorFormat?: 'laravel' | 'problem' | ((error: ValidationError, req: Request) => unknown);
  /** `'next'` hands the error to Express. Default: `'respond'`. */
  onError?: 'respond' | 'next';
  /** Answers requests with the header `Precognition: true` without running the handler. */
  precognition?: boolean;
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

/** Options that change a rule set or its compiled function. The others are read as a request is checked. */
export const COMPILED_OPTIONS: ReadonlySet<string> = new Set<keyof Options>([
  'unknownKeys',
  'coerce',
  'trim',
  'naming',
  'enums',
  'immutable',
  'inferrers',
  'groups',
  'strictGroups',
  'always',
  'maxDepth',
  'maxItems',
  'maxErrors',
]);
