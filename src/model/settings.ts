import type { NextFunction, Request, Response } from 'express';
import type { EnumBy } from '../enums/enum-cases.js';
import type { Locale } from '../errors/template.js';
import type { ValidationError } from '../errors/validation-error.js';
import type { Lookup } from './lookup.js';
import type { Naming } from './naming.js';
import type { TypeInput } from './t.js';

/** Where input comes from. All but a JSON `body` are text, which is converted by the field's type. */
export type InputSource = 'body' | 'form' | 'query' | 'params' | 'headers';

/** By key, or under a language tag by key. */
export type Texts = Readonly<Record<string, string | Readonly<Record<string, string>>>>;

/** Why a request is refused. Only a failed validation has `errors` and `issues`. */
export type RefusalError =
  ValidationError | (Error & { readonly status: number; readonly errors?: undefined; readonly issues?: undefined });

/** One body for every refusal. */
export interface ErrorFormat {
  /** What `write` gives is sent through this type, and the OpenAPI document shows it. */
  readonly type: TypeInput;
  readonly write: (error: RefusalError, req: Request) => unknown;
}

/** Answers a failed validation, as a handler would. The status is 422 until it sets another. */
export type OnError = (
  error: ValidationError & {
    /** What was sent, unchecked, without files, passwords and hidden fields. */
    // biome-ignore lint/suspicious/noExplicitAny: as `req.body` is
    readonly input: Record<string, any>;
  },
  req: Request,
  res: Response,
  next: NextFunction,
) => unknown;

/** The options as a rule sees them. `Options` adds the type of an inferrer, which is made of rules. */
export interface Settings {
  /** `'reject'` reports undeclared keys, and `'keep'` copies them. Default: `'strip'`. */
  unknownKeys?: 'strip' | 'reject' | 'keep';
  /** JSON means what its type means to TypeScript: `""` is a string, and nothing is filled in, trimmed or coerced. */
  exact?: boolean;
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
  // biome-ignore lint/suspicious/noExplicitAny: it must be assignable to and from `Inferrer`
  inferrers?: readonly ((...args: any[]) => any)[];
  /** As in class-validator and class-transformer. A function chooses them for each request. */
  groups?: readonly string[] | ((req: Request) => readonly string[] | PromiseLike<readonly string[]>);
  strictGroups?: boolean;
  always?: boolean;
  /** Strips a property that has no decorator of ours, and none of class-validator's in the groups. */
  whitelist?: boolean;
  /** A field with class-validator's decorators may be absent or null, unless it has `@IsDefined`. */
  skipMissingProperties?: boolean;
  /** The same for absence alone. */
  skipUndefinedProperties?: boolean;
  /** A field has one error at most. class-validator's constraints run from the bottom up. */
  stopAtFirstError?: boolean;
  /** A class with class-validator's or class-transformer's decorators reads only what has `@Expose`. */
  excludeExtraneousValues?: boolean;
  /** Levels of objects and lists. Default: 64. */
  maxDepth?: number;
  /** Items in one list or record. Default: 100,000. */
  maxItems?: number;
  /** Errors in one answer. Default: 100. */
  maxErrors?: number;

  /** With `'throw'`, each warning is a DefinitionError. Default: `'warn'`. */
  warnings?: 'warn' | 'throw';

  /** By `'path.rule'`, `'path'` or `'rule'`. */
  messages?: Texts;
  /** What messages call a field, by path. */
  labels?: Texts;
  /** Catalogues by language tag. `Accept-Language` chooses among them. */
  locales?: Readonly<Record<string, Locale>>;
  /** The language tag to use, in place of `Accept-Language`. */
  locale?: string | ((req: Request) => string | undefined);

  /** For `safeParse`: the values of `@From…` fields, and the records of `@Load` fields, by property name. */
  given?: Readonly<Record<string, unknown>>;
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
  /** `'problem'` is RFC 9457. A function returns your own body for a 422, and `{ type, write }` for every refusal. */
  errorFormat?: 'laravel' | 'problem' | ErrorFormat | ((error: ValidationError, req: Request) => unknown);
  /** `'next'` hands the error to Express, and a function answers a failed validation itself. Default: `'respond'`. */
  onError?: 'respond' | 'next' | OnError;
  /** Answers requests with the header `Precognition: true` without running the handler. */
  precognition?: boolean;
}
