import type { Request } from 'express';
import { isValidDate } from '../dates/iso-date.js';
import { DefinitionError } from '../errors/definition-error.js';
import type { LookupQuery, LookupValue } from '../model/lookup.js';
import type { RuleOptions, SeenField, WalkContext } from '../model/rule.js';
import { typeDefinitions } from '../model/type-definitions.js';
import { getOwn } from '../values/objects.js';
import { textOf } from './values.js';

/** What `sibling` gives. */
export class Sibling {
  constructor(readonly field: string) {}
}

/** The objects are an enum's cases, and values of a type from `defineType`, such as a Decimal. */
type Given = LookupValue | Sibling | { readonly name: string } | { toJSON(): unknown } | null | undefined;

/** A value, or a function of the request that gives it. */
export type RequestValue<T> = T | ((req: Request) => T | Promise<T>);

export type Where = Readonly<Record<string, RequestValue<Given>>>;

export interface LookupOptions extends RuleOptions {
  /** The id of a row that does not count, such as the one being edited. */
  readonly ignore?: RequestValue<Given>;
  /** Default: `id`. */
  readonly ignoreColumn?: string;
  /** More columns that a row must match. `null` stands for IS NULL. */
  readonly where?: RequestValue<Where>;
}

const routeParams = new WeakSet<object>();

/**
 * A route parameter, for `ignore` and `where`. On a route without it, nothing is ignored.
 *
 * @example
 * Unique('posts', 'title', { ignore: param('id') })
 */
export function param(name: string): (req: Request) => string | undefined {
  const read = (req: Request | undefined): string | undefined => getOwn(req?.params, name) as string | undefined;
  routeParams.add(read);
  return read;
}

/**
 * A field beside the value, for `ignore` and `where`, so that each row of a list has its own. In a row without it,
 * nothing is ignored.
 *
 * @example
 * Unique('products', 'sku', { ignore: sibling('id') })
 */
export function sibling(field: string): Sibling {
  if (typeof field !== 'string' || field === '') throw new DefinitionError('sibling needs the name of a field.');
  return new Sibling(field);
}

/** The fields that the options name. Those that a function gives are not known until it runs. */
export function siblingsIn({ ignore, where }: LookupOptions = {}): string[] {
  return [ignore, ...Object.values(where ?? {})].flatMap((given) => (given instanceof Sibling ? given.field : []));
}

/** Drivers expand objects and lists into SQL, so only scalars go to a look-up. A defined type goes as it is written out. */
export function toLookupValue(value: unknown): LookupValue | undefined {
  if (typeof value !== 'object') return value as LookupValue | undefined;
  if (value === null || value instanceof Date) return isValidDate(value) ? value : undefined;
  const definition = typeDefinitions.get(value.constructor);
  return definition ? toLookupValue(definition.out(value)) : textOf(value);
}

async function resolve<T>(value: RequestValue<T>, req: Request | undefined): Promise<T> {
  if (typeof value !== 'function') return value;
  if (req === undefined && !routeParams.has(value)) {
    throw new DefinitionError('A look-up uses a function of the request, but the class is checked outside Express.');
  }
  return (value as (req: Request | undefined) => T)(req);
}

export type Scope = Pick<LookupQuery, 'where' | 'ignore'>;

/**
 * The rows that a value is looked for among. It is `unusable` where a condition is something that no column can hold,
 * and `unknown` where a sibling has an error of its own or is left out of a partial class.
 */
type ScopeReader = (context: WalkContext) => Scope | 'unusable' | 'unknown';

/** Calls the functions of the request once, for all of its values. */
export async function scopeReaderFor(options: LookupOptions, req: Request | undefined): Promise<ScopeReader> {
  const conditions: [string, unknown][] = [];
  for (const [column, given] of Object.entries(await resolve(options.where ?? {}, req)))
    conditions.push([column, await resolve(given, req)]);
  const ignore = await resolve(options.ignore, req);
  const siblings = [ignore, ...conditions.map(([, given]) => given)].filter((given) => given instanceof Sibling);

  const read: ScopeReader = (context) => {
    const fields = new Map<unknown, SeenField>(siblings.map((given) => [given, context.field(given.field)]));
    if ([...fields.values()].some(({ isUnknown, hasFailed }) => isUnknown || hasFailed)) return 'unknown';
    const held = (given: unknown): unknown => {
      const field = fields.get(given);
      // A key that the handler will not get must not choose the rows.
      return field === undefined ? given : field.isDeclared ? field.value : undefined;
    };

    const where: [string, LookupValue | null][] = [];
    for (const [column, given] of conditions) {
      const value = held(given) === null ? null : context.cached(toLookupValue, held(given));
      // Leaving the condition out could show one tenant's rows to another.
      if (value === undefined) return 'unusable';
      where.push([column, value]);
    }
    const ignored = context.cached(toLookupValue, held(ignore));
    return {
      where: Object.fromEntries(where),
      ignore: ignored === undefined ? undefined : { column: options.ignoreColumn ?? 'id', value: ignored },
    };
  };
  if (siblings.length > 0) return read;
  let shared: ReturnType<ScopeReader> | undefined;
  return (context) => (shared ??= read(context));
}
