import { DefinitionError } from '../errors/definition-error.js';
import type { Lookup } from '../model/lookup.js';
import type { Outcome, RuleDefinition, WalkContext } from '../model/rule.js';
import { Refusal } from '../wire/refusal.js';
import { textArgument } from './arguments.js';
import { defineRule } from './define-rule.js';
import { LookupQueries } from './lookup-queries.js';
import { type LookupOptions, scopeReaderFor, siblingsIn, toLookupValue, type Where } from './lookup-scope.js';

export { param, sibling } from './lookup-scope.js';

const unusable = new Refusal('lookup');

type LookupArgs = [table: string, column?: string, options?: LookupOptions];

/** Rules get a defined type as it was sent, but the app will store the object that is made of that, such as a URL's href. */
function valuesToLookUp(given: unknown, { self }: WalkContext): unknown[] {
  if (self.isDefined) return [self.value];
  return Array.isArray(given) ? given : [given];
}

function lookingUp(expected: boolean, parse: (rest: string[]) => LookupOptions): RuleDefinition<LookupArgs> {
  return {
    itemwise: true,
    needs: 'lookup',
    parse: ([table = '', column, ...rest]) => [table, column === 'NULL' ? undefined : column || undefined, parse(rest)],
    references: (_table, _column, options) => siblingsIn(options),
    checkAll(table, named, options = {}) {
      textArgument(table, 'the name of a table');
      if (named !== undefined) textArgument(named, 'the name of a column');
      return async (given, contexts) => {
        const { req, fieldName, options: settings } = contexts[0] as WalkContext;
        const scopeOf = await scopeReaderFor(options, req);
        const queries = new LookupQueries();
        const asked = contexts.map((context, index) => {
          const scope = scopeOf(context);
          const values = valuesToLookUp(given[index], context).map(toLookupValue);
          if (scope === 'unknown' || values.length === 0) return [];
          return scope !== 'unusable' && values.every((value) => value !== undefined)
            ? queries.add(scope, values)
            : undefined;
        });
        await queries.ask(settings.lookup as Lookup, table, named ?? fieldName);
        return asked.map((questions): Outcome => {
          if (questions === undefined || questions.some(({ found }) => found === null)) return unusable;
          return questions.every(({ found }) => Boolean(found) === expected);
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
