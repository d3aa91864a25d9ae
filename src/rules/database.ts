import type { Request } from 'express';
import { DefinitionError } from '../errors/definition-error.js';
import type { LookupQuery, LookupValue } from '../model/options.js';
import type { Outcome, RuleDefinition, RuleOptions, WalkContext } from '../model/rule.js';
import { isValidDate } from '../wire/iso-date.js';
import { getOwn } from '../wire/objects.js';
import { Refusal } from '../wire/refusal.js';
import { textArgument } from './arguments.js';
import { defineRule } from './define-rule.js';
import { textOf } from './values.js';

type Given = LookupValue | { readonly name: string } | null | undefined;

/** A value, or a function of the request that gives it. */
export type RequestValue<T> = T | ((req: Request) => T | Promise<T>);

type Where = Readonly<Record<string, RequestValue<Given>>>;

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

async function resolve<T>(value: RequestValue<T>, req: Request | undefined): Promise<T> {
  if (typeof value !== 'function') return value;
  if (req === undefined && !routeParams.has(value)) {
    throw new DefinitionError('A look-up uses a function of the request, but the class is checked outside Express.');
  }
  return (value as (req: Request | undefined) => T)(req);
}

/** Drivers expand objects and lists into SQL, so only scalars go to a look-up. */
function toLookupValue(value: unknown): LookupValue | undefined {
  if (typeof value !== 'object') return value as LookupValue | undefined;
  if (value === null || value instanceof Date) return isValidDate(value) ? value : undefined;
  return textOf(value);
}

/** Undefined where a condition came from the request as something that no column can hold. */
async function scopeOf(
  options: LookupOptions,
  { req }: WalkContext,
): Promise<Pick<LookupQuery, 'where' | 'ignore'> | undefined> {
  const where: [string, LookupValue | null][] = [];
  for (const [column, given] of Object.entries(await resolve(options.where ?? {}, req))) {
    const resolved = await resolve(given, req);
    // Leaving the condition out could show one tenant's rows to another.
    const value = resolved === null ? null : toLookupValue(resolved);
    if (value === undefined) return undefined;
    where.push([column, value]);
  }
  const ignored = toLookupValue(await resolve(options.ignore, req));
  const ignore = ignored === undefined ? undefined : { column: options.ignoreColumn ?? 'id', value: ignored };
  return { where: Object.fromEntries(where), ignore };
}

const unusable = new Refusal('lookup');
const MAX_VALUES = 1000;

type LookupArgs = [table: string, column?: string, options?: LookupOptions];

function lookingUp(expected: boolean, parse: (rest: string[]) => LookupOptions): RuleDefinition<LookupArgs> {
  return {
    itemwise: true,
    needs: 'lookup',
    parse: ([table = '', column, ...rest]) => [table, column === 'NULL' ? undefined : column || undefined, parse(rest)],
    checkAll(table, named, options = {}) {
      textArgument(table, 'the name of a table');
      if (named !== undefined) textArgument(named, 'the name of a column');
      return async (given, contexts) => {
        const context = contexts[0] as WalkContext;
        const scope = await scopeOf(options, context);
        const column = named ?? context.fieldName;
        const lists = given.map((value) => (Array.isArray(value) ? value : [value]).map(toLookupValue));
        const values = scope ? [...new Set(lists.flat())].filter((value) => value !== undefined) : [];
        const answers = new Map<unknown, boolean | null | undefined>();
        for (let start = 0; scope && start < values.length; start += MAX_VALUES) {
          const chunk = values.slice(start, start + MAX_VALUES);
          const found = await context.options.lookup?.({ table, column, values: chunk, ...scope });
          if (found?.length !== chunk.length)
            throw new DefinitionError('The option lookup must give one answer for each value.');
          for (const [index, value] of chunk.entries()) answers.set(value, found[index]);
        }
        return lists.map((list): Outcome => {
          const found = list.map((value) => answers.get(value) ?? null);
          return found.includes(null) ? unusable : found.every((answer) => Boolean(answer) === expected);
        });
      };
    },
  };
}

function whereFrom(pairs: readonly string[]): Where {
  if (pairs.length % 2 === 1 || pairs.some((text) => text === 'NOT_NULL' || text.startsWith('!'))) {
    throw new DefinitionError('Its conditions come in pairs of a column and the value that it must equal, or NULL.');
  }
  const entries = pairs.flatMap((column, index) => (index % 2 === 0 ? [[column, pairs[index + 1]]] : []));
  return Object.fromEntries(entries.map(([column, value]) => [column, value === 'NULL' ? null : value]));
}

/** `exists:table,column,where_column,value,…` */
export const Exists = defineRule(
  'exists',
  lookingUp(true, (pairs) => ({ where: whereFrom(pairs) })),
);

/** `unique:table,column,ignored_id,id_column,where_column,value,…` */
export const Unique = defineRule(
  'unique',
  lookingUp(false, ([ignore, ignoreColumn, ...pairs]) => ({
    ignore: ignore === 'NULL' ? undefined : ignore || undefined,
    ignoreColumn: ignoreColumn || undefined,
    where: whereFrom(pairs),
  })),
);
